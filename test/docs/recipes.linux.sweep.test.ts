// Runs the recipes of docs/recipes.md that stand alone.
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { expect } from 'vitest';
import { recipeIn, runRecipe } from '../support/recipes';
import { onBothEngines } from '../support/scratch';
import { withStore } from '../support/store';

const recipe = (heading) => recipeIn('recipes.md', heading);

/** A server with a limit of 5 MB. */
async function withServer(use) {
  const server = createServer(async (request, response) => {
    const { length } = await buffer(request);
    response.writeHead(length > 5e6 ? 413 : length === 5e6 ? 200 : 400).end();
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return use({ UPLOAD_URL: `http://127.0.0.1:${server.address().port}/` }).finally(() =>
    server.close(),
  );
}

onBothEngines((test) => {
  test('a download is checked as it arrives', async ({ dir }) => {
    const script = recipeIn('checking.md', 'Upload, and check the download');
    await withStore(async (root) => {
      const run = (path) => dir.shell(script, { env: { URL: root + path } });
      expect(await run('/good')).toMatchObject({ status: 0, stderr: expect.stringMatching(/ok/) });
      const { status, stdout, stderr } = await run('/faulty');
      expect([status, stdout + stderr]).toEqual([
        1,
        expect.stringMatching(/409,600 +\+12,288 +zeros/),
      ]);
    });
  });

  test('a fixture', async ({ dir }) => {
    expect(await runRecipe(dir, 'A fixture')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/pass 1/),
    });
    expect(dir.list()).toEqual(['A fixture.mjs', 'node_modules']);
  });

  test('a tree survives tar, and damage to the copy is found', async ({ dir }) => {
    const script = recipe('Make a tree, copy it, verify the copy');
    expect(await dir.shell(`set -e\n${script}`)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/copy.*ok/),
    });
    const [definition] = script.split('\n');
    expect(await dir.shell(`${definition}\nrm copy/*/*/f123.bin; tree copy --check`)).toMatchObject(
      {
        status: 1,
        stderr: expect.stringContaining('f123.bin'),
      },
    );
  });

  test('a tenth of a file changes between two backups', async ({ dir }) => {
    const script = recipe('Change part of a large file')
      .replaceAll('100MB', '6400KiB')
      .replace(/# Make the first.*/, 'cp disk.img first');
    expect(await dir.shell(`set -e\n${script}`)).toMatchObject({ status: 0 });
    const [first, second] = [dir.read('first'), dir.read('disk.img')];
    const tenth = (bytes, i) => bytes.subarray(i * 655_360, (i + 1) * 655_360);
    const changed = [...Array(11).keys()].filter((i) => !tenth(first, i).equals(tenth(second, i)));
    expect(changed).toEqual([2]);
  });

  test('sha256sum accepts its list', async ({ dir }) => {
    const { status, stdout } = await dir.shell(`set -e\n${recipe('A list for sha256sum')}`);
    expect([status, stdout.match(/: OK$/gm).length]).toEqual([0, 20]);
  });

  test('both sides of an upload limit', async ({ dir }) => {
    const run = (env) => runRecipe(dir, 'Both sides of an upload limit', { env });
    expect(await withServer(run)).toMatchObject({ status: 0, stdout: '5MB 200\n5MB+1 413\n' });
  });
});
