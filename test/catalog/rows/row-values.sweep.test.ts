// The engines give the same bytes, so the quicker one makes these millions of rows.
import { expect, test } from 'vitest';
import { createFillStream, streamed } from '../../support/product';

async function valuesOf(template, rows, seed = 'values') {
  const bytes = await streamed({ template, seed, size: `${rows}rows` });
  return bytes.toString('latin1', 0, bytes.length - 1).split('\n');
}

function tally(values) {
  const counts = new Map();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

/** Pearson's test, at five standard deviations. */
function expectShares(values, kinds, shareOf = () => 1 / kinds) {
  const counts = tally(values);
  expect(counts.size).toBe(kinds);
  let sum = 0;
  for (const [value, count] of counts)
    sum += (count - shareOf(value) * values.length) ** 2 / (shareOf(value) * values.length);
  expect(sum).toBeLessThan(kinds + 5 * Math.sqrt(2 * kinds) + 10);
}

test.for([
  ['int(-120,1100)', 1221],
  ['decimal(-1.50,10.50)', 1201],
  ['bool', 2],
  ['pick(a,bb,cc,dddd)', 4],
  ['hex(2)', 256],
  ['text(2)', 62 * 62],
  ['date(2023-12-01,2024-12-31)', 397],
  ['datetime(2025-01-01T00:00:00,2025-01-01T00:09:59)', 600],
])('%s is even over its %i values', async ([field, kinds]) => {
  expectShares(await valuesOf(`{{${field}}}`, 200_000), kinds);
});

test('lengths, octets and the far digits of wide numbers are even', async () => {
  const rows = (
    await valuesOf('{{text(0,40)}},{{words(2,6)}},{{ipv4}},{{int(0,8999999999999999)}}', 100_000)
  ).map((row) => row.split(','));
  expectShares(
    rows.map(([text]) => text.length),
    41,
  );
  expectShares(
    rows.map(([, words]) => words.split(' ').length),
    5,
  );
  expectShares(
    rows.map(([, , address]) => address.split('.')[2]),
    256,
  );
  expectShares(
    rows.map((row) => Math.floor(row[3] / 1e14)),
    90,
  );
  expectShares(
    rows.map((row) => row[3] % 100),
    100,
  );
});

test('weights, missing values and rare lengths come in their shares', async () => {
  const shares = { a: 0.81, bb: 0.0891, c: 0.0009, '': 0.1 };
  expectShares(
    await valuesOf('{{pick(a=90,bb=9.9,c=0.1,d=0)?10}}', 500_000),
    4,
    (value) => shares[value],
  );
  const lengths = (await valuesOf('{{int}}', 2_000_000)).map(({ length }) => length);
  expectShares(lengths, 6, (length) => (length === 1 ? 10 : 9 * 10 ** (length - 1)) / 1e6);
});

test('columns are independent of each other, and of the row before', async () => {
  const rows = await valuesOf('{{bool}} {{bool}} {{pick(a,bb,ccc)}} {{int(5,14)}}', 300_000);
  expectShares(rows, 120);
  const flags = rows.map((row) => row[0]);
  expectShares(
    flags
      .slice(1)
      .map((flag, i) => flag + flags[i])
      .filter((_, i) => i % 16 === 0),
    4,
  );
});

test('a column repeats with no period in two million rows', async () => {
  const flags = (await valuesOf('{{bool}}', 2_000_000)).map((value) => value[0]).join('');
  for (const at of [0, 256, 1_000_003]) {
    const run = flags.slice(at, at + 64);
    expect([flags.indexOf(run), flags.lastIndexOf(run)]).toEqual([at, at]);
  }
});

test('UUIDs do not collide, in a file or between seeds', async () => {
  const all = [
    ...(await valuesOf('{{uuid}}', 400_000, 'a')),
    ...(await valuesOf('{{uuid}}', 100_000, 'b')),
  ];
  expect(new Set(all).size).toBe(500_000);
});

test('ten million unique values have no repeat', async () => {
  const seen = new Uint8Array(1e7);
  const job = { template: '{{mask(#######) unique}}', size: '10Mrows', seed: 1 };
  for await (const chunk of createFillStream(job)) {
    for (let at = 0; at < chunk.length; at += 8) seen[Number(chunk.latin1Slice(at, at + 7))] = 1;
  }
  expect(seen.indexOf(0)).toBe(-1);
});
