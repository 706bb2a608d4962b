// Random columns with their rules, and plain readers of the forms.
import fc from 'fast-check';
import { WORDS } from './reference';

export const SHOP =
  'id:row, key:uuid, name:name, age:int(18,90), price:decimal, day:date, state:pick(new,paid,sent)';
export { EVERY_FIELD } from './known-hashes';

export const quoted = (text) => `"${text.replaceAll('"', '""')}"`;
const words = new Set(WORDS);
const within = (value, least, most) => value >= least && value <= most;
const matches = (pattern) => (value) => pattern.test(value);
const ordered = (each) => fc.tuple(each, each).map((pair) => pair.sort((a, b) => a - b));
const iso = (milliseconds) => new Date(milliseconds).toISOString();

/** No form takes it for a formula, a number or a missing value. */
export const awkwardText = fc
  .string({ unit: fc.constantFrom(...'ab ,"\n\r\t\\é猫😀\u2028:()='), maxLength: 6 })
  .map((text) => `x${text}`);

/** Pairs of a field and a judge of its value's text in a row. */
const plainFields = fc.oneof(
  fc.nat(1e6).map((start) => [`row(${start})`, (value, row) => value === `${start + row}`]),
  ordered(fc.oneof(fc.integer({ min: -999, max: 999 }), fc.maxSafeInteger())).map(([a, b]) => [
    `int(${a},${b})`,
    (value) =>
      `${Number(value)}` === value && Number.isInteger(Number(value)) && within(value, a, b),
  ]),
  ordered(fc.integer({ min: -1e7, max: 1e7 })).map(([a, b]) => [
    `decimal(${(a / 100).toFixed(2)},${(b / 100).toFixed(2)})`,
    (value) =>
      Number(Number(value).toFixed(2)) === Number(value) && within(value, a / 100, b / 100),
  ]),
  fc
    .uniqueArray(awkwardText, { minLength: 1, maxLength: 4 })
    .map((values) => [`pick(${values.map(quoted)})`, (value) => values.includes(value)]),
  ordered(fc.integer({ min: 1, max: 70 })).map(([a, b]) => [
    `text(${a},${b})`,
    matches(new RegExp(`^[A-Za-z0-9]{${a},${b}}$`)),
  ]),
  ordered(fc.integer({ min: 1, max: 6 })).map(([a, b]) => [
    `words(${a},${b})`,
    (value) => within(value.split(' ').length, a, b) && value.split(' ').every((w) => words.has(w)),
  ]),
  ordered(fc.integer({ min: -719_162, max: 2_932_896 })).map((days) => {
    const [a, b] = days.map((day) => iso(day * 864e5).slice(0, 10));
    return [`date(${a},${b})`, (value) => iso(value).slice(0, 10) === value && within(value, a, b)];
  }),
  fc.constantFrom(
    ['bool', matches(/^(true|false)$/)],
    ['UUID', matches(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/)],
    ['ipv4', (value) => `${Uint8Array.from(value.split('.')).join('.')}` === value],
    ['hex(7)', matches(/^[\da-f]{7}$/)],
    ['word', (value) => words.has(value)],
    ['name', matches(/^[A-Z][a-z]+ [A-Z][a-z]+$/)],
    ['email', matches(/^[a-z]+\.[a-z]+\d{0,3}@example\.(com|org|net)$/)],
    [
      'datetime',
      (value) => iso(value).replace('.000', '') === value && within(value, '2000', '2030'),
    ],
    ['clock(2024-02-28,250ms)', (value, row) => value === iso(Date.UTC(2024, 1, 28) + row * 250)],
  ),
);

const fields = fc
  .tuple(plainFields, fc.constantFrom(0, 0, 0, 30))
  .map(([[field, judge], missing]) =>
    missing
      ? [`${field}?${missing}`, (value, row) => value === '' || judge(value, row)]
      : [field, judge],
  );

export const tables = fc
  .uniqueArray(fc.tuple(awkwardText, fields), {
    minLength: 1,
    maxLength: 6,
    selector: ([name]) => name,
  })
  .map((all) => ({
    columns: all.map(([name, [field]]) => `${quoted(name)}:${field}`).join(', '),
    names: all.map(([name]) => name),
    judges: all.map(([, [, judge]]) => judge),
  }));

function readCsv(text) {
  const rows = [[]];
  const cell = /(?:"((?:[^"]|"")*)"|([^",\r\n]*))(,|\r?\n)/y;
  while (cell.lastIndex < text.length) {
    const [, inQuotes, bare, end] = cell.exec(text);
    rows.at(-1).push(bare ?? inQuotes.replaceAll('""', '"'));
    if (end !== ',') rows.push([]);
  }
  return rows.slice(0, -1);
}

const linesOf = (text) => text.split(/\r?\n/).slice(0, -1);
const unescaped = (cell) => cell.replace(/\\./g, (pair) => JSON.parse(`"${pair}"`));

/** The names and then the rows, as text. A missing value is empty. */
export function readTable(text, type, names) {
  if (type === 'csv') return readCsv(text);
  if (type === 'tsv') return linesOf(text).map((line) => line.split('\t').map(unescaped));
  const objects =
    type === 'json' ? JSON.parse(text) : linesOf(text).map((line) => JSON.parse(line));
  const rows = objects.map((object) => Object.values(object).map((value) => `${value ?? ''}`));
  return [objects.length > 0 ? Object.keys(objects.at(-1)) : names, ...rows];
}
