// Parses the arguments of fields: numbers, dates, times and steps.
import { excerpt, grouped } from '../../../printable';
import { DAY } from '../generate/stencil';
import type { Source, Token } from '../syntax/source';
import type { Call } from '../syntax/syntax';

const MOST_PLACES = 15;
/** Times here count from 1 March of the year 0, which is this many days before 1970. */
const EPOCH_DAYS = 719_468;
export const UNIX_EPOCH = EPOCH_DAYS * DAY;
export const FIRST_TIME = 306 * DAY;
export const LAST_TIME = (2_932_897 + EPOCH_DAYS) * DAY - 1;
const TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?:(:\d\d)(\.\d{1,3})?)?(Z|[+-]\d\d:\d\d)?)?$/i;
const UNITS: Record<string, bigint> = {
  ms: 1n,
  s: 1000n,
  m: 60_000n,
  h: 3_600_000n,
  d: 86_400_000n,
};

/** An exact decimal number, whose value is `digits` × 10^−`places`. */
export interface Decimal {
  digits: bigint;
  places: number;
}

export interface Time {
  milliseconds: number;
  /** The smallest unit that was typed, in milliseconds: a day, a second or a millisecond. */
  tick: number;
}

export function scaled({ digits, places }: Decimal, to: number): bigint {
  return digits * 10n ** BigInt(to - places);
}

/**
 * Returns a field's arguments, or the defaults if it has none. `counts` lists the allowed numbers
 * of arguments.
 */
export function argumentsOf(
  call: Call,
  usage: string,
  defaults: string[] | undefined,
  counts = [defaults?.length],
): Token[] {
  const { source, args, from, to } = call;
  if (args.length === 0 && defaults)
    return defaults.map((text) => ({ text, isQuoted: false, from, to }));
  if (counts.includes(args.length) && args.every(({ weight }) => !weight)) return args;
  throw source.error(call, `these arguments do not suit ${call.name.text}`, `Write ${usage}.`);
}

export function readDecimal(source: Source, token: Token, remedy: string): Decimal {
  const [, whole, fraction = ''] =
    /^([+-]?\d{1,40})(?:\.(\d+))?$/.exec(token.text.replace(/^([+-]?)\./, '$10.')) ?? [];
  if (whole === undefined)
    throw source.error(token, `${excerpt(token.text)} is not a number`, remedy);
  if (fraction.length > MOST_PLACES)
    throw source.error(
      token,
      `this is past the limit of ${MOST_PLACES} decimal places`,
      'Use fewer.',
    );
  return { digits: BigInt(whole + fraction), places: fraction.length };
}

export function readInteger(source: Source, token: Token, least: number, most: number): number {
  const remedy = `Use a whole number from ${grouped(least)} to ${grouped(most)}.`;
  const { digits, places } = readDecimal(source, token, remedy);
  if (places > 0)
    throw source.error(
      token,
      `${token.text} is not a whole number`,
      `${remedy} decimal(MIN,MAX) has places.`,
    );
  if (digits < least || digits > most)
    throw source.error(token, `${token.text} is past the limit`, remedy);
  return Number(digits);
}

export function refuseBackwards(call: Call, least: number | bigint, most: number | bigint): void {
  if (least <= most) return;
  const [first, second] = call.args.map(({ text }) => text);
  throw call.source.error(
    call,
    'this range is the wrong way round',
    `Did you mean ${call.name.text}(${second},${first})?`,
  );
}

export function readTime(source: Source, token: Token): Time {
  const [, date, minutes, seconds = ':00', fraction, zone = 'Z'] = TIME.exec(token.text) ?? [];
  if (!date)
    throw source.error(
      token,
      `${excerpt(token.text)} is not a date`,
      'Write it like 2025-01-31 or 2025-01-31T12:00:00Z.',
    );
  const local = `${date}T${minutes ?? '00:00'}${seconds}${(fraction ?? '.').padEnd(4, '0')}`;
  const milliseconds = Date.parse(local + zone.toUpperCase()) + UNIX_EPOCH;
  // The date is converted back and compared, because Date.parse reads 30 February as a day in
  // March.
  const exists =
    milliseconds >= FIRST_TIME &&
    milliseconds <= LAST_TIME &&
    new Date(`${local}Z`).toISOString() === `${local}Z`;
  if (!exists)
    throw source.error(
      token,
      `there is no ${token.text} in the calendar`,
      'Check the day and the time. Years run from 0001 to 9999.',
    );
  return { milliseconds, tick: fraction ? 1 : minutes ? 1000 : DAY };
}

/** Parses the step of a clock, such as `10ms` or `2h`, and returns it in milliseconds. */
export function readStep(source: Source, token: Token): number {
  const remedy = 'Write whole milliseconds or more, with a unit: 10ms, 1s, 5m, 2h or 1d.';
  const unit = /(ms|[smhd])$/.exec(token.text)?.[0];
  const typed =
    unit &&
    readDecimal(source, { ...token, text: token.text.slice(0, -unit.length).trim() }, remedy);
  const [step, scale] = typed
    ? [typed.digits * UNITS[unit], 10n ** BigInt(typed.places)]
    : [0n, 1n];
  if (step > 0n && step % scale === 0n && step / scale <= LAST_TIME) return Number(step / scale);
  throw source.error(token, `${excerpt(token.text)} is not a step`, remedy);
}
