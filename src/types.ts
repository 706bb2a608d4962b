import type { Readable } from 'node:stream';

import type { Choices, Modifiers } from './catalog/list';
import type { Size } from './options/size';
import type { COMMON, FILE, LAYOUT, RANGE, READING, WRITING } from './options/table';
import type { Fields } from './options/values';

export type * from './check-result';

export type { Size } from './options/size';
export type { Progress } from './options/table';
export type { Path } from './options/values';

/** A `Buffer` on memory that is not shared, which the DOM's `Blob` and `fetch` take. */
export type OwnBuffer = ReturnType<typeof Buffer.allocUnsafeSlow>;

export type EngineName = 'native' | 'node';
export type Io = 'direct' | 'buffered' | 'splice' | 'none';
export type Allocation = 'written' | 'reserved' | 'sparse' | 'cloned';

/** Every content and modifier. {@link ContentOptions} says which go together. */
export interface ContentFields extends Fields<Choices & Modifiers> {}

type Only<Keys> = Pick<ContentFields, Keys & keyof ContentFields> & {
  [Other in Exclude<keyof ContentFields, Keys>]?: undefined;
};

type Choice<Kind extends keyof Choices, Also> = Only<Kind | Choices[Kind]['takes'][number] | Also> &
  Required<Pick<ContentFields, Kind>>;

type OneContent<Also> =
  Only<'reserve' | Also> | { [Kind in keyof Choices]: Choice<Kind, Also> }[keyof Choices];

/** One content, with the modifiers that apply to it. */
export type ContentOptions = OneContent<never>;

export interface CommonFields extends Fields<typeof COMMON> {
  size: Size;
}

export interface FileFields extends CommonFields, Fields<typeof FILE> {}
export interface LayoutFields extends Fields<typeof LAYOUT> {}
export interface RangeFields extends Fields<typeof RANGE> {}

export interface WriteFields extends Fields<typeof WRITING> {}
export interface ReadFields extends Fields<typeof READING> {}

export type FillOptions = ContentOptions & FileFields & WriteFields & Pick<LayoutFields, 'part'>;
/** With a range of sizes, any content takes a seed. */
export type FillManyOptions = OneContent<'seed'> &
  FileFields &
  WriteFields &
  Pick<LayoutFields, 'spread' | 'fanout'> &
  ({ count: number; split?: undefined } | { split: Size; count?: undefined });
export type CheckOptions = OneContent<'seed'> & FileFields & LayoutFields & ReadFields;
export type FillStreamOptions = ContentOptions & CommonFields & RangeFields;

export type CheckSourceOptions = FillStreamOptions & ReadFields & Pick<FileFields, 'onProgress'>;

/** Bytes that are not in a file. Node's streams and web streams are async iterables. */
export type ByteSource = Uint8Array | Blob | AsyncIterable<Uint8Array> | ReadableStream<Uint8Array>;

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
  /** The whole rows, without any header, of a file that has all of its content. */
  rows?: number;
  /** The media type, such as `image/png`, where the content has one. */
  mime?: string;
  /** What was probably not meant. A warning about a whole set is on its last file. */
  warning?: string;
}

export interface TempResult extends FillResult, AsyncDisposable {
  /** Removes the file and its folder. */
  remove(): Promise<void>;
}

export interface FillStream extends Readable {
  /** For seeded content: the seed, given or drawn. */
  readonly seed?: string;
  /** The bytes that the stream gives in all, for `Content-Length`. */
  readonly size: number;
  /** What was probably not meant. With an input file, it is set once the stream has read that. */
  readonly warning?: string;
  /** The media type, where the content has one. */
  readonly mime?: string;
}

export interface Info {
  version: string;
  engine: EngineName;
  /** The addon file in use. */
  addon?: string;
  /** The AES kernel in use, and all that this processor runs. */
  kernel?: string;
  kernels?: string[];
  /** Set if any AES or CRC kernel gave a wrong answer in its self-test. Those are not used. */
  failedKernels?: string[];
  /** Why the Node engine is in use, and how to get the native one. */
  reason?: string;
  remedy?: string;
}
