// Identifies the input files of a job, such as that of --line-file, by their SHA-256.
import { readSource, sourceName } from '../content/source';
import { FastfillError, invalidOption } from '../errors';
import { FILE_OPTIONS } from '../options/read';
import { builtin } from '../system/builtin';
import { isOpenStream } from '../system/descriptors';
import { explaining } from '../system/failure';
import { stat } from '../system/fs';

/** Returns the options with `convert` applied to the path of each input file. */
export function mapInputs(
  options: Record<string, unknown>,
  convert: (path: string) => string,
): Record<string, unknown> {
  const entries = Object.entries(options).map(([name, value]) => {
    const { mapPaths } = FILE_OPTIONS[name];
    return [name, mapPaths ? mapPaths(value, convert) : value];
  });
  return Object.fromEntries(entries);
}

/** Rejects anything but a regular file, since a pipe or a device gives other bytes the next time. */
export async function hashOfInput(path: string, signal?: AbortSignal): Promise<string> {
  const isStream = isOpenStream(path);
  if (isStream || !(await explaining(path, 'input', () => stat(path))).isFile()) {
    throw invalidOption(
      `${sourceName(path)} cannot be an input of a job file, because it is not a regular file.`,
      'Put the input into a file, and name that.',
    );
  }
  return builtin('node:crypto').hash('sha256', await readSource(path, signal));
}

export function inputChanged(path: string): FastfillError {
  const cause = `${sourceName(path)} has changed since the job was saved, so the job would give other bytes.`;
  const remedy = 'Restore that file, or remove its "sha256" from the job to accept the change.';
  return new FastfillError('ERR_INPUT_CHANGED', `${cause}\n${remedy}`, { path, badInput: true });
}
