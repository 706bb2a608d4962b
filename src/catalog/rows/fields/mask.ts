// The field `mask`, as in mask("AA-####"). The characters # A a and * stand for random characters.

import { printable } from '../../../printable';
import { Op, only, type Part, type Piece, part } from '../generate/parts';
import { radixFor } from '../generate/permutation';
import { MASK_ALPHABETS, MASK_MARKS, type Stroke, stencilOf } from '../generate/stencil';
import { inOwnMarks } from '../syntax/mask-warnings';
import { inQuotes } from '../syntax/source';
import type { Call } from '../syntax/syntax';
import { argumentsOf } from './arguments';
import { inDialect } from './dialects';
import { type Field, marked } from './field-context';
import { limitToValues } from './numbers';

const USAGE = 'mask("AA-####")';
const LONGEST_MASK = 1000;

function strokesOf(call: Call): Stroke[] {
  const [typed] = argumentsOf(call, USAGE, undefined, [1]);
  if (typed.text.length > LONGEST_MASK) {
    throw call.source.error(
      call,
      `this is past the limit of ${LONGEST_MASK} characters`,
      'Use text(N).',
    );
  }
  const strokes = [...typed.text.matchAll(/\\(.)|./gsu)].map(([character, escaped]) => {
    if (character === '\\') {
      throw call.source.error(typed, 'this mask ends in a lone \\', 'Write \\\\ for a backslash.');
    }
    return MASK_MARKS.includes(character) ? MASK_MARKS.indexOf(character) : (escaped ?? character);
  });
  if (strokes.some((stroke) => typeof stroke === 'number')) return strokes;
  const converted = inOwnMarks(typed.text);
  const example = converted === typed.text ? USAGE : `mask(${printable(inQuotes(converted))})`;
  throw call.source.error(
    typed,
    'this mask has nothing to draw',
    `Use # for a digit, A or a for a letter, and * for either, as in ${example}.`,
  );
}

/** Converts a mask to pieces. A run of the same mark, such as ####, becomes one part. */
function drawnPieces(strokes: Stroke[]): Piece[] {
  const pieces: Piece[] = [];
  for (let start = 0; start < strokes.length; ) {
    const stroke = strokes[start];
    let end = start + 1;
    if (typeof stroke === 'string') {
      pieces.push(stroke);
    } else {
      while (strokes[end] === stroke) end++;
      const text = Buffer.from(MASK_ALPHABETS[stroke]);
      pieces.push(part(Op.Characters, only(end - start), { text }));
    }
    start = end;
  }
  return pieces;
}

/**
 * Makes the start of a mask unique, which makes the whole value unique. The start is as long as it
 * can be with fewer than 2^53 values.
 */
function uniqueStart(strokes: Stroke[]): { start: Part; rest: Stroke[] } {
  let count = 1;
  let end = 0;
  for (const stroke of strokes) {
    const choices = typeof stroke === 'number' ? MASK_ALPHABETS[stroke].length : 1;
    if (count * choices > Number.MAX_SAFE_INTEGER) break;
    count *= choices;
    end++;
  }
  const stencil = stencilOf(strokes.slice(0, end));
  const classes = only(stencil.text.length, 0, count);
  const start = part(Op.UniqueMask, classes, { ...stencil, radix: radixFor(count) });
  return { start, rest: strokes.slice(end) };
}

export const mask: Field = (call, context) => {
  const { inside, marks } = inDialect(strokesOf(call), context.dialect);
  if (!call.unique) return marked(marks, drawnPieces(inside));
  const { start, rest } = uniqueStart(inside);
  limitToValues(call, context, start.counts[0]);
  return marked(marks, [start, ...drawnPieces(rest)]);
};
