// Who a job runs for, and how they hear from it.

import type { Verdict } from '../check/tally';
import type { Audience } from '../messages';
import type { Options } from '../options/read';
import { type LoopListener, now, TimeSlicer } from '../system/wait';

export const PROGRESS_SECONDS = 0.1;

export interface Caller extends Pick<Options, 'signal' | 'onProgress'> {
  audience: Audience;
  /** While the files of a large set are looked at, before the first byte. */
  onPlanning?: LoopListener;
  /** Gets each warning as soon as it is known, and perhaps again with its result. */
  onWarning?: (warning: string) => Promise<void>;
  /** When the writing has ended and the check of `verify` starts, and when that has its verdict. */
  onVerifying?: () => void;
  onVerified?: (verdict: Verdict) => Promise<void>;
  /** How far the job may run ahead of whoever takes its results. */
  mostFilesAhead?: number;
}

export function libraryCaller({ signal, onProgress }: Options): Caller {
  return { audience: 'library', signal, onProgress };
}

/** For planning, which shows signs of life if it takes long. `total` is as far as it is known. */
export function planningSlicer(caller: Caller, total: number): TimeSlicer {
  let lastCall = now();
  return new TimeSlicer(caller.signal, (done, count) => {
    if (now() - lastCall < PROGRESS_SECONDS) return;
    lastCall = now();
    if (caller.onPlanning) caller.onPlanning(done, count);
    else caller.onProgress?.({ bytes: 0, total });
  });
}
