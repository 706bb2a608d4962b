// How the engine is to move a job's bytes. docs/performance.md has the measurements behind this.
import type { Settings } from '../engine/engine';
import { cloneSourceLength } from '../plan/clone';
import type { Purpose, Tuning } from '../plan/plan';
import type { Work } from '../preflight/preflight';
import { builtin } from '../system/builtin';
import { availableMemory } from '../system/limits';

const MiB = 1 << 20;
const ALIGNMENT = 4096;
const MOST_BUFFER_MEMORY = 1024 * MiB;
const MOST_DEFAULT_THREADS = 8;
const FILES_AT_THE_DEVICE = 12;
/** A pattern's writes all point into one buffer, so more of them cost nothing. */
const WRITES_IN_FLIGHT = { generated: 2, repeated: 4 };
const WRITES_PER_SECOND_UNDER_RATE = 50;
/** Of the free memory, or of what a container has left. */
const DIRTY_FRACTION = 1 / 8;
const LEAST_DIRTY_LIMIT = 16 * MiB;
/** A job below this needs no thread, and no look at the machine. */
const SMALL_JOB = MiB;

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

function defaultFilesAtOnce(count: number, longest: number, waitsForDevice: boolean): number {
  if (count === 1) return 1;
  if (waitsForDevice) return FILES_AT_THE_DEVICE;
  // Longer files may go past the cache, and then a thread waits for half of its time.
  return Math.min(cores() * (longest > SMALL_JOB ? 2 : 1), MOST_DEFAULT_THREADS);
}

function dirtyLimit(length: number): number {
  const memory = length <= SMALL_JOB ? 0 : availableMemory();
  return Math.max(LEAST_DIRTY_LIMIT, Math.floor(memory * DIRTY_FRACTION));
}

function bufferSizeFor({ bufferSize, rate }: Tuning, length: number, isStream: boolean): number {
  const wanted = bufferSize
    ? Math.ceil(bufferSize / ALIGNMENT) * ALIGNMENT
    : defaultBufferSize(length, isStream);
  if (!rate) return wanted;
  const step = Math.ceil(rate / WRITES_PER_SECOND_UNDER_RATE);
  return Math.min(wanted, step < ALIGNMENT ? step : step - (step % ALIGNMENT));
}

export function settingsFor(work: Work, purpose: Purpose): Settings {
  const { plan, range, totals } = work;
  const { recipe, placement, tuning } = plan;
  const { io = 'auto', rate = 0 } = tuning;
  const count = range.end - range.first;
  const isStream = count > 0 && work.targets.at(range.first).isStream;
  const bufferSize = bufferSizeFor(tuning, totals.longest, isStream);
  const affordableThreads = Math.floor(MOST_BUFFER_MEMORY / bufferSize);
  const writesInFlight = WRITES_IN_FLIGHT[recipe.period ? 'repeated' : 'generated'];
  const threads = tuning.threads ?? defaultThreads(totals.longest, writesInFlight);
  const waitsForDevice = purpose === 'check' ? io !== 'buffered' : placement.sync;
  const filesAtOnce = tuning.threads ?? defaultFilesAtOnce(count, totals.longest, waitsForDevice);
  return {
    // Reserving is instant, so only writing can follow a rate.
    allocation: rate > 0 ? 'written' : (recipe.unwritten ?? 'written'),
    cloneSource: placement.clones ? cloneSourceLength(recipe.period ?? 1, totals.longest) : 0,
    jobBytes: totals.bytes,
    io,
    bufferSize,
    threads: Math.min(threads, affordableThreads),
    filesAtOnce: rate > 0 || work.isSerial ? 1 : Math.min(filesAtOnce, affordableThreads),
    writesInFlight,
    rate,
    dirtyLimit: dirtyLimit(totals.longest),
    sync: placement.sync,
    keepsGoing: false,
    // On btrfs, reserving turns off the compression that such a job counts on.
    preallocation: placement.checksSpace ? 'hint' : 'never',
  };
}
