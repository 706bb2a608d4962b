// Renders any range of a content in JavaScript: its head, its body and its tail.
import type { BodyRenderer, Content, Format, Renderer } from './content';
import { type Key, KeyStream } from './key-stream';
import { makerOf } from './list';

interface Prepared {
  keys: KeyStream;
  renderBody: BodyRenderer;
}

/** A format's tables are built once, for any number of sizes and keys. */
const preparedFormats = new WeakMap<Format, Prepared>();

function prepare(format: Format): Prepared {
  const keys = new KeyStream();
  const prepared = { keys, renderBody: makerOf(format).renderer(format, keys) };
  preparedFormats.set(format, prepared);
  return prepared;
}

export function rendererOf({ format, size, head, tail }: Content, key: Key): Renderer {
  const { keys, renderBody } = preparedFormats.get(format) ?? prepare(format);
  const bodyStart = head?.length ?? 0;
  const bodyEnd = size - (tail?.length ?? 0);
  return (offset, out) => {
    const end = offset + out.length;
    if (head && offset < bodyStart) out.set(head.subarray(offset, end));

    const from = Math.max(offset, bodyStart);
    const to = Math.min(end, bodyEnd);
    keys.use(key);
    if (from < to) {
      renderBody(from - bodyStart, out.subarray(from - offset, to - offset), bodyEnd - bodyStart);
    }

    if (!tail || end <= bodyEnd) return;
    const tailFrom = Math.max(offset, bodyEnd);
    out.set(tail.subarray(tailFrom - bodyEnd, end - bodyEnd), tailFrom - offset);
  };
}
