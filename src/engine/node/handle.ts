/** Direct I/O needs offsets, lengths and memory to be multiples of this. */
export const ALIGNMENT = 4096;

/** An open file or stream. A stream ignores positions. Each may move fewer bytes than asked. */
export interface Sink {
  write(position: number, data: Uint8Array): Promise<number>;
}

export interface Input {
  /** Resolves to 0 at the end. */
  read(position: number, data: Uint8Array): Promise<number>;
}

export interface Closable {
  /** Never fails. */
  discard(): Promise<void>;
}
