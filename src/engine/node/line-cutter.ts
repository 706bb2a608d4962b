// Cuts the chunks of a job with --rate into steps that end with a line. It holds back the start of a
// line until the next chunk brings its end. native/pipeline/line_cutter.h does the same.
import { LF } from '../../content/text-file';
import { asBuffer } from '../../system/bytes';
import type { Settings } from '../engine';
import type { Chunk } from './chunks';

/** A longer line is written in parts, so that the memory stays bounded. */
const LONGEST_LINE = 16 << 20;

export interface Step extends Chunk {
  /** What the step counts against the rate, if that is not its number of bytes. */
  cost?: number;
}

/** Returns a length of 0 if the text has no line end. Only a rate in lines needs them counted. */
function firstStep(
  text: Buffer,
  { stepBytes, stepLines }: Settings,
): [length: number, lines: number] {
  const lastEnd = text.subarray(0, stepBytes).lastIndexOf(LF);
  if (lastEnd < 0) return [text.indexOf(LF, stepBytes) + 1, 1];
  if (stepLines === 0) return [lastEnd + 1, 0];
  let [length, lines] = [0, 0];
  for (; lines < stepLines && length <= lastEnd; lines++) length = text.indexOf(LF, length) + 1;
  return [length, lines];
}

export async function* inWholeLines(
  chunks: AsyncIterable<Chunk>,
  settings: Settings,
): AsyncGenerator<Step> {
  let offset = 0;
  const stepOf = (data: Uint8Array, lines: number): Step => {
    const step = { offset, data, cost: settings.stepLines > 0 ? lines : undefined };
    offset += data.length;
    return step;
  };
  let heldBack = Buffer.alloc(0);
  for await (const chunk of chunks) {
    let text = asBuffer(chunk.data);
    const restOfLine = heldBack.length > 0 ? text.indexOf(LF) + 1 : 0;
    if (restOfLine > 0) {
      yield stepOf(Buffer.concat([heldBack, text.subarray(0, restOfLine)]), 1);
      heldBack = Buffer.alloc(0);
      text = text.subarray(restOfLine);
    }
    for (;;) {
      const [length, lines] = firstStep(text, settings);
      if (length === 0) break;
      yield stepOf(text.subarray(0, length), lines);
      text = text.subarray(length);
    }
    // This makes a copy, because the chunk's buffer will be used again.
    heldBack = Buffer.concat([heldBack, text]);
    if (heldBack.length < LONGEST_LINE) continue;
    yield stepOf(heldBack, 0);
    heldBack = Buffer.alloc(0);
  }
  // The size may cut the last line, which then counts like a whole one.
  if (heldBack.length > 0) yield stepOf(heldBack, 1);
}
