// Pieces of an earlier --split, which `cat` would join to the new ones.
import { existsSync } from 'node:fs';
import { MOST_FILES } from '../options/table';
import { namesOfSet } from '../plan/names';
import { quote } from '../printable';

export function leftoverWarnings(pattern: string, count: number): string[] {
  const names = [namesOfSet(pattern, count).nameOf(count)];
  // A run of another length had another number of digits.
  for (let other = 1; other <= MOST_FILES; other *= 10) {
    if (String(other).length !== String(count).length)
      names.push(namesOfSet(pattern, other).nameOf(0));
  }
  const left = names.find((name) => existsSync(name));
  if (left === undefined) return [];
  return [`${quote(left)} is left from an earlier run. Remove such pieces before you join these.`];
}
