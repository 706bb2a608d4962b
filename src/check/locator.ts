// Where bytes of plain --random belong. The content is AES in counter mode, so decrypting 16 aligned
// bytes gives their counter, which is their offset. Any 31 bytes hold 16 that are aligned.
import type { Decipher } from 'node:crypto';
import { keyBytes } from '../content/key-stream';
import { builtin } from '../system/builtin';
import type { Expected } from './expected';

const AES_BLOCK = 16;
export const SAMPLE = 2 * AES_BLOCK - 1;
/** After so many misses in a row the bytes are foreign, and most samples are spared the work. */
const MOST_MISSES = 2048;
const SAMPLES_FOR_A_TRY = 16;

export class Locator {
  private decipher?: Decipher;
  private readonly candidates = Buffer.alloc(AES_BLOCK * AES_BLOCK);
  private misses = 0;

  private constructor(private readonly expected: Expected) {}

  /** Undefined for a content whose bytes do not tell. */
  static of(expected: Expected): Locator | undefined {
    const { format, head } = expected.content;
    return format.isKeyStream && !head ? new Locator(expected) : undefined;
  }

  /** For the SAMPLE bytes from `at` on: 16 of them that are the content's, and from where. */
  locate(bytes: Buffer, at: number): { at: number; offset: number } | undefined {
    const isSpared = this.misses > MOST_MISSES && this.misses % SAMPLES_FOR_A_TRY !== 0;
    this.misses++;
    if (isSpared) return undefined;
    const counters = this.decryptEveryAlignment(bytes, at);
    for (let skip = 0; skip < AES_BLOCK; skip++) {
      const counter = skip * AES_BLOCK;
      // The counter's upper half is the substream, which is 0.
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
