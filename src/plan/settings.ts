// docs/performance.md has the measurements behind these numbers.

import type { Recipe } from '../content/content';
import type { Settings } from '../engine/engine';
import { invalidOption } from '../errors';
import type { Options } from '../options/read';
import { builtin } from '../system/builtin';
import { availableMemory } from '../system/limits';
import { positiveSize } from './amount';
import { cloneSourceLength } from './clone';
import type { Layout } from './layout';

const MiB = 1 << 20;
const ALIGNMENT = 4096;
const LARGEST_BUFFER = 256 * MiB;
const MOST_BUFFER_MEMORY = 1024 * MiB;
const MOST_DEFAULT_THREADS = 8;
const FILES_AT_THE_DEVICE = 12;
/** A pattern's writes all point into one buffer, so more of them cost nothing. */
const WRITES_IN_FLIGHT = { generated: 2, repeated: 4 };
const WRITES_PER_SECOND_UNDER_RATE = 50;
/** A job below this needs no thread, and no look at the machine. */
const SMALL_JOB = MiB;

/** Settings that still lack the files, and whether they are streams. */
export type Tuning = (layout: Layout, isStream: boolean) => Settings;

function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

function cores(): number {
  return builtin('node:os').availableParallelism();
}

// Small files finish sooner without the cost of touching large buffers.
function defaultBufferSize(length: number, isStream: boolean): number {
  return isStream ? MiB : clamp(2 ** Math.floor(Math.log2(length / 256)), MiB, 4 * MiB);
}

// One thread more than cores keeps them all generating while a write waits for the device.
function defaultThreads(length: number, writesInFlight: number): number {
  return length <= SMALL_JOB ? 1 : clamp(cores() + 1, writesInFlight, MOST_DEFAULT_THREADS);
}

function defaultFilesAtOnce({ count, longest }: Layout, waitsForDevice: boolean): number {
  if (count === 1) return 1;
  if (waitsForDevice) return FILES_AT_THE_DEVICE;
  // Longer files may go past the cache, and then a thread waits for half of its time.
  return Math.min(cores() * (longest > SMALL_JOB ? 2 : 1), MOST_DEFAULT_THREADS);
}

function dirtyLimit(length: number): number {
  const memory = length <= SMALL_JOB ? 0 : availableMemory();
  return clamp(Math.floor(memory / 8), 16 * MiB, 512 * MiB);
}

export function tuningOf(options: Options, checking: boolean): (recipe: Recipe) => Tuning {
  const waitsForDevice = checking ? options.io !== 'buffered' : options.sync === true;
  const perSecond = options.rate?.toString().replace(/\/s(ec)?\s*$/i, '');
  const rate = perSecond === undefined ? 0 : positiveSize('rate', perSecond, options);
  const askedBuffer =
    options.bufferSize === undefined ? 0 : positiveSize('bufferSize', options.bufferSize, options);
  if (askedBuffer > LARGEST_BUFFER)
    throw invalidOption('--buffer-size is past the limit of 256 MiB.');

  return ({ unwritten, repeats }) =>
    (layout, isStream) => {
      const length = layout.longest;
      let bufferSize =
        Math.ceil(askedBuffer / ALIGNMENT) * ALIGNMENT || defaultBufferSize(length, isStream);
      if (rate > 0) {
        const step = Math.ceil(rate / WRITES_PER_SECOND_UNDER_RATE);
        bufferSize = Math.min(bufferSize, step < ALIGNMENT ? step : step - (step % ALIGNMENT));
      }
      const writesInFlight = WRITES_IN_FLIGHT[repeats ? 'repeated' : 'generated'];
      const affordable = (threads: number): number =>
        Math.min(options.threads ?? threads, Math.floor(MOST_BUFFER_MEMORY / bufferSize));
      return {
        // Reserving is instant, so only writing can follow a rate.
        allocation: (rate === 0 && unwritten) || 'written',
        cloneSource: options.clone
          ? cloneSourceLength(layout.piece(0).content.format.period ?? 1, length)
          : 0,
        jobBytes: layout.total,
        io: options.io ?? 'auto',
        bufferSize,
        threads: affordable(defaultThreads(length, writesInFlight)),
        filesAtOnce: rate === 0 ? affordable(defaultFilesAtOnce(layout, waitsForDevice)) : 1,
        writesInFlight,
        rate,
        dirtyLimit: dirtyLimit(length),
        sync: options.sync === true,
        // On btrfs, reserving turns off the compression that such a job counts on.
        preallocation: options.noSpaceCheck ? 'never' : 'hint',
      };
    };
}
