// The file and the size, and the form that works where they were typed otherwise.
import { type FastfillError, invalidOption } from '../errors';
import { parseRows, parseSize } from '../options/size';
import { excerpt, printable, quote } from '../printable';
import { attempt } from '../system/fs';
import { isWindows } from '../system/paths';
import { allFlags } from './flags';

export const SEE_HELP = 'Run fastfill --help for the options.';

function isSize(text: string): boolean {
  const ends = text.replace(/%$/, 'K').split('..');
  return (
    text === 'all' ||
    ends.every((end) => attempt(() => parseRows(end) ?? parseSize(end)) !== undefined)
  );
}

function tooMany(operands: string[]): FastfillError {
  const [files, size] = [operands.slice(0, -1), operands[operands.length - 1]];
  let remedy = isWindows
    ? "PowerShell splits an argument at its spaces and commas: quote it, as in 'a,b'."
    : 'Put quotes round a name or text with spaces.';
  if (isSize(size) && !isSize(files[1])) {
    const name = /\d/.test(files[0]) ? files[0].replace(/\d+(?=\D*$)/, '{n}') : 'file-{n}';
    remedy = `For several files: fastfill ${quote(name)} ${printable(size)} --count ${files.length}. ${remedy}`;
  }
  return invalidOption(`Too many arguments, from ${excerpt(operands[2])} on.`, remedy);
}

/** In `f 9 --line vitamin k`, the k is no unit. */
function standTogether(words: string[], argv: string[]): boolean {
  const isValue = (at: number): boolean =>
    allFlags().some(({ long, placeholder }) => placeholder && long === argv[at - 1]);
  return argv.some((_, at) => words.every((word, i) => word === argv[at + i]) && !isValue(at));
}

export function readOperands(operands: string[], argv: string[]): { file: string; size: string } {
  const [file, ...words] = operands;
  if (words.length === 0) {
    const missing = file === undefined ? 'a file and a size' : isSize(file) ? 'a file' : 'a size';
    throw invalidOption(`Missing ${missing}, as in: fastfill big.bin 10GB`, SEE_HELP);
  }
  const size = words.join(' ');
  if (isSize(size) && (words.length === 1 || standTogether(words, argv))) return { file, size };
  if (operands.some((operand) => /^(if|of|bs|count)=/.test(operand))) {
    throw invalidOption(
      "fastfill does not take dd's operands.",
      'Try: fastfill big.bin 10GiB --zeros',
    );
  }
  if (words.length > 1) throw tooMany(operands);
  if (!isSize(file)) return { file, size };
  throw invalidOption(
    `The file comes before the size, and ${quote(size)} is not a size.`,
    `Try: fastfill ${printable(size)} ${printable(file)}`,
  );
}

/** For other tools' flags that are operands here. */
export function operandAdvice(unknown: string, argv: string[]): string | undefined {
  const flag = unknown.split('=')[0];
  if (!/^(-[sclo]|--(size|bytes|length|file|filename|name|path|out|output))$/.test(flag))
    return undefined;
  const words = argv.flatMap((word) => (word === unknown ? word.split('=').slice(1) : [word]));
  const [first = 'big.bin', second = '10GB', ...rest] = words.map((word) =>
    /^[\w./%+-]+$/.test(word) ? word : quote(word),
  );
  const operands = isSize(first) ? [second, first] : [first, second];
  return `The file and the size take no flag. Try: fastfill ${[...operands, ...rest].join(' ')}`;
}
