// Reads the two operands, the file and the size. For a common mistake, the error has the command that
// was meant.
import { existsSync } from 'node:fs';
import { CHOICES, knownTypeOf } from '../catalog';
import { contentOfDevice } from '../content/source';
import { type FastfillError, invalidOption } from '../errors';
import { correctedBy, type Text, withCorrection } from '../messages';
import { NUMBER_MARK, namesOfSet } from '../plan/names';
import { excerpt, printable, quote } from '../printable';
import { nearestName } from '../suggest';
import { isWindows } from '../system/paths';
import { DD_OPERAND, fromDd } from './dd';
import { allFlags, takesValue } from './flags';
import { hasContent, meaning, readsAsSize, withoutToolName } from './other-tools';
import { splitCommand, type TypedCommand, type TypedFlag, withValues } from './typed-command';

export const SEE_HELP = 'Run fastfill --help for the options.';
const QUOTE_SPACES = isWindows
  ? 'Put double quotes round a name or text with spaces or commas.'
  : 'Put quotes round a name or text with spaces.';
const SIZE_FLAGS = ['--rate', '--split', '--buffer-size'];
const FANCY_DASH = /^[\u2010-\u2015\u2212]+-?(?=[a-z])/;

/** A guess at why there are too many operands. It returns the remedy, if the guess suits them. */
type Guess = (command: TypedCommand, argv: string[]) => Text | undefined;

/** For `file createnew f 1MB`, or `create f 1MB`. */
const nameOfTool: Guess = (command) => {
  const operands = withoutToolName(command.operands);
  if (operands.length === command.operands.length) return undefined;
  return meaning('The file comes first, with no word before it.', { ...command, operands });
};

/** For `mkfile 1m f`. */
const mkfile: Guess = ({ operands: [tool, size, ...files], flags }) => {
  if (tool !== 'mkfile' || !readsAsSize(size)) return undefined;
  return meaning('The file comes first, and then the size.', { operands: [...files, size], flags });
};

/** For `check f 1MB`. */
const flagAsVerb: Guess = ({ operands: [verb, ...operands], flags }) => {
  if (!['check', 'verify'].includes(verb) || readsAsSize(operands[0])) return undefined;
  const meant = withValues({ operands, flags }, { check: true });
  return meaning('The flag --check compares an existing file.', meant);
};

/** For `--rate 10 MB`. */
const spaceBeforeUnit: Guess = (_, argv) => {
  for (const [at, flag] of argv.entries()) {
    const [number = '', unit = ''] = argv.slice(at + 1);
    const isCandidate =
      SIZE_FLAGS.includes(flag) && /^[\d.]+$/.test(number) && /^[a-z]/i.test(unit);
    if (!isCandidate || !readsAsSize(number + unit.split('/')[0])) continue;
    const remedy = `Write ${flag} ${printable(number + unit)}, without a space before the unit.`;
    return withCorrection(remedy, { words: argv.toSpliced(at + 1, 2, number + unit) });
  }
  return undefined;
};

/** Returns undefined for a text that may be a mistyped flag, a file, a format or a list of columns. */
function flagMeantBy(text: string, file: string): TypedFlag | undefined {
  // --verify writes the file, which a user who adds that word hardly means.
  const flag = `--${text === 'verify' ? 'check' : (contentOfDevice(text) ?? text)}`;
  const flags = allFlags().map(({ long }) => long);
  if (flags.includes(flag)) return takesValue(flag) ? undefined : { flag };
  if (knownTypeOf(text)) return { flag: '--type', value: text };
  const isNearContent = nearestName(text, Object.keys(CHOICES)) !== undefined;
  const isProse = /^[\p{L}\d ]+[.!?]?$/u.test(text) && !file.endsWith(`.${text}`);
  return isProse && !isNearContent && !existsSync(text)
    ? { flag: '--line', value: text }
    : undefined;
}

/** For `a.txt 1KB hello`. */
const contentWithoutFlag: Guess = (command, argv) => {
  const [file, size, ...words] = command.operands;
  const text = words.join(' ');
  const mayBeSize = words.some(readsAsSize) || readsAsSize(`${size} ${words[0]}`);
  const isCheck = text === 'check' || text === 'verify';
  if ((hasContent(command) && !isCheck) || mayBeSize || !readsAsSize(size)) return undefined;
  // After another flag's value, the words may be the rest of that value.
  const start = argv.findLastIndex((_, at) => words.every((word, i) => word === argv[at + i]));
  if (start < 0 || takesValue(argv[start - 2])) return undefined;
  const flag = flagMeantBy(text, file);
  const meant = flag && { operands: [file, size], flags: [flag, ...command.flags] };
  return meaning('Only flags follow the size, such as --line TEXT, --random or --check.', meant);
};

/** For `f1 f2 f3 1MB`. There is a command only if a set has exactly those names. */
const severalFiles: Guess = ({ operands, flags }) => {
  const files = operands.slice(0, -1);
  const size = operands[files.length];
  if (!readsAsSize(size) || files.some(readsAsSize)) return undefined;
  const pattern = files[0].replace(/0*1(?=\D*(\.\w+)?$)/, NUMBER_MARK);
  const names = namesOfSet(pattern, files.length);
  const isSet = pattern !== files[0] && files.every((file, i) => file === names.nameOf(i));
  const set = withValues({ operands: [pattern, size], flags }, { count: files.length });
  const remedy = `For several files, put ${NUMBER_MARK} in one name, and add --count.`;
  return isSet ? meaning(remedy, set) : `${QUOTE_SPACES} ${remedy}`;
};

const GUESSES = [spaceBeforeUnit, nameOfTool, mkfile, flagAsVerb, contentWithoutFlag, severalFiles];

function withPlainDash(word: string): string {
  const name = word.replace(FANCY_DASH, '');
  return `${name.length > 1 ? '--' : '-'}${name}`;
}

function tooMany(command: TypedCommand, argv: string[]): FastfillError {
  const dashed = command.operands.filter((operand) => FANCY_DASH.test(operand));
  if (dashed.length > 0) {
    const words = argv.map((word) => (dashed.includes(word) ? withPlainDash(word) : word));
    return invalidOption(
      `${excerpt(dashed[0])} starts with a word processor's dash.`,
      withCorrection(`Write ${printable(withPlainDash(dashed[0]))}.`, { words }),
    );
  }
  const remedy = GUESSES.map((guess) => guess(command, argv)).find((found) => found !== undefined);
  const cause = `Too many arguments, from ${excerpt(command.operands[2])} on.`;
  return invalidOption(cause, remedy ?? QUOTE_SPACES);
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
    correctedBy({ size: digits }, `Write ${digits}.`),
  );
}

function missingOperands(file: string | undefined): FastfillError {
  let cause = 'Missing a file and a size, such as data.bin and 10GB.';
  if (file !== undefined) cause = 'Missing a size, such as 10GB. It comes after the file.';
  if (file !== undefined && readsAsSize(file)) {
    cause = 'Missing a file, or - for standard output. It comes before the size.';
  }
  const mayBeJobFile = file?.endsWith('.json') && existsSync(file);
  const remedy = mayBeJobFile
    ? `If that is a job file, pass it with --load. ${SEE_HELP}`
    : SEE_HELP;
  return invalidOption(cause, remedy);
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
  const command = splitCommand(argv);
  if (operands.some((operand) => DD_OPERAND.test(operand))) {
    const remedy = 'Give the file and then its whole size. --random or --zeros chooses the bytes.';
    throw invalidOption(
      "These are dd's operands, which do not work here.",
      meaning(remedy, fromDd(command)),
    );
  }
  if (words.length > 1) throw tooMany(command, argv);
  if (!readsAsSize(file)) return { file, size };
  const cause = `The file comes before the size, and ${quote(size)} is not a size.`;
  throw invalidOption(meaning(cause, { ...command, operands: [size, file] }));
}
