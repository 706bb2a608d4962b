// What particular mounts need, on the model. test/promises varies them at random.
import { describe, expect, onTestFinished, test } from 'vitest';
import { describeStorage } from '../../src/system/storage';
import { describeVolume } from '../../src/system/volume';
import { MOUNTPOINT, scratchOn, useModel } from '../support/model';
import { ENGINES, MiB, must } from '../support/product';
import { lane } from '../support/reference';

const mountModel = useModel();

const mounted = (engine, traits, delayMs) =>
  scratchOn(mountModel({ traits, delayMs }), engine, { onTestFinished });

test.for([
  ['gcsfuse', 0, { kind: 'bucket', isServer: true }],
  ['sshfs', 0, { kind: 'server', isServer: true }],
  ['mergerfs', 2, { kind: 'local', isServer: false }],
  ['other', 2, { kind: 'unknown', isServer: true }],
])('the driver %s, at %i ms a call, is taken for %j', async ([source, delayMs, storage]) => {
  const [dir] = mounted('auto', [`source=${source}`], delayMs);
  expect(describeStorage(dir.folder, await describeVolume(dir.folder))).toMatchObject(storage);
});

test('files whose ids differ only in their lowest bits are told apart', async () => {
  const [dir, behind] = mounted('auto', ['large-ids']);
  behind.write('j.json', JSON.stringify({ fastfill: 1, jobs: [{ path: 'f', size: 5 }] }));
  behind.write('f', 'old');
  expect([(await dir.cli('--load j.json -f')).status, behind.length('f')]).toEqual([0, 5]);
});

describe.for(ENGINES)('%s', (engine) => {
  test.for(['ignores-length', 'refuses-length'])('with %s, zeros are written', async (trait) => {
    const [dir, behind] = mounted(engine, [trait]);
    for (const inPlace of [false, true]) {
      const { allocation } = await dir.fill(`${inPlace}`, { size: 5000, sparse: true, inPlace });
      expect([allocation, behind.length(`${inPlace}`)]).toEqual(['written', 5000]);
    }
  });

  test('a mount that drops writes makes the job fail', async () => {
    const [dir, behind] = mounted(engine, ['loses-writes', 'ignores-length']);
    const { status, stderr } = await dir.cli('f 3MB --random --buffer-size 4MiB');
    expect([status, stderr, behind.list()]).toEqual([
      1,
      expect.stringMatching(/another length/),
      [],
    ]);
  });

  test('where an old file is not emptied, it is overwritten or the job fails', async () => {
    const [dir, behind] = mounted(engine, ['ignores-o-trunc']);
    behind.write('short', 'old');
    behind.write('long', 'an old file');
    expect((await dir.cli('short 5 --sparse -f --in-place')).status).toBe(0);
    expect(behind.read('short')).toBeBytes(Buffer.alloc(5));
    expect((await dir.cli('long 5 --text a -f --in-place')).stderr).toMatch(/ERR_WRONG_LENGTH/);
  });

  test('Mountpoint gets a large file in order, whatever the tuning', async () => {
    const [dir, behind] = mounted(engine, MOUNTPOINT);
    const job = { size: 40 * MiB + 1, random: true, seed: '7' };
    await dir.fill('f', { ...job, io: 'direct', bufferSize: '8MiB', threads: 4, verify: true });
    expect(behind.list()).toEqual(['f']);
    expect(behind.read('f')).toBeBytes(lane('7', 0, job.size));
  });

  test('on Mountpoint, a job is saved, but an old file is given up only with --in-place', async () => {
    const traits = MOUNTPOINT.filter((trait) => trait !== 'no-overwrite');
    const [dir, behind] = mounted(engine, traits);
    expect((await dir.cli('f 3 --text old --save j.json')).status).toBe(0);
    expect((await dir.cli('f 4 --text new -f')).stderr).toMatch(/ENOSYS.*\n.*--in-place/);
    expect((await dir.cli('h 0.00001% --save k.json')).stderr).toMatch(/on another volume/);
    expect((await dir.cli('g 9 --part 1/2')).stderr).toMatch(/Leave out --part/);
    expect([behind.list(), `${behind.read('f')}`]).toEqual([['f', 'j.json'], 'old']);
  });

  test('on Mountpoint, a cancelled set leaves one incomplete file, and names it', async () => {
    const [dir, behind] = mounted(engine, MOUNTPOINT, 20);
    const running = dir.cli('f{n} 30MB --zeros --count 4');
    await expect.poll(() => behind.length('f1')).toBeGreaterThan(0);
    running.child.kill('SIGINT');
    expect((await running).stderr).toMatch(/incomplete: 'f1'\./);
    expect(behind.list()).toEqual(['f1']);
  });

  test.for([
    ['rclone', []],
    ['s3fs', ['d']],
  ])('on %s, a cancelled job leaves the folders %j', async ([source, left]) => {
    const [dir, behind] = mounted(engine, [`source=${source}`]);
    const controller = new AbortController();
    const job = {
      size: 9,
      parents: true,
      signal: controller.signal,
      onProgress: () => controller.abort(),
    };
    await expect(dir.fill('d/f', job)).rejects.toThrow(/cancelled/);
    expect(behind.list()).toEqual(left);
  });

  test('an unknown mount without a rename is refused before any write', async () => {
    const [dir, behind] = mounted(engine, ['no-rename', 'no-delete']);
    const { status, stderr } = await dir.cli('f 20MB --random');
    expect([status, stderr, behind.list()]).toEqual([1, expect.stringMatching(/--in-place/), []]);
  });

  test('where a rename fails only at the end, the error names --in-place and what is left', async () => {
    const [dir, behind] = mounted(engine, ['source=rclone', 'no-rename', 'no-delete']);
    const { stderr } = await dir.cli('f 1KB --random');
    const [left, ...others] = behind.list();
    expect([stderr, others]).toEqual([expect.stringContaining(`temporary '${left}'`), []]);
    expect(stderr).toContain('--in-place');
  });

  test.for(['600', '644'])('a file of mode %s keeps a list that chmod discards', async (mode) => {
    const [dir, behind] = mounted(engine, ['nfs4-acl']);
    const path = behind.write('f', 'old');
    await must('chmod', [mode, path]);
    await must('setfattr', ['-n', 'user.nfs4_acl', '-v', 'deny eve', path]);
    await dir.fill('f', { size: 5, force: true });
    const { stdout } = await behind.shell(
      'stat -c "%a %s" f; getfattr --only-values -n user.nfs4_acl f',
    );
    expect(stdout).toBe(`${mode} 5\ndeny eve`);
  });
});
