// Finds the folder that a file goes into, or its nearest parent if it has yet to be created.

import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { FastfillError } from '../errors';
import { correctedBy, enable, msg, type Text } from '../messages';
import { quote } from '../printable';
import { explainingNow, systemError } from '../system/failure';
import { entryAt } from '../system/fs';
import { isAddress } from '../system/paths';

export interface ExistingFolder {
  /** The nearest folder that exists, and the device that it is on. */
  folder: string;
  device: number;
  /** The folders that have to be created below it, with each parent before its children. */
  missing: string[];
}

const MAKE_FOLDER = correctedBy({ parents: true }, msg`Pass ${enable('parents')} to create it.`);

function missingFolder(name: string, remedy: Text): FastfillError {
  const message = msg`Cannot write ${quote(name)}: its folder does not exist (ENOENT).\n${remedy}`;
  return new FastfillError('ENOENT', message, { syscall: 'open', path: name });
}

/** `file` is an absolute path. `name` is the path as it was typed, for error messages. */
export function nearestExistingFolder(
  file: string,
  name: string,
  makesFolders: boolean,
): ExistingFolder {
  const missing: string[] = [];
  for (let folder = dirname(file); ; folder = dirname(folder)) {
    const found = explainingNow(name, 'write', () => entryAt(folder, statSync));
    if (found && (makesFolders || missing.length === 0))
      return { folder, device: found.dev, missing };
    if (found && isAddress(name))
      throw systemError({ code: 'ENOENT', syscall: 'open' }, name, 'write');
    if (found) throw missingFolder(name, MAKE_FOLDER);
    if (folder === dirname(folder))
      throw missingFolder(name, 'Check the drive or the network path.');
    missing.unshift(folder);
  }
}
