import { streamed } from './product';
import { lane } from './reference';

/** Each type's smallest size, and the length of its frames, as docs/files.md and formats.md say. */
export const TYPES = {
  png: { least: 5000, frame: 65_536 },
  jpeg: { least: 6000, frame: 32_768 },
  pdf: { least: 1000 },
  zip: { least: 500, frame: 65_536 },
  docx: { least: 2000, frame: 65_536 },
  xlsx: { least: 3000, frame: 65_536 },
  mp4: { least: 8000 },
  wav: { least: 5000 },
};

export const between = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);

/** The bytes of a file with seed 7 that are not filler, give or take a checksum. */
async function overheadNear(type, size) {
  const [file, keys] = [await streamed({ type, size, seed: 7 }), lane('7', 0, size)];
  const head = file.indexOf(keys.subarray(16, 32)) - 16;
  let end = size - 8;
  while (!file.subarray(end - 8, end).equals(keys.subarray(end - 8 - head, end - head))) end--;
  return head + size - end;
}

/** With seed 7: sizes round the minimum, and round the places where the frames change. */
export async function awkwardSizes(type) {
  const { least, frame } = TYPES[type];
  const sizes = [...between(least, least + 2), 9999, 10_000, 10_001, 5_000_001];
  // A picture's length changes with its label.
  const reach = type === 'png' || type === 'jpeg' ? 60 : 6;
  for (const count of frame ? [1, 2, 3] : []) {
    const middle = count * frame + (await overheadNear(type, count * frame + least));
    sizes.push(...between(middle - reach, middle + reach));
  }
  return sizes;
}
