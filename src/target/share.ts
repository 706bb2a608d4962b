// A size in percent. A file's own bookkeeping takes some of the free space, and no system says how
// much, so a size near 100% comes with smaller ones to fall back on.
import { invalidSize } from '../errors';
import { NUMBER_MARK } from '../plan/layout';
import { type Options, positiveSize } from '../plan/options';
import type { Fraction } from '../plan/size';
import { quote } from '../printable';
import { describeVolume } from '../system/volume';
import { findFooting } from './folders';
import { inspectForWriting } from './inspect';

const MiB = 1 << 20;
/** Its name and inode, beside the unused end of its last block. */
const BYTES_PER_FILE = 1024;

/** The sizes to try, largest first. */
export async function sizesOfShare(
  name: string,
  share: Fraction,
  options: Options,
): Promise<number[]> {
  const { count, split, parents = false } = options;
  const isSet = count !== undefined || split !== undefined;
  const sample = isSet ? name.replaceAll(NUMBER_MARK, '1') : name;
  const target = await inspectForWriting(sample, true);
  const volume = target.isStream
    ? undefined
    : await describeVolume((await findFooting(target.path, sample, parents)).folder);
  if (volume?.free === undefined) {
    throw invalidSize(
      `A size in percent needs a volume that counts its free space, and ${quote(name)} is on none.`,
      'Give the size in bytes.',
    );
  }
  const { free, blockSize } = volume;
  const wanted = Number((BigInt(free) * share.numerator) / share.denominator);
  const leaving = (margin: number, files = 1): number =>
    Math.min(wanted, Math.max(0, Math.floor((free - margin) / files / blockSize) * blockSize));

  if (isSet) {
    // A set cannot start again, so it leaves room from the start.
    const files = count ?? Math.ceil(wanted / positiveSize('split', options));
    if (wanted * (count ?? 1) > free) return [wanted];
    return [leaving(MiB + free / 128 + files * (blockSize + BYTES_PER_FILE), count)];
  }
  const sizes = new Set([wanted]);
  for (let margin = 4 * blockSize; margin <= Math.max(free / 16, 16 * MiB); margin *= 4) {
    sizes.add(leaving(margin));
  }
  return [...sizes];
}
