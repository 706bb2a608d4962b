const FIRST_CHUNK = 64;
const LONGEST_CHUNK = 1 << 20;

/** Collects many short byte strings in a few large buffers, so that no object is kept for each. */
export class ByteBuilder {
  length = 0;
  private readonly fullChunks: Uint8Array[] = [];
  private chunk = new Uint8Array(0);
  private used = 0;

  add(bytes: Uint8Array): void {
    if (this.used + bytes.length > this.chunk.length) {
      this.fullChunks.push(this.chunk.subarray(0, this.used));
      const usual = Math.min(FIRST_CHUNK + this.length, LONGEST_CHUNK);
      this.chunk = Buffer.allocUnsafe(Math.max(usual, bytes.length));
      this.used = 0;
    }
    this.chunk.set(bytes, this.used);
    this.used += bytes.length;
    this.length += bytes.length;
  }

  /** Returns buffers that hold, in this order, all bytes that were added. */
  chunks(): Uint8Array[] {
    return [...this.fullChunks, this.chunk.subarray(0, this.used)];
  }
}
