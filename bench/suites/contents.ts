// Rows and valid files.
import { join } from 'node:path';
import { fastfill, GB, inNode, onOneCore, RANDOM, RANDOM_TEXT, shell } from '../contenders';
import { type Contender, ROOT, type Suite } from '../suite';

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
export const LOG = [
  '--template',
  '{{clock}} {{pick(INFO,WARN)}} {{ipv4}} {{words}}',
  '--seed',
  '7',
];
const NEWER_COLUMNS = `id:row(1,10), mail:email unique, plate:mask("AA-####"), height:normal(170.0,9.5),
  item:zipf(1,50000), at:datetime as sql, code:int(0,9999) as "%05d"`;
const NEWER = ['--columns', NEWER_COLUMNS, '--seed', '7'];
export const WIDE = [
  '--columns',
  Array.from({ length: 1000 }, (_, i) => `c${i}${COLUMNS[i % 7]}`).join(),
  '--seed',
  '7',
];

export const roughly = (bytes: number, program: string): Contender => ({
  ...inNode(bytes, program),
  leaves: 'any length',
});

/** In bytes. */
const TEN_MILLION_ROWS = 0.84 * GB;

const rows: Suite = {
  title: 'Rows of seven columns',
  contenders: {
    'CSV, one core, no file': onOneCore(fastfill(4 * GB, CSV, '--threads', '1')),
    'ten million rows': fastfill(TEN_MILLION_ROWS, CSV),
    CSV: fastfill(4 * GB, CSV),
    'JSON Lines': fastfill(4 * GB, JSONL),
    template: fastfill(4 * GB, TEMPLATE),
    'CSV, Node engine': fastfill(0.5 * GB, CSV, '--engine', 'node'),
    '1,000 columns, 1 MB': fastfill(1e6, WIDE),
    DuckDB: roughly(TEN_MILLION_ROWS, 'duckdb'),
    Faker: roughly(0.03 * GB, 'faker'),
  },
  comparisons: [
    ['ten million rows', 'DuckDB'],
    ['ten million rows', 'Faker'],
    ['CSV, Node engine', 'Faker'],
    ['JSON Lines', 'CSV'],
    ['template', 'CSV'],
  ],
};

const TXT = ['--type', 'txt', '--seed', '7'];
const onlyGenerating = (content: string[]): Contender =>
  onOneCore(fastfill(3 * GB, content, '--threads', '1'));

const text: Suite = {
  title: 'Kinds of text',
  contenders: {
    '--type txt': fastfill(4 * GB, TXT),
    'a log': fastfill(4 * GB, LOG),
    '--type txt, one core, no file': onlyGenerating(TXT),
    'a log, one core, no file': onlyGenerating(LOG),
    '--random-text, one core, no file': onlyGenerating(RANDOM_TEXT),
    '--width 80, one core, no file': onlyGenerating([...RANDOM_TEXT, '--width', '80']),
  },
  comparisons: [
    ['--type txt', 'a log'],
    ['--type txt, one core, no file', 'a log, one core, no file'],
  ],
};

export const TYPES = ['png', 'jpeg', 'pdf', 'zip', 'docx', 'xlsx', 'mp4', 'wav'];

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

const fields: Suite = {
  title: 'Masks, curves, formats and unique values',
  contenders: {
    'seven plain columns': fastfill(2 * GB, CSV),
    'seven of those': fastfill(2 * GB, NEWER),
  },
  comparisons: [['seven of those', 'seven plain columns']],
};

const PICTURE = join(ROOT, 'docs', 'valid.png');
const SHEET_ROWS = 1e6;
const EXCELJS_ROWS = 2e5;
/** Its `bytes` are rows, since the two files differ in length. */
const inRows = (contender: Contender): Contender => ({ ...contender, leaves: 'nothing' });

const own: Suite = {
  title: 'Your own file, and a workbook',
  contenders: {
    '--random': fastfill(2 * GB, RANDOM),
    '--from': fastfill(2 * GB, ['--from', PICTURE, '--seed', '7']),
    'a workbook': inRows(
      shell(SHEET_ROWS, `"$4" "$5" "$1" "$2"rows --type xlsx --columns '${COLUMNS}' -q`),
    ),
    exceljs: inRows(inNode(EXCELJS_ROWS, 'exceljs')),
  },
  comparisons: [
    ['--from', '--random'],
    ['a workbook', 'exceljs'],
  ],
};

export const CONTENTS: Record<string, Suite> = { rows, text, fields, types, own };
