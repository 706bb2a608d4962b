// Refuses a repair that would write one file of a set through the name of another. Deduplication
// or a faulty restore can leave such links, and mending one name would then spoil the other.
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { FastfillError } from '../errors';
import type { FileList } from '../plan/files';
import type { Work } from '../preflight/preflight';
import { quote } from '../printable';
import { attempt, identityOf } from '../system/fs';
import type { TimeSlicer } from '../system/wait';

/** A link may lead to a file that is still missing, which has only its path. */
function fileKeyOf(path: string): string {
  return identityOf(path) ?? resolve(path);
}

/** `work` has the files that will be written, and `all` every file of the set. */
export async function refuseLinkedNames(
  work: Work,
  all: FileList,
  slicer: TimeSlicer,
): Promise<void> {
  const { files, range, targets } = work;
  if (!all.isSet) return;
  const isInPlace = work.plan.placement.access === 'inPlace';
  /** The names that write to a file which has another name too, by that file. */
  const links = new Map<string, string>();
  await slicer.forEach(range.first, range.end, (index) => {
    const { path, isStream } = targets.at(index);
    const isSymbolic = !isStream && path !== targets.plainPathOf(index);
    // A replacement in one step leaves the other hard links as they are.
    const isHard = isInPlace && attempt(() => statSync(path).nlink > 1);
    if (isSymbolic || isHard) links.set(fileKeyOf(path), files.names.nameOf(index));
  });
  await slicer.forEach(0, links.size > 0 ? all.names.count : 0, (index) => {
    const name = all.names.nameOf(index);
    const link = links.get(fileKeyOf(name)) ?? name;
    if (link === name) return;
    const message = `Cannot repair ${quote(link)}: it is the same file as ${quote(name)}, through a link.\nRemove it, and repair again.`;
    throw new FastfillError('ERR_UNSUPPORTED_TARGET', message, { path: link });
  });
}
