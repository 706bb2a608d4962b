import type { Format } from '../../content/content';

/** The text that a file shows when it is opened: its size, and a code that depends on its seed. */
export interface Label {
  size: number;
  /** Eight hex digits. */
  code: string;
  /**
   * The lines to show. They are ASCII, and have no character that XML or PDF would have to escape.
   */
  lines: string[];
}

export interface Pixels {
  width: number;
  height: number;
}

export interface Wrapping {
  head: Uint8Array;
  tail?: Uint8Array;
}

/** Writes the files of one format. */
export interface FileWriter {
  /** The smallest size that has room for any label and for one frame of filler. */
  least: number;
  most?: number;
  filler: Format;
  /** Builds the bytes that come before and after the filler. */
  wrap(label: Label): Wrapping;
  /** Like `wrap`, for a picture with the size of --pixels. Only picture formats have it. */
  wrapPixels?(label: Label, pixels: Pixels): Wrapping;
}
