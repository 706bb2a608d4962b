// Every example of the manual runs when it is pasted alone, into an empty folder.
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from '../support/product';
import { onBothEngines } from '../support/scratch';
import { withStore } from '../support/store';

/** Such an example needs another program, a volume or a long time. A test of its own runs it. */
const NEEDS_SET_UP =
  /psql|sqlite3|goaccess|duckdb|restic|sbatch|parallel|xmllint|jq |npm |\.tgz|aws-sdk|8080|\/mnt\/|--rate/;

const EXAMPLES = readdirSync(join(ROOT, 'docs'))
  .filter((page) => page.endsWith('.md'))
  .flatMap((page) => {
    const text = readFileSync(join(ROOT, 'docs', page), 'utf8');
    const blocks = [...text.matchAll(/```(sh|js)\n(.*?)```/gs)];
    return blocks.map(([, language, source], i) => [`${page}, block ${i + 1}`, language, source]);
  })
  .filter(([, , source]) => !NEEDS_SET_UP.test(source));

onBothEngines((test) => {
  test.for(EXAMPLES)('%s', async ([, language, source], { dir }) => {
    const smaller = source.replace(/(\d)GB/g, '$1MB');
    mkdirSync(dir.path('node_modules'));
    symlinkSync(ROOT, dir.path('node_modules/fastfill'));
    const { status, stderr } = await withStore((root) => {
      const env = { URL: `${root}/`, UPLOAD_URL: `${root}/`, TMPDIR: dir.folder };
      if (language === 'sh') return dir.shell(`set -e\n${smaller}`, { env });
      return dir.run(process.execPath, [dir.write('example.mjs', smaller)], { env });
    });
    expect([status, stderr]).toEqual([0, expect.not.stringMatching(/warning/i)]);
  });
});
