// A list that holds only some of a job's files. Preflight and the writer take it like any other, so
// scattered files are written side by side, as fast as neighbours are.
import type { FileList } from './files';

/** Returns the first place in a sorted list whose value is at least `wanted`. */
function firstAtLeast(sorted: Uint32Array, wanted: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (sorted[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * `indexes` are those of the selected files, in rising order. The caller has looked at their names,
 * and `mayExist` tells what it has found.
 */
export function selectFiles(
  files: FileList,
  indexes: Uint32Array,
  mayExist: (index: number) => boolean,
): FileList {
  const { names, isSet, shortest, refuseMisfit } = files;
  return {
    isSet,
    shortest,
    names: {
      count: indexes.length,
      nameOf: (place) => names.nameOf(indexes[place]),
      folderEnd: (place) => firstAtLeast(indexes, names.folderEnd(indexes[place])),
    },
    fileAt: (place) => files.fileAt(indexes[place]),
    lengthOf: (place) => files.lengthOf(indexes[place]),
    quickTotals({ first, end }) {
      const hasNoGap = indexes[end - 1] - indexes[first] === end - 1 - first;
      if (!hasNoGap) return undefined;
      return files.quickTotals({ first: indexes[first], end: indexes[end - 1] + 1 });
    },
    refuseMisfit: refuseMisfit && ((place) => refuseMisfit(indexes[place])),
    mayExist: (place) => mayExist(indexes[place]),
  };
}
