// An engine writes and reads the bytes. There are two with the same behaviour: native/ calls the
// C++ addon, and node/ uses only Node's own modules. select.ts chooses between them.
//
// This file is their interface. A Request holds one Task for each file, such as "write bytes 0 to
// 999 of this content to /data/f1", and the Report holds one Outcome for each completed task.
// native/pipeline/request.h declares the same types in C++.
import type { Content } from '../content/content';
import type { Key } from '../content/key-stream';
import type { SystemFailure } from '../system/failure';
import type { Space } from '../system/volume';
import type { Allocation, EngineName, Io } from '../types';

/**
 * How a task opens its file. There are three ways to write a regular file:
 * - `atomic` creates a temporary file, which gets its name when complete, and is removed otherwise.
 * - `inPlace` truncates the file under its final name, and writes into it.
 * - `part` writes a slice of a file that other processes write too, and never truncates it.
 */
export type Access = 'atomic' | 'inPlace' | 'part' | 'read' | 'writeStream' | 'readStream';

/**
 * The work for one file or stream: write a range of a content to it, or compare it with that range.
 */
export interface Task {
  access: Access;
  /** The absolute path. */
  path: string;
  /** Set for a stream that the process already has open, such as standard output. */
  descriptor?: number;
  replace: boolean;
  content: Content;
  key: Key;
  /** `start` and `length` give the range of the content. `position` is its offset in the file. */
  start: number;
  length: number;
  position: number;
}

export interface Settings {
  allocation: Exclude<Allocation, 'cloned'>;
  /**
   * For --clone: write this many bytes, and reflink them for the rest of the file. 0 turns it off.
   */
  cloneSource: number;
  /** The total size of the job, over all of its requests. */
  jobBytes: number;
  io: 'auto' | 'direct' | 'buffered';
  bufferSize: number;
  /**
   * The threads that generate or compare the content of one file. The engine raises that, up to
   * `mostThreads`, if the storage has to wait for them.
   */
  threads: number;
  mostThreads: number;
  /**
   * How many direct writes or reads of one file run at once. The engine raises that, up to
   * `mostInFlight`, if the storage turns out to be faster with more.
   */
  inFlight: number;
  mostInFlight: number;
  /** How many groups run at once. The engine may raise that in the same way. */
  filesAtOnce: number;
  mostFilesAtOnce: number;
  /** Whether the files are on a network file system, where every call takes a round trip. */
  onServer: boolean;
  /**
   * Whether the storage may take a file's writes only in order, through one descriptor, and none
   * after a flush. A mount of object storage does.
   */
  mayNeedOrder: boolean;
  /** If false, an `atomic` task writes a new file under its final name, and never replaces one. */
  canRename: boolean;
  /** If false, a replacement has only an owner and a mode to take over. */
  hasAttributes: boolean;
  /** Whether only one thread at a time should create files. */
  createsInTurn: boolean;
  /** The limit for each second, or 0 for no limit. It counts bytes, unless `stepLines` is set. */
  rate: number;
  /** If not 0, each write holds whole lines: as many as fit into this many bytes, or else one. */
  stepBytes: number;
  /** If not 0, `rate` counts lines, and a write holds at most this many. */
  stepLines: number;
  /** The most bytes that may wait in the page cache without having been written to the device. */
  dirtyLimit: number;
  sync: boolean;
  /** For a check: go on to the next file after a fault, and count a read error as a difference. */
  keepsGoing: boolean;
  /**
   * Whether to reserve a file's space before writing it. A failure to reserve is ignored with
   * `hint`, and ends the task with `required`.
   */
  preallocation: 'hint' | 'required' | 'never';
}

/** Consecutive tasks that one thread runs, while other threads run other groups. */
export interface Group {
  first: number;
  /** The index after the group's last task. */
  end: number;
  /**
   * Set if the group's folder does not exist yet. The engine then fills a temporary folder, and
   * renames that.
   */
  isNewFolder: boolean;
}

export interface Request {
  tasks: Task[];
  /** The groups, in order. A task that is in none runs alone. */
  groups: Group[];
  settings: Settings;
  /** For `atomic` tasks: the start of their temporary names, to which each adds its index. */
  temporaryStem?: string;
  /** If set, the temporary files are in this folder, and not beside their final names. */
  temporaryFolder?: string;
  /** If set, the job waits for `release` before it gives the last file its name. */
  holdLast: boolean;
}

/**
 * Bit flags for what a new file could not take over from the file that it replaces. `unseen` means
 * that this system offers no way to read the old file's access list and attributes.
 */
export const LOSSES = { owner: 1, group: 2, mode: 4, acl: 8, attributes: 16, unseen: 32 } as const;

/** A damaged range ends where this many right bytes follow one another. */
export const GAP = 512;

/** Bytes that a check found wrong, missing or unreadable. `offset` counts from the task's start. */
export interface ReadFault {
  offset: number;
  length: number;
  /** Set if the read failed. The range is then all that the failed call asked for. */
  error?: SystemFailure;
}

export interface Outcome {
  lost?: number;
  io: Io;
  allocation: Allocation;
  seconds: number;
  /** For a check: the offset of the first byte that is wrong or missing, or extra in a stream. */
  difference?: number;
  /** For a check: the length of the file, or of the stream if it was read to its end. */
  fileLength?: number;
  /** For a check with `keepsGoing`: the faults that it saw in this file, in any order. */
  faults?: ReadFault[];
}

export interface TaskFailure extends SystemFailure {
  /** The task's index. It has an outcome too if it failed only after its file got its name. */
  task: number;
  /** Whether the task had opened its file. */
  opened: boolean;
}

export interface Report {
  /** One outcome for each task, in order, up to the first failure or difference. */
  outcomes: Outcome[];
  /** Why the request ended early. After `cancel`, the code is ECANCELED. */
  failure?: TaskFailure;
  /**
   * The paths of what stays although it has no outcome: temporary files that could not be removed,
   * and files that were begun in place.
   */
  leftovers: string[];
}

export interface Job {
  bytes(): number;
  /** How many tasks have been closed. After a cancellation, that shows the clean-up's progress. */
  closedTasks(): number;
  release(): void;
  cancel(): void;
  /** Cancels the job and cleans up synchronously, for a process that is exiting. */
  stop(): void;
  report: Promise<Report>;
}

/** Fills the first `length` bytes of `out`, or all of it, with the content from `offset` on. */
export type PartialRenderer = (offset: number, out: Uint8Array, length?: number) => void;

/** Renders on other threads. It keeps the process alive only while it renders. */
export interface BackgroundRenderer {
  /** How many threads can render at once. */
  threads: number;
  render(offset: number, out: Uint8Array): Promise<void>;
  close(): void;
}

export interface Engine {
  name: EngineName;
  /**
   * Starts a request. With `holdLast`, `onHeld` is called later, when the job waits for `release`.
   */
  start(request: Request, onHeld: () => void): Job;
  createRenderer(content: Content, key: Key): PartialRenderer;
  /** Returns nothing if other threads would not repay their cost for this many bytes. */
  createBackgroundRenderer(
    content: Content,
    key: Key,
    length: number,
  ): BackgroundRenderer | undefined;
  /** Prepares a large new buffer, so that it is quicker to fill. */
  preferHugePages?(buffer: Uint8Array): void;
  /**
   * Returns how many of a file's bytes are shared with a reflink or snapshot, if that can be known.
   */
  reflinkedBytes(path: string): Promise<number | undefined>;
  /** Whether reflinks are certain to work in this folder. */
  canClone?(folder: string): boolean;
  /**
   * Registers folders to be removed, if empty, when a worker thread is terminated. No JavaScript
   * can run at that point, so only the native engine has this.
   */
  teardown?: {
    addFolder(owner: number, folder: string): void;
    forget(owner: number): void;
  };
  /** Returns the space of a volume that is too large for Node's statfs to report. */
  measureVolume?(folder: string): Space | undefined;
}
