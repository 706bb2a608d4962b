// docs/performance.md has the measurements behind these numbers.

import type { Recipe } from '../content/content';
import type { Settings } from '../engine/engine';
import { invalidOption } from '../errors';
import type { Options } from '../options/read';
import { builtin } from '../system/builtin';
import { availableMemory } from '../system/limits';
import { positiveSize } from './amount';
import type { Lengths } from './layout';

const MiB = 1 << 20;
const ALIGNMENT = 4096;
const LARGEST_BUFFER = 256 * MiB;
const MOST_BUFFER_MEMORY = 1024 * MiB;
const MOST_DEFAULT_THREADS = 8;
const WRITES_IN_FLIGHT = 2;
const WRITES_PER_SECOND_UNDER_RATE = 50;
/** A job below this needs no thread, and no look at the machine. */
const SMALL_JOB = MiB;

/** Settings that still lack the lengths of the files, and whether they are streams. */
export type Tuning = (lengths: Lengths, isStream: boolean) => Settings;

function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

// Small files finish sooner without the cost of touching large buffers.
function defaultBufferSize(length: number, isStream: boolean): number {
  return isStream ? MiB : clamp(2 ** Math.floor(Math.log2(length / 256)), MiB, 4 * MiB);
}

// One thread more than cores keeps them all generating while a write waits for the device.
function defaultThreads({ count, total }: Lengths): number {
  if (count === 1 && total <= SMALL_JOB) return 1;
  return Math.min(builtin('node:os').availableParallelism() + 1, MOST_DEFAULT_THREADS);
}

function dirtyLimit(length: number): number {
  const memory = length <= SMALL_JOB ? 0 : availableMemory();
  return clamp(Math.floor(memory / 8), 16 * MiB, 512 * MiB);
}

export function tuningOf(options: Options): (recipe: Recipe) => Tuning {
  const perSecond = options.rate?.toString().replace(/\/s(ec)?\s*$/i, '');
  const rate = perSecond === undefined ? 0 : positiveSize('rate', perSecond, options);
  const askedBuffer =
    options.bufferSize === undefined ? 0 : positiveSize('bufferSize', options.bufferSize, options);
  if (askedBuffer > LARGEST_BUFFER)
    throw invalidOption('--buffer-size is past the limit of 256 MiB.');

  return ({ unwritten }) =>
    (lengths, isStream) => {
      const length = lengths.longest;
      let bufferSize =
        Math.ceil(askedBuffer / ALIGNMENT) * ALIGNMENT || defaultBufferSize(length, isStream);
      if (rate > 0) {
        const step = Math.ceil(rate / WRITES_PER_SECOND_UNDER_RATE);
        bufferSize = Math.min(bufferSize, step < ALIGNMENT ? step : step - (step % ALIGNMENT));
      }
      const threads = Math.min(
        options.threads ?? defaultThreads(lengths),
        Math.floor(MOST_BUFFER_MEMORY / bufferSize),
      );
      return {
        // Reserving is instant, so only writing can follow a rate.
        allocation: (rate === 0 && unwritten) || 'written',
        io: options.io ?? 'auto',
        bufferSize,
        threads,
        filesAtOnce: rate === 0 ? threads : 1,
        filesAreNew: false,
        writesInFlight: WRITES_IN_FLIGHT,
        rate,
        dirtyLimit: dirtyLimit(length),
        sync: options.sync === true,
        // On btrfs, reserving turns off the compression that such a job counts on.
        preallocation: options.noSpaceCheck ? 'never' : 'hint',
      };
    };
}
