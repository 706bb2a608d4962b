// Warns if fitting has distorted a field's values. The last rows of a file take whatever lengths
// make its size exact, and in a small file that can change how often each value occurs.
import { correctedBy, msg, option, type Text } from '../../../messages';
import { excerpt } from '../../../printable';
import { type Deck, PLACES } from '../generate/deck';
import { Op } from '../generate/parts';
import type { RowShape } from '../layout/shape';
import type { Ending } from './closing';

// A count is distorted if it is off by at least this many rows, and by at least this fraction.
const ROWS_MOVED = 2;
const FRACTION_MOVED = 1 / 5;

/**
 * Whether the last rows distort a deck's counts. `scale` is the number of all rows divided by that
 * of the last rows.
 */
function isSkewed({ part, cards }: Deck, scale: number): boolean {
  const { amounts, boundaries } = part;
  const counts = new Uint32Array(amounts.length);
  for (const card of cards) counts[card]++;
  return counts.some((count, card) => {
    const chance = ((boundaries[card] ?? PLACES) - (boundaries[card - 1] ?? 0)) / PLACES;
    const due = chance * cards.length;
    const moved = Math.abs(count - due);
    // The small margin allows for the rounding of chances to 32 bits.
    return moved > ROWS_MOVED - 1e-6 && moved >= FRACTION_MOVED * due * scale;
  });
}

function firstSkewed(decks: Deck[], scale: number): string | undefined {
  for (const deck of decks) {
    const { countedAs, op } = deck.part;
    // A row number is skipped, because whether it is missing depends on the row's index and not on
    // a card.
    if (countedAs !== undefined && op !== Op.Row && isSkewed(deck, scale)) return countedAs;
    const within = firstSkewed(deck.inner, scale);
    if (within !== undefined) return within;
  }
  return undefined;
}

/** Returns the warning, if one is due. The decks' hands must hold the cards of this ending. */
export function skewWarning(
  decks: Deck[],
  { kept, count }: Ending,
  shape: RowShape,
): Text | undefined {
  const field = firstSkewed(decks, (kept + count) / count);
  if (field === undefined) return undefined;
  const canPad = shape.padding !== 'nowhere';
  const pad = canPad ? msg`${option('tail', 'pad')}, ` : '';
  return correctedBy(
    { tail: canPad ? 'pad' : 'drop' },
    msg`The last rows are chosen to make the size exact, which skews the counts of ${excerpt(field)}. Use ${pad}${option('tail', 'drop')} or a size in rows. If you mean it, pass ${option('tail', 'fit')}.`,
  );
}
