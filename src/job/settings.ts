// Chooses the buffer size, the number of threads and the other settings with which an engine runs a
// job. docs/internals/tuning.md has the reasons for these defaults.
import type { Settings } from '../engine/engine';
import { ALIGNMENT } from '../engine/node/handle';
import { cloneSourceLength } from '../plan/clone';
import type { Plan, Purpose } from '../plan/plan';
import type { Work } from '../preflight/preflight';
import { MOST_THREADS, memoryBound, usableCores } from '../system/limits';
import { pacingOf } from './pacing';

const MiB = 1 << 20;
const MOST_BUFFER_MEMORY = 1024 * MiB;
/** A job starts with at most this many threads for the processor's work. */
const MOST_FIRST_THREADS = 8;

/**
 * How many requests for one file are in flight at first. All writes of a repeated pattern share one
 * buffer, so more of them need no more memory.
 */
const FIRST_IN_FLIGHT = { read: 1, generated: 2, repeated: 4, onServer: 16 };
/** How many files are in progress at first, where each of them has to wait for the storage. */
const FIRST_FILES = { onDevice: 12, onServer: 32 };
/** The engine raises neither of the two above this, unless --threads does. */
const MOST_AT_ONCE = { local: 32, onServer: 64 };

const LEAST_DIRTY_LIMIT = 16 * MiB;
/** A job of files up to this size does not ask how much memory there is. */
const SMALL_FILE = MiB;

export interface JobSettings extends Settings {
  /** Whether large files run side by side too. On a spinning disk, that would make it seek. */
  groupsLargeFiles: boolean;
}

/** A number to start with, and the most that the engine may raise it to. */
type Depths = [first: number, most: number];

function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

/** Smaller files get smaller buffers, because touching a large buffer for the first time is slow. */
function defaultBufferSize({ totals, storage }: Work, isStream: boolean): number {
  // A client sends a server at most 1 MiB in a request, so larger buffers would only take memory.
  if (isStream || storage.isServer) return MiB;
  return clamp(2 ** Math.floor(Math.log2(totals.longest / 256)), MiB, 4 * MiB);
}

function bufferSizeFor(work: Work, isStream: boolean): number {
  const { bufferSize } = work.plan.tuning;
  if (!bufferSize) return defaultBufferSize(work, isStream);
  return Math.ceil(bufferSize / ALIGNMENT) * ALIGNMENT;
}

function dirtyLimitFor(length: number): number {
  return Math.max(LEAST_DIRTY_LIMIT, length <= SMALL_FILE ? 0 : memoryBound());
}

function defaultInFlight({ plan, storage }: Work, purpose: Purpose): Depths {
  if (storage.isServer) return [FIRST_IN_FLIGHT.onServer, MOST_AT_ONCE.onServer];
  if (purpose === 'check') return [FIRST_IN_FLIGHT.read, MOST_AT_ONCE.local];
  return [FIRST_IN_FLIGHT[plan.recipe.period ? 'repeated' : 'generated'], MOST_AT_ONCE.local];
}

/** With one thread more than there are cores, every core can generate while one thread writes. */
function defaultThreads({ totals }: Work): Depths {
  if (totals.longest <= SMALL_FILE) return [1, 1];
  const most = Math.min(usableCores() + 1, MOST_THREADS);
  return [Math.min(most, MOST_FIRST_THREADS), most];
}

function defaultFilesAtOnce({ storage, totals }: Work, waitsForDevice: boolean): Depths {
  const cores = usableCores();
  const isSmall = totals.longest <= SMALL_FILE;
  // For small files the limit is JavaScript, on one thread. Larger ones may need every core.
  const mostOf = (usual: number): number => (isSmall ? usual : Math.max(usual, cores));
  if (storage.isServer) return [FIRST_FILES.onServer, mostOf(MOST_AT_ONCE.onServer)];
  if (waitsForDevice) return [FIRST_FILES.onDevice, mostOf(MOST_AT_ONCE.local)];
  // Larger files may use direct I/O, where a thread spends about half of its time waiting.
  const first = Math.min(cores * (isSmall ? 1 : 2), MOST_FIRST_THREADS);
  return [first, mostOf(first)];
}

/** Reserving space takes no time, so with --rate even zeros are really written. */
export function allocationOf({ recipe, tuning }: Plan): Settings['allocation'] {
  return tuning.rate ? 'written' : (recipe.unwritten ?? 'written');
}

export function settingsFor(work: Work, purpose: Purpose): JobSettings {
  const { plan, range, totals, storage } = work;
  const { recipe, placement, tuning } = plan;
  const { io = 'auto', threads } = tuning;
  const count = range.end - range.first;
  const target = count > 0 ? work.targets.at(range.first) : undefined;
  const pacing = pacingOf(plan, target, bufferSizeFor(work, target?.isStream === true));
  const { bufferSize, rate } = pacing;
  const dirtyLimit = dirtyLimitFor(totals.longest);
  const waitsForDevice = purpose === 'check' ? io !== 'buffered' : placement.sync;
  const isSerial = count === 1 || rate > 0 || work.isSerial;

  // Each thread has a buffer. Unless the user asks for more, they share the limit of dirty pages.
  const mostBuffers = Math.floor(MOST_BUFFER_MEMORY / bufferSize);
  const usedBufferSize = clamp(totals.longest, ALIGNMENT, bufferSize);
  const mostByDefault = Math.max(MOST_FIRST_THREADS, Math.floor(dirtyLimit / usedBufferSize));
  const limited = (depth: number): number =>
    Math.min(threads ?? Math.min(depth, mostByDefault), mostBuffers);
  const [firstThreads, mostThreads] = defaultThreads(work).map(limited);
  const [inFlight, mostInFlight] = defaultInFlight(work, purpose).map(limited);
  const [filesAtOnce, mostFilesAtOnce] = isSerial
    ? [1, 1]
    : defaultFilesAtOnce(work, waitsForDevice).map(limited);

  return {
    allocation: allocationOf(plan),
    cloneSource: placement.clones ? cloneSourceLength(recipe.period ?? 1, totals.longest) : 0,
    jobBytes: totals.bytes,
    // Direct writes may reach a FUSE driver in any order.
    io: purpose === 'write' && storage.kind === 'bucket' ? 'buffered' : io,
    ...pacing,
    threads: firstThreads,
    mostThreads,
    inFlight,
    mostInFlight,
    filesAtOnce,
    mostFilesAtOnce,
    groupsLargeFiles: storage.isServer || threads !== undefined,
    onServer: storage.isServer,
    mayNeedOrder: storage.kind === 'bucket' || storage.kind === 'unknown',
    canRename: storage.canRename,
    hasAttributes: storage.hasAttributes,
    // If two threads share a new block of inodes, ext4 reads it from the disk instead of clearing it.
    createsInTurn: storage.isExt && !waitsForDevice && threads === undefined,
    dirtyLimit,
    sync: placement.sync,
    keepsGoing: false,
    // --no-space-check is for compressing file systems, and on btrfs reserving space turns
    // compression off.
    preallocation: placement.checksSpace ? 'hint' : 'never',
  };
}
