// What it costs that a replacement survives a power cut, on new volumes.
import { fastfill, GB, LINE, RANDOM } from '../contenders';
import type { Contender, Suite } from '../suite';
import { tree } from './sets';

type Job = (...flags: string[]) => Contender;

const large: Job = (...flags) => fastfill(2 * GB, LINE, ...flags);
const medium: Job = (...flags) => fastfill(0.1 * GB, LINE, ...flags);
const many: Job = (...flags) => tree(20_000, RANDOM, ...flags);
const replacing = (job: Job, ...flags: string[]): Contender => ({
  ...job('--force', ...flags),
  input: job(),
});

export const NEW_AND_REPLACED: Record<string, Contender> = {
  '2 GB, new': large(),
  '2 GB, replaced': replacing(large),
  '100 MB, new': medium(),
  '100 MB, replaced': replacing(medium),
  '20,000 files, new': many(),
  '20,000 files, replaced': replacing(many),
};

export const ROOM_FOR_BOTH_MIB = 5120;

function suiteOn(volume: string): Suite {
  return {
    title: `Replacing files on ${volume}`,
    volume,
    volumeMiB: ROOM_FOR_BOTH_MIB,
    contenders: {
      ...NEW_AND_REPLACED,
      '2 GB, replaced with --sync': replacing(large, '--sync'),
      '100 MB, replaced with --sync': replacing(medium, '--sync'),
      '20,000 files, replaced with --sync': replacing(many, '--sync'),
    },
    comparisons: ['2 GB', '100 MB', '20,000 files'].flatMap((job): Suite['comparisons'] => [
      [`${job}, replaced`, `${job}, new`],
      [`${job}, replaced`, `${job}, replaced with --sync`],
    ]),
  };
}

export const REPLACING: Record<string, Suite> = {
  'replace-ext4': suiteOn('ext4'),
  'replace-xfs': suiteOn('xfs'),
};
