// Each format's own readers open its files without a complaint, and do complain of damaged ones.
import sharp from 'sharp';
import { describe, expect } from 'vitest';
import { awkwardSizes, TYPES } from '../../support/files';
import { PYTHON, READERS, SNIFFERS } from '../../support/readers';
import { sha256 } from '../../support/reference';
import { scratchIn, test } from '../../support/scratch';

const ARCHIVERS = ['unzip', '7-Zip', 'zipfile'];
const READERS_OF = {
  png: ['pngcheck', 'sharp', 'ffmpeg'],
  jpeg: ['jpeginfo', 'sharp', 'ffmpeg'],
  pdf: ['qpdf', 'pdftotext'],
  zip: ARCHIVERS,
  docx: [...ARCHIVERS, 'python-docx'],
  xlsx: [...ARCHIVERS, 'openpyxl'],
  mp4: ['ffmpeg'],
  wav: ['ffmpeg', 'wave'],
};
const CODE = sha256('7').slice(0, 8).toUpperCase();
const LABEL = ['5,000,001 bytes', `Code ${CODE}`];

/** The native engine writes the file, and the Node engine must agree on every byte. */
async function make(dir, type, size) {
  const [name, options] = [`${size}.${type}`, { type, size, seed: 7 }];
  await scratchIn(dir.folder, 'native').fill(name, options);
  expect(await scratchIn(dir.folder, 'node').check(name, options)).toEqual({ ok: true });
  return name;
}

describe.for(Object.keys(TYPES))('%s', (type) => {
  const all = { ...READERS, ...SNIFFERS };
  const readers = [...READERS_OF[type], ...Object.keys(SNIFFERS)];

  test('opens at each awkward size', async ({ dir }) => {
    const names = [];
    for (const size of await awkwardSizes(type)) names.push(await make(dir, type, size));
    for (const reader of readers) {
      const some = reader === 'ffmpeg' ? names.filter((_, i) => i < 7 || i % 60 === 0) : names;
      expect([reader, await all[reader](dir, some)]).toEqual([reader, []]);
    }
  });

  test.for(readers)('%s notices damage', async (reader, { dir }) => {
    const name = await make(dir, type, 20_000);
    const from = reader in SNIFFERS || type === 'wav' ? 0 : 200;
    dir.write(name, dir.read(name).fill(0xff, from, from + 1500));
    expect(await all[reader](dir, [name])).not.toEqual([]);
  });
});

test.for([['png', 'pngcheck'], ...ARCHIVERS.map((reader) => ['zip', reader])])(
  'one wrong bit in the filler of a %s is found by %s',
  async ([type, reader], { dir }) => {
    const name = await make(dir, type, 200_000);
    const bytes = dir.read(name);
    bytes[150_000] ^= 1;
    dir.write(name, bytes);
    expect(await READERS[reader](dir, [name])).not.toEqual([]);
  },
);

test.for([
  ['pdf', 'pdftotext $1 -'],
  ['zip', 'unzip -p $1 label.txt'],
  ['docx', `${PYTHON} -c "import docx; print([p.text for p in docx.Document('$1').paragraphs])"`],
  [
    'xlsx',
    `${PYTHON} -c "import openpyxl; print(list(openpyxl.load_workbook('$1').active.values))"`,
  ],
  ['wav', 'ffprobe -v error -show_format $1'],
])('a %s says its size and its code', async ([type, command], { dir }) => {
  const { stdout } = await dir.shell(command.replace('$1', await make(dir, type, 5_000_001)));
  for (const line of LABEL) expect(stdout).toContain(line);
});

test('the JPEG and the last frame of the clip show the picture of the PNG', async ({ dir }) => {
  const cellsOf = (name) =>
    sharp(dir.path(name)).resize(80, 60, { kernel: 'nearest' }).removeAlpha().raw().toBuffer();
  const expected = await cellsOf(await make(dir, 'png', 5_000_001));
  await dir.shell(`ffmpeg -v error -i ${await make(dir, 'mp4', 5_000_001)} -update 1 frame.png`);
  for (const name of [await make(dir, 'jpeg', 5_000_001), 'frame.png']) {
    const errors = (await cellsOf(name)).map((value, i) => Math.abs(value - expected[i]));
    expect(Math.max(...errors)).toBeLessThan(10);
  }
  expect(expected.equals(await cellsOf(await make(dir, 'png', 5_000_000)))).toBe(false);
});
