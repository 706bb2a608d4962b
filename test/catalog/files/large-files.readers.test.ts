// Where 32 bits end.
import { closeSync, openSync, rmSync, writeSync } from 'node:fs';
import { expect } from 'vitest';
import { streamed } from '../../support/product';
import { PYTHON, READERS } from '../../support/readers';
import { onBothEngines, test } from '../../support/scratch';

const EDGE = 2 ** 32;

/** Only the two ends of a file, with a hole between them, for readers that skip the filler. */
async function writeEnds(dir, name, options) {
  const fd = openSync(dir.path(name), 'w');
  for (const start of [0, options.size - 9000])
    writeSync(
      fd,
      await streamed({ ...options, seed: 7, start, end: start + 8999 }),
      0,
      9000,
      start,
    );
  closeSync(fd);
  return name;
}

test.for([
  ['png', EDGE + 99_999, 'pngcheck'],
  ['jpeg', EDGE + 99_999, 'sharp'],
  ['zip', EDGE - 2, '7-Zip'],
  ['zip', EDGE + 99_999, '7-Zip', 'zipfile'],
])('a whole %s of %i bytes opens', async ([type, size, ...readers], { dir }) => {
  await dir.fill('file', { type, size });
  for (const reader of readers) expect(await READERS[reader](dir, ['file'])).toEqual([]);
});

onBothEngines((test, engine) => {
  test.for([
    ['pdf', 10_400_000_001, 'qpdf', 'pdftotext'],
    ['mp4', EDGE + 1, 'ffmpeg'],
    ['mp4', EDGE + 99_999, 'ffmpeg'],
    ['wav', EDGE, 'ffmpeg', 'wave'],
    ['docx', EDGE + 99_999, 'python-docx'],
    ['xlsx', EDGE + 99_999, 'openpyxl'],
  ])('the ends of a %s of %i bytes open', async ([type, size, ...readers], { dir }) => {
    const name = await writeEnds(dir, `file.${type}`, { type, size, engine });
    for (const reader of readers) expect(await READERS[reader](dir, [name])).toEqual([]);
  });

  test('a ZIP lists its entries on each side of where ZIP64 starts', async ({ dir }) => {
    const lengthIn = async (size) => {
      rmSync(dir.path('a.zip'), { force: true });
      await writeEnds(dir, 'a.zip', { type: 'zip', size, engine });
      const listed = await dir.shell('unzip -l a.zip && unzip -tq a.zip label.txt && 7z l a.zip');
      expect([size, listed.status, listed.stderr]).toEqual([size, 0, '']);
      expect(listed.stdout).not.toMatch(/warning|error:/i);
      const lengths = listed.stdout.match(/\d{10}(?=.*filler)/g).map(Number);
      expect(lengths).toEqual(Array(3).fill(lengths[0]));
      return lengths[0];
    };
    for (const size of [EDGE - 2, EDGE - 1])
      expect(await lengthIn(size)).toBeGreaterThan(size - 500);
    const overhead = EDGE - (await lengthIn(EDGE));
    for (const length of [EDGE - 2, EDGE - 1, EDGE])
      expect(await lengthIn(length + overhead)).toBe(length);
  });

  test("the CRC of a terabyte is the one that zlib's crc32_combine gives", async ({ dir }) => {
    await writeEnds(dir, 'a.zip', { type: 'zip', size: 1e12, engine });
    const { stdout } = await dir.run(PYTHON, [
      '-c',
      `import ctypes, zipfile, zlib
combine = ctypes.CDLL('libz.so.1').crc32_combine64
combine.restype, combine.argtypes = ctypes.c_ulong, [ctypes.c_ulong, ctypes.c_ulong, ctypes.c_int64]
entry = zipfile.ZipFile('a.zip').getinfo('filler.dat')
frame = zlib.crc32(b'any' + zlib.crc32(b'any').to_bytes(4, 'little'))
count, rest = divmod(entry.file_size, 65536)
crc, run = 0, frame
for bit in range(40):
    if (count - 1) >> bit & 1: crc = combine(crc, run, 65536 << bit)
    run = combine(run, run, 65536 << bit)
print(entry.file_size > 999_999_999_000, entry.CRC == combine(crc, frame, 65536 + rest))`,
    ]);
    expect(stdout).toBe('True True\n');
  });
});
