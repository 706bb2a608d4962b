// The command line, to the library's options.
import { existsSync, readFileSync } from 'node:fs';
import { Command, CommanderError, Option } from 'commander';
import { invalidOption } from '../errors';
import { parseSize } from '../index';
import { excerpt, printable, quote } from '../printable';
import { packageVersion } from '../system/package';
import { isWindows } from '../system/paths';
import type { CheckOptions } from '../types';

export interface Invocation {
  file: string;
  options: CheckOptions;
  check?: boolean;
  info?: boolean;
  json?: boolean;
  quiet?: boolean;
  progress: boolean;
}

const GROUPS: Record<string, Array<[flags: string, description: string]>> = {
  'Content (choose one):': [
    ['--reserve', 'zeros, allocated but not written (default)'],
    ['--sparse', 'zeros as a hole'],
    ['--zeros', 'zeros really written'],
    ['--line <text>', 'a line, repeated, like yes | head -c'],
    ['--line-file <file>', 'the lines of a text file, repeated'],
    ['--text <text>', 'text, repeated with nothing added'],
    ['--hex <digits>', 'these bytes, repeated'],
    ['--raw-file <file>', "a file's exact bytes, repeated"],
    ['--random', 'random bytes'],
    ['--random-text', 'random characters'],
    ['--records', 'lines such as "347. Yellow bus"'],
    ['--sequence', 'counting lines, like seq -w'],
  ],
  'Common:': [
    ['-f, --force', 'replace an existing file'],
    ['-p, --parents', 'create missing folders'],
    ['--seed <text>', 'the same seed gives the same bytes'],
    ['--check', 'write nothing; compare with what would be written'],
    ['--count <n>', 'n files, named by {n}'],
    ['--sync', 'return only when all is on stable storage'],
    ['--json', 'print the result as JSON'],
    ['-q, --quiet', 'print only errors'],
  ],
  'Shaping the content:': [
    ['--eol <lf|crlf>', 'the line end (lf)'],
    ['--tail <cut|pad|drop>', 'when the size is no multiple of the pattern (cut)'],
    ['--encoding <name>', 'of --line-file or --words, if not Unicode'],
    ['--compressible <pct>', '--random: the share that a compressor saves'],
    ['--dedupe <pct>', '--random: the share of repeated 4 KiB blocks'],
    ['--alphabet <chars>', '--random-text, --sequence: the characters'],
    ['--width <n>', '--random-text, --sequence: characters a line'],
    ['--max-number <n>', '--records: the largest number (99999999)'],
    ['--words <file>', '--records: your own words, one a line'],
    ['--distinct <n>', '--records: about n different texts'],
  ],
  'Placing it:': [
    ['--in-place', 'write straight under the final name'],
    ['--split <size>', 'cut into files of this size, named by {n}'],
    ['--part <k/n>', 'write only the k-th of n slices of a shared file'],
    ['--rate <size>', 'at most this many bytes a second'],
    ['--no-space-check', 'start although the free space says no'],
    ['--binary', 'count KB to PB in powers of 1024'],
  ],
  'Tuning and reporting:': [
    ['--engine <name>', 'auto, native or node'],
    ['--io <mode>', 'auto, direct or buffered'],
    ['--buffer-size <size>', 'bytes a write'],
    ['--threads <n>', 'threads that generate and write'],
    ['--no-progress', 'no progress bar'],
    ['--info', 'show the engine in use, and why'],
  ],
};

const INTRODUCTION = `Create a file of an exact size, fast. <file> may be - for standard output.
<size> is like 4096, 10GB (10^10), 10GiB or 10G (10 x 2^30), or 25% of the free space.

Examples:
  fastfill big.txt 10GB --line-file line.txt
  fastfill noise.bin 1TB --random --seed 7
  fastfill noise.bin 1TB --random --seed 7 --check`;

const SEE_HELP = 'Run fastfill --help for the options.';

function toNumber(text: string, option: Option): number {
  const digits = option.flags.endsWith('<pct>') ? text.replace(/%$/, '') : text;
  if (/^-?(\d+(_\d+)*|\d{1,3}(,\d{3})+)(\.\d+)?(e\d+)?$/i.test(digits)) {
    return Number(digits.replace(/[_,]/g, ''));
  }
  throw invalidOption(`Expected a number for ${option.long}, but received ${excerpt(text)}.`);
}

function defineOption(flags: string, description: string): Option {
  const option = new Option(flags, description);
  if (!option.required) return option;
  return option.argParser((text: string, earlier: unknown) => {
    if (earlier !== undefined) throw invalidOption(`${option.long} is given twice.`, 'Keep one.');
    return /<(n|pct)>$/.test(flags) ? toNumber(text, option) : text;
  });
}

function defineProgram(): Command {
  const program = new Command('fastfill')
    .usage('<file> <size> [content] [options]')
    .description(INTRODUCTION)
    .allowExcessArguments()
    .exitOverride()
    .configureHelp({ helpWidth: 100 });
  for (const [heading, options] of Object.entries(GROUPS)) {
    program.optionsGroup(heading);
    for (const [flags, description] of options) program.addOption(defineOption(flags, description));
  }
  return program
    .version(packageVersion(), '-V, --version', 'show the version')
    .helpOption('-h, --help', 'show this help');
}

// Node has already put U+FFFD in place of such bytes, so the file or content would be another.
function refuseInvalidUtf8(argv: string[]): void {
  const suspect = argv.find((argument) => argument.includes('\ufffd'));
  if (suspect === undefined || !existsSync('/proc/self/cmdline')) return;
  if (readFileSync('/proc/self/cmdline').includes(suspect)) return;
  throw invalidOption(
    `The argument ${excerpt(suspect)} is not valid UTF-8.`,
    'For such content use --hex, --raw-file, or --line-file with --encoding.',
  );
}

function isSize(text: string): boolean {
  try {
    parseSize(text.replace(/%$/, 'K'));
    return true;
  } catch {
    return text === 'all';
  }
}

function checkOperands(operands: string[]): void {
  const [file, size, extra] = operands;
  if (size === undefined) {
    const missing = file === undefined ? 'a file and a size' : isSize(file) ? 'a file' : 'a size';
    throw invalidOption(`Missing ${missing}, as in: fastfill big.bin 10GB`, SEE_HELP);
  }
  if (extra !== undefined) {
    throw invalidOption(
      `Too many arguments, from ${excerpt(extra)} on.`,
      isWindows
        ? "PowerShell splits an argument at its spaces and commas: quote it, as in 'a,b'."
        : "Put quotes round a name, size or text with spaces, as in '10 GB'.",
    );
  }
  if (isSize(file) && !isSize(size)) {
    throw invalidOption(
      `The file comes before the size, and ${quote(size)} is not a size.`,
      `Try: fastfill ${printable(size)} ${printable(file)}`,
    );
  }
}

function usageError({ message }: CommanderError): Error {
  const unknown = /^error: unknown option '(-[\d.].*)'/.exec(message);
  if (unknown) parseSize(unknown[1]); // throws that it is negative
  const text = message.replace(/^error: (.)/, (_, first: string) => first.toUpperCase());
  const [, cause, suggestion] = /^(.*?)(?:\n\((Did you mean [^\n]*)\))?$/s.exec(text) ?? [];
  return invalidOption(`${printable(cause)}.`, suggestion ?? SEE_HELP);
}

/** Returns text to print if the arguments ask for the help or the version. */
export function parseArguments(argv: string[]): Invocation | string {
  refuseInvalidUtf8(argv);
  let text = '';
  const program = defineProgram().configureOutput({
    writeOut: (more) => {
      text += more;
    },
    outputError: () => {},
  });
  try {
    program.parse(argv, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return text;
    throw usageError(error);
  }
  const { check, info, json, quiet, progress, spaceCheck, ...options } = program.opts();
  if (!info) checkOperands(program.args);
  const [file, size] = program.args;
  return {
    file,
    options: { ...options, size, noSpaceCheck: !spaceCheck },
    check,
    info,
    json,
    quiet,
    progress,
  };
}
