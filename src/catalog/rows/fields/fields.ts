// This folder converts each parsed field into the parts that the engines can write. `ipv4`, for
// example, becomes four numbers from 0 to 255 with dots between them. The table FIELDS below lists
// every field.

import { DIGITS, LETTERS } from '../../../content/alphabet';
import { isSteps, type Steps } from '../../../content/steps';
import { msg, option } from '../../../messages';
import { excerpt, printable } from '../../../printable';
import { nearestName } from '../../../suggest';
import { LONGEST_ROW, Op, only, optional, type Part, type Piece, part } from '../generate/parts';
import { FieldNames } from '../syntax/field-names';
import { typedTextOf } from '../syntax/field-warnings';
import { type Call, unknownField } from '../syntax/syntax';
import { argumentsOf, readDecimal, readInteger, refuseBackwards, scaled } from './arguments';
import type { Field, FieldContext } from './field-context';
import { mask } from './mask';
import { FIRST_NAMES, LAST_NAMES } from './names';
import { numbers } from './number-classes';
import { limitToValues, NUMBER_FIELDS, uniqueNumber } from './numbers';
import { pickTable } from './pick';
import { plainTable, tableOfList } from './tables';
import { TIME_FIELDS } from './times';

/** A unique email address contains a number of ten digits. */
const EMAIL_NUMBERS = { least: 1e9, count: 9e9, length: 10 };

/**
 * Marks a part whose values the user may count, so that fit/skew.ts can warn if the counts are off.
 */
function counted(own: Part, call: Call): Part {
  return { ...own, countedAs: typedTextOf(call) };
}

function bare(lower: (context: FieldContext) => ReturnType<Field>): Field {
  return (call, context) => {
    argumentsOf(call, `${call.name.text} alone`, []);
    return lower(context);
  };
}

function range(call: Call, usage: string, defaults: string[], counts: number[]): [number, number] {
  const args = argumentsOf(call, usage, defaults, counts);
  const [least, most = least] = args.map((token) =>
    readInteger(call.source, token, 0, LONGEST_ROW),
  );
  refuseBackwards(call, least, most);
  if (most > 0) return [least, most];
  throw call.source.error(call, 'this would always be empty', 'Use 1 or more.');
}

function characters(alphabet: string, usage: string, counts: number[]): Field {
  return (call, { enclose }) => {
    const [least, most] = range(call, usage, ['16'], counts);
    const drawn = part(Op.Characters, only(least), {
      evenClasses: most - least + 1,
      text: Buffer.from(alphabet),
    });
    return enclose([drawn], least === 0);
  };
}

function* list(call: Call, { dialect, usedLists, vocabulary }: FieldContext): Steps<Piece[]> {
  const [name] = argumentsOf(call, 'list(NAME)', undefined, [1]);
  const lines = vocabulary.lists.get(name.text);
  if (!lines) {
    const meant = nearestName(name.text, [...vocabulary.lists.keys()]);
    throw call.source.error(
      name,
      `there is no list ${excerpt(name.text)}`,
      meant
        ? `Did you mean ${printable(meant)}?`
        : msg`Give its file with ${option('list')}, as in ${printable(name.text)}=names.txt.`,
    );
  }
  const own = usedLists.get(name.text) ?? (yield* tableOfList(lines, dialect.value));
  usedLists.set(name.text, own);
  return [own];
}

const email: Field = (call, context) => {
  argumentsOf(call, `${call.name.text} alone`, []);
  const [first, last] = [FIRST_NAMES, LAST_NAMES].map((all) => context.names(all.toLowerCase()));
  const { least, count, length } = EMAIL_NUMBERS;
  const number = call.unique
    ? uniqueNumber(least, count, length)
    : optional([numbers(1, 999)], 1n, 3n);
  if (call.unique) limitToValues(call, context, count);
  return context.enclose([
    first,
    '.',
    last,
    number,
    '@example.',
    plainTable(['com', 'org', 'net']),
  ]);
};

const bool: Field = (call, { dialect }) => {
  argumentsOf(call, 'bool alone, or pick(true=10,false=90) for other odds', []);
  return [counted(plainTable(dialect.booleans ?? ['true', 'false']), call)];
};

function* pick(call: Call, { dialect }: FieldContext): Steps<Piece[]> {
  return [counted(yield* pickTable(call, dialect), call)];
}

const words: Field = (call, context) =>
  context.words(...range(call, 'words(MIN,MAX)', ['1', '4'], [1, 2]));

const ipv4 = bare(({ enclose }) => {
  const octet = numbers(0, 255);
  return enclose([octet, '.', octet, '.', octet, '.', octet]);
});

interface FieldEntry {
  parts: Field;
  /** The suffixes that the field accepts. Every field also accepts `?missing`. */
  takes?: Array<'unique' | 'as'>;
  /** What SQL, Faker, Python and JSON Schema call it, in lower case and without underscores. */
  otherNames?: string;
  /** For a field that cannot be used without arguments: some that a suggestion may show. */
  sampleArguments?: string;
}

const { row, int, decimal, normal, zipf } = NUMBER_FIELDS;
const { date, datetime, clock } = TIME_FIELDS;

const FIELDS: Record<string, FieldEntry> = {
  row: {
    parts: row,
    takes: ['unique', 'as'],
    otherNames: 'id index serial bigserial seq sequence autoincrement rownumber counter',
  },
  int: {
    parts: int,
    takes: ['unique', 'as'],
    otherNames: 'integer number bigint smallint tinyint long randint randomint age',
  },
  decimal: {
    parts: decimal,
    takes: ['as'],
    otherNames: 'float double numeric real money price amount',
  },
  normal: {
    parts: normal,
    takes: ['as'],
    otherNames: 'gauss gaussian bell',
    sampleArguments: '170,10',
  },
  zipf: {
    parts: zipf,
    takes: ['as'],
    otherNames: 'powerlaw pareto skewed',
    sampleArguments: '1,1000',
  },
  date: { parts: date, takes: ['as'], otherNames: 'day birthdate birthday dob past' },
  datetime: {
    parts: datetime,
    takes: ['as'],
    otherNames: 'time timestamp timestamptz isotimestamp datetime2 recent',
  },
  clock: { parts: clock, takes: ['unique', 'as'], otherNames: 'now' },
  bool: { parts: bool, otherNames: 'boolean bit' },
  uuid: {
    parts: bare(({ enclose }) => enclose([part(Op.Uuid, only(36))])),
    takes: ['unique'],
    otherNames: 'guid uuid4 uuidv4 uniqueidentifier',
  },
  ipv4: { parts: ipv4, otherNames: 'ip inet ipaddress' },
  pick: {
    parts: pick,
    otherNames: 'enum choice oneof random arrayelement',
    sampleArguments: 'a,b',
  },
  list: { parts: list },
  mask: {
    parts: mask,
    takes: ['unique'],
    otherNames: 'pattern regex bothify numerify phone phonenumber zipcode',
    sampleArguments: '"###-####"',
  },
  hex: { parts: characters(`${DIGITS}abcdef`, 'hex(N)', [1]) },
  text: {
    parts: characters(LETTERS + DIGITS, 'text(N) or text(MIN,MAX)', [1, 2]),
    otherNames: 'string str varchar nvarchar char alphanumeric',
  },
  word: { parts: bare((context) => context.words(1, 1)) },
  words: { parts: words, otherNames: 'sentence lorem paragraph' },
  firstName: {
    parts: bare(({ enclose, names }) => enclose([names(FIRST_NAMES)])),
    otherNames: 'first givenname',
  },
  lastName: {
    parts: bare(({ enclose, names }) => enclose([names(LAST_NAMES)])),
    otherNames: 'last surname familyname',
  },
  name: {
    parts: bare(({ enclose, names }) => enclose([names(FIRST_NAMES), ' ', names(LAST_NAMES)])),
    otherNames: 'fullname person username',
  },
  email: { parts: email, takes: ['unique'], otherNames: 'mail emailaddress' },
};

export const FIELD_NAMES = new FieldNames(FIELDS);

function fieldOf({ source, name, unique, format }: Call): Field {
  const known = FIELD_NAMES.find(name.text);
  if (known === undefined) throw unknownField(source, name);
  const { parts, takes = [] } = FIELDS[known];
  if (unique && !takes.includes('unique')) {
    const others = FIELD_NAMES.all.filter((other) => FIELDS[other].takes?.includes('unique'));
    throw source.error(unique, `${known} cannot be unique`, `These can: ${others.join(', ')}.`);
  }
  if (format && !takes.includes('as')) {
    const remedy = /^(raw|bare|plain|(un|no)_?quot\w*)$/i.test(format.text)
      ? 'Did you mean as unquoted?'
      : 'Only numbers and times take one. To shape a text, use a mask or a template.';
    throw source.error(format, `${known} takes no format`, remedy);
  }
  return parts;
}

export function* partsOfField(call: Call, context: FieldContext): Steps<Piece[]> {
  const made = fieldOf(call)(call, context);
  const pieces = isSteps(made) ? yield* made : made;
  const { source, missing } = call;
  if (!missing) return pieces;
  const remedy = 'Write the percentage of rows that lack the value, from 0 to 100, as in ipv4?5.';
  const absent = scaled(
    readDecimal(source, { ...missing, text: missing.text.replace(/%$/, '') }, remedy),
    15,
  );
  const all = 10n ** 17n;
  if (absent < 0n || absent > all)
    throw source.error(missing, `${missing.text} is not a percentage`, remedy);
  return absent === 0n
    ? pieces
    : [counted(optional(pieces, absent, all - absent, context.dialect.missing), call)];
}
