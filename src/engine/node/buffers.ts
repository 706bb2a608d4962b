// Buffers that earlier jobs have released. They are reused because the garbage collector does not
// count shared memory, and would let dead buffers pile up.
let spares: Array<WeakRef<SharedArrayBuffer>> = [];

/** Shorter buffers are ordinary memory, since neither direct I/O nor worker threads use them. */
const SHORTEST_SHARED = 4096;

function takeSpare(length: number): SharedArrayBuffer | undefined {
  spares = spares.filter((spare) => spare.deref());
  const index = spares.findIndex((spare) => spare.deref()?.byteLength === length);
  return index < 0 ? undefined : spares.splice(index, 1)[0].deref();
}

/** The buffers of one job, which are reused from file to file. */
export class Buffers {
  private readonly slots = new Map<number | string, Uint8Array>();

  get(slot: number | string, length: number): Uint8Array {
    let buffer = this.slots.get(slot);
    if (!buffer || buffer.length < length) {
      // A growable buffer gets a memory mapping of its own, so it is page-aligned, as direct I/O
      // needs.
      const memory =
        length < SHORTEST_SHARED
          ? new ArrayBuffer(length)
          : (takeSpare(length) ?? new SharedArrayBuffer(length, { maxByteLength: length }));
      buffer = new Uint8Array(memory, 0, length);
      this.slots.set(slot, buffer);
    }
    return buffer.subarray(0, length);
  }

  /** Offers the buffers to later jobs. Call it only when no read or write uses them any more. */
  release(): void {
    for (const { buffer } of this.slots.values()) {
      if (buffer instanceof SharedArrayBuffer) spares.push(new WeakRef(buffer));
    }
    this.slots.clear();
  }
}
