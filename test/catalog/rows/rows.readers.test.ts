// Other programs read each form, and find in it what was asked for.
import { expect } from 'vitest';
import { quoted } from '../../support/rows';
import { onBothEngines } from '../../support/scratch';

const VALUES = ['a,b', 'say "hi"', 'two\nlines', 'tab\tback\\slash', 'żółw 猫 😀'];
const NAMES = ['id', 'né, "x"', 'line\nend'];
const columns = `id:row, ${quoted(NAMES[1])}:pick(${VALUES.map(quoted)}), ${quoted(NAMES[2])}:words`;

const python = (reading) => (file) => [
  '/usr/bin/python3',
  '-c',
  `import csv, json, sys; f = open(sys.argv[1], newline='', encoding='utf-8'); print(json.dumps(list(${reading})))`,
  file,
];
const miller = (type) => (file) => ['mlr', `--i${type}`, '--ojson', 'cat', file];

const READERS = [
  ['csv', 'Python', python('csv.DictReader(f, strict=True)')],
  ['jsonl', 'Python', python('map(json.loads, f)')],
  ['json', 'Python', python('json.load(f)')],
  ['jsonl', 'jq', (file) => ['jq', '--slurp', '.', file]],
  ['json', 'jq', (file) => ['jq', '.', file]],
  ...['csv', 'tsv', 'jsonl', 'json'].map((type) => [type, 'Miller', miller(type)]),
];

onBothEngines((test) => {
  test.for(READERS)('%s is read by %s', async ([type, , command], { dir }) => {
    for (const size of [3001, 65_536, 300_007, '1000rows']) {
      const { rows } = await dir.fill(`file.${type}`, { columns, size, seed: 7, force: true });
      const [program, ...args] = command(`file.${type}`);
      const { status, stdout, stderr } = await dir.run(program, args);
      expect([status, stderr]).toEqual([0, '']);
      const read = JSON.parse(stdout);
      expect(read.map(({ id }) => Number(id))).toEqual(
        Array.from({ length: rows }, (_, i) => i + 1),
      );
      expect(new Set(read.map((row) => row[NAMES[1]]))).toEqual(new Set(VALUES));
      expect(Object.values(read.at(-1))).toHaveLength(3);
      // This Miller leaves a TSV header's escapes as they are.
      if (type !== 'tsv') expect(Object.keys(read.at(-1))).toEqual(NAMES);
    }
  });

  test('tsv is read by Python', async ({ dir }) => {
    const { rows } = await dir.fill('file.tsv', { columns, size: 300_007, seed: 7 });
    const [program, ...args] = python("csv.reader(f, delimiter='\\t', quoting=csv.QUOTE_NONE)")(
      'file.tsv',
    );
    const read = JSON.parse((await dir.run(program, args)).stdout);
    expect(read.map(({ length }) => length)).toEqual(Array(rows + 1).fill(3));
  });
});
