// Building blocks of binary formats.

/** Text is Latin-1, so that it can spell any byte. */
export type Piece = Uint8Array | string | number[];

export function join(...pieces: Piece[]): Buffer {
  return Buffer.concat(
    pieces.map((piece) =>
      typeof piece === 'string' ? Buffer.from(piece, 'latin1') : Buffer.from(piece),
    ),
  );
}

function bytesOf(width: number, value: number): number[] {
  return Array.from({ length: width }, (_, i) => Math.floor(value / 256 ** i) % 256);
}

export function littleEndian(width: number, ...values: number[]): number[] {
  return values.flatMap((value) => bytesOf(width, value));
}

export function bigEndian(width: number, ...values: number[]): number[] {
  return values.flatMap((value) => bytesOf(width, value).reverse());
}

export function zeros(length: number): Uint8Array {
  return new Uint8Array(length);
}

/** Packs bits into bytes, from the top of each. */
export class Bits {
  private readonly whole: number[] = [];
  private held = 0;
  private heldCount = 0;

  /** At most 24 bits, the highest first. */
  put(count: number, value: number): this {
    this.held = (this.held << count) | value;
    for (this.heldCount += count; this.heldCount >= 8; this.heldCount -= 8)
      this.whole.push((this.held >>> (this.heldCount - 8)) & 0xff);
    return this;
  }

  /** Fills the last byte with this bit. */
  end(padding: 0 | 1): number[] {
    while (this.heldCount > 0) this.put(1, padding);
    return this.whole;
  }
}

export function bitLength(value: number): number {
  return 32 - Math.clz32(value);
}
