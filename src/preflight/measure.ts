// Adds up the lengths of a job's files. For some contents, that means fitting every file.
import { invalidSize } from '../errors';
import type { FileList, IndexRange } from '../plan/files';
import { grouped } from '../printable';
import type { TimeSlicer } from '../system/wait';
import type { FileLengths } from './space';

function refusePastLimit(lengths: FileLengths): FileLengths {
  if (lengths.bytes <= Number.MAX_SAFE_INTEGER) return lengths;
  throw invalidSize(
    `${grouped(lengths.count)} files of this size are past the limit of 2^53-1 bytes.`,
  );
}

/**
 * Returns the exact lengths if they are known without fitting each file, and otherwise a lower
 * bound.
 */
export function quickLengths(files: FileList, range: IndexRange): FileLengths {
  const count = range.end - range.first;
  const totals = files.quickTotals(range);
  if (totals)
    return refusePastLimit({ ...totals, count, lengthOf: (index) => files.lengthOf(index) });
  const { shortest = 0 } = files;
  const bytes = shortest * count;
  return refusePastLimit({
    bytes,
    longest: shortest,
    count,
    lengthOf: () => shortest,
    isLowerBound: true,
  });
}

export async function exactLengths(
  files: FileList,
  range: IndexRange,
  slicer: TimeSlicer,
): Promise<FileLengths> {
  const quick = quickLengths(files, range);
  if (!quick.isLowerBound) return quick;
  const lengthOf = (index: number): number => files.lengthOf(index);
  const lengths = { bytes: 0, longest: 0, count: quick.count, lengthOf };
  await slicer.forEach(range.first, range.end, (index) => {
    const length = lengthOf(index);
    lengths.bytes += length;
    lengths.longest = Math.max(lengths.longest, length);
  });
  return refusePastLimit(lengths);
}
