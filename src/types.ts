import type { Readable } from 'node:stream';

import type { Choices, Modifiers } from './catalog';
import type { COMMON, FILE, LAYOUT, RANGE, READING, WRITING } from './options/table';
import type { Fields, Path } from './values/option';
import type { Size } from './values/size';

export type * from './check-result';
export type { Progress } from './options/table';
export type { Path } from './values/option';
export type { Size } from './values/size';

/** A `Buffer` whose memory is not shared, so that the DOM types of `Blob` and `fetch` accept it. */
export type OwnBuffer = ReturnType<typeof Buffer.allocUnsafeSlow>;

export type EngineName = 'native' | 'node';
export type Io = 'direct' | 'buffered' | 'splice' | 'none';
export type Allocation = 'written' | 'reserved' | 'sparse' | 'cloned';

/** The options of every content. {@link ContentOptions} says which of them go together. */
export interface ContentFields extends Fields<Choices & Modifiers> {}

type Only<Keys> = Pick<ContentFields, Keys & keyof ContentFields> & {
  [Other in Exclude<keyof ContentFields, Keys>]?: undefined;
};

type Choice<Kind extends keyof Choices, Also> = Only<Kind | Choices[Kind]['takes'][number] | Also> &
  Required<Pick<ContentFields, Kind>>;

type OneContent<Also> =
  Only<'reserve' | Also> | { [Kind in keyof Choices]: Choice<Kind, Also> }[keyof Choices];

/** The options of one content: the one that selects it, and those that apply to it. */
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
/**
 * The options of a set. Any content accepts a seed here, because sizes may be drawn from a range.
 */
export type FillManyOptions = OneContent<'seed'> &
  FileFields &
  WriteFields &
  Pick<LayoutFields, 'spread' | 'fanout' | 'generation' | 'churn'> &
  ({ count: number; split?: undefined } | { split: Size; count?: undefined });
export type CheckOptions = OneContent<'seed'> & FileFields & LayoutFields & ReadFields;
export type FillStreamOptions = ContentOptions & CommonFields & RangeFields;

export type CheckSourceOptions = FillStreamOptions & ReadFields & Pick<FileFields, 'onProgress'>;

/** Bytes that are not in a file. Node's streams and web streams are async iterables. */
export type ByteSource = Uint8Array | Blob | AsyncIterable<Uint8Array> | ReadableStream<Uint8Array>;

export interface LoadOptions {
  /** The folder where the jobs' paths start. The default is the job file's folder. */
  root?: Path;
  /** The encoding of a job file that has no byte-order mark and is not UTF-8. */
  encoding?: string;
}

/** The options that decide no name and no byte. `root` and `encoding` are those of `loadJobs`. */
interface JobsFields
  extends LoadOptions,
    Omit<FileFields, 'size' | 'binary' | 'root'>,
    Pick<LayoutFields, 'part'> {}

export interface FillJobsOptions
  extends JobsFields,
    Omit<WriteFields, 'save'>,
    Pick<ContentFields, 'clone'> {}
export interface CheckJobsOptions extends JobsFields, ReadFields {}

/**
 * A job from a job file. Which options it has is known only at run time, so they are typed to suit
 * `fill`, `fillMany` and `check` alike. A set is a job with `count` or `split`.
 */
export interface LoadedJob {
  path: string;
  options: FillOptions & FillManyOptions & CheckOptions;
}

export interface FillResult {
  path: string;
  bytes: number;
  seconds: number;
  engine: EngineName;
  /** How most of the bytes were written. */
  io: Io;
  /** What the file system really did, which may differ from what was asked. */
  allocation: Allocation;
  synced: boolean;
  /** Set for a file that `resume` found with the right length, or that `repair` found right. */
  kept?: true;
  /** Set under `repair` for a file that existed, and was wrong. */
  replaced?: true;
  /** On the last result of a job with `verify`: all its bytes have been read back, and are right. */
  verified?: { bytes: number; seconds: number };
  /** For a content that has a seed: the seed that gives this file. */
  seed?: string;
  /** The number of whole rows, without any header. It is absent if the file is cut at a byte. */
  rows?: number;
  /** The media type, such as `image/png`, where the content has one. */
  mime?: string;
  /**
   * A warning about something that was probably not meant. One about a whole set is on its last
   * file.
   */
  warning?: string;
}

export interface TempResult extends FillResult, AsyncDisposable {
  /** Removes the file and its folder. */
  remove(): Promise<void>;
}

export interface FillStream extends Readable {
  /** For a content that has a seed: the given seed, or the random one that was drawn. */
  readonly seed?: string;
  /** The total number of bytes that the stream gives, for example for `Content-Length`. */
  readonly size: number;
  /**
   * A warning about something that was probably not meant. With an input file, it is set only after
   * the stream has read that file.
   */
  readonly warning?: string;
  /** The media type, where the content has one. */
  readonly mime?: string;
}

export interface OpenContent extends Pick<FillStream, 'size' | 'seed' | 'mime' | 'warning'> {
  /**
   * Fills `buffer` with the bytes from `position` on. Returns how many it wrote, which is fewer at
   * the end, and 0 past it.
   */
  read(buffer: Uint8Array, position: number | bigint): number;
}

export interface Info {
  version: string;
  engine: EngineName;
  /** The path of the addon in use. */
  addon?: string;
  /**
   * `kernel` is the AES implementation in use, and `kernels` are all that this processor can run.
   */
  kernel?: string;
  kernels?: string[];
  /** The AES, CRC and text kernels that failed their self-test, and are therefore not used. */
  failedKernels?: string[];
  /** `reason` says why the Node engine is in use, and `remedy` how to get the native one. */
  reason?: string;
  remedy?: string;
}
