import { expect } from 'vitest';
import { MiB } from '../support/product';
import { CONTENTS, flagsOf, reference } from '../support/reference';
import { onBothEngines } from '../support/scratch';

onBothEngines((test, engine) => {
  test.for(CONTENTS)('a slow reader gets the right %s', async ([, content], { dir }) => {
    const size = 3 * MiB + 5;
    // The second pause outlasts the writer, whose last pages still wait in the pipe.
    const reader = 'sleep 0.3; dd bs=1000 count=2500 iflag=fullblock status=none; sleep 0.3; cat';
    const args = flagsOf(content).map((flag) => `'${flag}'`);
    const { data, stderr } = await dir.shell(
      `fastfill - ${size} ${args.join(' ')} --json | (${reader})`,
    );
    expect(data).toBeBytes(reference({ ...content, size }));
    const isLent = engine === 'native' && (content.line || content.zeros);
    expect(JSON.parse(stderr).io).toBe(isLent ? 'splice' : 'buffered');
  });

  test('an endless pattern source is refused', async ({ dir }) => {
    for (const line of [
      'fastfill file 1 --raw-file /dev/zero',
      'yes | fastfill file 1 --line-file -',
    ]) {
      const { status, stderr } = await dir.shell(line);
      expect([status, stderr, dir.list()]).toEqual([2, expect.stringMatching(/256 MiB/), []]);
    }
  });
});
