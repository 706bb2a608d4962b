// The recipes of docs/loading.md, with the programs that they are for.
import { chmodSync, mkdirSync, readdirSync } from 'node:fs';
import { expect } from 'vitest';
import { must } from '../../support/product';
import { recipeIn } from '../../support/recipes';
import { onBothEngines } from '../../support/scratch';

const FIRMS = ['AT&T', 'C:\\temp', 'Müller, "Söhne"', "O'Brien"];

async function run(dir, heading, env) {
  const result = await dir.shell(`set -e\n${recipeIn('loading.md', heading)}`, { env });
  expect(result, result.stderr).toMatchObject({
    status: 0,
    stderr: expect.not.stringMatching(/warning/i),
  });
  return result.stdout;
}

/** A server with no port, only a socket in the test's folder. It does not run as root. */
async function withPostgres(dir, use) {
  const bin = `/usr/lib/postgresql/${readdirSync('/usr/lib/postgresql').at(-1)}/bin`;
  const home = dir.path('server');
  mkdirSync(home);
  chmodSync(dir.folder, 0o755);
  chmodSync(home, 0o777);
  const user =
    process.getuid() === 0
      ? ['setpriv', '--reuid=postgres', '--regid=postgres', '--clear-groups']
      : ['env'];
  const server = (program, ...args) =>
    must(user[0], [...user.slice(1), `${bin}/${program}`, '-D', `${home}/data`, ...args], {
      cwd: home,
    });
  await server('initdb', '--no-sync', '--encoding=UTF8', '--locale=C', '--username=test');
  await server('pg_ctl', 'start', '--log', `${home}/log`, '-o', `-F -h '' -k ${home}`);
  try {
    await use({ PGHOST: home, PGUSER: 'test', PGDATABASE: 'postgres', PGCLIENTENCODING: 'UTF8' });
  } finally {
    await server('pg_ctl', 'stop', '--mode=immediate');
  }
}

onBothEngines((test) => {
  test('PostgreSQL copies tables with keys and nulls', async ({ dir }) => {
    await withPostgres(dir, async (env) => {
      await run(dir, 'PostgreSQL', env);
      const ask = async (query) =>
        (await must('psql', ['-Atc', query], { env })).trim().split('\n');
      expect(
        await ask('SELECT count(*), round(count(firm), -2), round(avg(height)) FROM users'),
      ).toEqual(['10000|9000|170']);
      expect(await ask('SELECT count(*), round(count(discount), -2) FROM orders')).toEqual([
        '50000|10000',
      ]);
      expect(
        await ask('SELECT DISTINCT firm FROM users WHERE firm IS NOT NULL ORDER BY 1'),
      ).toEqual(FIRMS);
      expect(await ask('SELECT DISTINCT note FROM orders ORDER BY 1')).toEqual(FIRMS);
    });
  });

  test('sqlite3 runs an INSERT of many rows', async ({ dir }) => {
    await run(dir, 'SQL statements');
    const query =
      'SELECT count(*) FROM people; SELECT DISTINCT quote(firm) FROM people ORDER BY firm';
    expect(await must('sqlite3', [dir.path('people.db'), query])).toBe(
      "1000\nNULL\n'AT&T'\n'Müller'\n'O''Brien'\n'a\\b'\n",
    );
  });

  test('goaccess reads every line of a log', async ({ dir }) => {
    await run(dir, 'An access log');
    const lines = `${dir.read('access.log')}`.split('\n').length - 1;
    expect(JSON.parse(dir.read('report.json')).general).toMatchObject({
      valid_requests: lines,
      failed_requests: 0,
    });
  });

  test('jq reads nested JSON of an exact size', async ({ dir }) => {
    expect(JSON.parse(await run(dir, 'Nested JSON'))).toEqual([null, 'a "b"', 'é&\\']);
    expect(dir.length('events.json')).toBe(1e6);
  });

  test('xmllint reads XML', async ({ dir }) => {
    await run(dir, 'XML');
    const count = async (test) =>
      Number(await must('xmllint', ['--xpath', `count(//firm[${test}])`, dir.path('firms.xml')]));
    expect((await count('.="AT&T"')) + (await count('.="<é>"'))).toBe(1000);
    expect((await count(`@motto='say "hi"'`)) + (await count('@motto="a\\b"'))).toBe(1000);
    expect(await count('@id="F01000"')).toBe(1);
  });
});
