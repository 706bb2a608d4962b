import type { Readable } from 'node:stream';

/** A byte count, or text such as `10GB`, `1.5GiB` or `1e10`. */
export type Size = number | bigint | string;
/** A path or a file URL. `-` is standard output, or standard input for what is read. */
export type Path = string | URL;

export type EngineName = 'native' | 'node';
export type Io = 'direct' | 'buffered' | 'splice' | 'none';
export type Allocation = 'written' | 'reserved' | 'sparse';

/** Every content and modifier. {@link ContentOptions} says which go together. */
export interface ContentFields {
  /** Zeros, allocated but not written. The default. */
  reserve?: boolean;
  /** Zeros as a hole. */
  sparse?: boolean;
  /** Zeros, really written. */
  zeros?: boolean;
  /** This text and a line end, repeated. */
  line?: string;
  /** The lines of this text file, repeated. */
  lineFile?: Path;
  /** This text, repeated. */
  text?: string;
  /** The bytes that these hex digits spell, repeated. */
  hex?: string;
  /** This file's exact bytes, repeated. */
  rawFile?: Path;
  /** These bytes, repeated. */
  bytes?: Uint8Array;
  /** The AES-128-CTR key stream of the seed. Not for secrets. */
  random?: boolean;
  /** Characters drawn evenly from the alphabet. */
  randomText?: boolean;
  /** Lines such as `347. Yellow bus`. */
  records?: boolean;
  /** Every string of `width` characters over the alphabet, in counting order. */
  sequence?: boolean;

  /** The same options and seed always give the same bytes. Drawn when absent. */
  seed?: string;
  /** The percentage that a compressor saves. */
  compressible?: number;
  /** The percentage of 4 KiB blocks that repeat another. */
  dedupe?: number;
  alphabet?: string;
  /** Characters in a line. */
  width?: number;
  /** The largest number that starts a record. */
  maxNumber?: number;
  /** A text file of words, one a line. */
  words?: Path;
  /** About this many different texts among the records. */
  distinct?: number;
  eol?: 'lf' | 'crlf';
  /** What to do when the size is no multiple of the pattern. */
  tail?: 'cut' | 'pad' | 'drop';
  /** The encoding of `lineFile` or `words`, when it has no byte-order mark and is not UTF-8. */
  encoding?: string;
}

type Only<Keys extends keyof ContentFields> = Pick<ContentFields, Keys> & {
  [Other in Exclude<keyof ContentFields, Keys>]?: undefined;
};

type Choice<Kind extends keyof ContentFields, Modifier extends keyof ContentFields = never> = Only<
  Kind | Modifier
> &
  Required<Pick<ContentFields, Kind>>;

/** One content, with the modifiers that apply to it. */
export type ContentOptions =
  | Only<'reserve'>
  | Choice<'sparse'>
  | Choice<'zeros'>
  | Choice<'line', 'eol' | 'tail'>
  | Choice<'lineFile', 'eol' | 'tail' | 'encoding'>
  | Choice<'text', 'tail'>
  | Choice<'hex', 'tail'>
  | Choice<'rawFile', 'tail'>
  | Choice<'bytes', 'tail'>
  | Choice<'random', 'seed' | 'compressible' | 'dedupe'>
  | Choice<'randomText', 'seed' | 'alphabet' | 'width' | 'eol'>
  | Choice<'records', 'seed' | 'maxNumber' | 'words' | 'distinct' | 'eol' | 'encoding'>
  | Choice<'sequence', 'alphabet' | 'width' | 'eol'>;

export interface CommonFields {
  /** Also `25%` of the free space, or `all` for one pass of a sequence. */
  size: Size;
  /** Read KB, MB, GB, TB and PB as powers of 1024. */
  binary?: boolean;
  /** `native` fails rather than fall back. The default is `FASTFILL_ENGINE`, then `auto`. */
  engine?: 'auto' | EngineName;
  signal?: AbortSignal;
}

export interface FileFields extends CommonFields {
  /** Replace an existing file. */
  force?: boolean;
  /** Write straight under the final name. */
  inPlace?: boolean;
  /** Return only when the data and the name are on stable storage. */
  sync?: boolean;
  /** Create missing folders. */
  parents?: boolean;
  /** Start although the volume's free space says no. */
  noSpaceCheck?: boolean;
  /** At most this many bytes a second. */
  rate?: Size;
  io?: 'auto' | 'direct' | 'buffered';
  bufferSize?: Size;
  threads?: number;
  /** Called at the start, about ten times a second, and at the end. Throwing cancels the job. */
  onProgress?: (progress: Progress) => void;
}

export interface LayoutFields {
  /** `K/N`: only the K-th of N slices, written in place. */
  part?: string;
  /** This many files of `size` each, named by `{n}`. */
  count?: number;
  /** One content cut into files of this size, named by `{n}`. */
  split?: Size;
}

export interface RangeFields {
  /** The offset of the first byte. */
  start?: number;
  /** The offset of the last byte, inclusive. */
  end?: number;
}

export type FillOptions = ContentOptions & FileFields & Pick<LayoutFields, 'part'>;
export type FillManyOptions = ContentOptions &
  FileFields &
  ({ count: number; split?: undefined } | { split: Size; count?: undefined });
export type CheckOptions = ContentOptions & FileFields & LayoutFields;
export type FillStreamOptions = ContentOptions & CommonFields & RangeFields;

export interface Progress {
  bytes: number;
  total: number;
}

export interface FillResult {
  path: string;
  bytes: number;
  seconds: number;
  engine: EngineName;
  /** How most of the bytes travelled. */
  io: Io;
  /** What the file system really did, which may differ from what was asked. */
  allocation: Allocation;
  synced: boolean;
  /** For seeded content: the seed that gives this file. */
  seed?: string;
  /** Set when the size cuts the last character in two. */
  warning?: string;
}

export interface CheckResult {
  ok: boolean;
  /** The first byte of the file that is wrong, missing or surplus. */
  offset?: number;
  /** In a set, the file that differs. */
  path?: string;
  /** Set when the length is wrong. */
  expectedBytes?: number;
  /** Absent for a stream that goes on too long. */
  actualBytes?: number;
}

export interface FillStream extends Readable {
  /** For seeded content: the seed, given or drawn. */
  readonly seed?: string;
}

export interface Info {
  version: string;
  engine: EngineName;
  /** The addon file in use. */
  addon?: string;
  /** The AES kernel in use, and all that this processor runs. */
  kernel?: string;
  kernels?: string[];
  /** Why the Node engine is in use, and how to get the native one. */
  reason?: string;
  remedy?: string;
}
