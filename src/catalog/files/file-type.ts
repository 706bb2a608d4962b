import type { Format } from '../../content/content';

/** What a file shows when it is opened. */
export interface Label {
  size: number;
  /** Eight hex digits. */
  code: string;
  /** In ASCII, with nothing that XML or PDF would escape. */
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

export interface FileType {
  /** The extensions that mean this type, in small letters. One of them is its name. */
  extensions: string[];
  mime: string;
  /** A size with room for any label, and for one frame of filler. */
  least: number;
  most?: number;
  filler: Format;
  /** What stands before and after the filler. */
  wrap(label: Label): Wrapping;
  /** For a picture whose size in pixels can be chosen. */
  wrapPixels?(label: Label, pixels: Pixels): Wrapping;
}
