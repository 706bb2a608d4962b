import fc from 'fast-check';
import { expect } from 'vitest';
import { FastfillError, streamed } from '../../support/product';
import { forAll } from '../../support/property';
import { test } from '../../support/scratch';

const manyColumns = (count) => Array.from({ length: count }, (_, i) => `c${i}:int?5`).join();

test.for([
  ['--columns', 'a:emial', /no field 'emial'.\nDid you mean email\?/, 'emial'],
  ['--columns', 'a:integer', /Did you mean int\?/, 'integer'],
  ['--columns', 'a:int(9,1)', /wrong way round.\nDid you mean int\(1,9\)/, 'int(9,1)'],
  ['--columns', 'a:int(1.5,2)', /not a whole number/, '1.5'],
  ['--columns', 'a:int(0,9007199254740992)', /past the limit/, '9007199254740992'],
  ['--columns', 'a:int(1', /never closed/, '('],
  ['--columns', 'a:int, a:bool', /used twice/, 'a'],
  ['--columns', 'a:int b:int', /expected one comma/, 'b'],
  ['--columns', 'price', /has no field/, 'price'],
  ['--columns', 'country', /has no field.\n.* The fields are row, int, /, 'country'],
  ['--columns', 'weight(kg):int', /has no field.\n.* in double quotes/, 'weight'],
  ['--columns', 'a:bool?101', /not a percentage/, '101'],
  ['--columns', 'a:pick(x=1,y)', /has no weight/, 'y'],
  ['--columns', 'a:date(2025-02-30,2026-01-01)', /no 2025-02-30 in the calendar/, '2025-02-30'],
  ['--columns', 'a:clock(9999-12-31,1d)', /pass the year 9999/, 'clock(9999-12-31,1d)'],
  ['--columns', 'a:row(9007199254740990)', /number would pass/, 'row(9007199254740990)'],
  ['--columns', 'a:row unqiue', /Did you mean unique/, 'unqiue'],
  ['--template', '{{email uniq}}', /Did you mean unique/, 'uniq'],
  ['--template', '{{date as %d %b}}', /needs double quotes/, '%b'],
  ['--columns', 'a:name unique', /cannot be unique/, 'unique'],
  ['--columns', 'a:int(1,99) unique', /one length.\nAdd as "%02d"/, 'int(1,99) unique'],
  ['--columns', 'a:int(1,8) unique', /only 8 unique/, 'int(1,8) unique'],
  ['--columns', 'a:clock unique as syslog', /would repeat/, 'clock unique as syslog'],
  ['--columns', 'a:date as "%Y %F"', /Did you mean %Y-%m-%d/, '%F'],
  ['--columns', 'a:date as apach', /Did you mean apache/, 'apach'],
  ['--columns', 'a:name as sql', /takes no format/, 'sql'],
  ['--columns', 'a:int as "%.2f"', /not a format for a number/, '"%.2f"'],
  ['--columns', 'a:normal(5,0)', /must be above 0/, '0'],
  ['--columns', 'a:list(x)', /no list 'x'/, 'x'],
  ['--columns', 'a:mask(999)', /nothing to draw.\n.*as in mask\("###"\)/, '999'],
  ['--template', 'x {{name', /never closed/, '{{'],
  ['--template', '\x1b[2J {{nope}}', /\\u001b\[2J/, 'nope'],
])('%s %s is refused with its place marked', async ([flag, typed, message, marked], { dir }) => {
  const { status, stderr } = await dir.command(['out', '9rows', flag, typed]);
  expect([status, stderr, dir.list()]).toEqual([2, expect.stringMatching(message), []]);
  const [shown, carets] = stderr.split('\n').slice(2);
  expect(shown.slice(carets.indexOf('^'), carets.length)).toBe(marked);
});

test.for([
  [{ columns: manyColumns(1001) }, /limit of 1,000 fields/],
  [{ columns: 'a:text(600000), b:text(600000)' }, /limit of 1 MiB/],
  [{ columns: 'a:int', size: '9e15rows' }, /past the limit/],
  [{ columns: 'a:int', size: '1.5rows' }, /whole number of rows/],
  [{ columns: 'a:int', header: 'x' }, /header does not apply/],
  [{ columns: 'a:int', type: 'json', noHeader: true }, /does not apply to json/],
  [{ columns: 'a:int', tail: 'pad' }, /does not apply to CSV/],
  [{ columns: {} }, /needs columns/],
  [{ template: 'x', type: 'csv' }, /cannot go together/],
  [{ template: '' }, /empty/],
  [{ records: true }, /\{\{int\(1,99999999\)\}\}/],
  [{ random: true }, /rows or lines does not apply/],
])('%# is refused', async ([options, message], { dir }) => {
  await expect(dir.fill('out', { size: '9rows', ...options })).rejects.toThrow(message);
  expect(dir.list()).toEqual([]);
});

test('the limits themselves work', async () => {
  expect(await streamed({ columns: manyColumns(1000), size: 100_001 })).toHaveLength(100_001);
  expect(await streamed({ template: '{{text(1,1048575)}}', size: 3e6 })).toHaveLength(3e6);
});

test.for(['columns', 'template'])('any %s gives a result or a refusal', (option) => {
  const marks = [
    ...'(),:"=?-.{} \n0é',
    '{{',
    '}}',
    'a:',
    ...['mask', 'normal', 'zipf', 'list', ' unique', ' as ', 'epoch', '%', '%05d', '%Y', '#', '\\'],
    ', b:',
    '1',
    '99',
    '1e9',
    '9'.repeat(20),
    '2025-01-31',
    '5m',
  ];
  const names = 'row int decimal pick( text( words( hex( date( clock( uuid email constructor'.split(
    ' ',
  );
  const texts = fc
    .array(fc.constantFrom(...marks, ...names), { maxLength: 9 })
    .map((all) => all.join(''));
  return forAll(3000, texts, fc.boolean(), async (text, isFramed) => {
    const framed = option === 'columns' ? `a:${text}` : `{{${text}}}`;
    try {
      expect(
        await streamed({ [option]: isFramed ? framed : text, size: 500, seed: 1 }),
      ).toHaveLength(500);
    } catch (error) {
      expect([error instanceof FastfillError, error.badInput], error.stack).toEqual([true, true]);
    }
  });
});
