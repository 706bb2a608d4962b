// Reads a damaged file into a scanner, past the cache where it can, and past any read error.
import { Buffers } from '../engine/node/buffers';
import type { File } from '../engine/node/file';
import { ALIGNMENT } from '../engine/node/handle';
import { failureOf, isShortage } from '../system/failure';
import type { Scanner } from './scanner';

const USUAL_CHUNK = 4 << 20;
/** One is scanned while two are read. */
const CHUNKS_AT_ONCE = 3;

/** Called between reads, with the bytes since the last call. It may throw, to cancel. */
export type OnRead = (bytes: number) => void;

/** A stretch of the file that one read failed on. */
export interface FailedRead {
  offset: number;
  length: number;
  /** Set for a single block, which is not tried again. */
  isUnreadable?: boolean;
}

/** A stretch of the file, and the memory that it is read into. */
interface Chunk {
  offset: number;
  length: number;
  /** Whole blocks, so that the file's last bytes come from the device too. */
  buffer: Uint8Array;
}

function overlaps(one: FailedRead, other: FailedRead): boolean {
  return one.offset < other.offset + other.length && other.offset < one.offset + one.length;
}

/** Resolves to false after an error, or after an end of file that the file's length belies. */
async function tryToRead(file: File, { offset, length, buffer }: Chunk): Promise<boolean> {
  try {
    for (let done = 0; done < length; ) {
      const count = await file.read(offset + done, buffer.subarray(done));
      if (count === 0) return false;
      done += count;
    }
    return true;
  } catch (error) {
    if (isShortage(failureOf(error))) throw error;
    return false;
  }
}

function halvesOf({ offset, length, buffer }: Chunk): Chunk[] {
  const middle = Math.floor(buffer.length / ALIGNMENT / 2) * ALIGNMENT;
  return [
    { offset, length: middle, buffer: buffer.subarray(0, middle) },
    { offset: offset + middle, length: length - middle, buffer: buffer.subarray(middle) },
  ];
}

export class FileReader {
  private readonly buffers = new Buffers();
  /** A multiple of the engine's reads, so that each failed read of the engine lies in one chunk. */
  readonly chunkLength: number;

  constructor(
    engineReadLength: number,
    private readonly onRead: OnRead,
  ) {
    this.chunkLength = engineReadLength * Math.max(1, Math.floor(USUAL_CHUNK / engineReadLength));
  }

  /** Reads from the start of a chunk to `to`. `earlier` are the reads that failed in the engine. */
  async scan(
    file: File,
    from: number,
    to: number,
    earlier: FailedRead[],
    scanner: Scanner,
  ): Promise<void> {
    const ahead: Array<{ chunk: Chunk; isRead: Promise<boolean> }> = [];
    let next = from;
    let started = 0;
    try {
      for (;;) {
        while (next < to && ahead.length < CHUNKS_AT_ONCE) {
          const length = Math.min(this.chunkLength, to - next);
          const room = Math.ceil(length / ALIGNMENT) * ALIGNMENT;
          const buffer = this.buffers.get(started++ % CHUNKS_AT_ONCE, room);
          const chunk = { offset: next, length, buffer };
          const isRead = tryToRead(file, chunk);
          isRead.catch(() => {}); // A rejection is handled when the chunk's turn comes.
          ahead.push({ chunk, isRead });
          next += length;
        }
        const oldest = ahead.shift();
        if (!oldest) return;
        const { chunk } = oldest;
        const failed = (await oldest.isRead) ? [] : await this.narrowDown(file, chunk);
        const unexplained = earlier.filter(
          (read) => overlaps(read, chunk) && !failed.some((own) => overlaps(own, read)),
        );
        this.deliver(chunk, [...failed, ...unexplained], scanner);
      }
    } finally {
      await Promise.allSettled(ahead.map(({ isRead }) => isRead));
    }
  }

  /** Tries each half of a failed read again, down to one block. Gives the smallest reads that failed. */
  private async narrowDown(file: File, chunk: Chunk): Promise<FailedRead[]> {
    const { offset, length } = chunk;
    if (length <= ALIGNMENT) return [{ offset, length, isUnreadable: true }];
    const failed: FailedRead[] = [];
    for (const half of halvesOf(chunk)) {
      this.onRead(0);
      if (!(await tryToRead(file, half))) failed.push(...(await this.narrowDown(file, half)));
    }
    return failed.length > 0 ? failed : [{ offset, length }];
  }

  private deliver({ offset, length, buffer }: Chunk, failed: FailedRead[], scanner: Scanner): void {
    for (const read of failed.filter(({ isUnreadable }) => !isUnreadable)) {
      scanner.addEarlierFault({ ...read, hasFailed: true });
    }
    let done = 0;
    for (const block of failed.filter(({ isUnreadable }) => isUnreadable)) {
      const start = block.offset - offset;
      if (start > done) scanner.add(buffer.subarray(done, start));
      scanner.addUnreadable(block.length);
      done = start + block.length;
    }
    if (length > done) scanner.add(buffer.subarray(done, length));
    this.onRead(length);
  }
}
