// Reads a damaged file into a scanner. It bypasses the cache where it can, and goes on after a read
// error.
import { Buffers } from '../engine/node/buffers';
import type { File } from '../engine/node/file';
import { ALIGNMENT } from '../engine/node/handle';
import { failureOf, isShortage } from '../system/failure';
import type { Scanner } from './scanner';

const USUAL_CHUNK = 4 << 20;
/** One chunk is scanned while two more are being read. */
const CHUNKS_AT_ONCE = 3;

/** Called between reads, with the number of bytes since the last call. It may throw, to cancel. */
export type OnRead = (bytes: number) => void;

/** A range of the file for which a read failed. */
export interface FailedRead {
  offset: number;
  length: number;
  /** Set if the range is a single block, which is reported as unreadable without another try. */
  isUnreadable?: boolean;
}

/** A range of the file, and the memory that it is read into. */
interface Chunk {
  offset: number;
  length: number;
  /**
   * The buffer holds whole blocks, so that the file's last bytes can be read with direct I/O too.
   */
  buffer: Uint8Array;
}

function overlaps(one: FailedRead, other: FailedRead): boolean {
  return one.offset < other.offset + other.length && other.offset < one.offset + one.length;
}

/**
 * Reads a chunk. Resolves to false after an error, or if the file ends before its stated length.
 */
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
  /**
   * This is a multiple of the engine's read size, so each read that failed there lies in one chunk.
   */
  readonly chunkLength: number;

  constructor(
    engineReadLength: number,
    private readonly onRead: OnRead,
  ) {
    this.chunkLength = engineReadLength * Math.max(1, Math.floor(USUAL_CHUNK / engineReadLength));
  }

  /**
   * Reads from `from`, the start of a chunk, up to `to`. `earlier` lists the engine's failed reads.
   */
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

  /**
   * Retries each half of a failed read, down to single blocks. Returns the smallest reads that
   * failed.
   */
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
