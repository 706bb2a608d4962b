// From a typed field to its parts.
import { msg, option } from '../../messages';
import { excerpt, printable } from '../../printable';
import { nearestName } from '../../suggest';
import { DIGITS, LETTERS } from '../alphabet';
import { argumentsOf, readDecimal, readInteger, refuseBackwards, scaled } from './arguments';
import type { Dialect } from './dialects';
import { type Field, type FieldContext, plain } from './field-context';
import { type FieldName, fieldNamed } from './field-names';
import { typedTextOf } from './field-warnings';
import { mask } from './mask';
import { FIRST_NAMES, LAST_NAMES } from './names';
import { numbers } from './number-classes';
import { limitToValues, NUMBER_FIELDS, uniqueNumber } from './numbers';
import { LONGEST_ROW, Op, only, optional, type Part, type Piece, part, table } from './parts';
import { type Call, unknownField } from './syntax';
import { TIME_FIELDS } from './times';

const BARE_IN_JSON = /^(-?(0|[1-9]\d*)(\.\d+)?|true|false)$/;

const TAKE_UNIQUE: FieldName[] = ['email', 'mask', 'int', 'row', 'clock', 'uuid'];
/** A unique address has a number of ten digits. */
const EMAIL_NUMBERS = { least: 1e9, count: 9e9, length: 10 };

/** Marks a part whose values someone may count. */
function counted(own: Part, call: Call): Part {
  return { ...own, countedAs: typedTextOf(call) };
}

function bare(lower: (context: FieldContext) => Piece[]): Field {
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

function bareValue(text: string, { booleans, numberMarks }: Dialect): Uint8Array {
  const truth = ['true', 'false'].indexOf(text);
  if (truth >= 0) return Buffer.from(booleans?.[truth] ?? text);
  return Buffer.from(numberMarks[0] + text + numberMarks[1]);
}

function weightsOf({ source, args }: Call): bigint[] | undefined {
  if (args.every(({ weight }) => !weight)) return undefined;
  const remedy =
    'Give every value a weight, as in pick(a=9,b=1). Put a value that holds = in double quotes.';
  const weights = args.map((arg) => {
    if (!arg.weight) throw source.error(arg, 'this value has no weight', remedy);
    const weight = scaled(readDecimal(source, arg.weight, remedy), 15);
    if (weight < 0n) throw source.error(arg.weight, 'this weight is negative', remedy);
    return weight;
  });
  if (weights.some((weight) => weight > 0n)) return weights;
  throw source.error(args[0], 'every weight is 0', remedy);
}

const list: Field = (call, { dialect, usedLists, vocabulary }) => {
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
  const own = usedLists.get(name.text) ?? table(lines.map(dialect.value));
  usedLists.set(name.text, own);
  return [own];
};

const email: Field = (call, context) => {
  argumentsOf(call, `${call.name.text} alone`, []);
  const [first, last] = [FIRST_NAMES, LAST_NAMES].map((all) => context.names(all.toLowerCase()));
  const { least, count, length } = EMAIL_NUMBERS;
  const number = call.unique
    ? uniqueNumber(least, count, length)
    : optional([numbers(1, 999)], 1n, 3n);
  if (call.unique) limitToValues(call, context, count);
  return context.enclose([first, '.', last, number, '@example.', plain(['com', 'org', 'net'])]);
};

const FIELDS: Record<FieldName, Field> = {
  ...NUMBER_FIELDS,
  ...TIME_FIELDS,
  mask,
  list,
  email,
  bool(call, { dialect }) {
    argumentsOf(call, 'bool alone', []);
    return [counted(plain(dialect.booleans ?? ['true', 'false']), call)];
  },
  uuid: bare(({ enclose }) => enclose([part(Op.Uuid, only(36))])),
  ipv4: bare(({ enclose }) => {
    const octet = numbers(0, 255);
    return enclose([octet, '.', octet, '.', octet, '.', octet]);
  }),
  pick(call, { dialect }) {
    const { args } = call;
    if (args.length === 0)
      throw call.source.error(call, 'pick needs values', 'Write pick(A,B) or pick(A=9,B=1).');
    const isBare = args.every(({ text, isQuoted }) => !isQuoted && BARE_IN_JSON.test(text));
    const { typedValue = dialect.value } = dialect;
    const entries = args.map(({ text }) => (isBare ? bareValue(text, dialect) : typedValue(text)));
    return [counted(table(entries, weightsOf(call)), call)];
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

export function partsOfField(call: Call, context: FieldContext): Piece[] {
  const pieces = fieldOf(call)(call, context);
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
