// Helpers for writing binary file formats: joining bytes, encoding numbers and packing bits.

/** A string is encoded as Latin-1, so that each character stands for one byte. */
export type BytesOrText = Uint8Array | string | number[];

export function join(...pieces: BytesOrText[]): Buffer {
  let length = 0;
  for (const piece of pieces) length += piece.length;
  const joined = Buffer.allocUnsafe(length);
  let at = 0;
  for (const piece of pieces) {
    if (typeof piece === 'string') joined.write(piece, at, 'latin1');
    else joined.set(piece, at);
    at += piece.length;
  }
  return joined;
}

/**
 * Joins the fields of a record in order. Their names, from the format's specification, only
 * document it.
 */
export function struct(fields: Record<string, BytesOrText>): Buffer {
  return join(...Object.values(fields));
}

function littleEndian(width: number, value: number): number[] {
  const bytes: number[] = [];
  for (let rest = value; bytes.length < width; rest = Math.floor(rest / 256))
    bytes.push(rest % 256);
  return bytes;
}

// These encode an unsigned number of 16, 32 or 64 bits, little-endian (le) or big-endian (be).
export const u16le = (value: number): number[] => littleEndian(2, value);
export const u32le = (value: number): number[] => littleEndian(4, value);
export const u64le = (value: number): number[] => littleEndian(8, value);
export const u16be = (value: number): number[] => littleEndian(2, value).reverse();
export const u32be = (value: number): number[] => littleEndian(4, value).reverse();
export const u64be = (value: number): number[] => littleEndian(8, value).reverse();

export function zeros(length: number): number[] {
  return new Array(length).fill(0);
}

/** Packs bits into bytes. Each byte is filled from its highest bit down. */
export class Bits {
  private bytes = Buffer.allocUnsafe(2048);
  private length = 0;
  private held = 0;
  private heldCount = 0;

  /** Appends the `count` low bits of `value`, the highest first. `count` is at most 24. */
  put(count: number, value: number): void {
    if (this.length + 4 > this.bytes.length) this.grow();
    this.held = (this.held << count) | value;
    this.heldCount += count;
    while (this.heldCount >= 8) {
      this.heldCount -= 8;
      this.bytes[this.length++] = this.held >>> this.heldCount;
    }
  }

  /** Appends the same eight bits `count` times, faster than `put` would. */
  putBytes(value: number, count: number): void {
    if (count === 0) return;
    this.put(8, value);
    // The output may not be on a byte boundary, so each further byte is the value rotated.
    const rotated = ((this.held << 8) | value) >>> this.heldCount;
    while (this.length + count > this.bytes.length) this.grow();
    for (let i = 1; i < count; i++) this.bytes[this.length++] = rotated;
  }

  putZeros(count: number): void {
    for (let left = count; left > 0; left -= 24) this.put(Math.min(left, 24), 0);
  }

  /** Fills the rest of the last byte with the `padding` bit, and returns all bytes. */
  end(padding: 0 | 1): Buffer {
    while (this.heldCount > 0) this.put(1, padding);
    return this.bytes.subarray(0, this.length);
  }

  private grow(): void {
    const larger = Buffer.allocUnsafe(2 * this.bytes.length);
    larger.set(this.bytes);
    this.bytes = larger;
  }
}

export function bitLength(value: number): number {
  return 32 - Math.clz32(value);
}
