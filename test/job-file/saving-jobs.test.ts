// --save and --load: a job comes back with the same names and bytes.
import fs from 'node:fs';
import { join, relative } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { AWKWARD_TEXTS } from '../support/awkward';
import { check, fill, fillMany, loadJobs, ROOT, rejection } from '../support/product';
import { forAll } from '../support/property';
import { lane, repeated, sha256 } from '../support/reference';
import { onBothEngines, test } from '../support/scratch';

/** Saved by the first release with job files. Nothing in this folder may ever change. */
const KEPT = join(ROOT, 'test', 'support', 'job-files');
const KEPT_FILE = join(KEPT, 'format-1.json');

const jobsIn = (dir, name) => JSON.parse(dir.read(name)).jobs;
const make = (path, options) => (options.count || options.split ? fillMany : fill)(path, options);

function hashesUnder(folder) {
  const names = fs.readdirSync(folder, { recursive: true }).sort();
  const files = names.filter((name) => fs.statSync(join(folder, name)).isFile());
  return files.map((name) => [
    name.replaceAll('\\', '/'),
    sha256(fs.readFileSync(join(folder, name))),
  ]);
}

function randomJobs(dir) {
  const text = fc.constantFrom(...AWKWARD_TEXTS.filter((each) => each && !each.includes('\n')));
  const input = dir.write('in put é.txt', 'north\r\nsouth\r\n');
  const picture = join(ROOT, 'docs', 'valid.png');
  const contents = [
    text.map((line) => ({ line, eol: 'crlf' })),
    text.map((text) => ({ text })),
    text.map((seed) => ({ random: true, seed, compressible: 12.5 })),
    text.map((each) => ({
      template: '{{row}} {{list(a)}}',
      list: { a: [each, 'b'] },
      tail: 'cut',
    })),
    ...[
      {},
      { sparse: true },
      { zeros: true },
      { hex: '00ff10' },
      { bytes: Uint8Array.of(0, 255, 13) },
      { lineFile: input },
      { rawFile: relative('.', input) },
      { random: true },
      { random: true, seed: 2n ** 70n, dedupe: 30 },
      { randomText: true, alphabet: 'aé😀', width: 9 },
      { records: true, words: input, maxNumber: 99 },
      { sequence: true, width: 7 },
      { columns: { 2: 'uuid', 1: 'row', n: 'words' }, header: false, type: 'csv' },
      { columns: 'a:list(way), b:words', list: { way: input }, type: 'jsonl' },
      { columnsFile: dir.write('columns.txt', 'id:row, note:words # a comment'), type: 'tsv' },
      { templateFile: dir.write('template.txt', '{{uuid}} {{words}}\n'), header: 'first' },
      { type: 'png', pixels: '40x30' },
      { type: 'auto' },
      { from: picture },
    ].map((content) => fc.constant(content)),
  ];
  const layouts = fc.constantFrom(
    ['a.pdf', { size: 20_001n }],
    ['a b/é.pdf', { size: '20KB+1', binary: true }],
    ['f{n}.pdf', { size: '20KB', count: 3 }],
    ['{n}/f.pdf', { size: '19KB..21KB', count: 3, spread: 'log', binary: true }],
    ['t/{dir}/f{n}.pdf', { size: 20_000, count: 7, fanout: 2 }],
    ['p{n}.pdf', { size: '20KB', split: '7000B' }],
    ['t/{dir}/p{n}.pdf', { size: '20KB', split: '2000B..5000B', fanout: 3 }],
  );
  return { contents, layouts };
}

onBothEngines((test, engine) => {
  const other = engine === 'node' ? 'native' : 'node';

  test('any job comes back the same, in another folder and on the other engine', async ({
    dir,
  }) => {
    const { contents, layouts } = randomJobs(dir);
    let runs = 0;
    for (const content of contents) {
      await forAll(3, content, layouts, fc.nat(), async (options, layout) => {
        const [name, sizes] = layout;
        const folder = dir.path(`${runs++}`);
        const save = join(folder, 'job.json');
        const job = { ...options, ...sizes, parents: true, engine, threads: 2, save };
        await make(join(folder, 'first', name), job);

        const [loaded, ...more] = await loadJobs(save, { root: join(folder, 'copy') });
        await make(loaded.path, { ...loaded.options, engine: other });
        const hashes = hashesUnder(join(folder, 'first'));
        expect([hashes.length > 0, more]).toEqual([true, []]);
        expect(hashesUnder(join(folder, 'copy', 'first'))).toEqual(hashes);
      });
    }
  });

  test('the command saves, checks, and makes a copy from another working folder', async ({
    dir,
  }) => {
    fs.mkdirSync(dir.path('set'));
    fs.mkdirSync(dir.path('elsewhere'));
    await dir.cli(
      'set/t/{dir}/f{n} 1KB --binary --count 3 --fanout 2 --random --save set/j.json -f',
    );
    const [{ seed }] = jobsIn(dir, 'set/j.json');
    expect(jobsIn(dir, 'set/j.json')).toEqual([
      { path: 't/{dir}/f{n}', size: '1KB', binary: true, count: 3, fanout: 2, random: true, seed },
    ]);
    const away = (args) => dir.cli(`--load ../set/j.json ${args}`, { cwd: dir.path('elsewhere') });
    expect(await away('--check --all')).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/j.json: ok, 1 job, 3 files, 3,072 bytes checked/),
    });
    expect((await away('--root copy')).stderr).toMatch(/1 job, 3 files, 3,072 bytes made/);
    expect(dir.read('elsewhere/copy/t/2/f3')).toBeBytes(lane(`${seed}/3`, 0, 1024));
  });

  test('a job file keeps its other jobs, and the one of the same path is replaced', async ({
    dir,
  }) => {
    const save = dir.write(
      'j.json',
      '{"fastfill":1,"jobs":[{"path":"./a","size":1},{"path":"z","size":2}]}',
    );
    await dir.fill('a', { size: 3, text: 'x', save });
    await dir.fill('b', { size: 4, save });
    expect(jobsIn(dir, 'j.json')).toEqual([
      { path: 'a', size: 3, text: 'x' },
      { path: 'z', size: 2 },
      { path: 'b', size: 4 },
    ]);
  });

  test('jobs that are saved at once all get into the file', async ({ dir }) => {
    const names = ['a', 'b', 'c', 'd', 'e', 'f'];
    const save = dir.path('j.json');
    await Promise.all(
      names.map((name, i) =>
        i < 3 ? dir.cli(`${name} 1 --save j.json`) : dir.fill(name, { size: 1, save }),
      ),
    );
    expect(
      jobsIn(dir, 'j.json')
        .map(({ path }) => path)
        .sort(),
    ).toEqual(names);
    expect(dir.list()).toEqual([...names, 'j.json']);
  });

  test('the job is saved before its first byte, but not if it is refused', async ({ dir }) => {
    const save = dir.path('j.json');
    const onProgress = () => {
      throw new Error('stop');
    };
    await rejection(dir.fill('a', { size: 9, random: true, save, onProgress }));
    const saved = jobsIn(dir, 'j.json');
    expect([saved[0].seed, dir.list()]).toEqual([expect.stringMatching(/^\w{16}$/), ['j.json']]);
    dir.write('a', 'old');
    expect((await rejection(dir.fill('a', { size: 9, random: true, save }))).code).toBe('EEXIST');
    expect(jobsIn(dir, 'j.json')).toEqual(saved);
  });

  test('a size in percent is saved in bytes', async ({ dir }) => {
    const results = await dir.fillMany('f{n}', {
      size: '0.00001%',
      count: 2,
      sparse: true,
      save: dir.path('j.json'),
    });
    expect(jobsIn(dir, 'j.json')[0].size).toBe(results[0].bytes);
  });

  test('a job without a seed takes its path as its seed', async ({ dir }) => {
    const jobs = [
      { path: 'd/a', size: 99, random: true },
      { path: 'b{n}', size: 99, random: true, count: 2 },
      { path: 'c', size: 99, line: 'hi' },
    ];
    dir.write('j.json', JSON.stringify({ fastfill: 1, jobs }));
    const { stdout } = await dir.command('--load j.json --json --verify');
    expect(
      stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).seed),
    ).toEqual(['d/a', 'b{n}/1', 'b{n}/2', undefined]);
    expect(dir.read('d/a')).toBeBytes(lane('d/a', 0, 99));
    expect(dir.read('b2')).toBeBytes(lane('b{n}/2', 0, 99));
    expect(dir.read('c')).toBeBytes(repeated('hi\n', 99));
  });

  test('a check goes through all jobs, and gives one total', async ({ dir }) => {
    const jobs = ['a', 'b', 'c', 'd'].map((path) => ({ path, size: 9, text: 'x' }));
    dir.write('j.json', JSON.stringify({ fastfill: 1, jobs }));
    await dir.command('--load j.json');
    fs.rmSync(dir.path('b'));
    dir.write('d', 'xxxxoxxxx');
    const plain = await dir.command('--load j.json --check --json');
    expect([plain.status, JSON.parse(plain.stdout)]).toEqual([1, { ok: false, path: 'b' }]);
    expect(plain.stderr).toMatch(
      /'b'.*ENOENT.*\nd: differs at offset 4\nj.json: faults in 2 of 4 jobs\n$/,
    );
    const all = await dir.command('--load j.json --check --all --json');
    expect([all.status, JSON.parse(all.stdout)]).toMatchObject([
      1,
      { ok: false, path: 'b', missing: ['b'], damage: [{ path: 'd', offset: 4 }], rightFiles: 2 },
    ]);
  });

  test('a path outside the folder is absolute, and is written only under a root', async ({
    dir,
  }) => {
    fs.mkdirSync(dir.path('jobs'));
    await dir.command('a 9 --text x --save jobs/j.json');
    const [{ path }] = jobsIn(dir, 'jobs/j.json');
    expect(path).toBe(fs.realpathSync.native(dir.path('a')).replaceAll('\\', '/'));
    expect((await dir.command('--load jobs/j.json --check')).status).toBe(0);
    expect(await dir.command('--load jobs/j.json -f')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--root'),
    });
    const [job] = await loadJobs(dir.path('jobs/j.json'));
    expect(await check(job.path, job.options)).toEqual({ ok: true });
    expect((await rejection(fill(job.path, { ...job.options, force: true }))).code).toBe(
      'ERR_INVALID_JOB_FILE',
    );
    await dir.command('--load jobs/j.json --root r');
    expect(`${dir.read(join('r', path.replace(/^\w:/, '')))}`).toBe('xxxxxxxxx');
  });

  test('a file of format 1 gives the bytes that it gave in its first release', async ({ dir }) => {
    const { status, stderr } = await dir.cli(['--load', KEPT_FILE, '--root', 'out', '-q']);
    expect([status, stderr]).toEqual([0, '']);
    const expected = fs.readFileSync(join(KEPT, 'format-1.sha256'), 'utf8').trim().split('\n');
    const found = hashesUnder(dir.path('out')).map(([name, hash]) => `${hash}  ${name}`);
    expect(found).toEqual(expected);
  });
});

// This runs under Wine too. With the test above, it shows that a file moves between the systems.
test('every system saves those jobs as that same file', async ({ dir }) => {
  fs.cpSync(join(KEPT, 'inputs'), dir.path('inputs'), { recursive: true });
  const input = dir.path('inputs/ways.txt');
  const columns = { id: 'row', way: 'list(way)', side: 'list(side)' };
  const list = { way: input, side: ['left', 'right'] };
  for (const [name, job] of Object.entries({
    'docs/é b.txt': { size: '1KB+1', binary: true, line: 'say "hi"\t\\ 100%', eol: 'crlf' },
    'lines.txt': { size: '5lines', lineFile: input },
    'bytes.bin': { size: 10n, bytes: Uint8Array.of(0, 255, 13) },
    'zeros.bin': { size: 100 },
    'tree/{dir}/f{n}': {
      size: '100..2KB',
      count: 5,
      fanout: 2,
      spread: 'log',
      random: true,
      compressible: 12.5,
      seed: 7,
    },
    'piece-{n}.txt': { size: '1KB', split: '400B', records: true, maxNumber: 99, seed: 'a' },
    'table-{n}.csv': { size: '5rows', split: '3rows', columns, list, header: false, seed: 'b' },
    'photo.png': { size: '5KB', type: 'auto', pixels: '40x30', seed: 'c' },
  })) {
    await make(dir.path(name), { ...job, parents: true, save: dir.path('j.json') });
  }
  expect(dir.read('j.json')).toBeBytes(fs.readFileSync(KEPT_FILE));
});

test('a changed input is named, instead of being reported as damage', async ({ dir }) => {
  dir.write('line.txt', 'one\n');
  await dir.command('a 9 --line-file line.txt --save j.json');
  expect(jobsIn(dir, 'j.json')).toEqual([
    { path: 'a', size: '9', lineFile: 'line.txt', sha256: { 'line.txt': sha256('one\n') } },
  ]);
  dir.write('line.txt', 'two\n');
  expect(await dir.command('--load j.json --check')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/job 1 \('a'\): .*line.txt' has changed/),
  });
  expect((await rejection(loadJobs(dir.path('j.json')))).code).toBe('ERR_INPUT_CHANGED');
});

test('a {n} in the name of the folder is not taken for a number', async ({ dir }) => {
  fs.mkdirSync(dir.path('{n}'));
  const inside = (args) => dir.cli(args, { cwd: dir.path('{n}') });
  await inside('f{n} 1 --count 2 --save j.json');
  expect((await inside(['--load', dir.path('{n}/j.json'), '-f'])).status).toBe(0);
  expect((await dir.command('--load {n}/j.json -f')).status).toBe(2);
  expect((await inside('g{n} 1 --count 2 --save ../j.json')).status).toBe(2);
  expect([dir.list(), dir.list('{n}')]).toEqual([['{n}'], ['f1', 'f2', 'j.json']]);
});

test.for([
  ['a 9 --save other.txt -f', 1, /'other.txt': it exists, and is not a job file/],
  ['a 9 --save newer.json', 1, /from a newer fastfill/],
  ['a 9 --save missing/j.json', 1, /ENOENT/],
  ['a 9 --save a', 2, /the job itself would write/],
  ['f{n} 9 --count 3 --save f2', 2, /the job itself would write/],
  ['a 9 --save -', 2, /is a stream/],
  ['- 9 --line a --save j.json', 2, /needs a file/],
  ['a 9 --line-file - --save j.json', 2, /Standard input cannot be an input of a job file/],
  ['a 9 --check --save j.json', 2, /--save goes with writing/],
  ['--load newer.json --save j.json', 2, /cannot go together/],
  ['--load newer.json a 9', 2, /takes no file or size/],
  ['--load newer.json --seed 1', 2, /--seed cannot go with --load/],
  ['--load newer.json --all', 2, /--all goes with --check/],
  ['a 9 --root r', 2, /--root goes with --load/],
  ['newer.json', 2, /pass it with --load/],
])('%s is refused, and changes nothing', async ([args, status, message], { dir }) => {
  dir.write('other.txt', 'mine');
  dir.write('newer.json', '{"fastfill":2}');
  const before = hashesUnder(dir.folder);
  expect(await dir.command(args)).toMatchObject({
    status,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
  expect(hashesUnder(dir.folder)).toEqual(before);
});

test('--verify points to --save, and a part says that it saves the whole job', async ({ dir }) => {
  expect((await dir.command('a 9 --random --verify')).stderr).toMatch(/--save FILE records/);
  expect((await dir.command('b 9 --random --verify --save j.json')).stderr).toMatch(
    / --load j.json --check --all\n$/,
  );
  const { stderr } = await dir.command('c{n} 9 --count 4 --part 1/2 --save j.json');
  expect(stderr).toMatch(/2 files, .*\nj.json: the whole job is saved/);
});

test('comments and $schema are ignored, and kept by --save', async ({ dir }) => {
  const top = { $schema: 'schema.json', comment: ['Two', 'lines'], fastfill: 1 };
  const jobs = [
    { comment: 'replaced', path: 'a', size: 1 },
    { path: 'b', size: 1, comment: 'kept' },
  ];
  dir.write('j.json', JSON.stringify({ ...top, jobs }));
  await dir.command('a 2 --save j.json');
  expect(`${dir.read('j.json')}`).toBe(
    `${JSON.stringify({ ...top, jobs: [{ ...jobs[0], size: '2' }, jobs[1]] }, undefined, 2)}\n`,
  );
  expect((await dir.command('--load j.json --resume')).stderr).toMatch(
    /2 jobs, 1 file, .*1 file kept/,
  );
});

test.for([
  ['f{n} 1 --count 20', 'f07 1'],
  ['f07 1', 'f{n} 1 --count 20'],
  ['f{n} 9 --split 1', 'f7 1'],
  ['d/{dir}/f{n} 1 --count 9 --fanout 3', 'd/2/f5 1 -p'],
  ['a{n} 1 --count 3', './a3/b 1 -p'],
  ['a3/b 1 -p', 'a{n} 1 --count 3'],
])('after "%s", --save refuses "%s"', async ([first, second], { dir }) => {
  await dir.command(`${first} --save j.json`);
  const saved = dir.read('j.json');
  for (const name of dir.list().filter((name) => name !== 'j.json'))
    fs.rmSync(dir.path(name), { recursive: true });
  expect(await dir.command(`${second} --save j.json`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Cannot save .* clashes .*\nThe other is .*job 1/),
  });
  expect([dir.list(), dir.read('j.json').equals(saved)]).toEqual([['j.json'], true]);
});
