// The fields that give numbers, and their formats such as `as "%05d"`.

import { quotient } from '../../../content/draws';
import { counted, excerpt, grouped } from '../../../printable';
import { Op, only, type Part, type Piece, part } from '../generate/parts';
import { radixFor } from '../generate/permutation';
import type { Call } from '../syntax/syntax';
import {
  argumentsOf,
  type Decimal,
  readDecimal,
  readInteger,
  refuseBackwards,
  scaled,
} from './arguments';
import { bellClasses, MOST_EXPONENT, zipfClasses } from './curves';
import { inDialect } from './dialects';
import { type Field, type FieldContext, marked } from './field-context';
import { numberClasses, numbers } from './number-classes';

const LARGEST = Number.MAX_SAFE_INTEGER;
const MOST_DIGITS = 15;
const MOST_SQL_DIGITS = 38;
const WIDEST = 32;
const DEFAULT_DEVIATIONS = 4n;
const NUMBER_FORMAT = /^((?:[^%]|%%)*)%(0?)([1-9]\d*)?d((?:[^%]|%%)*)$/s;

interface NumberFormat {
  before: string;
  after: string;
  width: number;
  fill: number;
}

function numberFormatOf({ source, format }: Call): NumberFormat | undefined {
  if (!format) return undefined;
  const [, before, zero, width = '0', after] = NUMBER_FORMAT.exec(format.text) ?? [];
  if (before === undefined) {
    throw source.error(
      format,
      `${excerpt(format.text)} is not a format for a number`,
      'Write "%05d" to pad with zeros, or "%8d" with spaces. Places come from the arguments, as in decimal(0.00,9.99).',
    );
  }
  if (Number(width) > WIDEST) {
    throw source.error(format, `this is past the limit of ${WIDEST} characters`, 'Use fewer.');
  }
  return {
    before: before.replaceAll('%%', '%'),
    after: after.replaceAll('%%', '%'),
    width: Number(width),
    fill: (zero || ' ').charCodeAt(0),
  };
}

/**
 * Returns the pieces for a number. With a format, it is padded and counts as text in the dialect.
 */
function written(own: Part, call: Call, { dialect }: FieldContext): Piece[] {
  const format = numberFormatOf(call);
  if (!format) return marked(dialect.numberMarks, [own]);
  const { width, fill } = format;
  const amounts =
    own.op === Op.Row ? own.amounts : own.amounts.map((length) => Math.max(length, width));
  const padded = { ...own, amounts, width, fill };
  const { inside, marks } = inDialect([format.before, 0, format.after], dialect);
  const pieces = inside.map((stroke) => (typeof stroke === 'string' ? stroke : padded));
  return marked(marks, pieces);
}

/**
 * Returns the part for `count` unique numbers from `least` on, all of which have `length`
 * characters.
 */
export function uniqueNumber(least: number, count: number, length: number): Part {
  return part(Op.UniqueNumber, only(length, least, count), { radix: radixFor(count) });
}

export function limitToValues(call: Call, context: FieldContext, values: number): void {
  const cause = `there are only ${counted(values, 'unique value')}`;
  context.limitRows(
    call,
    values,
    cause,
    'Give the field more possible values, or make fewer rows.',
  );
}

function uniqueInt(least: number, most: number, call: Call, context: FieldContext): Part {
  const width = numberFormatOf(call)?.width ?? 0;
  const lengths = numberClasses(least, most).map(({ amount }) => Math.max(amount, width));
  const longest = Math.max(...lengths);
  if (Math.min(...lengths) < longest) {
    throw call.source.error(
      call,
      'unique numbers must be of one length',
      `Add as "%0${longest}d" to pad them, or use a range like int(1000,9999). For a key, use row.`,
    );
  }
  const count = most - least + 1;
  if (count > LARGEST)
    throw call.source.error(
      call,
      'this range is too wide for unique',
      'Use a range of half the size.',
    );
  limitToValues(call, context, count);
  return uniqueNumber(least, count, longest);
}

/** Refuses decimal(10,2), which SQL users write for ten digits with two decimal places. */
function refuseSqlPrecision(call: Call, digits: number, places: number): void {
  if (digits <= places || places < 0) return;
  const isSql = digits <= MOST_SQL_DIGITS && places < MOST_DIGITS;
  const nines = '9'.repeat(isSql ? Math.min(digits, MOST_DIGITS) - places : 0);
  const asSql =
    places > 0
      ? `decimal(0.${'0'.repeat(places)},${nines}.${'9'.repeat(places)})`
      : `int(0,${nines})`;
  throw call.source.error(
    call,
    'decimal takes the least and the greatest value, with the places that it should have',
    `Did you mean ${isSql ? asSql : `decimal(${places}.00,${digits}.00)`}?`,
  );
}

function refuseTooManyDigits(call: Call, ...values: bigint[]): void {
  if (values.every((value) => value >= -LARGEST && value <= LARGEST)) return;
  throw call.source.error(
    call,
    'without its point, a value would be past the limit of 2^53-1',
    'Use 15 digits at most, places included.',
  );
}

/** Scales decimals to whole numbers, by the largest number of decimal places among them. */
function inCommonPlaces(typed: Decimal[]): { values: bigint[]; places: number } {
  const places = Math.max(...typed.map((each) => each.places));
  return { values: typed.map((each) => scaled(each, places)), places };
}

function readExponent({ source, args }: Call): number {
  if (args.length < 3) return 1;
  const remedy = `Use a number from 0 to ${MOST_EXPONENT}, such as 1.2.`;
  readDecimal(source, args[2], remedy);
  const exponent = Number(args[2].text);
  if (exponent >= 0 && exponent <= MOST_EXPONENT) return exponent;
  throw source.error(args[2], 'this exponent is past the limit', remedy);
}

export const NUMBER_FIELDS = {
  row(call, context) {
    const [first, second] = argumentsOf(call, 'row(START) or row(START,STEP)', ['1'], [1, 2]);
    const start = readInteger(call.source, first, 0, LARGEST);
    const step = second ? readInteger(call.source, second, 1, LARGEST) : 1;
    context.limitRows(
      call,
      quotient(LARGEST - start, step) + 1,
      `the row's number would pass ${grouped(LARGEST)}`,
      'Start lower, or make fewer rows.',
    );
    return written(part(Op.Row, only(1, start), { step }), call, context);
  },

  int(call, context) {
    const args = argumentsOf(call, 'int(MIN,MAX)', ['0', '999999']);
    const [least, most] = args.map((token) => readInteger(call.source, token, -LARGEST, LARGEST));
    refuseBackwards(call, least, most);
    const own = call.unique ? uniqueInt(least, most, call, context) : numbers(least, most);
    return written(own, call, context);
  },

  decimal(call, context) {
    const args = argumentsOf(call, 'decimal(MIN,MAX)', ['0.00', '999.99']);
    const typed = args.map((token) => readDecimal(call.source, token, 'Write it like 999.99.'));
    const { values, places } = inCommonPlaces(typed);
    const [least, most] = values.map(Number);
    if (places === 0) refuseSqlPrecision(call, least, most);
    refuseBackwards(call, values[0], values[1]);
    refuseTooManyDigits(call, ...values);
    return written(numbers(least, most, places), call, context);
  },

  normal(call, context) {
    const { source } = call;
    const usage = 'normal(MEAN,SD) or normal(MEAN,SD,MIN,MAX)';
    const args = argumentsOf(call, usage, undefined, [2, 4]);
    const typed = args.map((token) => readDecimal(source, token, 'Write it like 9.5.'));
    const { values, places } = inCommonPlaces(typed);
    const [mean, deviation] = values;
    if (deviation <= 0n) {
      const remedy = `Use a larger one. For one value, write pick(${args[0].text}).`;
      throw source.error(args[1], 'a deviation must be above 0', remedy);
    }
    const reach = DEFAULT_DEVIATIONS * deviation;
    const [least = mean - reach, most = mean + reach] = values.slice(2);
    if (mean < least || mean > most) {
      throw source.error(call, 'the mean lies outside the bounds', `Write ${usage}.`);
    }
    refuseTooManyDigits(call, least, most, deviation);
    const bell = { mean: Number(mean), deviation: Number(deviation), places };
    const classes = bellClasses(Number(least), Number(most), bell);
    return written(part(Op.Number, classes, { places }), call, context);
  },

  zipf(call, context) {
    const args = argumentsOf(call, 'zipf(MIN,MAX) or zipf(MIN,MAX,S)', undefined, [2, 3]);
    const [least, most] = args
      .slice(0, 2)
      .map((token) => readInteger(call.source, token, -LARGEST, LARGEST));
    refuseBackwards(call, least, most);
    refuseTooManyDigits(call, BigInt(most) - BigInt(least) + 1n);
    return written(part(Op.Number, zipfClasses(least, most, readExponent(call))), call, context);
  },
} satisfies Record<string, Field>;
