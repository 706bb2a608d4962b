// The fields that give dates and times.

import { quotient } from '../../../content/draws';
import { counted } from '../../../printable';
import { Op, only, type Part, type Piece, part } from '../generate/parts';
import { DAY, type Stroke, stencilOf, TIME_LENGTHS } from '../generate/stencil';
import type { Call } from '../syntax/syntax';
import {
  argumentsOf,
  LAST_TIME,
  readStep,
  readTime,
  refuseBackwards,
  UNIX_EPOCH,
} from './arguments';
import { inDialect } from './dialects';
import { type Field, type FieldContext, marked } from './field-context';
import { numbers } from './number-classes';
import { EPOCHS, layoutOf, resolutionOf, SERIAL_DAY, SERIAL_TIME, strokesOf } from './time-formats';

const SECOND = 1000;
const DEFAULT_DATES = ['2000-01-01', '2029-12-31'];
/** 1 March 1900. Spreadsheets disagree about the serial numbers of earlier days. */
const FIRST_SERIAL_TIME = UNIX_EPOCH - 25_508 * DAY;

/**
 * A series of `count` times, `step` milliseconds apart. A clock uses them in order, and other
 * fields draw them.
 */
interface Times {
  op: Op.Time | Op.Clock;
  first: number;
  step: number;
  count: number;
  /** The smallest unit that is shown, in milliseconds, unless a format says otherwise. */
  tick: number;
}

function isoPart({ op, first, step, count, tick }: Times): Part {
  const { days, seconds, milliseconds } = TIME_LENGTHS;
  const length = { [DAY]: days, [SECOND]: seconds }[tick] ?? milliseconds;
  return part(op, only(length, first / tick, count), { step: step / tick });
}

function stencilPart({ op, first, step, count }: Times, strokes: Stroke[]): Piece {
  const stencil = stencilOf(strokes);
  if (stencil.slots.length === 0) return stencil.text;
  return part(op, only(stencil.text.length, first, count), { step, ...stencil });
}

function epochPart({ op, first, step, count }: Times, unit: number, call: Call): Part {
  const start = first - UNIX_EPOCH;
  if (op === Op.Time) {
    const [least, most] = [start, start + (count - 1) * step].map((at) => Math.floor(at / unit));
    return numbers(least, most, 0, Math.max(1, step / unit));
  }
  if (start >= 0) return part(Op.Row, only(1, start), { step, divisor: unit });
  throw call.source.error(call, "a clock's epoch cannot start before 1970", 'Start later.');
}

function refuseRepeats(call: Call, { step }: Times, resolution: number): void {
  if (!call.unique || step >= resolution) return;
  throw call.source.error(
    call,
    'in this format, the times would repeat',
    'Use a longer step, or a format that shows every unit from the year down to the step.',
  );
}

function serial(times: Times, call: Call): Piece {
  if (times.first >= FIRST_SERIAL_TIME) {
    return stencilPart(times, times.tick === DAY ? SERIAL_DAY : SERIAL_TIME);
  }
  const remedy = 'Start later, or add as sql for a text.';
  throw call.source.error(call, 'a workbook has no dates before March 1900', remedy);
}

function written(times: Times, call: Call, { dialect, enclose }: FieldContext): Piece[] {
  const { source, format } = call;
  if (!format) {
    const marks = dialect.serialMarks?.[times.tick === DAY ? 'date' : 'time'];
    return marks ? marked(marks, [serial(times, call)]) : enclose([isoPart(times)]);
  }
  const unit = EPOCHS.get(format.text.toLowerCase());
  if (unit) {
    refuseRepeats(call, times, unit);
    return marked(dialect.numberMarks, [epochPart(times, unit, call)]);
  }
  const layout = layoutOf(source, format, times.tick);
  const { inside, marks } = inDialect(strokesOf(layout, source, format), dialect);
  refuseRepeats(call, times, resolutionOf(layout));
  return marked(marks, [stencilPart(times, inside)]);
}

function drawnTimes(call: Call, longestTick: number): Times {
  const args = argumentsOf(call, `${call.name.text}(FROM,TO)`, DEFAULT_DATES);
  const [from, to] = args.map((token) => readTime(call.source, token));
  const tick = Math.min(longestTick, from.tick, to.tick);
  if (longestTick === DAY && tick < DAY) {
    throw call.source.error(call, 'a date has no time of day', 'Did you mean datetime?');
  }
  // If the end is a date without a time, the range includes all of that day.
  const last = to.milliseconds + (to.tick === DAY ? DAY - 1 : 0);
  const first = from.milliseconds;
  refuseBackwards(call, first, last);
  return { op: Op.Time, first, step: tick, count: quotient(last - first, tick) + 1, tick };
}

export const TIME_FIELDS = {
  date: (call, context) => written(drawnTimes(call, DAY), call, context),
  datetime: (call, context) => written(drawnTimes(call, SECOND), call, context),

  clock(call, context) {
    const args = argumentsOf(call, 'clock(START,STEP)', ['2025-01-01'], [1, 2]);
    const start = readTime(call.source, args[0]);
    const step = args[1] ? readStep(call.source, args[1]) : SECOND;
    const tick = start.tick === 1 || step % SECOND !== 0 ? 1 : SECOND;
    const count = quotient(LAST_TIME - start.milliseconds, step) + 1;
    context.limitRows(
      call,
      count,
      `the clock would pass the year 9999 after ${counted(count, 'row')}`,
      'Use a shorter step, as in clock(2025-01-01,1ms), or a smaller size.',
    );
    return written({ op: Op.Clock, first: start.milliseconds, step, count, tick }, call, context);
  },
} satisfies Record<string, Field>;
