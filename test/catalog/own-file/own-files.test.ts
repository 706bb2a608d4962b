// The parsers of --from, on files that need no other program. The .readers file has the rest.
import { crc32, deflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { expect } from 'vitest';
import { TYPES } from '../../support/files';
import { createFillStream, FastfillError, rejection, streamed } from '../../support/product';
import { forAll } from '../../support/property';
import { lane, sha256 } from '../../support/reference';
import { onBothEngines, test } from '../../support/scratch';

const own = (type) => streamed({ type, size: 9000, seed: 1 });

const COMPOUND_FILE = '\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1';

// The first half of SHA-256 of the last 300,001 bytes. Add to these; never change one.
const KNOWN = [
  ['be36239c5337bb0bc40a01f1437a298e', 'png', 300_001],
  ['e4b21872547d07f14fbd21fccf45169b', 'jpeg', 300_001],
  ['090d1a013c56369ab07a3e167181e863', 'pdf', 300_001],
  ['2ab77172dabdb4c621a81601f5cb44d6', 'zip', 300_001],
  ['6015b879b07544a868722072938ecd8e', 'docx', 300_001],
  ['8add14666486a2190163f6229447747e', 'mp4', 300_001],
  ['db8800ff5911710b91aa4f1ad27e1146', 'wav', 300_001],
  ['b23aafd9a0c152e20bb122c890200b54', 'docx', 2 ** 33],
  ['69f2d359d3f7e461f0d4d74955e941d6', 'pdf', 2 ** 33],
  ['ec53630b6925e05024fccef77d81cabe', 'mp4', 2 ** 33],
];

onBothEngines((test, engine) => {
  test.for(KNOWN)('%s is the hash of a padded %s', async ([hash, type, size]) => {
    const job = { from: await own(type), size, start: size - 300_001, seed: 'known', engine };
    expect(sha256(await streamed(job)).slice(0, 32)).toBe(hash);
  });

  test.for(Object.keys(TYPES))('a %s is copied, refused or padded', async (type, { dir }) => {
    const from = dir.write('own', await own(type));
    expect(await dir.made({ from, size: 9000 })).toBeBytes(dir.read('own'));
    expect((await rejection(dir.made({ from, size: 8999 }))).message).toMatch(
      /Use 9000 for a copy/,
    );
    const least = Number(
      /or (\d+)/.exec((await rejection(dir.made({ from, size: 9001 }))).message)[1],
    );
    expect(least).toBeLessThan(9500);
    for (const size of [least, least + 1, least + 4, least + 131_072]) {
      const job = { from, size, seed: 2 };
      const bytes = await dir.made(job);
      expect(bytes).toHaveLength(size);
      const range = {
        ...job,
        from: dir.read('own'),
        start: 8000,
        engine: engine === 'node' ? 'native' : 'node',
      };
      expect(await streamed(range)).toBeBytes(bytes.subarray(8000));
      // What it makes is a file that it reads.
      expect(await streamed({ from: bytes, size })).toBeBytes(bytes);
    }
  });

  test('a set of them checks, and tells its media type', async ({ dir }) => {
    const job = { from: dir.write('own', await own('png')), size: '9KB..20KB', count: 9, seed: 1 };
    expect((await dir.fillMany('{n}', job)).map(({ mime }) => mime)).toEqual(
      new Array(9).fill('image/png'),
    );
    expect(await dir.check('{n}', job)).toEqual({ ok: true });
    const streams = [{ from: job.from }, { type: 'csv' }, { random: true }].map((content) =>
      createFillStream({ ...content, size: 10_000 }),
    );
    expect(streams.map(({ mime }) => mime)).toEqual(['image/png', 'text/csv', undefined]);
    for (const stream of streams) await stream.toArray();
  });
});

test('the own file is never the target, and another extension gets a warning', async ({ dir }) => {
  dir.write('a.png', await own('png'));
  expect(await dir.command('a.png 1MB --from a.png --force')).toMatchObject({ status: 2 });
  expect(dir.length('a.png')).toBe(9000);
  expect((await dir.command('b.pdf 1MB --from a.png')).stderr).toMatch(/will hold a png/);
});

test.for([
  ['', /is empty/],
  ['The free text', /cannot be padded: it is of an unknown type/],
  ['A PDF starts with %PDF-1.4.', /of an unknown type/],
  ['GIF89a', /it is a GIF.*Make a copy/s],
  ['RIFF1234WEBPVP8 ', /it is a WebP picture/],
  ['RF64\xff\xff\xff\xffWAVEds64', /it is an RF64 sound file.*ffmpeg/s],
  ['ID3\x04', /it is an MP3/],
  ['\xff\xfb\x90', /it is an MP3/],
  [`${COMPOUND_FILE}${Buffer.from('EncryptedPackage', 'utf16le')}`, /encrypted.*its password/s],
  [COMPOUND_FILE, /older Office programs.*save it as DOCX/s],
  ['%PDF-1.4\n', /damaged PDF: it does not end in startxref/],
])('%j is refused with its cause', async ([text, message], { dir }) => {
  dir.write('own', Buffer.from(text, 'latin1'));
  expect(await dir.command('out 1MB --from own')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test.for(Object.keys(TYPES))(
  'a cut %s is refused, and a damaged one never crashes',
  async (type) => {
    const good = await own(type);
    // The structure lies near the two ends.
    const places = fc.oneof(fc.nat(700), fc.nat(8999), fc.integer({ min: 8400, max: 8999 }));
    const harms = fc.array(
      fc.tuple(places, fc.constantFrom([0], [1], [0x80], [0x28], [255, 255, 255, 255])),
      { maxLength: 4 },
    );
    await forAll(300, harms, fc.nat(8990), async (changes, cut) => {
      const from = Buffer.from(good);
      for (const [at, bytes] of changes) Buffer.from(bytes).copy(from, at);
      const outcome = await streamed({ from, size: 20_000 }).catch((error) => error);
      expect(
        outcome.length === 20_000 || (outcome instanceof FastfillError && outcome.badInput),
        outcome.stack,
      ).toBe(true);
      expect(
        (await rejection(streamed({ from: good.subarray(0, cut), size: 20_000 }))).badInput,
      ).toBe(true);
    });
  },
);

test('a list of parts that inflates without end is refused', async () => {
  const [name, text] = [Buffer.from('[Content_Types].xml'), Buffer.alloc(20e6, ' ')];
  const packed = deflateRawSync(text);
  const u32 = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const fields = Buffer.concat([
    Buffer.from([20, 0, 0, 0, 8, 0]),
    u32(0, crc32(text), packed.length, text.length, name.length),
  ]);
  const local = Buffer.concat([u32(0x04034b50), fields, name, packed]);
  const central = Buffer.concat([u32(0x02014b50), Buffer.alloc(2), fields, Buffer.alloc(14), name]);
  const end = Buffer.concat([
    u32(0x06054b50, 0, 0x10001, central.length, local.length),
    Buffer.alloc(2),
  ]);
  const from = Buffer.concat([local, central, end]);
  expect((await rejection(streamed({ from, size: 1e6 }))).message).toMatch(/past 16 MiB/);
});

function box(type, ...contents) {
  const data = Buffer.concat(contents.map((content) => Buffer.from(content, 'latin1')));
  const header = Buffer.from(`size${type}`);
  header.writeUInt32BE(header.length + data.length);
  return Buffer.concat([header, data]);
}

const track = (kind) => box('trak', box('mdia', box('hdlr', '\0'.repeat(8), kind)));

test.for([
  ['heic', 'mif1', [box('meta')], 'image/heic'],
  ['mif1', 'avif', [box('meta')], 'image/avif'],
  ['mif1', 'jpeg', [box('meta')], 'image/heif'],
  ['avis', 'msf1', [box('meta'), box('moov', track('pict'))], 'image/avif'],
  ['isom', 'mp41', [box('moov', track('soun'), track('vide'))], 'video/mp4'],
  ['isom', 'mp41', [box('moov', track('soun'))], 'audio/mp4'],
  ['3gp4', 'isom', [box('moov', track('vide'))], 'video/3gpp'],
  ['qt  ', 'qt  ', [box('moov')], 'video/quicktime'],
  ['crx ', 'isom', [box('moov')], undefined],
])('a file of the brands %s and %s gets a last free box', async ([major, other, boxes, mime]) => {
  const from = Buffer.concat([box('ftyp', major, '\0\0\0\0', other), ...boxes, box('mdat', 'x')]);
  const stream = createFillStream({ from, size: from.length + 40, seed: 'known' });
  expect(stream.mime).toBe(mime);
  const filler = lane('known', 0, 32);
  expect(Buffer.concat(await stream.toArray())).toBeBytes(
    Buffer.concat([from, box('free', filler)]),
  );
});

const PICTURE = [box('ftyp', 'heic', '\0\0\0\0', 'mif1'), box('meta'), box('mdat', 'x')];
const MOVIE = [box('ftyp', 'mp42', '\0\0\0\0', 'isom'), box('mdat', 'x'), box('moov')];

test.for([
  ['a motion photo', [...PICTURE, box('mpvd', ...MOVIE)], true],
  ['a picture with a clip appended', [...PICTURE, ...MOVIE], true],
  ["Samsung's box", [...MOVIE, box('sefd', 'SEFH')], true],
  ["Samsung's mark", [...MOVIE, box('free', 'SEFH....SEFT')], true],
  ['a picture', PICTURE, false],
  ['a movie', MOVIE, false],
])('%s keeps its bytes, and is warned of if it has a trailer', async ([, boxes, warns]) => {
  const from = Buffer.concat(boxes);
  const job = { from, size: from.length + 40, seed: 'known' };
  expect(createFillStream(job).warning ?? '').toMatch(warns ? /distance from the end/ : /^$/);
  expect(await streamed(job)).toBeBytes(Buffer.concat([from, box('free', lane('known', 0, 32))]));
  expect(createFillStream({ from, size: from.length }).warning).toBeUndefined();
});

onBothEngines((test) => {
  test.for([1, 12, 4000, 8960, 8992])(
    'a WAV whose RIFF length is %d bytes short is padded like a right one',
    async (lack, { dir }) => {
      // The sound is the last chunk here, as in most files.
      const right = (await own('wav')).subarray(0, 44);
      const whole = Buffer.concat([right, Buffer.alloc(8956, 1)]);
      whole.writeUInt32LE(8956, 40);
      const from = Buffer.from(whole);
      from.writeUInt32LE(8992 - lack, 4);
      const padded = await dir.made({ from, size: 10_000, seed: 1, strict: true });
      whole.writeUInt32LE(9992, 4);
      const junk = Buffer.from('JUNK\xe0\x03\0\0', 'latin1');
      expect(padded.subarray(0, 9008)).toBeBytes(Buffer.concat([whole, junk]));
      const cut = from.subarray(0, 8999);
      expect((await rejection(dir.made({ from: cut, size: 10_000 }))).message).toMatch(/cut or/);
    },
  );

  test('a WAV with filler of an odd length gets a warning', async ({ dir }) => {
    const from = dir.write('own', await own('wav'));
    const warningAt = async (size, path) =>
      (await dir.fill('f', { from: path, size, force: true })).warning;
    expect(await warningAt(10_001, from)).toContain('exiftool');
    expect(await warningAt(10_002, from)).toBeUndefined();
    expect(await warningAt(10_001, `${dir.folder}/./own`)).toBeUndefined();
  });
});

test.for([
  ['xlsx', 'xl/'],
  ['docx', 'word/'],
])('a %s without the folder %s is known by its main part', async ([type, folder], { dir }) => {
  // Only the entries' names change, which have no checksum.
  const text = (await own(type)).toString('latin1');
  const moved = text.replace(new RegExp(`(?<![/"])${folder}`, 'g'), `q${folder.slice(1)}`);
  expect(moved).not.toBe(text);
  dir.write('own', Buffer.from(moved, 'latin1'));
  expect(await dir.command(`f.${type} 20KB --from own --strict`)).toMatchObject({ status: 0 });
  expect((await dir.command('f.pptx 20KB --from own')).stderr).toContain(`a ${type} file`);
});
