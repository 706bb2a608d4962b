// The callbacks through which a job reports to whoever started it: the command or the library.
import type { Audience, Text } from '../messages';
import type { Options } from '../options/read';
import { type LoopListener, now, TimeSlicer } from '../system/wait';

export const PROGRESS_SECONDS = 0.1;

/** The options to change in an interrupted job, so that it can go on. `undefined` removes one. */
export type Changes = Pick<Options, 'resume' | 'repair' | 'force' | 'inPlace' | 'seed'> & {
  size?: number;
};

/**
 * A doubt is about the options or an input file, and comes before the first write. A remark is about
 * anything else, and may come at any time.
 */
export type WarningKind = 'doubt' | 'remark';

export interface Caller extends Pick<Options, 'signal' | 'onProgress'> {
  audience: Audience;
  /** Called while the files of a large set are inspected, before the first byte is written. */
  onPlanning?: LoopListener;
  /** Called with each warning as soon as it is known. The same warning may come a second time. */
  onWarning?: (warning: Text, kind: WarningKind) => Promise<void>;
  /** Called whenever the clean-up of a cancelled job has made progress. */
  onCleaningUp?: () => void;
  /** Words the advice for an interrupted job. The command gives a whole command line. */
  wordGoingOn?: (changes: Changes) => string;
  /** The most files that the job may make before the caller has taken their results. */
  mostFilesAhead?: number;
  /** For a job of one file: the folder in which it is written until it is complete. */
  temporaryFolder?: string;
}

export function libraryCaller({ signal, onProgress }: Options): Caller {
  return { audience: 'library', signal, onProgress };
}

/**
 * Returns a time slicer that reports progress if planning takes long. `total` is the job's size in
 * bytes, or a lower bound of it.
 */
export function planningSlicer(caller: Caller, total: number): TimeSlicer {
  let lastCall = now();
  return new TimeSlicer(caller.signal, (done, count) => {
    if (now() - lastCall < PROGRESS_SECONDS) return;
    lastCall = now();
    if (caller.onPlanning) caller.onPlanning(done, count);
    else caller.onProgress?.({ bytes: 0, total });
  });
}
