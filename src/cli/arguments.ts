// The command line, to the library's options.
import { existsSync, readFileSync } from 'node:fs';
import { Command, CommanderError, Option } from 'commander';
import { invalidOption } from '../errors';
import { parseSize } from '../index';
import { FILE_OPTIONS } from '../options/read';
import { type Option as Declared, flag, flagOf } from '../options/values';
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

/** Those that are not the library's. */
const REPORTING: Record<string, Declared> = {
  check: flag('write nothing; compare with what would be written', { group: 'common' }),
  json: flag('print the result as JSON', { group: 'common' }),
  quiet: flag('print only errors', { group: 'common', short: 'q' }),
  noProgress: flag('no progress bar', { group: 'tuning' }),
  info: flag('show the engine in use, and why', { group: 'tuning' }),
};

const HEADINGS = {
  content: 'Content (choose one):',
  common: 'Common:',
  shaping: 'Shaping the content:',
  placing: 'Placing it:',
  tuning: 'Tuning and reporting:',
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

function defineOption(name: string, { short, placeholder, help }: Declared): Option {
  const flags = `${short ? `-${short}, ` : ''}${flagOf(name)}${placeholder ? ` <${placeholder}>` : ''}`;
  const option = new Option(flags, help);
  option.negate = false; // --no-x is an option of its own, noX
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
  for (const [group, heading] of Object.entries(HEADINGS)) {
    program.optionsGroup(heading);
    for (const [name, option] of Object.entries({ ...FILE_OPTIONS, ...REPORTING })) {
      const own = option.group ?? ('takes' in option ? 'content' : 'shaping');
      if (option.help && own === group) program.addOption(defineOption(name, option));
    }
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
  const { check, info, json, quiet, noProgress, ...options } = program.opts();
  if (!info) checkOperands(program.args);
  const [file, size] = program.args;
  return { file, options: { ...options, size }, check, info, json, quiet, progress: !noProgress };
}
