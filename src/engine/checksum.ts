// Fills in the checksum that a content has left open, before an engine takes it.

import type { Content } from '../content/content';
import type { Key } from '../content/key-stream';
import { builtin } from '../system/builtin';
import type { TimeSlicer } from '../system/wait';
import type { Engine } from './engine';

/** Small enough to stay in the processor's cache. */
const CHUNK = 256 << 10;

/** Such a content is fitted for one seed, so its key is always the same. */
const closedContents = new WeakMap<Content, Content>();

/** That takes a pass over gigabytes, so it lets the event loop run. `onPause` may throw, to cancel. */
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
