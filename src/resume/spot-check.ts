// Compares the two ends of a few files that --resume keeps. That costs almost nothing, and reveals
// the usual ways to a wrong file of the right length: an interrupted replacement, and a power cut.
import { keyOf } from '../content/key-stream';
import type { Engine } from '../engine/engine';
import type { Filling } from '../job/fill';
import { enable, msg, type Text } from '../messages';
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

async function readAt(path: string, position: number, length: number): Promise<Buffer> {
  const bytes = Buffer.alloc(length);
  const fd = await open(path, 'r');
  await read(fd, bytes, 0, length, position).finally(() => close(fd));
  return bytes;
}

async function hasWrongEnd(file: PlannedFile, engine: Engine): Promise<boolean> {
  const { path, content, start, length, seed } = file;
  const render = engine.createRenderer(content, keyOf(seed));
  const expected = Buffer.alloc(Math.min(length, END_BYTES));
  for (const position of new Set([0, length - expected.length])) {
    render(start + position, expected);
    // A file of zeros may be a swap file or a disk image, which has been used since.
    if (expected.every((byte) => byte === 0)) continue;
    // A file that cannot be read is kept by its length, like those that are not picked.
    const found = await readAt(path, position, expected.length).catch(() => expected);
    // A checksum is left out, because computing it would take a pass over the whole file.
    for (const place of content.openChecksum?.places ?? []) {
      const at = place - start - position;
      for (const bytes of [expected, found])
        bytes.subarray(Math.max(0, at), Math.max(0, at + CHECKSUM_BYTES)).fill(0);
    }
    if (!found.equals(expected)) return true;
  }
  return false;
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
    return [
      msg`${quote(file.path)} has the right length but other bytes, and ${enable('resume')} keeps every such file. Pass ${enable('repair')} to make the wrong files again.`,
    ];
  }
  return [];
}
