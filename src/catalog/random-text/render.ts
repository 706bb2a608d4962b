import type { AlphabetFormat } from '../../content/alphabet';
import { blockRenderer, copyShort } from '../../content/blocks';
import type { BodyRenderer } from '../../content/content';
import { pick, quotient } from '../../content/draws';
import type { KeyStream } from '../../content/key-stream';
import {
  characterStarts,
  commonCharacterLength,
  utf8Length,
  withWholeLastCharacter,
} from '../../content/utf8';

const DRAWS_PER_BLOCK = 4096;
const MOST_GROUPS = 4096;
const LONGEST_GROUP = 12;
const FEWEST_SHUFFLED = 16384;

/**
 * Generates blocks of text without line ends. All blocks have the same number of characters and
 * bytes.
 */
interface BlockMaker {
  draws: number;
  characters: number;
  bytes: number;
  write(draws: Uint32Array, out: Uint8Array): void;
}

// For characters of equal length. Each draw picks a group of several characters from a table.
function drawingGroups(alphabet: Uint8Array, symbolBytes: number): BlockMaker {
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
    write(draws, out) {
      for (let i = 0; i < draws.length; i++) {
        const start = pick(draws[i], count) * groupBytes;
        copyShort(groups, start, start + groupBytes, out, i * groupBytes);
      }
    },
  };
}

// For characters of unequal length. A block is a Fisher-Yates shuffle of some copies of the
// alphabet, because drawing each character would give blocks of different lengths.
function shuffling(alphabet: Uint8Array): BlockMaker {
  const starts = characterStarts(alphabet);
  const base = starts.length - 1;
  const copies = Math.ceil(FEWEST_SHUFFLED / base);
  const symbols = new Uint32Array(copies * base);
  return {
    draws: symbols.length,
    characters: symbols.length,
    bytes: copies * alphabet.length,
    write(draws, out) {
      for (let i = 0; i < symbols.length; i++) symbols[i] = i % base;
      for (let i = 0, at = 0; i < symbols.length; i++) {
        const chosen = i + pick(draws[i], symbols.length - i);
        const symbol = symbols[chosen];
        symbols[chosen] = symbols[i];
        at = copyShort(alphabet, starts[symbol], starts[symbol + 1], out, at);
      }
    },
  };
}

export function randomTextRenderer(format: AlphabetFormat, keys: KeyStream): BodyRenderer {
  const { alphabet, width, eol } = format;
  const symbolBytes = commonCharacterLength(alphabet);
  const maker = symbolBytes ? drawingGroups(alphabet, symbolBytes) : shuffling(alphabet);
  const draws = new Uint32Array(maker.draws);
  const text = new Uint8Array(maker.bytes);
  const lines = new Uint8Array(maker.bytes + maker.characters * eol.length);

  const startOf = (block: number): number => {
    const lineEnds = width === 0 ? 0 : quotient(block * maker.characters, width);
    return block * maker.bytes + lineEnds * eol.length;
  };

  // Finds the block that holds an offset, by binary search.
  const blockAt = (offset: number): number => {
    let low = 0;
    for (let high = quotient(offset, maker.bytes); low < high; ) {
      const middle = high - quotient(high - low, 2);
      if (startOf(middle) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  };

  const breakLines = (block: number): Uint8Array => {
    let room = width - ((block * maker.characters) % width);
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
    maker.write(draws, text);
    return width === 0 ? text : breakLines(block);
  };

  return withWholeLastCharacter(blockRenderer({ startOf, blockAt, renderBlock }));
}
