// `df` judges every level.
import { describe, expect, test } from 'vitest';
import { ENGINES, rejection } from '../support/product';
import { usePublicCopy } from '../support/public-copy';
import { recipeIn } from '../support/recipes';
import { scratchIn } from '../support/scratch';
import { freeBytes, useVolume } from '../support/volumes';

const AS_USER = `fastfill() { setpriv --reuid 1000 --regid 1000 --clear-groups "$NODE" "$COMMAND" "$@"; }`;
const publicCopy = usePublicCopy();

async function shownBy(dir) {
  return Number(/(\d+)%/.exec((await dir.shell('sync -f . && df --output=pcent .')).stdout)[1]);
}

describe.for([
  ['ext4', 200, '-m', '0'],
  ['ext4', 200, '-m', '10', '-b', '4096'],
  ['xfs', 320],
  ['btrfs', 600],
  ['tmpfs', 40],
])('volume %#, %s', ([type, ...settings]) => {
  const volume = useVolume(type, ...settings);

  describe.for(ENGINES)('%s', (engine) => {
    const scratch = () => scratchIn(volume.folder, engine);
    test.for([
      ['f 5free', 0, / 5%free --force --in-place$/],
      ['f 100%free', 0, / 100% --force --in-place$/],
      ['f.pdf 60%', 0, / --type auto --force --in-place$/],
      // btrfs reports the space of the first file only after the whole volume has been flushed.
      ['f 70% && sync -f . && fastfill f $(stat -c %s f) -f', 1, / -f --in-place$/],
    ])('the command that is offered after %s fits', async ([args, status, ending]) => {
      const first = await scratch().shell(`fastfill ${args}`);
      const [, command] = /(?:Try: |To go on:\n {2})(.*)/.exec(first.stderr);
      expect([first.status, command]).toEqual([status, expect.stringMatching(ending)]);
      expect(await scratch().shell(command)).toMatchObject({ status: 0 });
    });

    test.for([
      ['root', ''],
      ['an ordinary user', AS_USER],
    ])('%s takes one file up and down again', async ([, user]) => {
      const run = (line) => scratch().shell(`chmod 777 .; ${user}\n${line}`, { env: publicCopy });
      expect((await run('fastfill older 20% --random && fastfill f 85%used')).status).toBe(0);
      expect(await shownBy(scratch())).toBe(85);
      for (const percent of [95, 60]) {
        const refused = await run(`fastfill f ${percent}%used --force`);
        const advice = refused.stderr.trim().split('\n').at(-1).trim();
        expect([refused.status, advice]).toEqual([
          1,
          `fastfill f ${percent}%used --force --in-place`,
        ]);
        const { status, stderr } = await run(advice);
        expect([status, /warning/.test(stderr)], stderr).toEqual([0, false]);
        expect(await shownBy(scratch())).toBe(percent);
      }
      expect((await run('fastfill f 55% free --force')).status).toBe(0);
      expect(await shownBy(scratch())).toBe(45);
    });

    test.for([
      'f 70%used --random',
      'f 30%free --type csv',
      'f{n} 70%used --split 7MB --random',
      'f{n} 70%used --split 100001 --zeros',
      '{dir}/f{n} 70%used --split 1KB..900KB --spread log --fanout 5 --type txt',
      'f{n} 70%used --count 7',
    ])('%s', async (job) => {
      // On btrfs, the space for the records of many files can only be guessed.
      const error = type === 'btrfs' && job.includes('{n}') ? 5 : 0;
      const { status, stderr } = await scratch().cli(job);
      expect([status, error === 0 && /warning/.test(stderr)], stderr).toEqual([0, false]);
      expect(Math.abs(70 - (await shownBy(scratch())))).toBeLessThanOrEqual(error);
    });

    test.for(['f 10MBfree', 'f{n} 10MBfree --split 9MB --random'])('%s', async (job) => {
      expect((await scratch().cli(job)).status).toBe(0);
      const spare = (await freeBytes(volume)) - 10e6;
      expect(Math.abs(spare - 150e3)).toBeLessThanOrEqual(type === 'btrfs' ? 3e6 : 150e3);
    });
  });
});

describe.for(ENGINES)('%s', (engine) => {
  const volume = useVolume('ext4', 64, '-m', '20');
  const withoutReserve = useVolume('tmpfs', 16);
  const scratch = () => scratchIn(volume.folder, engine);

  test('a volume that is past the level gets an empty file, and a warning', async () => {
    const dir = scratch();
    await dir.fill('older', { size: '50%used' });
    await dir.fill('f', { size: '1MB' });
    expect((await rejection(dir.fill('g', { size: '40%used', strict: true }))).code).toBe(
      'ERR_STRICT',
    );
    for (const size of ['40%used', '1TBfree']) {
      expect(await dir.fill('f', { size, random: true, force: true })).toMatchObject({
        bytes: 0,
        warning: expect.stringMatching(/already 50% used.*the file is empty\.$/),
      });
    }
    expect((await dir.fill('a.png', { size: '0%used', type: 'png' })).warning).toMatch(/smallest/);
    for (const set of [{ split: '1MB' }, { count: 2 }]) {
      const results = await dir.fillMany('p{n}', { size: '40%used', force: true, ...set });
      expect(results.at(-1)).toMatchObject({ bytes: 0, warning: expect.stringMatching(/already/) });
    }
  });

  test('a replacement that would end short of its level is refused', async () => {
    const dir = scratch();
    await dir.fill('f', { size: '600KB' });
    const error = await rejection(dir.fill('f', { size: '300KBfree', force: true }));
    expect(error.message).toMatch(/run it again with force: true, inPlace: true/);
    expect(dir.length('f')).toBe(600e3);
  });

  test.for([95, 50])(
    'a set that does not fit beside the old one gets a command: %i',
    async (percent) => {
      const dir = scratchIn(withoutReserve.folder, engine);
      await dir.cli('f{n} 90%used --count 2');
      const { stderr } = await dir.cli(`f{n} ${percent}%used --count 2 -f`);
      expect((await dir.shell(stderr.trim().split('\n').at(-1))).status).toBe(0);
      expect(await shownBy(dir)).toBe(percent);
    },
  );

  test('pieces go to another level only if none of the old ones would stay', async () => {
    const dir = scratch();
    const run = (percent) => dir.cli(`f{n} ${percent}%used --split 3MB -f --in-place`);
    for (const percent of [30, 50, 50]) {
      expect([(await run(percent)).status, await shownBy(dir)]).toEqual([0, percent]);
    }
    // The first needs fewer pieces, and the second one more digit.
    for (const percent of [20, 90]) {
      const { status, stderr } = await run(percent);
      expect([status, stderr, await shownBy(dir)]).toEqual([
        1,
        expect.stringMatching(/Remove the old pieces/),
        50,
      ]);
    }
  });

  test('a missed level gets a warning, whose advice works', async () => {
    const dir = scratch();
    expect((await dir.fill('hole', { size: '50%used', sparse: true })).warning).toMatch(
      /misses.*sparse.*hardly/,
    );
    const set = await dir.fillMany('p{n}', { size: '30%used', count: 9000 });
    expect(set.at(-1).warning).toMatch(/misses.*Fewer files/);
    await dir.shell('rm p*');
    expect((await dir.fill('none', { size: '100%free' })).warning).toMatch(/write 100%\.$/);
    // While root's reserve is in use, no call tells how large it is.
    await dir.fill('f', { size: (await freeBytes(volume)) + 8e6 });
    const job = { size: '60%used', force: true, inPlace: true };
    expect((await dir.fill('f', job)).warning).toMatch(/misses 60%used.*Another run/);
    expect([(await dir.fill('f', job)).warning, await shownBy(dir)]).toEqual([undefined, 60]);
  });

  test('100%used fills the volume, and zeros are only reserved by the addon', async () => {
    const { allocation } = await scratch().fill('f', { size: '100%used' });
    expect(allocation).toBe(engine === 'native' ? 'reserved' : 'written');
    expect(await freeBytes(volume)).toBeLessThan(70e3);
  });

  test('a level is saved, and checked again, in bytes', async () => {
    const dir = scratch();
    await dir.cli('f{n} 50%used --split 9MB --random --save j.json');
    expect(JSON.parse(dir.read('j.json')).jobs[0].size).toBeTypeOf('number');
    expect((await dir.cli('--load j.json --check')).status).toBe(0);
    const { stderr } = await dir.cli('g 60%used --random --verify');
    expect((await dir.shell(stderr.trim().split('\n').at(-1))).status).toBe(0);
  });

  test('the recipe of the manual', async () => {
    const dir = scratch();
    const script = recipeIn('recipes.md', 'Trigger a disk alert').replaceAll('/mnt/test', '.');
    const shown = [];
    for (const line of script.trim().split('\n')) {
      expect((await dir.shell(line)).status).toBe(0);
      shown.push(await shownBy(dir));
    }
    expect(shown).toEqual([85, 95, 60, 1]);
  });
});
