// Renders any range of a content in JavaScript, from its head, its body and its tail.

import { makerOf } from '../../catalog';
import type { BodyRenderer, Content, Format } from '../../content/content';
import { type Key, KeyStream } from '../../content/key-stream';
import type { PartialRenderer } from '../engine';

const NOTHING = new Uint8Array();

interface Prepared {
  keys: KeyStream;
  renderBody: BodyRenderer;
}

/** A renderer's tables are built once for each format, and reused for all sizes and keys. */
const preparedFormats = new WeakMap<Format, Prepared>();

function prepare(format: Format): Prepared {
  const keys = new KeyStream();
  const prepared = { keys, renderBody: makerOf(format).renderer(format, keys) };
  preparedFormats.set(format, prepared);
  return prepared;
}

export function rendererOf(content: Content, key: Key): PartialRenderer {
  const { format, size, head = NOTHING, tail = NOTHING, inserts = [], skip = 0 } = content;
  const { keys, renderBody } = preparedFormats.get(format) ?? prepare(format);
  const fixedRuns = [{ at: 0, bytes: head }, ...inserts, { at: size - tail.length, bytes: tail }];
  const bodySize = fixedRuns.reduce((rest, { bytes }) => rest - bytes.length, skip + size);
  return (offset, out, length = out.length) => {
    const end = offset + length;
    const clamp = (place: number): number => Math.min(Math.max(place, offset), end);
    keys.use(key);
    // Generated stretches of the body alternate with fixed runs. `start` is the offset of the
    // current stretch in the whole content, and `bodyStart` is its offset in the body.
    let start = 0;
    let bodyStart = skip;
    for (const { at, bytes } of fixedRuns) {
      const [from, runFrom, runTo] = [start, at, at + bytes.length].map(clamp);
      if (from < runFrom) {
        renderBody(
          bodyStart + (from - start),
          out.subarray(from - offset, runFrom - offset),
          bodySize,
        );
      }
      if (runFrom < runTo) out.set(bytes.subarray(runFrom - at, runTo - at), runFrom - offset);
      bodyStart += at - start;
      start = at + bytes.length;
    }
  };
}
