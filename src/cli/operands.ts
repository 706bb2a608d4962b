// Reads the two operands, the file and the size. For common mistakes, the error shows the right
// form.
import { existsSync } from 'node:fs';
import { CHOICES, knownTypeOf } from '../catalog';
import { type FastfillError, invalidOption } from '../errors';
import { flagOf } from '../messages';
import { excerpt, printable, quote, shellWord } from '../printable';
import { attempt } from '../system/fs';
import { isWindows } from '../system/paths';
import { LEVEL, parseRows, parseSize } from '../values/size';
import { takesValue } from './flags';
import { commandLine } from './shell';

export const SEE_HELP = 'Run fastfill --help for the options.';
const SIZE_FLAGS = ['--rate', '--split', '--buffer-size'];
const CONTENT_FLAGS = Object.keys(CHOICES).map(flagOf);

export function readsAsSize(text: string): boolean {
  const ends = text.replace(LEVEL, '$1').replace(/%$/, 'K').split('..');
  const parses = (end: string): boolean =>
    attempt(() => parseRows(end) ?? parseSize(end)) !== undefined;
  return text === 'all' || ends.every(parses);
}

/** Returns the flags that a text after the size probably stands for. */
function contentMeantBy(text: string): string[] {
  const flag = `--${text}`;
  if (CONTENT_FLAGS.includes(flag) && !takesValue(flag)) return [flag];
  return knownTypeOf(text) ? ['--type', text] : ['--line', text];
}

/** For `a.txt 1KB hello`, returns the same command with `--line hello`. */
function withContentFlag([, size, ...words]: string[], argv: string[]): string | undefined {
  const text = words.join(' ');
  const hasContent = argv.some((word) => CONTENT_FLAGS.includes(word.split('=')[0]));
  const mayBeSize = readsAsSize(text) || readsAsSize(`${size} ${words[0]}`);
  if (hasContent || mayBeSize || !readsAsSize(size) || argv.includes('--')) return undefined;
  const start = argv.findLastIndex((_, at) => words.every((word, i) => word === argv[at + i]));
  if (start < 0) return undefined;
  return commandLine(argv.toSpliced(start, words.length, ...contentMeantBy(text)));
}

/** For `--rate 10 MB`, returns `--rate 10MB`. */
function withUnitJoined(argv: string[]): string | undefined {
  for (const [at, flag] of argv.entries()) {
    const [number = '', unit = ''] = argv.slice(at + 1);
    const isCandidate =
      SIZE_FLAGS.includes(flag) && /^[\d.]+$/.test(number) && /^[a-z]/i.test(unit);
    if (isCandidate && readsAsSize(number + unit.split('/')[0]))
      return `${flag} ${printable(number + unit)}`;
  }
  return undefined;
}

function tooMany(operands: string[], argv: string[]): FastfillError {
  const files = operands.slice(0, -1);
  const size = operands[operands.length - 1];
  const dashed = operands.find((operand) => /^[\u2010-\u2015\u2212]+-?[a-z]/.test(operand));
  if (dashed) {
    const flag = dashed.replace(/^[\u2010-\u2015\u2212-]+/, dashed.length > 2 ? '--' : '-');
    return invalidOption(
      `${excerpt(dashed)} starts with a word processor's dash.`,
      `Write ${shellWord(flag)}.`,
    );
  }
  let remedy = isWindows
    ? 'Put double quotes round a name or text with spaces or commas.'
    : 'Put quotes round a name or text with spaces.';
  if (readsAsSize(size) && !readsAsSize(files[1])) {
    const name = /\d/.test(files[0]) ? files[0].replace(/\d+(?=\D*$)/, '{n}') : 'file-{n}';
    remedy += ` For several files: ${commandLine([name, size, '--count', String(files.length)])}`;
  }
  const corrected = withContentFlag(operands, argv);
  if (corrected) remedy = `A flag chooses the content. Try: ${corrected}`;
  const joined = withUnitJoined(argv);
  if (joined) remedy = `Write ${joined}, without a space before the unit.`;
  return invalidOption(`Too many arguments, from ${excerpt(operands[2])} on.`, remedy);
}

/**
 * Whether the words are adjacent on the command line, as in `10 GB`. In `f 9 --line vitamin k`, the
 * 9 and the k are not, so the k is not taken for a unit.
 */
function standTogether(words: string[], argv: string[]): boolean {
  const startsAt = (at: number): boolean => words.every((word, i) => word === argv[at + i]);
  return argv.some((_, at) => startsAt(at) && !takesValue(argv[at - 1]));
}

/** PowerShell reads 1,048,576 as a list of three numbers, and passes it on as `1 48 576`. */
function refuseListOfNumbers(size: string): void {
  if (!/^\d{1,3}( \d{1,3})+$/.test(size) || readsAsSize(size)) return;
  const [first, ...rest] = size.split(' ');
  const digits = first + rest.map((group) => group.padStart(3, '0')).join('');
  throw invalidOption(
    `The size ${quote(size)} is several numbers, as PowerShell makes of one with commas.`,
    `Write ${digits}.`,
  );
}

function missingOperands(file: string | undefined): FastfillError {
  let missing = 'a file and a size';
  if (file !== undefined) missing = readsAsSize(file) ? 'a file' : 'a size';
  const mayBeJobFile = file?.endsWith('.json') && existsSync(file);
  const remedy = mayBeJobFile
    ? `If that is a job file, pass it with --load. ${SEE_HELP}`
    : SEE_HELP;
  return invalidOption(`Missing ${missing}, as in: fastfill big.bin 10GB`, remedy);
}

export function refuseOperandsWithLoad([first]: string[]): void {
  if (first === undefined) return;
  throw invalidOption(
    `--load takes no file or size, but ${excerpt(first)} is given.`,
    'The job file has those. To use another folder, pass --root.',
  );
}

export function readOperands(operands: string[], argv: string[]): { file: string; size: string } {
  const [file, ...words] = operands;
  if (words.length === 0) throw missingOperands(file);
  const size = words.join(' ');
  const isOneSize = words.length === 1 || standTogether(words, argv);
  if (isOneSize && (readsAsSize(size) || /^\d\S* (to|-) \d\S*$/.test(size))) return { file, size };
  if (isOneSize) refuseListOfNumbers(size);
  if (operands.some((operand) => /^(if|of|bs|count)=/.test(operand))) {
    throw invalidOption(
      "fastfill does not take dd's operands.",
      'Try: fastfill big.bin 10GiB --zeros',
    );
  }
  if (words.length > 1) throw tooMany(operands, argv);
  if (!readsAsSize(file)) return { file, size };
  const swapped = argv.map((word, at) => {
    if (takesValue(argv[at - 1])) return word;
    if (word === file) return size;
    return word === size ? file : word;
  });
  throw invalidOption(
    `The file comes before the size, and ${quote(size)} is not a size.`,
    `Try: ${commandLine(swapped)}`,
  );
}
