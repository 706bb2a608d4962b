// Other programs that open valid files. Each resolves to its complaints about some files.
import { fileTypeFromFile } from 'file-type';
import sharp from 'sharp';

export const PYTHON = '/usr/bin/python3';

/** A program that takes all the files. Any line that `complaint` matches counts, as does stderr. */
const onAll = (command, complaint) => async (dir, names) => {
  const { status, stdout, stderr } = await dir.run(command[0], [...command.slice(1), ...names]);
  const lines = complaint ? stdout.split('\n').filter((line) => complaint.test(line)) : [];
  return [...(status === 0 ? [] : [`status ${status}`]), ...(stderr ? [stderr] : []), ...lines];
};

const oneByOne = (read) => async (dir, names) => {
  const complaints = [];
  for (const name of names)
    complaints.push(...(await read(dir, name).catch((error) => [error.message])));
  return complaints;
};

const onEach = (commandFor, complaint) =>
  oneByOne((dir, name) => onAll(commandFor(name), complaint)(dir, []));

const python = (module, reading) =>
  onAll([PYTHON, '-Werror', '-c', `import sys, ${module}\nfor name in sys.argv[1:]: ${reading}`]);

// A plain WAV has no field for its layout, and ffmpeg would say that it guessed one.
const FFMPEG = [
  'ffmpeg',
  '-nostdin',
  '-v',
  'warning',
  '-err_detect',
  'crccheck+bitstream+buffer+explode',
  '-guess_layout_max',
  '0',
];

export const READERS = {
  pngcheck: onAll(['pngcheck', '-q'], /./),
  jpeginfo: onAll(['jpeginfo', '--check'], /WARNING|ERROR/),
  sharp: oneByOne(async (dir, name) => {
    const { info } = await sharp(dir.path(name), { failOn: 'warning' })
      .raw()
      .toBuffer({ resolveWithObject: true });
    return info.width === 640 && info.height === 480 ? [] : [`${info.width} by ${info.height}`];
  }),
  qpdf: onEach((name) => ['qpdf', '--check', name], /warning/i),
  pdftotext: onEach((name) => ['pdftotext', name, '-']),
  unzip: onEach((name) => ['unzip', '-tq', name], /^(?!No errors)./),
  '7-Zip': onEach((name) => ['7z', 't', name], /warning|error/i),
  zipfile: python('zipfile', 'assert zipfile.ZipFile(name).testzip() is None'),
  'python-docx': python('docx', 'assert len(docx.Document(name).paragraphs) == 3'),
  openpyxl: python('openpyxl', 'assert openpyxl.load_workbook(name).active.max_row == 3'),
  wave: python('wave', 'assert len(wave.open(name).readframes(9999)) == 4000'),
  ffmpeg: onEach((name) => [...FFMPEG, '-i', name, '-f', 'null', '-']),
};

/** These look at the start of a file, and must agree with its extension. */
export const SNIFFERS = {
  file: async (dir, names) => {
    const { stdout } = await dir.run('file', ['--brief', ...names]);
    const expected = {
      png: /^PNG image data, 640 x 480/,
      jpeg: /^JPEG image data, .* 640x480, components 3$/,
      pdf: /^PDF document, version 1.4, 1 page/,
      zip: /^Zip archive data, at least/,
      docx: /^Microsoft Word 2007\+$/,
      xlsx: /^Microsoft Excel 2007\+$/,
      mp4: /^ISO Media, MP4/,
      wav: /^RIFF .* WAVE audio/,
    }[names[0].split('.')[1]];
    return stdout
      .trimEnd()
      .split('\n')
      .filter((line) => !expected.test(line));
  },
  'file-type': oneByOne(async (dir, name) => {
    const found = (await fileTypeFromFile(dir.path(name)))?.ext.replace('jpg', 'jpeg');
    return name.endsWith(`.${found}`) ? [] : [`${name} is ${found}`];
  }),
};
