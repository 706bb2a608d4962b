// The backup recipe of docs/job-files.md, with Debian's restic.
import { expect } from 'vitest';
import { recipeIn } from '../support/recipes';
import { onBothEngines } from '../support/scratch';
import { generationOf } from '../support/sets';

onBothEngines((test) => {
  test('three generations are backed up, and each restore is proved', async ({ dir }) => {
    const env = { RESTIC_CACHE_DIR: 'cache' };
    const recipe = recipeIn('job-files.md', 'A backup that is proved on any day');
    const { status, stdout, stderr } = await dir.shell(`set -e\n${recipe}`, { env });
    expect([status, stderr.match(/ok, 1 job, 500 files/g)?.length]).toEqual([0, 3]);

    // restic takes a file as unmodified only if its inode and times are the same.
    const seen = [...stdout.matchAll(/Files: +(\d+) new, +(\d+) changed, +(\d+) unmodified/g)];
    const changedOn = (day) =>
      generationOf('7', 500, day, 5, [1, 1]).filter(({ seed }) => seed.endsWith(`/g${day}`)).length;
    expect(seen.map((counts) => counts.slice(1).map(Number))).toEqual([
      [500, 0, 0],
      [0, changedOn(2), 500 - changedOn(2)],
      [0, changedOn(3), 500 - changedOn(3)],
    ]);

    await dir.shell('rm restored2/tree/01/f001; touch restored2/tree/01/f999');
    const wrongDay = await dir.cli('--load day3.json --root restored2 --check --all --json');
    expect(JSON.parse(wrongDay.stdout)).toMatchObject({
      ok: false,
      damagedFiles: changedOn(3),
      missingFiles: 1,
      surplusFiles: 1,
    });
  });
});
