// Finds the offset that misplaced bytes of --random came from. That content is AES in counter mode,
// so decrypting one of its 16-byte blocks gives the counter, which is the block's index. A sample
// of 31 bytes always contains one whole block.
import type { Decipher } from 'node:crypto';
import { keyBytes } from '../content/key-stream';
import { builtin } from '../system/builtin';
import type { Expected } from './expected';

const AES_BLOCK = 16;
export const SAMPLE = 2 * AES_BLOCK - 1;
/**
 * After this many failures in a row, the bytes are probably not fastfill's. Only every 16th sample
 * is then tried.
 */
const MOST_MISSES = 2048;
const SAMPLES_FOR_A_TRY = 16;

export class Locator {
  private decipher?: Decipher;
  private readonly candidates = Buffer.alloc(AES_BLOCK * AES_BLOCK);
  private misses = 0;

  private constructor(private readonly expected: Expected) {}

  /** Returns undefined for a content whose bytes do not reveal their offset. */
  static of(expected: Expected): Locator | undefined {
    const { format, head } = expected.content;
    return format.isKeyStream && !head ? new Locator(expected) : undefined;
  }

  /**
   * Looks for a block of the content among the SAMPLE bytes from `at` on. Returns where the block
   * lies in `bytes`, and its offset in the content.
   */
  locate(bytes: Buffer, at: number): { at: number; offset: number } | undefined {
    const isSpared = this.misses > MOST_MISSES && this.misses % SAMPLES_FOR_A_TRY !== 0;
    this.misses++;
    if (isSpared) return undefined;
    const counters = this.decryptEveryAlignment(bytes, at);
    for (let skip = 0; skip < AES_BLOCK; skip++) {
      const counter = skip * AES_BLOCK;
      // The upper half of a real counter is the number of the substream, which is 0 for --random.
      if (counters.readUInt32BE(counter) !== 0 || counters.readUInt32BE(counter + 4) !== 0)
        continue;
      const offset = Number(counters.readBigUInt64BE(counter + 8)) * AES_BLOCK;
      if (offset + AES_BLOCK > this.expected.content.size) continue;
      this.misses = 0;
      return { at: at + skip, offset };
    }
    return undefined;
  }

  private decryptEveryAlignment(bytes: Buffer, at: number): Buffer {
    const { candidates } = this;
    for (let skip = 0; skip < AES_BLOCK; skip++) {
      for (let i = 0; i < AES_BLOCK; i++) candidates[skip * AES_BLOCK + i] = bytes[at + skip + i];
    }
    this.decipher ??= builtin('node:crypto')
      .createDecipheriv('aes-128-ecb', keyBytes(this.expected.key), null)
      .setAutoPadding(false);
    return this.decipher.update(candidates);
  }
}
