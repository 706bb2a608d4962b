// Files that other programs wrote say the same to their readers after --from.
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT, rejection } from '../../support/product';
import { PYTHON } from '../../support/readers';
import { scratchIn, test } from '../../support/scratch';

const python = (code) => `${PYTHON} -c '${code}'`;
const PICTURE = 'convert -size 120x90 -seed 1 plasma: -depth 8';
const PIL =
  'import sys; from PIL import Image; a, b = Image.new("RGB", (40, 30), "red"), Image.effect_noise((40, 30), 60).convert("RGB")';
const CLIP =
  'ffmpeg -v error -f lavfi -i testsrc=d=1:s=160x120 -f lavfi -i sine=d=1 -pix_fmt yuv420p';
const PDF = 'fastfill plain.pdf 2KB --type pdf -q && qpdf plain.pdf';
const TEXTS = 'seq 999 > a.txt && seq 99 > filler.dat &&';
const THUMBNAIL = `${PIL}; import io; t = io.BytesIO(); a.save(t, "JPEG"); b.save("own.jpg", progressive=True, exif=b"Exif\\0\\0II*\\0\\x08" + bytes(9) + t.getvalue())`;
const OPEN_LAST_BOX =
  'b = bytearray(open("own.mp4", "rb").read()); i = b.rindex(b"mdat"); b[i-4:i] = bytes(4); open("own.mp4", "wb").write(b)';
const OFFICE = 'soffice -env:UserInstallation=file://$PWD/profile --headless';

const LATE_MIMETYPE = `seq 9 > own.csv && ${OFFICE} --convert-to ods own.csv 2> log && unzip -q own.ods mimetype && zip -qd own.ods mimetype`;
const node = (code) => `NODE_PATH=${join(ROOT, 'node_modules')} "$NODE" -e '${code}'`;
const SIZE_OF_PICTURE = `${node('console.log(require("image-size").imageSize(fs.readFileSync(process.argv[1])))')} $F`;
const PIXELS = `${node('require("sharp")(process.argv[1]).raw().toBuffer().then((data) => console.log(data.toString("base64")))')} $F`;

/** Each prints what the file at $F says, and any complaint. */
const DECODE =
  'ffmpeg -nostdin -v warning -guess_layout_max 0 -i $F -f framemd5 - 2>&1 | sed "s/@ 0x[0-9a-f]*//"';
const FRAMES = `${python('import sys, hashlib; from PIL import Image, ImageSequence; print([hashlib.md5(f.tobytes()).hexdigest() for f in ImageSequence.Iterator(Image.open(sys.argv[1]))])')} $F`;
const READERS = {
  png: `pngcheck -q $F; identify -format %# $F; ${FRAMES}`,
  jpg: `identify -regard-warnings -format %# $F; ${FRAMES}; ${SIZE_OF_PICTURE}`,
  heic: `identify -regard-warnings -format %# $F; ${SIZE_OF_PICTURE}`,
  avif: `${PIXELS}; ${SIZE_OF_PICTURE}`,
  pdf: 'qpdf --check $F > log; grep -ci "warning" log || true; pdftotext $F -',
  zip: `7z t $F > log; ! grep -i warning log; unzip -tq $F > log; unzip -p $F a.txt filler.dat; unzip -zq $F`,
  docx: `unzip -tq $F > log; ${python('import sys, docx; print([p.text for p in docx.Document(sys.argv[1]).paragraphs])')} $F`,
  xlsx: `unzip -tq $F > log; ${python('import sys, openpyxl; print(list(openpyxl.load_workbook(sys.argv[1]).active.values))')} $F`,
  ods: `${OFFICE} --convert-to csv --outdir out $F > log 2>&1; cat out/*; rm out/*`,
  mp4: DECODE,
  mov: DECODE,
  wav: DECODE,
};

test.for([
  ['interlaced', 'png', `${PICTURE} -interlace PNG own.png`],
  ['animated', 'png', python(`${PIL}; a.save("own.png", save_all=True, append_images=[b])`)],
  ['progressive', 'jpg', `${PICTURE} -interlace JPEG own.jpg`],
  ['with a thumbnail', 'jpg', python(THUMBNAIL)],
  ['with data after its end', 'jpg', `${PICTURE} own.jpg && seq 99 >> own.jpg`],
  [
    'with a second picture',
    'jpg',
    python(`${PIL}; a.save("own.jpg", "MPO", save_all=True, append_images=[b])`),
  ],
  ['plain', 'heic', `${PICTURE} own.heic`],
  ['plain', 'avif', `${PICTURE} a.png && ${node('require("sharp")("a.png").toFile("own.avif")')}`],
  ['with data before its start', 'pdf', `${PDF} a.pdf && (seq 9; cat a.pdf) > own.pdf`],
  ['with data after its end', 'pdf', `${PDF} own.pdf && seq 9 >> own.pdf`],
  [
    'with a comment in its trailer',
    'pdf',
    `${PDF} a.pdf && sed 's/^trailer/& % note\\n/' a.pdf > own.pdf`,
  ],
  ['linearised', 'pdf', `${PDF} --linearize own.pdf`],
  ['with cross-reference streams', 'pdf', `${PDF} --object-streams=generate own.pdf`],
  ['encrypted', 'pdf', `${PDF} --encrypt '' owner 256 -- own.pdf`],
  ['with both', 'pdf', `${PDF} --object-streams=generate --encrypt '' owner 256 -- own.pdf`],
  ['with a comment', 'zip', `${TEXTS} echo hello | zip -qz own.zip a.txt filler.dat`],
  ['with ZIP64', 'zip', `${TEXTS} zip -q -fz own.zip a.txt filler.dat`],
  [
    'from python-docx',
    'docx',
    python('import docx; d = docx.Document(); d.add_paragraph("é and more"); d.save("own.docx")'),
  ],
  [
    'from openpyxl',
    'xlsx',
    python(
      'import openpyxl; b = openpyxl.Workbook(); b.active.append([1, "é"]); b.save("own.xlsx")',
    ),
  ],
  ['from LibreOffice', 'ods', `seq 9 > own.csv && ${OFFICE} --convert-to ods own.csv 2> log`],
  ['with its mimetype last', 'ods', `${LATE_MIMETYPE} && zip -q own.ods mimetype`],
  ['with no mimetype', 'ods', LATE_MIMETYPE],
  ['plain', 'mp4', `${CLIP} own.mp4`],
  ['fragmented', 'mp4', `${CLIP} -movflags frag_keyframe+empty_moov own.mp4`],
  [
    'whose last box runs to the end',
    'mp4',
    `${CLIP} -movflags faststart own.mp4 && ${python(OPEN_LAST_BOX)}`,
  ],
  ['plain', 'mov', `${CLIP} own.mov`],
  ['of an odd length', 'wav', 'ffmpeg -v error -f lavfi -i sine=r=8001:d=1 -c pcm_u8 own.wav'],
])('%s: a %s is unchanged', async ([, type, make], { dir }) => {
  const output = async (script, F) => {
    const { status, stdout, stderr } = await dir.shell(`set -eo pipefail\n${script}`, {
      env: { F },
    });
    expect([status, stderr]).toEqual([0, '']);
    return stdout;
  };
  await output(make, '');
  const from = dir.path(`own.${type}`);
  const before = await output(READERS[type], from);
  expect(before.length).toBeGreaterThan(9);
  const refusal = await rejection(dir.fill('none', { from, size: 1 }));
  const least = Number(/or (\d+)/.exec(refusal.message)[1]);
  for (const size of [least, least + 5, 5_000_001]) {
    const [name, job] = [`${size}.${type}`, { from, size, seed: 7 }];
    await scratchIn(dir.folder, 'native').fill(name, job);
    expect(await scratchIn(dir.folder, 'node').check(name, job)).toEqual({ ok: true });
    expect(await output(READERS[type], name)).toBe(before);
  }
});

test.for([
  ['docx', 250e6],
  ['docx', 2 ** 32 + 2e8],
])(
  "a %s of %d bytes has its filler in entries within Apache POI's limit",
  async ([type, size], { dir }) => {
    await dir.shell(python('import docx; docx.Document().save("own")'));
    const job = { from: dir.path('own'), size, seed: 7 };
    await dir.fill(`big.${type}`, job);
    const listing = python(
      'import zipfile; z = zipfile.ZipFile("big.docx"); print(z.testzip(), max(e.file_size for e in z.infolist()) < 1e8, b"\\"dat\\"" in z.read("[Content_Types].xml"))',
    );
    expect(await dir.shell(`7z t big.docx > log && ${listing}`)).toMatchObject({
      stdout: 'None True True\n',
    });
    expect(await scratchIn(dir.folder, 'node').check(`big.${type}`, job)).toEqual({ ok: true });
  },
);

test.for([
  ['pdf', `${PDF} --object-streams=generate own.pdf`],
  ['mp4', `${CLIP} own.mp4`],
])('a %s is unchanged past 4 GiB', async ([type, make], { dir }) => {
  await dir.shell(make);
  await dir.fill(`big.${type}`, { from: dir.path(`own.${type}`), size: 2 ** 32 + 1e6 });
  const read = async (F) => (await dir.shell(`${READERS[type]} 2>&1`, { env: { F } })).stdout;
  expect(await read(`big.${type}`)).toBe(await read(`own.${type}`));
});

test('a PDF with too small a /Size keeps its pages', async ({ dir }) => {
  const from = join(ROOT, 'test', 'support', 'padded-wrongly', 'small-size.pdf');
  await dir.fill('big.pdf', { from, size: '1MB' });
  const pagesOf = async (path) =>
    (await dir.run('pdfinfo', ['-l', '9', path])).stdout.match(/^Page +\d+ size.*/gm);
  expect(await pagesOf(from)).toHaveLength(2);
  expect(await pagesOf('big.pdf')).toEqual(await pagesOf(from));
});

test('a WAV that was written to a pipe keeps its sound', async ({ dir }) => {
  await dir.shell('ffmpeg -v error -f lavfi -i sine=d=1 -f wav - > own.wav');
  await dir.fill('big.wav', { from: dir.path('own.wav'), size: '1MB' });
  const soundOf = async (name) => (await dir.shell(`ffmpeg -v error -i ${name} -f s16le -`)).data;
  expect(await soundOf('own.wav')).toHaveLength(2 * 44_100);
  expect(await soundOf('big.wav')).toBeBytes(await soundOf('own.wav'));
});

test.for(['gif', 'webp', 'tiff'])('the way round for a %s works', async (type, { dir }) => {
  await dir.shell(`${PICTURE} own.${type}`);
  const { stderr } = await dir.cli(`big.${type} 1MB --from own.${type}`);
  await dir.shell(/Try: (.*)/.exec(stderr)[1]);
  expect(dir.length(`big.${type}`)).toBe(1e6);
  const script = `set -e; identify -format %# $F; ${FRAMES}; ${SIZE_OF_PICTURE}`;
  const read = async (F) => dir.shell(script, { env: { F } });
  const { stdout } = await read(`own.${type}`);
  expect(await read(`big.${type}`)).toMatchObject({ status: 0, stdout });
});

test.for([
  ['own.mp3', ''],
  ['own.flac', ''],
  ['own.wav', '-rf64 always'],
])('the way round for %s works', async ([name, flags], { dir }) => {
  await dir.shell(`ffmpeg -v error -f lavfi -i sine=d=1 ${flags} ${name}`);
  const [advice] = /ffmpeg -i FILE \S+/.exec((await dir.cli(`big 1MB --from ${name}`)).stderr);
  await dir.shell(advice.replace('FILE', name));
  expect(await dir.cli('big.wav 1MB --from plain.wav')).toMatchObject({ status: 0 });
});
