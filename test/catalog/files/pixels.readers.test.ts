// Pictures of a chosen size in pixels.
import sharp from 'sharp';
import { expect } from 'vitest';
import { rejection, streamed } from '../../support/product';
import { PYTHON, READERS } from '../../support/readers';
import { test } from '../../support/scratch';

const SIZES = ['1x1', '2x7', '79x61', '333x251', '641x479', '16384x1', '1x16384', '4000x3000'];
const CONVERT = `import sys, io
from PIL import Image
for name in sys.argv[1:]:
  image = Image.open(name)
  image.save(io.BytesIO(), "JPEG")
  if max(image.size) < 16384: image.save(io.BytesIO(), "WEBP", method=0)
  print(image.mode, "%dx%d" % image.size)`;

const open = (bytes) => sharp(bytes, { failOn: 'warning', limitInputPixels: false });

test.for(['png', 'jpeg'])('a %s opens and converts at its least size', async (type, { dir }) => {
  for (const pixels of SIZES) {
    const { message } = await rejection(dir.fill('none', { type, pixels, size: 1 }));
    const size = Number(/from ([\d,]+)/.exec(message)[1].replaceAll(',', ''));
    await dir.fill(pixels, { type, pixels, size });
    const { info } = await open(dir.read(pixels)).jpeg().toBuffer({ resolveWithObject: true });
    expect(`${info.width}x${info.height}`).toBe(pixels);
  }
  expect(await READERS[type === 'png' ? 'pngcheck' : 'jpeginfo'](dir, SIZES)).toEqual([]);
  expect(await dir.run(PYTHON, ['-Werror', '-c', CONVERT, ...SIZES])).toMatchObject({
    stdout: SIZES.map((pixels) => `RGB ${pixels}\n`).join(''),
  });
});

test.for([
  ['png', 1],
  ['png', 204],
  ['jpeg', 1],
  ['jpeg', 3],
  ['jpeg', 200],
])('a %s with cells of %d pixels shows the label of the usual picture', async ([type, scale]) => {
  const inkOf = async (options, side) => {
    const picture = open(await streamed({ size: 9e6, seed: 7, ...options }));
    const levels = await picture.extractChannel('green').raw().toBuffer();
    const middleOf = (cell) => cell * side + (side >> 1);
    // The cells between the bars of colour.
    return Array.from({ length: 80 * 42 }, (_, i) => {
      const [x, y] = [i % 80, 9 + Math.floor(i / 80)].map(middleOf);
      return levels[y * 80 * side + x] < 128;
    });
  };
  const expected = await inkOf({ type: 'png' }, 8);
  expect(expected.filter(Boolean).length).toBeGreaterThan(200);
  expect(await inkOf({ type, pixels: `${80 * scale}x${60 * scale}` }, scale)).toEqual(expected);
});
