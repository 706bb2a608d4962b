// Compares the two ends of a few files that --resume keeps. That costs almost nothing, and reveals
// the usual ways to a wrong file of the right length: an interrupted replacement, and a power cut.
import type { Content } from '../content/content';
import { keyOf } from '../content/key-stream';
import type { Engine } from '../engine/engine';
import type { Filling } from '../job/fill';
import { correctedBy, enable, msg, type Text } from '../messages';
import type { FileList, PlannedFile } from '../plan/files';
import { quote } from '../printable';
import { close, open, read } from '../system/fs';

const MOST_FILES = 8;
const END_BYTES = 4096;
const CHECKSUM_BYTES = 4;

/** Picks evenly among the indexes. The last one is always picked, and comes first. */
function samplesOf(indexes: Uint32Array): number[] {
  const count = Math.min(indexes.length, MOST_FILES);
  const step = (indexes.length - 1) / Math.max(1, count - 1);
  return Array.from(
    { length: count },
    (_, i) => indexes[indexes.length - 1 - Math.round(i * step)],
  );
}

/** Resolves to `length` bytes from each position, or to undefined if the file cannot be read. */
async function readAt(
  path: string,
  positions: number[],
  length: number,
): Promise<Buffer[] | undefined> {
  try {
    const fd = await open(path, 'r');
    const pieces = positions.map(() => Buffer.alloc(length));
    try {
      for (const [i, piece] of pieces.entries()) await read(fd, piece, 0, length, positions[i]);
    } finally {
      await close(fd);
    }
    return pieces;
  } catch {
    return undefined;
  }
}

/** A checksum is not compared, because computing it would take a pass over the whole file. */
function clearChecksums(bytes: Buffer, offset: number, { openChecksum }: Content): Buffer {
  for (const place of openChecksum?.places ?? []) {
    const at = place - offset;
    bytes.subarray(Math.max(0, at), Math.max(0, at + CHECKSUM_BYTES)).fill(0);
  }
  return bytes;
}

async function hasWrongEnd(file: PlannedFile, engine: Engine): Promise<boolean> {
  const { path, content, start, length, seed } = file;
  const render = engine.createRenderer(content, keyOf(seed));
  const expected = Buffer.alloc(Math.min(length, END_BYTES));
  const positions = [0, length - expected.length];
  // A file that cannot be read is kept by its length, like those that are not picked.
  const ends = (await readAt(path, positions, expected.length)) ?? [];
  return ends.some((found, i) => {
    const offset = start + positions[i];
    render(offset, expected);
    // A file of zeros may be a swap file or a disk image, which has been used since.
    if (expected.every((byte) => byte === 0)) return false;
    return !clearChecksums(found, offset, content).equals(
      clearChecksums(expected, offset, content),
    );
  });
}

/** `kept` holds the indexes of the kept files. Resolves to a warning if one is seen to be wrong. */
export async function spotCheck(
  { plan, engine }: Filling,
  files: FileList,
  kept: Uint32Array,
): Promise<Text[]> {
  // The files may be those of an earlier release, which a check accepts too.
  if (plan.recipe.former) return [];
  for (const index of samplesOf(kept)) {
    const file = files.fileAt(index);
    if (!(await hasWrongEnd(file, engine))) continue;
    const warning = msg`${quote(file.path)} has the right length but other bytes, and ${enable('resume')} keeps every such file. Pass ${enable('repair')} to make the wrong files again.`;
    return [correctedBy({ resume: undefined, repair: true }, warning)];
  }
  return [];
}
