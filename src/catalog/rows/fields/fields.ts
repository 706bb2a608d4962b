// From a typed field to its parts.

import { DIGITS, LETTERS } from '../../../content/alphabet';
import { isSteps, type Steps } from '../../../content/steps';
import { msg, option } from '../../../messages';
import { excerpt, printable } from '../../../printable';
import { nearestName } from '../../../suggest';
import { LONGEST_ROW, Op, only, optional, type Part, type Piece, part } from '../generate/parts';
import { type FieldName, fieldNamed } from '../syntax/field-names';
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

const TAKE_UNIQUE: FieldName[] = ['email', 'mask', 'int', 'row', 'clock', 'uuid'];
/** A unique address has a number of ten digits. */
const EMAIL_NUMBERS = { least: 1e9, count: 9e9, length: 10 };

/** Marks a part whose values someone may count. */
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

const FIELDS: Record<FieldName, Field> = {
  ...NUMBER_FIELDS,
  ...TIME_FIELDS,
  mask,
  list,
  email,
  bool(call, { dialect }) {
    argumentsOf(call, 'bool alone', []);
    return [counted(plainTable(dialect.booleans ?? ['true', 'false']), call)];
  },
  uuid: bare(({ enclose }) => enclose([part(Op.Uuid, only(36))])),
  ipv4: bare(({ enclose }) => {
    const octet = numbers(0, 255);
    return enclose([octet, '.', octet, '.', octet, '.', octet]);
  }),
  *pick(call, { dialect }) {
    return [counted(yield* pickTable(call, dialect), call)];
  },
  hex: characters(`${DIGITS}abcdef`, 'hex(N)', [1]),
  text: characters(LETTERS + DIGITS, 'text(N) or text(MIN,MAX)', [1, 2]),
  word: bare((context) => context.words(1, 1)),
  words: (call, context) => context.words(...range(call, 'words(MIN,MAX)', ['1', '4'], [1, 2])),
  firstName: bare(({ enclose, names }) => enclose([names(FIRST_NAMES)])),
  lastName: bare(({ enclose, names }) => enclose([names(LAST_NAMES)])),
  name: bare(({ enclose, names }) => enclose([names(FIRST_NAMES), ' ', names(LAST_NAMES)])),
};

function fieldOf({ source, name, unique, format }: Call): Field {
  const known = fieldNamed(name.text);
  if (known === undefined) throw unknownField(source, name);
  if (unique && !TAKE_UNIQUE.includes(known)) {
    throw source.error(
      unique,
      `${known} cannot be unique`,
      `These can: ${TAKE_UNIQUE.join(', ')}.`,
    );
  }
  if (format && !(known in NUMBER_FIELDS || known in TIME_FIELDS)) {
    const remedy = 'Only numbers and times do. A mask or a template shapes a text.';
    throw source.error(format, `${known} takes no format`, remedy);
  }
  return FIELDS[known];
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
