import type { Cipher } from 'node:crypto';
import type { MessagePort } from 'node:worker_threads';

import { builtin } from '../system/builtin';

/**
 * An AES key of 16 bytes, as a Latin-1 string. Each file of a set has its own key, and allocating a
 * Buffer for it would take longer than hashing the seed.
 */
export type Key = string;

const NO_KEY: Key = '\0'.repeat(16);
const PIECE = 64 << 10;
const DRAWS_AT_ONCE = 256;
const SHORTEST_FREED = 4096;
const IS_BIG_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 0;

let closedPort: MessagePort | undefined;
let zeros: Buffer | undefined;
/** Looking this function up for each file of a set would take a quarter of the time for its key. */
let hash: typeof import('node:crypto').hash | undefined;

// Frees a buffer at once, by transferring it to a closed message port. The cipher returns a new
// buffer from every call, and the garbage collector would let tens of megabytes of them pile up.
function free(piece: Buffer): void {
  const { buffer } = piece;
  const ownsBuffer = buffer instanceof ArrayBuffer && piece.length === buffer.byteLength;
  if (!ownsBuffer || piece.length < SHORTEST_FREED) return;
  if (!closedPort) {
    closedPort = new (builtin('node:worker_threads').MessageChannel)().port1;
    closedPort.close();
  }
  closedPort.postMessage(null, [buffer]);
}

export function keyOf(seed: string | undefined): Key {
  if (seed === undefined) return NO_KEY;
  hash ??= builtin('node:crypto').hash;
  return hash('sha256', seed, 'binary').slice(0, 16);
}

export function keyBytes(keys: Key): Buffer {
  return Buffer.from(keys, 'latin1');
}

/** The source of all random bytes: AES-128 in counter mode, which can be read from any offset. */
export class KeyStream {
  private cipher?: Cipher;
  private substream = 0;
  private offset = 0;

  constructor(public key: Key = NO_KEY) {}

  use(key: Key): void {
    if (key !== this.key) this.cipher = undefined;
    this.key = key;
  }

  /**
   * Fills `out` from an offset of a substream. `substream` is the upper half of the AES counter, so
   * each block of a content can have an independent stream of its own.
   */
  read(substream: number, offset: number, out: Uint8Array): void {
    zeros ??= Buffer.alloc(PIECE);
    if (!this.cipher || substream !== this.substream || offset !== this.offset) {
      this.cipher = this.cipherAt(substream, offset);
    }
    for (let done = 0; done < out.length; done += PIECE) {
      const piece = this.cipher.update(zeros.subarray(0, out.length - done));
      out.set(piece, done);
      free(piece);
    }
    this.substream = substream;
    this.offset = offset + out.length;
  }

  /** Like `read`, but gives little-endian 32-bit numbers. */
  readDraws(substream: number, offset: number, draws: Uint32Array): void {
    const bytes = Buffer.from(draws.buffer, draws.byteOffset, draws.byteLength);
    this.read(substream, offset, bytes);
    if (IS_BIG_ENDIAN) bytes.swap32();
  }

  /** Returns a function that gives the next draw of a substream on each call. */
  drawer(substream: number): () => number {
    const draws = new Uint32Array(DRAWS_AT_ONCE);
    let next = 0;
    return () => {
      if (next % draws.length === 0) this.readDraws(substream, next * 4, draws);
      return draws[next++ % draws.length];
    };
  }

  private cipherAt(substream: number, offset: number): Cipher {
    const counter = Buffer.alloc(16);
    counter.writeBigUInt64BE(BigInt(substream), 0);
    counter.writeBigUInt64BE(BigInt(Math.floor(offset / 16)), 8);
    const cipher = builtin('node:crypto').createCipheriv(
      'aes-128-ctr',
      keyBytes(this.key),
      counter,
    );
    if (offset % 16 !== 0) cipher.update(counter.subarray(0, offset % 16));
    return cipher;
  }
}
