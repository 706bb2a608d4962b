// Lists a folder entry by entry, while other jobs may create and remove things in it.
import { type Dir, type Dirent, existsSync, readdirSync, statSync } from 'node:fs';
import { builtin } from './builtin';
import { attempt, errorFields } from './fs';
import { deviceOf, isBlockDevice } from './storage';

const ENTRIES_AT_ONCE = 1024;
const SMALL_FOLDER_BYTES = 1 << 20;

function* entriesOf(listing: Dir, mayLoseEntry: boolean): Generator<Dirent> {
  try {
    for (;;) {
      let entry: Dirent | null;
      try {
        entry = listing.readSync();
      } catch (error) {
        if (!existsSync(listing.path)) return;
        if (mayLoseEntry && errorFields(error).syscall === 'lstat') continue;
        throw error;
      }
      if (!entry) return;
      yield entry;
    }
  } finally {
    listing.closeSync();
  }
}

/**
 * Returns a folder's entries, or undefined if it cannot be opened. The caller must go through them,
 * or leave the loop, for the folder to be closed.
 */
export function listFolder(path: string): Generator<Dirent> | undefined {
  // Many mounts list no file types, so Node calls lstat for each entry. If one has gone by then,
  // Node throws, and drops all others that it has read with it. So there they are read singly.
  const isSingly = process.platform === 'linux' && !isBlockDevice(deviceOf(path));
  const bufferSize = isSingly ? 1 : ENTRIES_AT_ONCE;
  // Importing opendirSync by name would load one more of Node's modules at each start.
  const listing = attempt(() => builtin('node:fs').opendirSync(path, { bufferSize }));
  return listing && entriesOf(listing, isSingly);
}

/** Yields the names in a folder. A small local one is read at once, which takes half the time. */
export function* listNames(path: string): Generator<string> {
  const folder = attempt(() => statSync(path, { bigint: true }));
  if (!folder) return;
  if (isBlockDevice(folder.dev) && folder.size <= SMALL_FOLDER_BYTES) {
    yield* attempt(() => readdirSync(path)) ?? [];
  } else {
    for (const { name } of listFolder(path) ?? []) yield name;
  }
}
