// Finding damage, and testing a drive.
import { discarding, fastfill, GB, inNode, RANDOM, reading, shell } from '../contenders';
import type { Contender, Suite } from '../suite';

const SIZE = 2 * GB;
const healthy = fastfill(SIZE, RANDOM);
/** Exit 1 is what it must give. */
const findingDamage = shell(
  SIZE,
  '"$4" "$5" "$1" "$2" --random --seed 7 --check --all -q 2> /dev/null; [ $? = 1 ]',
);

const damage: Suite = {
  title: 'Checks of 2 GB',
  contenders: {
    '--check': reading(healthy, fastfill(SIZE, RANDOM, '--check')),
    '--all': reading(healthy, fastfill(SIZE, RANDOM, '--check', '--all')),
    '--all, all wrong': reading(fastfill(SIZE, ['--random', '--seed', '8']), findingDamage),
    '--all, every other block': reading(inNode(SIZE, 'everyOtherBlock'), findingDamage),
    createFillStream: discarding(inNode(SIZE, 'fillStream')),
    'check of a stream': discarding(inNode(SIZE, 'checkStream')),
  },
  comparisons: [
    ['--all', '--check'],
    ['--all, all wrong', '--all'],
    ['--all, every other block', '--all'],
    ['check of a stream', 'createFillStream'],
  ],
};

/** Fills the volume, and leaves its files. */
const filling = (script: string): Contender => ({
  ...shell(SIZE, `mkdir "$1" && ${script}`),
  leaves: 'any length',
});

const drive: Suite = {
  title: 'The test of a drive of 2 GiB',
  volume: 'ext4',
  volumeMiB: 2048,
  contenders: {
    '--verify': filling('"$4" "$5" "$1/{n}" 100% --split 1GB --random --verify -q'),
    'f3write and f3read': { ...filling('f3write "$1" && f3read "$1"'), needs: ['f3write'] },
  },
  comparisons: [['--verify', 'f3write and f3read']],
};

export const CHECKS: Record<string, Suite> = { damage, drive };
