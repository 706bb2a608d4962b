// What both engines are asked and what they answer. native/request.h mirrors it.
import type { Content, Renderer } from '../content/format';
import type { SystemFailure } from '../system/failure';
import type { Allocation, EngineName, Io } from '../types';

/**
 * - `atomic`: a new file that takes its name when complete, and vanishes otherwise
 * - `inPlace`: a file emptied and then written under its final name
 * - `shared`: a file that others write too, and that is never shortened
 */
export type Access = 'atomic' | 'inPlace' | 'shared' | 'read' | 'writeStream' | 'readStream';

/** One range of the content, to or from one place. */
export interface Task {
  access: Access;
  /** Absolute. Empty for standard input or output. */
  path: string;
  /** Beside `path`: the name of an `atomic` file until it is complete, where it needs one. */
  draftPath: string;
  replace: boolean;
  key: Uint8Array;
  /** The range of the content, and where it lies in the file. */
  start: number;
  length: number;
  position: number;
}

export interface Settings {
  allocation: Allocation;
  io: 'auto' | 'direct' | 'buffered';
  bufferSize: number;
  threads: number;
  writesInFlight: number;
  /** Bytes a second; 0 sets no limit. */
  rate: number;
  /** The most bytes that may wait in the page cache for the device. */
  dirtyLimit: number;
  sync: boolean;
}

export interface Request {
  content: Content;
  tasks: Task[];
  settings: Settings;
  /** Wait for `release` before the last file takes its name. */
  holdLast: boolean;
}

export interface Outcome {
  io: Io;
  allocation: Allocation;
  seconds: number;
  /** From a check: the first byte of the task that is wrong or missing, or surplus in a stream. */
  difference?: number;
  /** From a check: the length of the file, or of a stream whose end was reached. */
  fileLength?: number;
}

export interface Report {
  /** Tasks run in order, up to the first failure or difference. */
  outcomes: Outcome[];
  /** The code is ECANCELED after `cancel`. `opened` says whether the task had opened its file. */
  failure?: SystemFailure & { opened: boolean };
}

export interface Job {
  bytes(): number;
  held(): boolean;
  release(): void;
  cancel(): void;
  /** Cancels and cleans up before it returns, for a process that is exiting. */
  stop(): void;
  /** Undefined while the job runs. */
  report(): Report | undefined;
}

export interface Engine {
  name: EngineName;
  start(request: Request): Job;
  createRenderer(content: Content, key: Uint8Array): Renderer;
}
