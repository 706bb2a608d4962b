import type { AlphabetFormat } from '../../content/alphabet';
import { copyShort } from '../../content/blocks';
import type { BodyRenderer } from '../../content/content';
import { quotient } from '../../content/draws';
import { characterStarts, withWholeLastCharacter } from '../../content/utf8';

/**
 * The number and total bytes of all strings of one length. Both are exact below 2^53. Above that
 * they are only compared with offsets, which are always smaller.
 */
interface Suffixes {
  count: number;
  bytes: number;
}

function suffixesUpToWidth({ alphabet, width }: AlphabetFormat, base: number): Suffixes[] {
  const suffixes = [{ count: 1, bytes: 0 }];
  for (let places = 0; places < width; places++) {
    const { count, bytes } = suffixes[places];
    suffixes.push({ count: count * base, bytes: bytes * base + count * alphabet.length });
  }
  return suffixes;
}

/** Returns the bytes of one full pass. Above 2^53 the result is inexact, and may be Infinity. */
export function fullPassBytes(format: AlphabetFormat): number {
  const base = characterStarts(format.alphabet).length - 1;
  const { count, bytes } = suffixesUpToWidth(format, base)[format.width];
  return count * format.eol.length + bytes;
}

/** Returns the bytes of the first `count` lines. */
export function bytesOfFirstLines({ alphabet, width, eol }: AlphabetFormat, count: number): number {
  const starts = characterStarts(alphabet);
  const base = starts.length - 1;
  let bytes = count * eol.length;
  // At each position of the line, counted from the right, a character stays the same for `run`
  // lines.
  let run = 1;
  for (let place = 0; place < width; place++) {
    const runs = quotient(count, run);
    const digit = runs % base;
    const whole = quotient(runs, base) * alphabet.length + starts[digit];
    bytes += whole * run + (count % run) * (starts[digit + 1] - starts[digit]);
    run = Math.min(run * base, 2 ** 53);
  }
  return bytes;
}

export function sequenceRenderer(format: AlphabetFormat): BodyRenderer {
  const { alphabet, width, eol } = format;
  const starts = characterStarts(alphabet);
  const base = starts.length - 1;
  const suffixes = suffixesUpToWidth(format, base);
  const digits = new Int32Array(width);
  const line = new Uint8Array(width * 4 + eol.length);
  const placeStarts = new Int32Array(width + 1);

  const bytesOfLines = (prefixBytes: number, placesLeft: number): number =>
    suffixes[placesLeft].count * (prefixBytes + eol.length) + suffixes[placesLeft].bytes;

  // Sets `digits` to the line that holds the offset, and returns the offset within that line.
  const seek = (offset: number): number => {
    let rest = offset % bytesOfLines(0, width);
    for (let place = 0, prefixBytes = 0; place < width; place++) {
      for (let digit = 0; ; digit++) {
        const longer = prefixBytes + starts[digit + 1] - starts[digit];
        const span = bytesOfLines(longer, width - place - 1);
        if (rest < span) {
          digits[place] = digit;
          prefixBytes = longer;
          break;
        }
        rest -= span;
      }
    }
    return rest;
  };

  // Rewrites the line from the position `from` on, and returns the line's length.
  const spell = (from: number): number => {
    for (let place = from; place < width; place++) {
      const digit = digits[place];
      const at = placeStarts[place];
      placeStarts[place + 1] = copyShort(alphabet, starts[digit], starts[digit + 1], line, at);
    }
    return copyShort(eol, 0, eol.length, line, placeStarts[width]);
  };

  // Advances `digits` to the next line, and returns the first position that changed.
  const increment = (): number => {
    let place = width - 1;
    while (place >= 0 && digits[place] === base - 1) {
      digits[place] = 0;
      place--;
    }
    if (place < 0) return 0;
    digits[place]++;
    return place;
  };

  return withWholeLastCharacter((offset, out) => {
    let skip = seek(offset);
    let firstChanged = 0;
    for (let done = 0; done < out.length; ) {
      const end = Math.min(spell(firstChanged), skip + out.length - done);
      done = copyShort(line, skip, end, out, done);
      firstChanged = increment();
      skip = 0;
    }
  });
}
