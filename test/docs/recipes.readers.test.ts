// The recipes of the manual that need another program to show that they work.
import { gunzipSync } from 'node:zlib';
import sharp from 'sharp';
import { expect } from 'vitest';
import { COMMAND, load } from '../support/product';
import { recipeIn } from '../support/recipes';
import { onBothEngines } from '../support/scratch';

const { needCondaPackage } = load('../../scripts/conda.js');
const DAY = 86_400_000;

async function run(dir, page, heading, env) {
  const result = await dir.shell(`set -eo pipefail\n${recipeIn(page, heading)}`, { env });
  expect(result, result.stderr).toMatchObject({
    status: 0,
    stderr: expect.not.stringMatching(/warning/i),
  });
}

const rowsOf = (bytes) =>
  `${bytes}`
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.replaceAll('"', '').split(','));

onBothEngines((test) => {
  test('sharp rejects the bad files, but not a picture that is cut in half', async ({ dir }) => {
    await run(dir, 'recipes.md', 'A file that a server must reject');
    const decode = async (bytes) => sharp(bytes).raw().toBuffer();
    for (const name of ['empty', 'not-a-picture', 'really-a-pdf', 'cut-off']) {
      await expect(decode(dir.read(`${name}.png`))).rejects.toThrow();
    }
    const large = dir.read('too-large.png');
    expect(large).toHaveLength(5_000_001);
    expect(await decode(large.subarray(0, 2_500_000))).toBeBytes(await decode(large));
  });

  test('Ansible reports a change only if the file was missing or wrong', async ({ dir }) => {
    const tasks = recipeIn('recipes.md', 'A step that changes nothing the second time')
      .replace('fastfill /srv/test', `${process.execPath} ${COMMAND} ${dir.folder}/test`)
      .replace('1GB', '1MB');
    dir.write(
      'play.yml',
      `- hosts: localhost\n  gather_facts: false\n  tasks:\n${tasks.replace(/^/gm, '  ')}`,
    );
    const env = { HOME: dir.folder, LC_ALL: 'C.UTF-8', ANSIBLE_REMOTE_TEMP: dir.path('temporary') };
    const play = async () => {
      const { stdout } = await dir.shell('ansible-playbook play.yml 2>&1 </dev/null | cat', {
        env,
      });
      return /ok=1 +changed=(\d)/.exec(stdout)?.[1] ?? stdout;
    };
    expect([await play(), await play()]).toEqual(['1', '0']);
    dir.write('test/data.bin', Buffer.alloc(1e6));
    expect(await play()).toBe('1');
  });

  test('SQL derives columns from others', async ({ dir }) => {
    await run(dir, 'loading.md', 'Columns that depend on each other');
    const rows = rowsOf(dir.read('orders.csv'));
    expect(rows).toHaveLength(1000);
    for (const [id, name, email, price, items, total, ordered, shipped] of rows) {
      expect(email).toBe(`${name.toLowerCase().replace(' ', '.')}${id}@example.com`);
      expect(Number(total)).toBeCloseTo(price * items, 2);
      expect((Date.parse(shipped) - Date.parse(ordered)) / DAY).toSatisfy((n) => n > 0 && n < 10);
    }
  });

  test('visitors come back', async ({ dir }) => {
    await run(dir, 'loading.md', 'Visitors who come back');
    expect(JSON.parse(dir.read('report.json')).general).toMatchObject({
      valid_requests: 20_000,
      unique_visitors: 500,
    });
  });

  test('gzip gets the whole table', async ({ dir }) => {
    await run(dir, 'loading.md', 'gzip');
    const table = gunzipSync(dir.read('people.csv.gz'));
    expect([table.length, `${table.subarray(0, 15)}`]).toEqual([1e7, 'id,name,joined\n']);
  });

  test('DuckDB writes Parquet with typed columns', async ({ dir }) => {
    const env = { PATH: `${needCondaPackage('duckdb')}/bin:${process.env.PATH}` };
    await run(dir, 'loading.md', 'Parquet', env);
    const query = "SELECT count(*), typeof(max(id)), typeof(max(joined)) FROM 'people.parquet'";
    const { stdout } = await dir.run('duckdb', ['-csv', '-noheader', '-c', query], { env });
    expect(stdout.trim()).toBe('100000,BIGINT,DATE');
  });
});
