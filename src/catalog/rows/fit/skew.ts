// The last rows of a file take the lengths that make its size exact. In a small file, that can
// change how often a value occurs.
import { msg, option, type Text } from '../../../messages';
import { excerpt } from '../../../printable';
import { type Deck, PLACES } from '../generate/deck';
import { Op } from '../generate/parts';
import type { RowShape } from '../layout/shape';
import type { Ending } from './closing';

// A count has moved if it is off by both of these.
const ROWS_MOVED = 2;
const FRACTION_MOVED = 1 / 5;

/** `scale` is the file's rows for each of its last rows, whose cards are the deck's hand. */
function isSkewed({ part, cards }: Deck, scale: number): boolean {
  const { amounts, boundaries } = part;
  const counts = new Uint32Array(amounts.length);
  for (const card of cards) counts[card]++;
  return counts.some((count, card) => {
    const chance = ((boundaries[card] ?? PLACES) - (boundaries[card - 1] ?? 0)) / PLACES;
    const due = chance * cards.length;
    const moved = Math.abs(count - due);
    // A chance is rounded to 32 bits.
    return moved > ROWS_MOVED - 1e-6 && moved >= FRACTION_MOVED * due * scale;
  });
}

function firstSkewed(decks: Deck[], scale: number): string | undefined {
  for (const deck of decks) {
    const { countedAs, op } = deck.part;
    // A row's number is missing by its index, and takes no notice of its card.
    if (countedAs !== undefined && op !== Op.Row && isSkewed(deck, scale)) return countedAs;
    const within = firstSkewed(deck.inner, scale);
    if (within !== undefined) return within;
  }
  return undefined;
}

/** For decks that hold the cards of the ending. */
export function skewWarning(
  decks: Deck[],
  { kept, count }: Ending,
  shape: RowShape,
): Text | undefined {
  const field = firstSkewed(decks, (kept + count) / count);
  if (field === undefined) return undefined;
  const pad = shape.padding === 'nowhere' ? '' : msg`${option('tail', 'pad')}, `;
  return msg`The last rows are chosen to make the size exact, which skews the counts of ${excerpt(field)}. Use ${pad}${option('tail', 'drop')} or a size in rows; ${option('tail', 'fit')} means it.`;
}
