import { describe, expect, test } from 'vitest';
import { ENGINES, MiB, rejection } from '../support/product';
import { scratchIn } from '../support/scratch';
import { freeBytes, useVolume } from '../support/volumes';

const line = `${'0123456789'.repeat(10).slice(0, 97)}é`;
const LINE = Buffer.from(`${line}\n`);
const repeating = (pattern, start, length) =>
  Buffer.from(Array.from({ length }, (_, i) => pattern[(start + i) % pattern.length]));

describe.for(['xfs', 'btrfs'])('%s', (type) => {
  const volume = useVolume(type, 1024);
  const native = () => scratchIn(volume.folder, 'native');

  test('a terabyte takes little space, and has the right bytes far in', async () => {
    const [dir, free, size] = [native(), await freeBytes(volume), 1e12 + 7];
    const result = await dir.fill('file', { size, line, clone: true, sync: true });
    expect(result).toMatchObject({ bytes: size, allocation: 'cloned', io: 'none', synced: true });
    expect([dir.length('file'), free - (await freeBytes(volume)) < 200e6]).toEqual([size, true]);
    for (const start of [0, 64e6, 2 ** 32 - 99, 777_777_777_777, size - 2e6])
      expect(dir.readAt('file', start, 2e6)).toBeBytes(repeating(LINE, start, 2e6));
    await dir.fill('file', { size, text: 'new', clone: true, force: true });
    expect(`${dir.readAt('file', 3e11, 4)}`).toBe('newn');
  });

  test.for([
    [{ line, size: 0 }, 'written'],
    [{ line, size: 1_000_001 }, 'written'],
    [{ zeros: true, size: 8 * MiB }, 'cloned'],
    [{ line, size: 20_000_098, tail: 'pad' }, 'cloned'],
    [{ line, size: 20_000_098, tail: 'drop', inPlace: true }, 'cloned'],
    [{ line, size: '200000lines', io: 'direct' }, 'cloned'],
    [{ text: `${'x'.repeat(4098)}y`, size: 50_000_001 }, 'cloned'],
  ])('case %# has the bytes of a written file', async ([options, allocation]) => {
    const dir = native();
    expect(await dir.fill('file', { ...options, clone: true })).toMatchObject({ allocation });
    await scratchIn(volume.folder, 'node').fill('plain', options);
    expect(dir.read('file')).toBeBytes(dir.read('plain'));
    expect(await dir.check('file', { ...options, clone: true })).toEqual({ ok: true });
  });

  test('parts, pieces and sets are cloned too', async () => {
    const [dir, job] = [native(), { line, size: 30_000_007, clone: true, force: true }];
    const results = [
      await dir.fill('parts', { ...job, part: '2/2' }),
      await dir.fill('parts', { ...job, part: '1/2' }),
      ...(await dir.fillMany('piece{n}', { ...job, split: 15_000_004 })),
      ...(await dir.fillMany('copy{n}', { ...job, size: '4MB..9MB', count: 200, seed: 7 })),
    ];
    expect(new Set(results.map(({ allocation }) => allocation))).toEqual(new Set(['cloned']));
    const same = await dir.shell(
      `yes ${line} | head -c ${job.size} | cmp parts && cat piece? | cmp parts`,
    );
    expect(same.status).toBe(0);
  });

  test('the space check counts the stretch that a long pattern needs', async () => {
    const dir = native();
    const error = await rejection(
      dir.fill('file', { size: 1e12, text: 'x'.repeat(1_000_003), clone: true }),
    );
    expect([error.syscall, dir.list()]).toEqual(['statfs', []]);
    expect(error.message).toMatch(/with 4,096,\d+,\d+ bytes needed/);
  });

  test('a cancelled clone leaves nothing', async () => {
    const [dir, controller] = [native(), new AbortController()];
    const onProgress = ({ bytes }) => bytes > 1e9 && controller.abort();
    const job = { size: '100TB', line, clone: true, onProgress, signal: controller.signal };
    expect([(await rejection(dir.fill('file', job))).name, dir.list()]).toEqual(['AbortError', []]);
  });

  test('the Node engine writes, and so must have the room', async () => {
    const dir = scratchIn(volume.folder, 'node');
    expect((await dir.fill('file', { size: '9MB', line, clone: true })).allocation).toBe('written');
    expect((await rejection(dir.fill('more', { size: 1e12, line, clone: true }))).syscall).toBe(
      'statfs',
    );
  });
});

describe.for([
  ['ext4', 64],
  ['xfs', 300, '-m', 'reflink=0'],
])('%s that cannot share', ([type, ...settings]) => {
  const volume = useVolume(type, ...settings);

  test.for(ENGINES)(
    '%s: the file is written if it fits, and else the old one is kept',
    async (engine) => {
      const [dir, job] = [scratchIn(volume.folder, engine), { line, size: 9_000_001, clone: true }];
      expect((await dir.fill('file', job)).allocation).toBe('written');
      const error = await rejection(
        dir.fill('file', { ...job, size: 1e12, force: true, inPlace: true }),
      );
      expect(error).toMatchObject({ code: 'ENOSPC', syscall: 'statfs' });
      expect(error.message).toMatch(/clone: true saves nothing here.* pass noSpaceCheck: true/);
      expect(dir.read('file')).toBeBytes(Buffer.alloc(job.size, LINE));
    },
  );
});
