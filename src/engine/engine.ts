// What both engines are asked and what they answer. native/pipeline/request.h mirrors it.
import type { Content, Renderer } from '../content/content';
import type { Key } from '../content/key-stream';
import type { SystemFailure } from '../system/failure';
import type { Allocation, EngineName, Io } from '../types';

/**
 * - `atomic`: a new file that takes its name when complete, and vanishes otherwise
 * - `inPlace`: a file emptied and then written under its final name
 * - `part`: a file that others write too, and that is never shortened
 */
export type Access = 'atomic' | 'inPlace' | 'part' | 'read' | 'writeStream' | 'readStream';

/** One range of the content, to or from one place. */
export interface Task {
  access: Access;
  /** Absolute. */
  path: string;
  /** Set for a stream that the process has open already. */
  descriptor?: number;
  replace: boolean;
  content: Content;
  key: Key;
  /** The range of the content, and where it lies in the file. */
  start: number;
  length: number;
  position: number;
}

export interface Settings {
  allocation: Exclude<Allocation, 'cloned'>;
  /** If not 0, this much of a pattern is written, and reflinked for the rest where that is possible. */
  cloneSource: number;
  /** Of all its files, in all its requests. */
  jobBytes: number;
  io: 'auto' | 'direct' | 'buffered';
  bufferSize: number;
  threads: number;
  writesInFlight: number;
  /** How many small files may be under way at once. */
  filesAtOnce: number;
  /** Bytes a second; 0 sets no limit. */
  rate: number;
  /** The most bytes that may wait in the page cache for the device. */
  dirtyLimit: number;
  sync: boolean;
  /** For a check: a fault ends only its own task, and an error counts as a difference. */
  keepsGoing: boolean;
  /** Reserving before writing is `required` where its failure is an answer that the job needs. */
  preallocation: 'hint' | 'required' | 'never';
}

export interface Request {
  tasks: Task[];
  settings: Settings;
  /** Wait for `release` before the last file takes its name. */
  holdLast: boolean;
}

/** What a replacement could not take over from the old file, as flags. `unseen` is whatever
 * access list and attributes it had, on a system where they cannot be read. */
export const LOSSES = { owner: 1, group: 2, mode: 4, acl: 8, attributes: 16, unseen: 32 } as const;

/** So many right bytes in a row end a run of wrong ones, in a fault and in a report's range alike. */
export const GAP = 512;

/** Bytes that a check read wrong, did not find, or could not read. `offset` counts from the task's start. */
export interface ReadFault {
  offset: number;
  length: number;
  /** Set if the system gave an error. The range is then that of the whole call. */
  error?: SystemFailure;
}

export interface Outcome {
  lost?: number;
  io: Io;
  allocation: Allocation;
  seconds: number;
  /** From a check: the first byte of the task that is wrong or missing, or surplus in a stream. */
  difference?: number;
  /** From a check: the length of the file, or of a stream whose end was reached. */
  fileLength?: number;
  /** From a check that `keepsGoing`: the faults that it saw before it stopped, in any order. */
  faults?: ReadFault[];
}

export interface Report {
  /** Tasks run as if in order, up to the first failure or difference. */
  outcomes: Outcome[];
  /**
   * The code is ECANCELED after `cancel`. `task` is the index of the one that failed, which has an
   * outcome too if it failed only after taking its name. `opened` says whether it had opened its file.
   */
  failure?: SystemFailure & { task: number; opened: boolean };
}

export interface Job {
  bytes(): number;
  release(): void;
  cancel(): void;
  /** Cancels and cleans up before it returns, for a process that is exiting. */
  stop(): void;
  report: Promise<Report>;
}

export interface Engine {
  name: EngineName;
  /** `onHeld` is called, never at once, when the job waits for `release`. */
  start(request: Request, onHeld: () => void): Job;
  createRenderer(content: Content, key: Key): Renderer;
  /** The bytes of a file that a reflink or snapshot holds too, if that can be known. */
  reflinkedBytes(path: string): Promise<number | undefined>;
  /** Whether reflinks are sure to work in this folder. */
  canClone?(folder: string): boolean;
  /** Removes empty folders when a worker is terminated, where no JavaScript can run. */
  teardown?: {
    addFolder(owner: number, folder: string): void;
    forget(owner: number): void;
  };
  /** For a volume that is too large for Node's count. */
  freeBytes?(folder: string): number | undefined;
}
