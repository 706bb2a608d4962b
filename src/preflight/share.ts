// A size in percent. A file's own bookkeeping takes some of the free space, and no system says how
// much, so a size near 100% comes with smaller ones to fall back on.

import type { Engine } from '../engine/engine';
import { invalidSize } from '../errors';
import { MOST_FILES } from '../options/table';
import type { Outline } from '../plan/plan';
import { quote } from '../printable';
import { askTool } from '../system/tool';
import { describeVolume, type Volume } from '../system/volume';
import { nearestExistingFolder } from './folders';
import { inspectForWriting } from './inspect';
import { noBytes, ownBytes, WOULD_FIT_IN_PLACE } from './space';

const MiB = 1 << 20;
/** Its name and inode, beside the unused end of its last block. */
const BYTES_PER_FILE = 1024;
/** Of the share, a replacement must fit beside the old file. */
const ENOUGH = 0.99;

/** The space of the files that the job replaces, up to the first that is missing. */
async function replacedBytes(
  { shape, placing }: Outline,
  volume: Volume,
  engine: Engine,
): Promise<number> {
  const heldBy = async (files: number): Promise<number> => {
    const { nameOf } = shape.naming(files);
    let sum = 0;
    for (let index = 0; index < files; index++) {
      const { path, old } = inspectForWriting(nameOf(index), true);
      if (!old) break;
      if (old.nlink === 1 || placing.access !== 'atomic')
        sum += await ownBytes(path, old, volume, engine);
    }
    return sum;
  };
  if (shape.split === undefined) return heldBy(shape.count ?? 1);
  // How many digits the pieces have depends on the size that is still to be found.
  let most = 0;
  for (let files = 9; files < MOST_FILES; files = files * 10 + 9)
    most = Math.max(most, await heldBy(files));
  return most;
}

/** The sizes to try, largest first. */
export async function sizesOfShare(outline: Outline, engine: Engine): Promise<number[]> {
  const { share, shape, placing } = outline;
  const { template: name, count, split, fanout = Infinity } = shape;
  const isSet = count !== undefined || split !== undefined;
  const sample = shape.naming(count ?? 1).nameOf(0);
  const target = inspectForWriting(sample, true);
  const folder = target.isStream
    ? undefined
    : nearestExistingFolder(target.path, sample, placing.parents).folder;
  let volume = folder === undefined ? undefined : await describeVolume(folder, engine.freeBytes);
  if (folder !== undefined && target.old && volume?.type === 'btrfs') {
    // Until its next commit, btrfs counts the blocks of a new file as free too.
    await askTool('sync', ['-f', '--', folder]);
    volume = await describeVolume(folder);
  }
  if (volume?.free === undefined) {
    throw invalidSize(
      `A size in percent needs a volume that counts its free space, and ${quote(name)} is on none.`,
      'Give the size in bytes.',
    );
  }
  const { blockSize } = volume;
  const replaced = placing.replace ? await replacedBytes(outline, volume, engine) : 0;
  const space = volume.free + replaced;
  const wanted = Number((BigInt(space) * share.numerator) / share.denominator);
  const free = placing.access !== 'atomic' || isSet || !placing.takesSpace ? space : volume.free;
  const leaving = (margin: number, files = 1): number =>
    Math.min(wanted, Math.max(0, Math.floor((free - margin) / files / blockSize) * blockSize));

  if (isSet) {
    // A set cannot start again, so it leaves room from the start.
    const files = count ?? Math.ceil(wanted / (split as number));
    if (wanted * (count ?? 1) > free) return [wanted];
    const entries = files + files / (fanout - 1);
    return [leaving(MiB + free / 128 + entries * (blockSize + BYTES_PER_FILE), count)];
  }
  if (free < wanted * ENOUGH) throw noBytes(name, wanted, free, WOULD_FIT_IN_PLACE);
  const sizes = new Set([Math.min(wanted, free)]);
  for (let margin = 4 * blockSize; margin <= Math.max(free / 16, 16 * MiB); margin *= 4) {
    // A last try must not put a mere stub in the place of an old file.
    if (leaving(margin) >= wanted * (replaced > 0 ? 0.9 : 0)) sizes.add(leaving(margin));
  }
  return [...sizes];
}
