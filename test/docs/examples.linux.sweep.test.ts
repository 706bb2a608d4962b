// Every example of the manual runs when it is pasted alone, into an empty folder.
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect } from 'vitest';
import { ROOT } from '../support/product';
import { onBothEngines } from '../support/scratch';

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

/** Gives back what was last sent to it. */
async function startStore(onTestFinished) {
  let stored = Buffer.alloc(0);
  const server = createServer(async (request, response) => {
    if (request.method !== 'GET') stored = await buffer(request);
    response.end(request.method === 'GET' ? stored : '');
  }).listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return `http://127.0.0.1:${server.address().port}/`;
}

onBothEngines((test) => {
  test.for(EXAMPLES)('%s', async ([, language, source], { dir, onTestFinished }) => {
    const url = await startStore(onTestFinished);
    const env = { URL: url, UPLOAD_URL: url, TMPDIR: dir.folder };
    const smaller = source.replace(/(\d)GB/g, '$1MB');
    mkdirSync(dir.path('node_modules'));
    symlinkSync(ROOT, dir.path('node_modules/fastfill'));
    const { status, stderr } = await (language === 'sh'
      ? dir.shell(`set -e\n${smaller}`, { env })
      : dir.run(process.execPath, [dir.write('example.mjs', smaller)], { env }));
    expect([status, stderr]).toEqual([0, expect.not.stringMatching(/warning/i)]);
  });
});
