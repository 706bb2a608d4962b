// Computes how much of a volume must stay free for a level, such as 85%used, and tells the user if
// the level cannot be reached.
import { FastfillError } from '../errors';
import { correctedBy, enable, msg, option, type Text } from '../messages';
import type { Plan } from '../plan/plan';
import { counted, printable, quote } from '../printable';
import type { Volume } from '../system/volume';
import type { Level } from '../values/level';
import type { FreeSpace } from './free-space';

/**
 * df rounds up, so one block more than 85% shows as 86%. A job therefore stops short of a
 * percentage by this share of the volume.
 */
const MARGIN_OF_A_SHARE = 1 / 1000;
/** These margins are for the file system's records of the new file. */
const LEAST_MARGIN_BLOCKS = { ofShare: 2, ofBytes: 32 };
const RECORDS_FOR_EACH_BYTE = 2 ** -18;
/** A level counts as missed if this share of the volume, or more, is free beyond it. */
const TOLERANCE = 1 / 100;

function capacityOf({ used = 0, free = 0 }: Volume): number {
  return used + free;
}

function exactlyFree(level: Level, volume: Volume): number {
  if ('freeBytes' in level) return level.freeBytes;
  const { numerator, denominator } = level.freeShare;
  return Number((BigInt(capacityOf(volume)) * numerator) / denominator);
}

/** Returns the bytes that a job must leave free. */
export function bytesToKeep(level: Level, volume: Volume): number {
  const exact = exactlyFree(level, volume);
  if (exact === 0) return 0;
  const [share, blocks] =
    'freeBytes' in level
      ? [RECORDS_FOR_EACH_BYTE, LEAST_MARGIN_BLOCKS.ofBytes]
      : [MARGIN_OF_A_SHARE, LEAST_MARGIN_BLOCKS.ofShare];
  return exact + Math.ceil(capacityOf(volume) * share) + blocks * volume.blockSize;
}

function stateOf(volume: Volume, replaced = 0): string {
  const { used = 0, free = 0 } = volume;
  const percent = Math.ceil((100 * Math.max(0, used - replaced)) / capacityOf(volume));
  return `${percent}% used, with ${counted(free + replaced, 'byte')} available`;
}

/** `replaced` is the space of the old files, and `smallest` the least size of the content. */
export function warningOfNoRoom(
  level: Level,
  volume: Volume,
  { replaced, smallest }: { replaced: number; smallest: number },
): Text {
  const subject = replaced > 0 ? 'Without what this job replaces, the volume' : 'The volume';
  const outcome = smallest === 0 ? 'is empty' : 'has the smallest size of its content';
  const warning = `${subject} is already ${stateOf(volume, replaced)}. That leaves no room for ${printable(level.text)}, so the file ${outcome}.`;
  // To the users of LVM, 100%FREE means all of the free space.
  if (!/^100\s*%\s*free$/i.test(level.text)) return warning;
  return correctedBy({ size: '100%' }, `${warning} To take all free space, write 100%.`);
}

function toleranceOf(volume: Volume): number {
  return capacityOf(volume) * TOLERANCE + LEAST_MARGIN_BLOCKS.ofBytes * volume.blockSize;
}

/**
 * The pieces of an earlier --split were counted as free. `staying` is the space of those that the
 * job would not replace, because it has fewer pieces, or numbers them with more digits.
 */
export function refuseStayingPieces(
  level: Level,
  volume: Volume,
  path: string,
  staying: number,
): void {
  if (staying < toleranceOf(volume)) return;
  const cause = `Cannot take ${quote(path)} to ${printable(level.text)}: ${counted(staying, 'byte')} in pieces of an earlier run would not be replaced (EEXIST).`;
  throw new FastfillError('EEXIST', `${cause}\nRemove the old pieces first.`, { path });
}

function isAt(level: Level, volume: Volume): boolean {
  const spare = (volume.free ?? 0) - exactlyFree(level, volume);
  return spare >= 0 && spare < toleranceOf(volume);
}

function causeOfMiss({ recipe, placement, count, split }: Plan): Text {
  if (recipe.unwritten === 'sparse' || placement.clones) {
    return msg`A file with ${enable(placement.clones ? 'clone' : 'sparse')} takes hardly any space.`;
  }
  if (count !== undefined) {
    return msg`The files of ${option('count')} all have one size, in whole blocks. Fewer files come closer.`;
  }
  if (split)
    return 'The space for the records of many files can only be guessed. Larger pieces come closer.';
  return msg`Compression, reserved blocks and other writers can cause that. Another run with ${enable('force')} measures again.`;
}

/** Call this after the job has written. */
export async function warningOfMiss(
  level: Level,
  space: FreeSpace,
  plan: Plan,
): Promise<Text | undefined> {
  // The second measurement may have to flush the whole volume, so the quick one is tried first.
  if (isAt(level, await space.measure(false))) return undefined;
  const volume = await space.measure(true);
  if (isAt(level, volume)) return undefined;
  return msg`The volume is now ${stateOf(volume)}, which misses ${printable(level.text)}. ${causeOfMiss(plan)}`;
}
