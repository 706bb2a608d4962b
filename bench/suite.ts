import { join } from 'node:path';

/** The benchmark runs from bundles in build-bench/. */
export const ROOT: string = join(__dirname, '..');

/** Writes `bytes` to a file. */
export interface Contender {
  bytes: number;
  command(file: string): string[];
  /** The programs of peer-programs.ts that it runs. It is skipped if one is missing. */
  needs?: string[];
  env?: Record<string, string>;
  /** The flags with which `fastfill --check` must accept the output. */
  content?: string[];
  /** For a set: a command that must accept the folder. */
  verify?(file: string): string[];
  /** What is checked of the output otherwise. The default is its exact length. */
  leaves?: 'nothing' | 'any length';
  /** The bytes that count for the rate, if the job leaves more than it writes. */
  written?: number;
  /** Makes the file that this contender reads. */
  input?: Contender;
  /** The command prints the seconds that count, or the share for which its event loop was busy. */
  prints?: 'seconds' | 'busy share';
}

export interface Suite {
  title: string;
  contenders: Record<string, Contender>;
  /** Each subject is set against the best of its rivals. */
  comparisons: Array<[subject: string, ...rivals: string[]]>;
  /** For jobs of milliseconds, which are repeated, and compared by time and not by rate. */
  isBrief?: boolean;
  /** A type of file system to make anew for each run. Its default size has room for 2 GB. */
  volume?: string;
  volumeMiB?: number;
  /**
   * If set, each run gets a new model of a network file system, where a call takes this long. With
   * `volume`, the volume's image lies on that model, which makes a model of a slow disk.
   */
  delayMs?: number;
}
