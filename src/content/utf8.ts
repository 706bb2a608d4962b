import type { BodyRenderer } from './content';

const LONGEST_GAP = 3;
export const SPACE = 0x20;

export function utf8Length(leadByte: number): number {
  if (leadByte < 0xc0) return 1;
  if (leadByte < 0xe0) return 2;
  return leadByte < 0xf0 ? 3 : 4;
}

/** Returns the offset of each character, followed by the length of the text. */
export function characterStarts(text: Uint8Array): number[] {
  const starts = [0];
  for (let at = 0; at < text.length; ) {
    at += utf8Length(text[at]);
    starts.push(at);
  }
  return starts;
}

/**
 * Returns the number of bytes in a character, if all characters of the text have the same number.
 */
export function commonCharacterLength(text: Uint8Array): number | undefined {
  const starts = characterStarts(text);
  const length = starts[1];
  return starts.every((start, index) => start === index * length) ? length : undefined;
}

/** If a cut at `end` would split a character, returns how many of its bytes lie before the cut. */
export function splitBytes(render: BodyRenderer, end: number): number {
  const last = new Uint8Array(Math.min(end, LONGEST_GAP));
  render(end - last.length, last, end);
  for (let present = 1; present <= last.length; present++) {
    if (utf8Length(last[last.length - present]) > present) return present;
  }
  return 0;
}

/** Wraps a renderer so that it writes spaces in place of an incomplete last character. */
export function withWholeLastCharacter(render: BodyRenderer): BodyRenderer {
  return (offset, out, size) => {
    render(offset, out, size);
    if (offset + out.length <= size - LONGEST_GAP) return;
    out.fill(SPACE, Math.max(0, size - splitBytes(render, size) - offset));
  };
}
