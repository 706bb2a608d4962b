import type { AlphabetFormat } from '../alphabet';
import { blockRenderer, copyShort } from '../blocks';
import type { BodyRenderer } from '../content';
import { pick, quotient } from '../draws';
import type { KeyStream } from '../key-stream';
import { characterStarts, utf8Length, withWholeLastCharacter } from '../utf8';

const DRAWS_PER_BLOCK = 4096;
const MOST_GROUPS = 4096;
const LONGEST_GROUP = 12;
const SMALLEST_DECK = 16384;

/** Makes blocks that all hold the same number of characters and bytes, before line ends go in. */
interface Dealer {
  draws: number;
  characters: number;
  bytes: number;
  deal(draws: Uint32Array, out: Uint8Array): void;
}

// One draw picks a group of several characters.
function groupDealer(alphabet: Uint8Array, symbolBytes: number): Dealer {
  const base = alphabet.length / symbolBytes;
  let characters = 1;
  let count = base;
  for (; characters < LONGEST_GROUP && count * base <= MOST_GROUPS; characters++) count *= base;
  const groupBytes = characters * symbolBytes;
  const groups = new Uint8Array(count * groupBytes);
  for (let group = 0; group < count; group++) {
    for (let place = characters - 1, rest = group; place >= 0; place--) {
      const start = (rest % base) * symbolBytes;
      const at = group * groupBytes + place * symbolBytes;
      copyShort(alphabet, start, start + symbolBytes, groups, at);
      rest = quotient(rest, base);
    }
  }
  return {
    draws: DRAWS_PER_BLOCK,
    characters: DRAWS_PER_BLOCK * characters,
    bytes: DRAWS_PER_BLOCK * groupBytes,
    deal(draws, out) {
      for (let i = 0; i < draws.length; i++) {
        const start = pick(draws[i], count) * groupBytes;
        copyShort(groups, start, start + groupBytes, out, i * groupBytes);
      }
    },
  };
}

// Characters of unequal length are shuffled, not drawn, which keeps the block's length fixed.
function deckDealer(alphabet: Uint8Array, starts: number[]): Dealer {
  const base = starts.length - 1;
  const copies = Math.ceil(SMALLEST_DECK / base);
  const deck = new Uint32Array(copies * base);
  return {
    draws: deck.length,
    characters: deck.length,
    bytes: copies * alphabet.length,
    deal(draws, out) {
      for (let i = 0; i < deck.length; i++) deck[i] = i % base;
      for (let i = 0, at = 0; i < deck.length; i++) {
        const chosen = i + pick(draws[i], deck.length - i);
        const symbol = deck[chosen];
        deck[chosen] = deck[i];
        at = copyShort(alphabet, starts[symbol], starts[symbol + 1], out, at);
      }
    },
  };
}

export function randomTextRenderer(format: AlphabetFormat, keys: KeyStream): BodyRenderer {
  const { alphabet, width, eol } = format;
  const starts = characterStarts(alphabet);
  const isEven = starts.every((start, index) => start === index * starts[1]);
  const dealer = isEven ? groupDealer(alphabet, starts[1]) : deckDealer(alphabet, starts);
  const draws = new Uint32Array(dealer.draws);
  const text = new Uint8Array(dealer.bytes);
  const lines = new Uint8Array(dealer.bytes + dealer.characters * eol.length);

  const startOf = (block: number): number =>
    block * dealer.bytes + (width && quotient(block * dealer.characters, width) * eol.length);

  const blockAt = (offset: number): number => {
    let low = 0;
    for (let high = quotient(offset, dealer.bytes); low < high; ) {
      const middle = high - quotient(high - low, 2);
      if (startOf(middle) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  };

  const breakLines = (block: number): Uint8Array => {
    let room = width - ((block * dealer.characters) % width);
    let next = 0;
    for (let at = 0; at < text.length; ) {
      const end = at + utf8Length(text[at]);
      while (at < end) lines[next++] = text[at++];
      if (--room > 0) continue;
      next = copyShort(eol, 0, eol.length, lines, next);
      room = width;
    }
    return lines.subarray(0, next);
  };

  const renderBlock = (block: number): Uint8Array => {
    keys.readDraws(block, 0, draws);
    dealer.deal(draws, text);
    return width === 0 ? text : breakLines(block);
  };

  return withWholeLastCharacter(blockRenderer({ startOf, blockAt, renderBlock }));
}
