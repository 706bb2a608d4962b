// What every content is made of. docs/formats.md defines the bytes, which never change.

import { invalidSize } from '../errors';
import type { Text } from '../messages';
import type { Option } from '../options/values';
import { grouped } from '../printable';
import type { KeyStream } from './key-stream';
import type { Ingredients } from './modifiers';
import type { Steps } from './steps';

/** A content's tables, as plain data for either engine. They depend on no size. */
export interface Format {
  kind: string;
  /** Set if the bytes repeat, whatever the key. */
  period?: number;
  /** Set if the bytes are the key stream as it is, so that any of them tell their own offset. */
  isKeyStream?: boolean;
}

/** `size` bytes in all: the head, a body in the format, and the tail. */
export interface Content {
  format: Format;
  size: number;
  head?: Uint8Array;
  tail?: Uint8Array;
  /** The body starts so far into the format's bytes. */
  skip?: number;
  /** Bytes that stand between those of the body, in order. `at` is their offset in the whole. */
  inserts?: Array<{ at: number; bytes: Uint8Array }>;
  /** The CRC-32 of a range belongs at these offsets. It takes a pass over the body, and so waits. */
  openChecksum?: { from: number; to: number; places: number[] };
}

/** The rows from `first` to before `end`. */
export interface RowRange {
  first: number;
  end: number;
}

/** Fills `out` from `offset` on. The range must lie within the body of `size` bytes. */
export type BodyRenderer = (offset: number, out: Uint8Array, size: number) => void;
export type Renderer = (offset: number, out: Uint8Array) => void;

export interface Fitted extends Content {
  warning?: Text;
  rows?: number;
}

/** Both are the size itself, if that can be made. */
export type Nearest = [below: number | undefined, above: number | undefined];

/** A content whose input has been read, but whose size is still open. It is plain data. */
export interface Recipe {
  /** Names the definition that can fit it to a size. */
  kind: string;
  /** The name of its file format, if it has one. */
  type?: string;
  /** The media type, such as `image/png`, if it has one. */
  mime?: string;
  /** About what was typed, and probably meant otherwise. */
  warnings?: Text[];
  /** An input file that no target may replace, and the option that names it. */
  protectedInput?: { path: string; option: string };
  /** Set if a fit holds for one seed only. */
  fitsBySeed?: boolean;
  /** Set if a fit may come out smaller than was asked, as under `--tail drop`. */
  roundsDown?: boolean;
  /** Set if it takes a size in rows or lines: the fewest bytes that one can have. */
  shortestRow?: number;
  /** What the size `all` means. */
  fullPass?: number;
  /** Set if the bytes repeat with this period. */
  period?: number;
  /** Set for zeros that need not be written. */
  unwritten?: 'reserved' | 'sparse';
}

/** An option that chooses a content, with the modifiers that it takes. */
export type Choice<Declared = Option, Modifier = string> = Declared & {
  takes: readonly Modifier[];
};

export function choice<Declared, const Modifier extends string = never>(
  option: Declared,
  ...takes: Modifier[]
): Choice<Declared, Modifier> {
  return { ...option, takes };
}

/** How a content is made, from its options to its bytes. */
export interface Maker<Own = Ingredients, OwnRecipe = Recipe, OwnFormat = Format> {
  /** Of its recipes and formats. native/content/list.cc has the same name. */
  kind: string;
  /** Returns steps where there is a file to read, or work that may take long. */
  prepare(options: Own): OwnRecipe | Steps<OwnRecipe>;
  fit(recipe: OwnRecipe, size: number, seed: string | undefined): Fitted;
  /** For a recipe that has a `shortestRow`. */
  fitRows?(recipe: OwnRecipe, count: number, seed: string | undefined): Fitted;
  /** A file of its own for some of the rows. Absent if a range of the bytes will do. */
  fitPiece?(recipe: OwnRecipe, piece: RowRange, seed: string | undefined): Fitted;
  /** The sizes on each side that `fit` makes exactly. Absent if it makes any. */
  nearest?(recipe: OwnRecipe, size: number, seed: string | undefined): Nearest;
  /** Whether a terminal can show it without taking any of it as a command. Absent if never. */
  isPlainText?(recipe: OwnRecipe): boolean;
  renderer(format: OwnFormat, keys: KeyStream): BodyRenderer;
}

/** What a folder here exports, for list.ts. */
export interface Definition {
  choices: Record<string, Choice>;
  /** Those of its own, beside the shared ones. */
  modifiers: Record<string, Option>;
  /** The names under which --type chooses it, each with its extensions, and what it then takes. */
  types?: Record<string, readonly string[]>;
  typeTakes?: readonly string[];
  /** Types of another content, which its own options make too if the type is asked for. */
  alsoMakes?: readonly string[];
  maker: Maker;
}

/** The result of `fitRows`, for a content that takes any size. */
export function linesOf(format: Format, rows: number, size: number): Fitted {
  if (size <= Number.MAX_SAFE_INTEGER) return { format, size, rows };
  throw invalidSize(`${grouped(rows)} of these lines are past the limit of 2^53-1 bytes.`);
}

export function isPlainText(bytes: Uint8Array): boolean {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
  return !/[^\P{Cc}\t\n\r]|\ufffd/u.test(text);
}
