// Reads a damaged file into a scanner, past the cache where it can, and past any read error.
import { Buffers } from '../engine/node/buffers';
import type { File } from '../engine/node/file';
import { ALIGNMENT } from '../engine/node/handle';
import { failureOf } from '../system/failure';
import type { Scanner } from './scanner';

const CHUNK = 4 << 20;
/** One is scanned while two are read. */
const CHUNKS_AT_ONCE = 3;

/** Called between reads, with the bytes since the last call. It may throw, to cancel. */
export type OnRead = (bytes: number) => void;

/** Resolves to how many bytes there were, or to undefined if the system gave an error. */
async function readFully(
  file: File,
  position: number,
  buffer: Uint8Array,
): Promise<number | undefined> {
  let done = 0;
  try {
    while (done < buffer.length) {
      const count = await file.read(position + done, buffer.subarray(done));
      if (count === 0) break;
      done += count;
    }
    return done;
  } catch (error) {
    failureOf(error); // throws if it is not the system's
    return undefined;
  }
}

export class FileReader {
  private readonly buffers = new Buffers();

  constructor(private readonly onRead: OnRead) {}

  /** `from` must be aligned. */
  async scan(file: File, from: number, to: number, scanner: Scanner): Promise<void> {
    const ahead: Array<{
      position: number;
      buffer: Uint8Array;
      count: Promise<number | undefined>;
    }> = [];
    let next = from;
    let started = 0;
    try {
      for (;;) {
        while (next < to && ahead.length < CHUNKS_AT_ONCE) {
          // Whole blocks, so that the file's last bytes come from the device too.
          const length = Math.min(CHUNK, Math.ceil((to - next) / ALIGNMENT) * ALIGNMENT);
          const buffer = this.buffers.get(started++ % CHUNKS_AT_ONCE, length);
          ahead.push({ position: next, buffer, count: readFully(file, next, buffer) });
          next += CHUNK;
        }
        const chunk = ahead.shift();
        if (!chunk) return;
        await this.deliver(file, chunk.position, chunk.buffer, await chunk.count, to, scanner);
      }
    } finally {
      await Promise.allSettled(ahead.map(({ count }) => count));
    }
  }

  /** After an error, each half is tried again, down to one block. */
  private async deliver(
    file: File,
    position: number,
    buffer: Uint8Array,
    count: number | undefined,
    to: number,
    scanner: Scanner,
  ): Promise<void> {
    const length = Math.min(buffer.length, to - position);
    if (count === undefined && buffer.length > ALIGNMENT) {
      const middle = Math.floor(buffer.length / ALIGNMENT / 2) * ALIGNMENT;
      for (const [start, end] of [
        [0, middle],
        [middle, buffer.length],
      ]) {
        const half = buffer.subarray(start, end);
        await this.deliver(
          file,
          position + start,
          half,
          await readFully(file, position + start, half),
          to,
          scanner,
        );
      }
      return;
    }
    if (count === undefined) scanner.addUnreadable(length);
    else scanner.add(buffer.subarray(0, Math.min(count, length)));
    this.onRead(length);
  }
}
