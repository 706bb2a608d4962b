// Rows and valid files.
import { fastfill, GB, inNode, onOneCore, RANDOM } from '../contenders';
import type { Contender, Suite } from '../suite';

const FIELDS = {
  id: 'row',
  key: 'uuid',
  name: 'name',
  age: 'int(18,90)',
  price: 'decimal',
  day: 'date',
  state: 'pick(new,paid,sent)',
};
const COLUMNS = Object.entries(FIELDS).map((column) => column.join(':'));
export const CSV = ['--columns', COLUMNS.join(), '--seed', '7'];
const JSONL = [...CSV, '--type', 'jsonl'];
const TEMPLATE = [
  '--template',
  Object.entries(FIELDS)
    .map(([name, field]) => `${name}={{${field}}}`)
    .join(' '),
  '--seed',
  '7',
];
const WIDE = [
  '--columns',
  Array.from({ length: 1000 }, (_, i) => `c${i}${COLUMNS[i % 7]}`).join(),
  '--seed',
  '7',
];

export const roughly = (bytes: number, program: string): Contender => ({
  ...inNode(bytes, program),
  leaves: 'any length',
});

const rows: Suite = {
  title: 'Rows of seven columns',
  contenders: {
    'CSV, one core, no file': onOneCore(fastfill(4 * GB, CSV, '--threads', '1')),
    'CSV, 1 GB': fastfill(GB, CSV),
    CSV: fastfill(10 * GB, CSV),
    'JSON Lines': fastfill(10 * GB, JSONL),
    template: fastfill(10 * GB, TEMPLATE),
    'CSV, Node engine': fastfill(0.5 * GB, CSV, '--engine', 'node'),
    '1,000 columns, 1 MB': fastfill(1e6, WIDE),
    DuckDB: roughly(0.5 * GB, 'duckdb'),
    Faker: roughly(0.03 * GB, 'faker'),
  },
  comparisons: [
    ['CSV', 'DuckDB'],
    ['CSV', 'Faker'],
    ['CSV, Node engine', 'Faker'],
    ['JSON Lines', 'CSV'],
    ['template', 'CSV'],
  ],
};

const TYPES = ['png', 'jpeg', 'pdf', 'zip', 'docx', 'xlsx', 'mp4', 'wav'];

const types: Suite = {
  title: 'Valid files',
  contenders: {
    '--random': fastfill(4 * GB, RANDOM),
    ...Object.fromEntries(
      TYPES.map((type) => [type, fastfill(4 * GB, ['--type', type, '--seed', '7'])]),
    ),
    'zip, 16 GB': fastfill(16 * GB, ['--type', 'zip', '--seed', '7']),
  },
  comparisons: TYPES.map((type) => [type, '--random']),
};

export const CONTENTS: Record<string, Suite> = { rows, types };
