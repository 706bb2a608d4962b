// Masks, curves, lists, unique values, formats and dialects.
import fc from 'fast-check';
import { expect } from 'vitest';
import { NEWER_FIELDS } from '../../support/known-hashes';
import { rejection, streamed } from '../../support/product';
import { forAll } from '../../support/property';
import { onBothEngines, test } from '../../support/scratch';

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const linesOf = (bytes) => `${bytes}`.split('\n').slice(0, -1);

onBothEngines((test, engine) => {
  const text = async (options) => `${await streamed({ seed: 1, engine, ...options })}`;
  const values = async (field, rows = 500, more = {}) =>
    linesOf(await text({ template: `{{${field}}}`, size: `${rows}rows`, ...more }));

  test.for([
    ['mask("AA-####")', /^[A-Z]{2}-\d{4}$/],
    ['mask("\\A\\#é%a*")', /^A#é%[a-z][A-Za-z\d]$/],
    ['mask("é***************/#") unique', /^é[A-Za-z\d]{15}\/\d$/],
    ['int(0,999) as "%05d"', /^00\d{3}$/],
    ['int(-99,99) as "%04d"', /^(-0|00)\d\d$/],
    ['int(-99,99) as "%4d"', /^( -\d\d| {2}[-\d]\d| {3}\d)$/],
    ['int(0,99999) as "%3d"', /^[ \d]{2}\d{1,3}$/],
    ['decimal(-1.00,1.00) as "[%032d%%]"', /^\[[-0]0{27}[01]\.\d\d%\]$/],
    ['normal(-5.00,1)', /^-[1-9]\.\d\d$/],
    ['email unique', /^[a-z]+\.[a-z]+\d{10}@example\.(com|org|net)$/],
    ['datetime as sql', /^20\d\d-\d\d-\d\d \d\d:\d\d:\d\d$/],
    ['date as sql', /^20\d\d-\d\d-\d\d$/],
    ['date(1969-12-30,1970-01-03) as epoch', /^(-172800|-86400|0|86400|172800)$/],
  ])('%s', async ([field, pattern]) => {
    expect((await values(field)).filter((value) => !pattern.test(value))).toEqual([]);
  });

  test('each letter of a time agrees with Date', async () => {
    const field = 'clock(0999-12-25T23:59:58.500Z,86399999ms)';
    const format = '"%Y %y %m %d %e %b %a %H %M %S %L %z %%"';
    const expected = (await values(field, 900)).map((iso) => {
      const [year, month, day, ...time] = iso.split(/\D/).slice(0, 7);
      const names = [MONTHS[month - 1], new Date(iso).toUTCString().slice(0, 3)];
      return [
        year,
        year.slice(2),
        month,
        day,
        day.replace(/^0/, ' '),
        ...names,
        ...time,
        '+0000 %',
      ].join(' ');
    });
    expect(await values(`${field} as ${format}`, 900)).toEqual(expected);
    expect(await values('clock(2025-03-09) as apache', 1)).toEqual(['09/Mar/2025:00:00:00 +0000']);
    expect(await values('clock(2025-03-09) as syslog', 1)).toEqual(['Mar  9 00:00:00']);
  });

  test.for([
    ['row(5,997)', (i) => `${5 + 997 * i}`],
    ['row(990) as "%3d"', (i) => `${990 + i}`],
    ['row(0,7) as "n%03d"', (i) => `n${`${7 * i}`.padStart(3, '0')}`],
    ['clock(1970-01-01,300ms) as epoch', (i) => `${Math.floor(0.3 * i + 1e-9)}`],
    ['clock(2001-09-09T01:46:00Z,100ms) as epochms', (i) => `${999_999_960_000 + 100 * i}`],
  ])('%s counts on', async ([field, valueAt]) => {
    expect(await values(field, 2000)).toEqual(Array.from({ length: 2000 }, (_, i) => valueAt(i)));
  });

  test.for([
    ['int(1000,9999) unique', 9000],
    ['int(-40,60) unique as "%3d"', 101],
    ['int(7,7) unique', 1],
    ['mask("A-#a") unique', 6760],
  ])('%s uses up its range, out of order, and then refuses', async ([field, count]) => {
    const all = await values(field, count);
    expect(new Set(all).size).toBe(count);
    const rises = all.filter((value, i) => i > 0 && value > all[i - 1]).length;
    expect(Math.abs(rises - count / 2)).toBeLessThan(2 * Math.sqrt(count));
    expect((await rejection(values(field, count + 1))).message).toMatch(/only [\d,]+ unique value/);
  });

  test('normal follows its formula, tails included', async () => {
    const drawn = (await values('normal(1000.0,100.0)', 400_000)).map(Number);
    // From a table of the normal distribution, less the 0.0000317 beyond four deviations.
    const beyond = { 0: 0.5, 0.5: 0.30854, 1: 0.158655, 2: 0.02275, 3: 0.00135, 3.5: 0.000233 };
    for (const [z, chance] of Object.entries(beyond)) {
      const due = (chance - 0.0000317) * drawn.length;
      for (const side of [1, -1]) {
        const count = drawn.filter((value) => side * (value - 1000) > 100 * z).length;
        expect(Math.abs(count - due)).toBeLessThan(3 + 3 * Math.sqrt(due));
      }
    }
    expect(drawn.every((value) => value >= 600 && value <= 1400)).toBe(true);
  });

  test.for([1, 0.5, 2])('zipf with S = %s follows its formula', async (exponent) => {
    const drawn = (await values(`zipf(11,50010,${exponent})`, 200_000)).map((value) => value - 10);
    const weight = (from, to) =>
      Array.from({ length: to - from + 1 }, (_, i) => (from + i) ** -exponent).reduce(
        (a, b) => a + b,
      );
    for (const [from, to] of [
      [1, 1],
      [2, 2],
      [10, 12],
      [97, 103],
      [1000, 1999],
      [40_000, 50_000],
    ]) {
      const due = (drawn.length * weight(from, to)) / weight(1, 50_000);
      const count = drawn.filter((rank) => rank >= from && rank <= to).length;
      expect(Math.abs(count - due)).toBeLessThan(3 + 3 * Math.sqrt(due));
    }
  });

  test.for([
    [{ delimiter: ';', bom: true }, 'a:pick("x;y"), b:pick("x,y")', '\ufeffa;b\n"x;y";x,y\n'],
    [{ delimiter: '.' }, 'a:decimal(1.5,1.5), b:row', '"a"."b"\n"1.5"."1"\n'],
    [{ null: 'NULL' }, 'a:int?100, b:pick("NULL")', 'a,b\nNULL,"NULL"\n'],
    [{ null: '\\N', type: 'tsv' }, 'a:row?100, b:pick("\\N")', 'a\tb\n\\N\t\\\\N\n'],
    [{ noFormulaGuard: true }, 'a:pick("=1")', 'a\n=1\n'],
    [{}, 'a:clock as "%b %d, %Y", b:row as "=%d"', 'a,b\n"Jan 01, 2025",\'=1\n'],
    [{ type: 'jsonl' }, 'a:row as "%02d"?0.0001%, b:clock as epoch', '{"a":"01","b":1735689600}\n'],
    [{ list: { x: ['a"b'] } }, 'list(x)', 'list\n"a""b"\n'],
  ])('%j with %s', async ([options, columns, expected]) => {
    expect(await text({ ...options, columns, size: '1rows' })).toBe(expected);
  });

  test.for([
    ['json', '"O\'B \\"&\\" <\\\\>" 1 null,\n'],
    ['sql', `'O''B "&" <\\>' 1 NULL,\n`],
    ['xml', 'O&#39;B &quot;&amp;&quot; &lt;\\&gt; 1 ,\n'],
  ])('quote %s, with a separator', async ([quote, row]) => {
    const template = `{{pick("O'B ""&"" <\\>")}} {{int(1,1)}} {{name?100}}`;
    expect(await text({ template, quote, separator: ',', size: '2rows' })).toBe(
      row + row.replace(',', ''),
    );
  });

  test('lists and columns come from files, however they were saved', async ({ dir }) => {
    const utf16 = (lines) => Buffer.from(`\ufeff${lines.join('\r\n')}\r\n`, 'utf16le');
    dir.write('a.txt', utf16(['Zürich', '', 'Zürich']));
    dir.write('b.txt', 'x');
    dir.write(
      'columns',
      utf16(['# a "table', 'unique:row  # its key', 'a:list(a), b:list(b)', 'c:mask(\\##)#']),
    );
    const { stdout } = await dir.command(
      '- 1rows --columns-file columns --list a=a.txt --list b=b.txt',
    );
    expect(stdout).toMatch(/^unique,a,b,c\n1,Zürich,x,#\d\n$/);
  });

  test('pieces of rows are files of their own, and together the table', async ({ dir }) => {
    const job = { columns: NEWER_FIELDS, size: '1001rows', seed: 1 };
    const pieces = async (name, more) => {
      const results = await dir.fillMany(name, { ...job, split: '300rows', ...more });
      expect(results.map(({ rows }) => rows)).toEqual([300, 300, 300, 101]);
      return [1, 2, 3, 4].map((n) => dir.read(name.replace('{n}', n)));
    };
    const [header, ...rows] = linesOf(await text(job));
    const csv = (await pieces('{n}.csv')).map(linesOf);
    expect(csv.map(([first]) => first)).toEqual(new Array(4).fill(header));
    expect(csv.flatMap((lines) => lines.slice(1))).toEqual(rows);
    const whole = JSON.parse(await text({ ...job, type: 'json' }));
    expect((await pieces('{n}.json')).flatMap((bytes) => JSON.parse(bytes))).toEqual(whole);
    const counting = (
      await pieces('{n}.txt', { columns: undefined, seed: undefined, sequence: true })
    ).map(linesOf);
    expect(counting.flat()).toEqual(linesOf(await streamed({ sequence: true, size: '1001rows' })));
  });

  test.for([
    { count: 23, size: '1KB..2KB', random: true },
    { split: '40rows', size: '900rows', type: 'csv' },
    { split: 1000, size: 2500, random: true },
  ])('the parts of %j are the whole set', async (set, { dir }) => {
    const job = { ...set, seed: 1, fanout: 4 };
    const parts = [1, 2, 3, 4, 5].map((number) => ({ ...job, part: `${number}/5` }));
    const made = await Promise.all(parts.map((part) => dir.fillMany('parts/{dir}/{n}', part)));
    const whole = await dir.fillMany('whole/{dir}/{n}', job);
    const summary = ({ path, bytes }) => [path.replace(/parts|whole/, ''), bytes];
    expect(made.flat().map(summary)).toEqual(whole.map(summary));
    expect(await dir.check('parts/{dir}/{n}', { ...job, all: true })).toMatchObject({ ok: true });
    for (const part of parts)
      expect(await dir.check('whole/{dir}/{n}', part)).toEqual({ ok: true });
  });

  test('a part of ten million files needs only its own room, and plans only itself', async ({
    dir,
  }) => {
    const job = { count: 1e7, size: '1MB..2MB', type: 'csv', seed: 1, part: '5000000/5000000' };
    await dir.fillMany('{n}', job);
    expect(dir.list()).toEqual(['09999999', '10000000']);
  });
});

test('only the filled lines of a list count towards its million', async ({ dir }) => {
  const options = { columns: 'a:list(x)', list: { x: dir.path('list') }, size: '1rows', seed: 1 };
  dir.write('list', `\n \n \n${'a\n'.repeat(1e6)}`);
  expect(`${await streamed(options)}`).toBe('a\na\n');
  dir.write('list', 'a\n'.repeat(1e6 + 1));
  await expect(streamed(options)).rejects.toThrow(/past the limit of 1,000,000 lines/);
});

test('any size is exact, and any range is the same on both engines', async () => {
  const sizes = fc.integer({ min: 5000, max: 400_000 });
  await forAll(
    25,
    sizes,
    fc.constantFrom('csv', 'json', 'xlsx'),
    fc.nat(4999),
    async (size, type, start) => {
      const job = { columns: NEWER_FIELDS, type, size: size + 5000, seed: size };
      const whole = await streamed({ ...job, engine: 'node' });
      expect(whole).toHaveLength(job.size);
      expect(await streamed({ ...job, engine: 'native', start })).toBeBytes(whole.subarray(start));
      if (type === 'json') expect(JSON.parse(whole).length).toBeGreaterThan(9);
    },
  );
});

test.for([
  [{ columns: 'a:int', delimiter: '"' }, /cannot be/],
  [{ columns: 'a:int', delimiter: '\\t' }, /tsv/],
  [{ columns: 'a:int', type: 'json', null: '' }, /does not apply to json/],
  [{ columns: 'a:int', null: 'a,b' }, /would break/],
  [{ columns: 'a:int', quote: 'sql' }, /does not apply/],
  [{ columns: 'a:list(x)', list: { x: [] } }, /is empty/],
  [{ columns: 'a:list(citty)', list: { city: ['a'] } }, /Did you mean city/],
  [{ columns: 'a:int', list: { x: ['a'] } }, /No field uses/],
  [{ template: '{{pick("\x01")}}', quote: 'xml' }, /control character/],
  [{ columns: 'a:int', size: 1000, split: '5rows' }, /needs a size in rows/],
  [{ columns: 'a:int', type: 'xlsx', size: '1048576rows' }, /holds 1,048,575 rows/],
])('%j is refused', async ([options, message], { dir }) => {
  const make = options.split ? dir.fillMany : dir.fill;
  const error = await rejection(make('{n}', { size: '1rows', ...options }));
  expect([error.message, error.badInput, dir.list()]).toEqual([
    expect.stringMatching(message),
    true,
    [],
  ]);
});
