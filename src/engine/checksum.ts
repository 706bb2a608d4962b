// Computes a content's `openChecksum` and puts it into the head and tail. An engine accepts only
// contents for which this has been done.

import type { Content } from '../content/content';
import type { Key } from '../content/key-stream';
import { builtin } from '../system/builtin';
import type { TimeSlicer } from '../system/wait';
import type { Engine } from './engine';

/** A chunk of this size stays in the processor's cache. */
const CHUNK = 256 << 10;

/**
 * The key need not be part of this cache, because such a content is only ever used with one seed.
 */
const closedContents = new WeakMap<Content, Content>();

/**
 * Returns the content with its checksum filled in. That may take a pass over gigabytes, so this
 * function pauses for the event loop. `onPause` is called each time, and may throw to cancel.
 */
export async function withChecksum(
  content: Content,
  key: Key,
  engine: Engine,
  slicer: TimeSlicer,
  onPause?: () => void,
): Promise<Content> {
  const { openChecksum, ...rest } = content;
  if (!openChecksum) return content;
  const known = closedContents.get(content);
  if (known) return known;

  const { from, to, places } = openChecksum;
  const render = engine.createRenderer(rest, key);
  const buffer = Buffer.allocUnsafe(Math.min(CHUNK, to - from));
  let crc = 0;
  for (let offset = from; offset < to; offset += CHUNK) {
    const chunk = buffer.subarray(0, Math.min(CHUNK, to - offset));
    render(offset, chunk);
    crc = builtin('node:zlib').crc32(chunk, crc);
    if (!slicer.isDue) continue;
    await slicer.pause();
    onPause?.();
  }
  const head = Buffer.from(content.head ?? []);
  const tail = Buffer.from(content.tail ?? []);
  for (const place of places) {
    if (place < head.length) head.writeUInt32LE(crc, place);
    else tail.writeUInt32LE(crc, place - (content.size - tail.length));
  }
  const result = { ...rest, head, tail };
  closedContents.set(content, result);
  return result;
}
