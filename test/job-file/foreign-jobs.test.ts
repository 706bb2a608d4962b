// Someone else's job file: faults are named by their place, before any write.
import fs from 'node:fs';
import fc from 'fast-check';
import { expect } from 'vitest';
import { FastfillError, loadJobs, rejection } from '../support/product';
import { forAll } from '../support/property';
import { sha256 } from '../support/reference';
import { onBothEngines, test } from '../support/scratch';

const GOOD = { path: 'good', size: 1 };
const fileOf = (...jobs) =>
  `{"fastfill": 1, "jobs": [\n${[GOOD, ...jobs].map((job) => JSON.stringify(job)).join(',\n')}\n]}`;
const withOptions = (options) => fileOf({ path: 'a', size: 9, ...options });

async function expectRefusal(dir, text, message, { flags = [], status = 2 } = {}) {
  dir.write('j.json', text);
  const before = dir.list();
  const run = await dir.command(['--load', 'j.json', ...flags]);
  expect([run.status, run.stderr]).toEqual([status, expect.stringMatching(message)]);
  expect(dir.list()).toEqual(before);
}

test.for([
  ['empty', '', /line 1: the file ends too early/],
  ['cut', fileOf(GOOD).slice(0, -9), /line 3: /],
  ['a comma too many', '{"fastfill":1,\n"jobs":[{},\n]}', /line 3: .*comma is left over/],
  ['a comment', '{\n// mine\n}', /line 2: JSON has no comments/],
  ['single quotes', "{\n'jobs':[]}", /line 2: .*double quotes/],
  ['a Windows path', '{"jobs":[\n{"path":"a\\data"}]}', /line 2: a backslash/],
  ['a repeated name', '{"jobs":[\n{"size":1,\n"size":2}]}', /line 3: 'size' is given twice/],
  ['deep', '['.repeat(500_000), /line 1: .*nested more than 5/],
  ['huge', ' '.repeat(2 ** 24 + 1), /limit of 16 MiB/],
  ['too many jobs', fileOf(...Array(10_000).fill(0)), /line 10002: .*limit of 10,000 jobs/],
  [
    'too many names',
    `{"comment":{${Array.from({ length: 4e5 }, (_, i) => `"${i}":0`)}}}`,
    /limit of 400,000 names/,
  ],
  ['a newer format after a deep value', '{"a":[[[[[[1]]]]]],"fastfill":2}', /format 2/],
  ['a root of its own', withOptions({ root: '/' }), /only the options that decide/],
  ['other JSON', '{"name":"x"}', /not a job file/],
  ['a newer format', '{"fastfill":2,"a":[[[[[[1]]]]]]}', /format 2, from a newer fastfill/],
  ['an option for all', '{"fastfill":1,"jobs":[],"seed":1}', /'seed' is unknown outside a job/],
  ['a job that is none', fileOf('a'), /line 3, job 2: a job must/],
  ['no path', fileOf({ size: 1 }), /job 2: it needs a "path"/],
  ['no size', fileOf({ path: 'a' }), /job 2 \('a'\): No size/],
  ['a mistyped option', withOptions({ randon: true }), /job 2 .*'randon'.*\nDid you mean random/],
  [
    'a mistyped value',
    withOptions({ count: '3' }),
    /job 2 \('a'\), option 'count': Expected a number/,
  ],
  [
    'a prototype',
    fileOf(GOOD).replace('"size"', '"__proto__":{"force":true},"size"'),
    /no option '__proto__'/,
  ],
  ['a percentage', withOptions({ size: '100%' }), /"size" cannot be in percent/],
  ['a short hash', withOptions({ sha256: { a: 'ab' } }), /64 hexadecimal/],
  ['a hash of nothing', withOptions({ sha256: { a: 'a'.repeat(64) } }), /not an input of this job/],
  ['a missing input', withOptions({ lineFile: 'gone' }), /job 2 .*gone.*ENOENT/],
  ['standard input', withOptions({ lineFile: '-' }), /job 2 .*Standard input cannot/],
  ['a control character', fileOf({ path: '\x1b[2J' }), /\\u001b\[2J/],
  ...['force', 'inPlace', 'resume', 'clone', 'verify', 'parents', 'strict'].map((name) => [
    name,
    withOptions({ [name]: true }),
    /only the options that decide names and bytes/,
  ]),
  ...[{ part: '1/2' }, { threads: 1 }, { spaceCheck: false }, { save: 'x' }].map((options) => [
    Object.keys(options)[0],
    withOptions(options),
    /only the options that decide names and bytes/,
  ]),
  ...['..', '../a', 'a/../../b', '/../a'].map((path) => [
    path,
    withOptions({ path }),
    /may not contain "\.\."/,
  ]),
  ['-', withOptions({ path: '-' }), /standard output/],
])('%s is refused', async ([, text, message], { dir }) => {
  const error = await rejection(loadJobs(dir.write('j.json', text)));
  expect(error).toMatchObject({ badInput: true, message: expect.stringMatching(message) });
});

onBothEngines((test) => {
  test.for([
    ['a fault of syntax', fileOf(GOOD).slice(0, -1), /'j.json', line 4/],
    ['a bad column', withOptions({ columns: 'a:nothing' }), /job 2 \('a'\): .*nothing/],
    ['a size too small', withOptions({ type: 'png' }), /job 2 \('a'\)/],
    ['an absolute path', withOptions({ path: '/a' }), /its path is absolute/],
    ['the same path', fileOf({ path: './good', size: 2 }), /clashes .*\nThe other is .*job 1/],
    ['a file as a folder', withOptions({ path: 'good/a' }), /clashes/],
    [
      'a file of a set',
      fileOf({ path: 'f{n}', size: 1, count: 20 }, { path: 'f07', size: 1 }),
      /'f07' clashes/,
    ],
    [
      'the last file of two sets',
      fileOf(
        { path: '{n}-10001', size: 1, count: 10_001 },
        { path: '10001-{n}', size: 1, count: 10_001 },
      ),
      /'10001-10001' clashes/,
    ],
    [
      "the folder of a set's last file",
      fileOf({ path: 'd{n}/f', size: 1, count: 3 }, { path: 'd3', size: 1 }),
      /'d3.f' clashes/,
    ],
    [
      'the middle of two sets',
      fileOf({ path: 'k{n}2', size: 1, count: 3 }, { path: 'k2{n}', size: 1, count: 3 }),
      /'k22' clashes/,
    ],
    ['the job file', withOptions({ path: 'j.json' }), /it is the job file/],
  ])('%s in a later job stops the first, even with --force', async ([, text, message], { dir }) => {
    await expectRefusal(dir, text, message, { flags: ['--force'] });
  });

  test('a file that exists stops the first job, and stays', async ({ dir }) => {
    dir.write('a', 'mine');
    await expectRefusal(dir, withOptions({}), /job 2 .*EEXIST.*\n.*--force/, { status: 1 });
    expect(`${dir.read('a')}`).toBe('mine');
  });

  test('jobs that fit only one at a time are refused together', async ({ dir }) => {
    const { bavail, bfree, bsize } = fs.statfsSync(dir.folder);
    const size = Math.floor((bavail * bsize) / 2);
    const count = Math.ceil((bfree * bsize) / size) + 1;
    const jobs = Array.from({ length: count }, (_, i) => ({ path: `f${i}`, size }));
    await expectRefusal(dir, fileOf(...jobs), /not enough space/, {
      status: 1,
      flags: ['--rate', '1'],
    });
  });
});

test.for([
  [
    'UTF-8 with a mark, and CRLF',
    (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}\r\n`),
  ],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16 without a mark', (text) => Buffer.from(text, 'utf16le')],
  ['big-endian UTF-16', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['a last Ctrl+Z', (text) => Buffer.from(`${text}\r\n\x1a`)],
  ['windows-1252', (text) => Buffer.from(text, 'latin1'), 'windows-1252'],
])('a file saved as %s is read', async ([, encode, encoding], { dir }) => {
  const jobs = await loadJobs(dir.write('j.json', encode(withOptions({ text: 'é' }))), {
    encoding,
  });
  expect(jobs[1].options.text).toBe('é');
});

test('an input outside the folder gets a warning unless its hash is given', async ({ dir }) => {
  fs.mkdirSync(dir.path('theirs'));
  dir.write('private', 'key');
  dir.write('theirs/j.json', withOptions({ rawFile: '../private' }));
  const { status, stderr } = await dir.command('--load theirs/j.json --strict');
  expect([status, stderr, dir.list('theirs')]).toEqual([
    2,
    expect.stringMatching(/outside its folder/),
    ['j.json'],
  ]);
});

test('any damaged file gives jobs inside its folder, or an error that blames the file', async ({
  dir,
}) => {
  const sound = fileOf(
    { path: 't/{dir}/f{n}', size: '1KB..2KB', count: 9, fanout: 3, random: true, seed: '7' },
    { path: 'a.csv', size: '9rows', columns: { a: 'list(b)' }, list: { b: ['x', 'y'] } },
  );
  const insertion = fc.oneof(
    fc.constantFrom('', ...'{}[]",:\\/.-\0\n', '../', 'null', '1e999', '\\ud800', '"force":true,'),
    fc.json({ maxDepth: 2 }),
  );
  const edit = fc.tuple(fc.nat(sound.length), fc.nat(6), insertion);
  const outcomes = new Set();
  await forAll(600, fc.array(edit, { minLength: 1, maxLength: 2 }), async (edits) => {
    let text = sound;
    for (const [at, length, inserted] of edits)
      text = text.slice(0, at) + inserted + text.slice(at + length);
    const outcome = await loadJobs(dir.write('j.json', text)).catch((error) => error);
    outcomes.add(outcome.code);
    if (outcome instanceof FastfillError) {
      expect([outcome.badInput, outcome.message]).toEqual([
        true,
        expect.stringContaining('j.json'),
      ]);
      return;
    }
    for (const { path } of outcome) expect(path.split(/[\\/]/)).not.toContain('..');
  });
  expect([...outcomes]).toEqual(
    expect.arrayContaining([undefined, 'ERR_INVALID_JOB_FILE', 'ERR_INVALID_OPTION']),
  );
});

test('a mistake in a job ends a check too, and is no fault of the files', async ({ dir }) => {
  await expectRefusal(dir, withOptions({ columns: 'a:nothing' }), /job 2 /, { flags: ['--check'] });
});

test('a hash may be in capitals, as PowerShell prints it', async ({ dir }) => {
  dir.write('in', 'a');
  const job = withOptions({ rawFile: 'in', sha256: { in: sha256('a').toUpperCase() } });
  expect(await loadJobs(dir.write('j.json', job))).toHaveLength(2);
});

test('a doubtful flag beside --load gets its warning', async ({ dir }) => {
  const flags = ['--strict', '--root', '--force'];
  await expectRefusal(dir, fileOf(), /'--force'.*\n.*--strict/, { flags });
});
