/** Direct I/O needs file offsets, lengths and memory addresses that are multiples of this. */
export const ALIGNMENT = 4096;

/**
 * An open file or stream. A stream ignores `position`. A call may move fewer bytes than were given.
 */
export interface Sink {
  write(position: number, data: Uint8Array): Promise<number>;
}

export interface Input {
  /** Resolves to the number of bytes read, which is 0 at the end. */
  read(position: number, data: Uint8Array): Promise<number>;
}

export interface Closable {
  /** Closes the file or stream, and ignores any error. */
  discard(): Promise<void>;
}
