// Pieces of an earlier --split, which `cat` would join to the new ones.
import { existsSync } from 'node:fs';
import { MOST_FILES } from '../options/table';
import type { Layout } from '../plan/layout';
import { namingOf } from '../plan/names';
import { quote } from '../printable';

export function leftoverWarnings({ template, count }: Layout): string[] {
  const naming = namingOf(template, '--split');
  const names = [naming(count).nameOf(count)];
  // A run of another length had another number of digits.
  for (let other = 1; other <= MOST_FILES; other *= 10) {
    if (String(other).length !== String(count).length) names.push(naming(other).nameOf(0));
  }
  const left = names.find((name) => existsSync(name));
  return left
    ? [`${quote(left)} is left from an earlier run. Remove such pieces before you join these.`]
    : [];
}
