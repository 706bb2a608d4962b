// The fields that are numbers and times.
import { counted, grouped } from '../../printable';
import { quotient } from '../draws';
import {
  argumentsOf,
  LAST_TIME,
  readDecimal,
  readInteger,
  readStep,
  readTime,
  refuseBackwards,
  scaled,
} from './arguments';
import type { Field, FieldContext } from './field-context';
import { type Class, Op, only, type Part, part } from './parts';
import type { Call } from './syntax';

const LARGEST = Number.MAX_SAFE_INTEGER;
/** Milliseconds in the last place of a time of each length. */
const TICKS: Record<number, number> = { 10: 86_400_000, 20: 1000, 24: 1 };
const MOST_DIGITS = 15;
const MOST_SQL_DIGITS = 38;
const DEFAULT_DATES = ['2000-01-01', '2029-12-31'];

/** A class for each sign and number of digits: the negative ones first, each from the shortest. */
export function numbers(least: number, most: number, places = 0): Part {
  const classes: Class[] = [];
  for (const [sign, from, to] of [
    [-1, Math.max(1, -most), -least],
    [1, Math.max(0, least), most],
  ]) {
    for (let digits = places + 1, low = from; low <= to; digits++) {
      const count = Math.min(to, Number(`1e${digits}`) - 1) - low + 1;
      if (count <= 0) continue;
      const amount = digits + (sign < 0 ? 1 : 0) + (places > 0 ? 1 : 0);
      classes.push({ weight: BigInt(count), amount, low: sign * low, count });
      low += count;
    }
  }
  return part(Op.Number, classes, { scale: places });
}

function times(call: Call, { enclose }: FieldContext, shortest: number): ReturnType<Field> {
  const args = argumentsOf(call, `${call.name.text}(FROM,TO)`, DEFAULT_DATES);
  const [from, to] = args.map((token) => readTime(call.source, token));
  const length = Math.max(shortest, from.length, to.length);
  if (shortest === 10 && length > 10)
    throw call.source.error(call, 'a date has no time of day', 'Did you mean datetime?');
  // A day as the end counts whole.
  const last = to.milliseconds + (to.length === 10 ? TICKS[10] - 1 : 0);
  refuseBackwards(call, from.milliseconds, last);
  const [low, high] = [from.milliseconds, last].map((time) => quotient(time, TICKS[length]));
  return enclose([part(Op.Time, only(length, low, high - low + 1))]);
}

/** SQL's decimal(10,2) is ten digits, of which two are places. */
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

export const QUANTITIES = {
  row(call, { limits }) {
    const start = readInteger(call.source, argumentsOf(call, 'row(START)', ['1'])[0], 0, LARGEST);
    limits.push({
      rows: LARGEST - start + 1,
      message: call.source.describe(
        call,
        `the row's number would pass ${grouped(LARGEST)}`,
        'Start lower, or make fewer rows.',
      ),
    });
    return [part(Op.Row, only(1, start))];
  },

  int(call) {
    const args = argumentsOf(call, 'int(MIN,MAX)', ['0', '999999']);
    const [least, most] = args.map((token) => readInteger(call.source, token, -LARGEST, LARGEST));
    refuseBackwards(call, least, most);
    return [numbers(least, most)];
  },

  decimal(call) {
    const args = argumentsOf(call, 'decimal(MIN,MAX)', ['0.00', '999.99']);
    const typed = args.map((token) => readDecimal(call.source, token, 'Write it like 999.99.'));
    const places = Math.max(typed[0].places, typed[1].places);
    const [least, most] = typed.map((value) => scaled(value, places));
    if (places === 0) refuseSqlPrecision(call, Number(least), Number(most));
    refuseBackwards(call, least, most);
    if (least >= -LARGEST && most <= LARGEST) return [numbers(Number(least), Number(most), places)];
    throw call.source.error(
      call,
      'without its point, a value would be past the limit of 2^53-1',
      'Use 15 digits at most, places included.',
    );
  },

  date: (call, context) => times(call, context, 10),
  datetime: (call, context) => times(call, context, 20),

  clock(call, { enclose, limits }) {
    const [first, second] = argumentsOf(call, 'clock(START,STEP)', ['2025-01-01'], [1, 2]);
    const start = readTime(call.source, first);
    const step = second ? readStep(call.source, second) : 1000;
    const length = start.length === 24 || step % 1000 !== 0 ? 24 : 20;
    const rows = quotient(LAST_TIME - start.milliseconds, step) + 1;
    limits.push({
      rows,
      message: call.source.describe(
        call,
        `the clock would pass the year 9999 after ${counted(rows, 'row')}`,
        'Use a shorter step, as in clock(2025-01-01,1ms), or a smaller size.',
      ),
    });
    return enclose([
      part(Op.Clock, only(length, start.milliseconds / TICKS[length]), {
        scale: step / TICKS[length],
      }),
    ]);
  },
} satisfies Record<string, Field>;
