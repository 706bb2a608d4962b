// Turns a plan into its list of files: one file, a part of one, or a set.
import { isWindows } from '../system/paths';
import type { TimeSlicer } from '../system/wait';
import { CountedFiles } from './counted-files';
import type { FileList, IndexRange } from './files';
import { fitContent } from './fit';
import { refuseDeviceNames, singleName } from './names';
import type { Plan } from './plan';
import { rowPieces } from './row-pieces';
import { splitFiles } from './split-files';

// With --part, the slices of a file meet at multiples of a unit between these two sizes, so that no
// two machines write to the same block or page.
export const SMALLEST_UNIT = 64 << 10;
const LARGEST_UNIT = 16 << 20;
const FEWEST_UNITS_IN_A_PART = 16;

/** Returns the offset at which the part with this number ends and the next one starts. */
function sliceEnd(size: number, number: number, parts: number): number {
  let unit = LARGEST_UNIT;
  while (unit > SMALLEST_UNIT && unit * FEWEST_UNITS_IN_A_PART * parts > size) unit /= 2;
  const units = (BigInt(Math.ceil(size / unit)) * BigInt(number)) / BigInt(parts);
  return Math.min(size, Number(units) * unit);
}

/** The list for a job that makes one file, or one part of a file. */
function singleFile({ path, recipe, size, seed, part }: Plan): FileList {
  const content = fitContent(recipe, size, seed);
  const start = part ? sliceEnd(content.size, part.number - 1, part.of) : 0;
  const end = part ? sliceEnd(content.size, part.number, part.of) : content.size;
  const length = end - start;
  return {
    names: singleName(path),
    isSet: false,
    fileAt: () => ({ path, content, start, length, position: start, seed }),
    lengthOf: () => length,
    quickTotals: () => ({ bytes: length, longest: length }),
  };
}

function setOf(plan: Plan, slicer: TimeSlicer): FileList | Promise<FileList> | undefined {
  const { count, split, size } = plan;
  if (count !== undefined) return new CountedFiles(plan, count);
  if (split?.kind !== 'rows') return split && splitFiles(plan, split, slicer);
  return rowPieces(plan, size.kind === 'rows' ? size.rows : 0, split.rows);
}

export async function layOut(plan: Plan, slicer: TimeSlicer): Promise<FileList> {
  const files = await setOf(plan, slicer);
  if (!files) return singleFile(plan);
  if (isWindows) refuseDeviceNames(plan.path, files.names.count);
  return files;
}

/** Returns the files that this run makes or checks: all of them, or its share under --part. */
export function ownRange({ part }: Plan, { names, isSet }: FileList): IndexRange {
  if (!part || !isSet) return { first: 0, end: names.count };
  const endOf = (number: number): number =>
    Number((BigInt(names.count) * BigInt(number)) / BigInt(part.of));
  return { first: endOf(part.number - 1), end: endOf(part.number) };
}
