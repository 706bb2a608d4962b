// This build against others, which docs/internals/tuning.md says how to put into build-bench/.
import * as c from '../contenders';
import type { Contender, Suite } from '../suite';
import { CSV, LOG, WIDE } from './contents';
import { CHEAP_IN_MEMORY } from './in-memory';
import { NEW_AND_REPLACED, ROOM_FOR_BOTH_MIB } from './replacing';
import { SLOW_FILE, SLOW_FILES, SLOW_TREES } from './slow-storage';

const { fastfill, fromPackage, GB, onOneCore, RANDOM_TEXT } = c;
const oneCore = (bytes: number, content: string[]): Contender =>
  onOneCore(fastfill(bytes, content, '--threads', '1'));

function against(folder: string, title: string, jobs: Record<string, Contender>): Suite {
  const other = (name: string): string => `${name}, ${folder}`;
  const pairs = Object.entries(jobs).flatMap(
    ([name, job]): Array<[string, Contender]> => [
      [name, job],
      [other(name), fromPackage(folder, job)],
    ],
  );
  const comparisons = Object.keys(jobs).map((name): [string, string] => [name, other(name)]);
  return { title, contenders: Object.fromEntries(pairs), comparisons };
}

export const BUILDS: Record<string, Suite> = {
  earlier: against('earlier', 'Against an earlier release', {
    'seven columns, one core': oneCore(4 * GB, CSV),
    'a log, one core': oneCore(2 * GB, LOG),
    '1,000 columns, one core': oneCore(2 * GB, WIDE),
  }),
  'earlier-text': against('earlier', 'Text on one core against an earlier release', {
    '--random-text': oneCore(3 * GB, RANDOM_TEXT),
    '--random-text --width 80': oneCore(3 * GB, [...RANDOM_TEXT, '--width', '80']),
    '--records': oneCore(3 * GB, c.RECORDS),
  }),
  'earlier-large': against('earlier', 'A large file against an earlier release', {
    'a line': fastfill(4 * GB, c.LINE),
    '--random': fastfill(4 * GB, c.RANDOM),
    '--check': c.reading(fastfill(4 * GB, c.RANDOM), fastfill(4 * GB, c.RANDOM, '--check')),
  }),
  'earlier-memory': against(
    'earlier',
    'Cheap contents in memory against an earlier release',
    CHEAP_IN_MEMORY,
  ),
  'earlier-slow-disk': {
    ...against('earlier', 'The Node engine on a slow disk against an earlier release', {
      '1 GB': fastfill(GB, c.LINE, '--engine', 'node'),
      '4 GB': fastfill(4 * GB, c.LINE, '--engine', 'node'),
    }),
    volume: 'ext4',
    volumeMiB: 4400,
    delayMs: 10,
  },
  'earlier-slow': {
    ...against('earlier', 'Trees on slow storage against an earlier release', SLOW_TREES),
    delayMs: 1,
  },
  'earlier-slow-files': {
    ...against('earlier', '16 files on slow storage against an earlier release', SLOW_FILES),
    delayMs: 10,
  },
  'earlier-slow-file': {
    ...against('earlier', 'One file on slow storage against an earlier release', SLOW_FILE),
    delayMs: 20,
  },
  'earlier-start': {
    ...against('earlier', 'Start-up against an earlier release', {
      '1 KB': fastfill(1000, c.LINE),
    }),
    isBrief: true,
  },
  'earlier-replace': {
    ...against('earlier', 'New and replaced files against an earlier release', NEW_AND_REPLACED),
    volume: 'ext4',
    volumeMiB: ROOM_FOR_BOTH_MIB,
  },
  shipped: against('shipped', "The local compiler's addon against the tarball's", {
    'a line': fastfill(2 * GB, c.LINE),
    '--random, one core': oneCore(10 * GB, c.RANDOM),
    'seven columns, one core': oneCore(GB, CSV),
  }),
};
