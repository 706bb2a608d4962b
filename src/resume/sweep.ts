// Removes the temporary files and folders that ended jobs have left among a job's files. On a full
// volume, they take the very space that the missing files need.
import { existsSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { type FileList, type IndexRange, rangesByFolder } from '../plan/files';
import type { Plan } from '../plan/plan';
import { liesInside } from '../preflight/confinement';
import { quoteSome } from '../printable';
import { attempt } from '../system/fs';
import { listNames } from '../system/listing';
import { absolutePath, shownPath, within } from '../system/paths';
import { describeStorage } from '../system/storage';
import { stateOfOwner } from '../system/temporary-names';
import { describeVolume } from '../system/volume';
import type { TimeSlicer } from '../system/wait';

/** Reading the clock takes longer than reading an entry, so it is done only now and then. */
const ENTRIES_BETWEEN_PAUSES = 1024;

async function temporaryNamesIn(folder: string, slicer: TimeSlicer): Promise<string[]> {
  const names: string[] = [];
  let count = 0;
  for (const name of listNames(folder)) {
    if (name.endsWith('.partial')) names.push(name);
    if (++count % ENTRIES_BETWEEN_PAUSES === 0 && slicer.isDue) await slicer.pause();
  }
  return names;
}

/** Resolves to the paths that stay, except those of jobs that are known to be running. */
async function sweepFolder(folder: string, slicer: TimeSlicer): Promise<string[]> {
  const names = await temporaryNamesIn(folder, slicer);
  if (names.length === 0) return [];
  const { isOwnVolume } = describeStorage(folder, await describeVolume(folder));
  const staying: string[] = [];
  for (const name of names) {
    if (slicer.isDue) await slicer.pause();
    const path = within(folder, name);
    const state = stateOfOwner(name, isOwnVolume);
    if (state === 'ended') attempt(() => rmSync(path, { recursive: true, force: true }));
    if (state === 'unknown' || (state === 'ended' && existsSync(path))) staying.push(path);
  }
  return staying;
}

/**
 * Yields the folders that may hold a job's temporary names: those of its files, and for a job that
 * makes folders, their parents. A new folder is filled beside its final name.
 */
function* foldersOf(files: FileList, range: IndexRange, makesFolders: boolean): Generator<string> {
  let lastParent: string | undefined;
  let parentExists = true;
  for (const { first } of rangesByFolder(files.names, range)) {
    const folder = dirname(absolutePath(files.names.nameOf(first)));
    const parent = dirname(folder);
    const isTree = makesFolders && files.names.folderEnd(0) < files.names.count;
    if (isTree && parent !== lastParent) {
      lastParent = parent;
      parentExists = existsSync(parent);
      if (parentExists) yield parent;
    }
    if (parentExists) yield folder;
  }
}

/** Resolves to a note that names what could not be removed safely, if there is any such thing. */
export async function sweep(
  files: FileList,
  range: IndexRange,
  { placement, siblings }: Plan,
  slicer: TimeSlicer,
): Promise<string | undefined> {
  const { root, makesFolders } = placement;
  const staying = new Set<string>();
  for (const folder of foldersOf(files, range, makesFolders)) {
    if (slicer.isDue) await slicer.pause();
    if (siblings?.swept.has(folder)) continue;
    siblings?.swept.add(folder);
    if (root !== undefined && !liesInside(folder, root)) continue;
    for (const path of await sweepFolder(folder, slicer)) staying.add(shownPath(path));
  }
  if (staying.size === 0) return undefined;
  return `Another run has left the temporary ${quoteSome([...staying])}. That run may still be going on, on another machine or in another container. Once it has ended, delete what it has left.`;
}
