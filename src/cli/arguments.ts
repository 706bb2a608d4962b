// The command line, to the library's options.

import { existsSync, readFileSync } from 'node:fs';
import { Command, CommanderError, Option } from 'commander';
import { invalidOption } from '../errors';
import { parseByTable } from '../options/read';
import { parseSize } from '../options/size';
import type { Checked } from '../options/values';
import { excerpt, printable } from '../printable';
import { attempt } from '../system/fs';
import { allFlags, type Flag, OWN_FLAGS, usageOf } from './flags';
import { adviceFor } from './foreign-flags';
import { readOperands, SEE_HELP } from './operands';
import { warningsAboutArguments } from './slips';

type OwnFlags = Checked<typeof OWN_FLAGS>;

export interface Invocation extends OwnFlags {
  file: string;
  options: Record<string, unknown>;
  /** What follows --help. */
  topic?: string;
  warnings: string[];
}

function toNumber(text: string, { long, placeholder }: Flag): number {
  const digits = placeholder === 'pct' ? text.replace(/%$/, '') : text;
  if (/^-?(\d+(_\d+)*|\d{1,3}(,\d{3})+)(\.\d+)?(e-?\d+)?$/i.test(digits)) {
    return Number(digits.replace(/[_,]/g, ''));
  }
  throw invalidOption(`Expected a number for ${long}, but received ${excerpt(text)}.`);
}

function defineOption(flag: Flag): Option {
  const option = new Option(usageOf(flag));
  option.negate = false; // --no-x is an option of its own, noX
  if (!option.required) return option;
  return option.argParser((text: string, earlier: unknown) => {
    if (flag.isRepeatable) return [earlier ?? [], text].flat();
    if (earlier !== undefined) throw invalidOption(`${flag.long} is given twice.`, 'Keep one.');
    return flag.placeholder === 'n' || flag.placeholder === 'pct' ? toNumber(text, flag) : text;
  });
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

function usageError({ message }: CommanderError, argv: string[]): Error {
  const unknown = /^error: unknown option '(.*)'/.exec(message)?.[1] ?? '';
  if (/^-[\d.]/.test(unknown)) parseSize(unknown); // throws that it is negative
  const text = message.replace(/^error: (.)/, (_, first: string) => first.toUpperCase());
  const [, cause, suggestion] = /^(.*?)(?:\n\((Did you mean [^\n]*)\))?$/s.exec(text) ?? [];
  return invalidOption(`${printable(cause)}.`, adviceFor(unknown, argv) ?? suggestion ?? SEE_HELP);
}

function parse(argv: string[], flags: Flag[]): Command {
  const program = new Command('fastfill')
    .helpOption(false)
    .allowExcessArguments()
    .exitOverride()
    .configureOutput({ outputError: () => {} });
  for (const flag of flags) program.addOption(defineOption(flag));
  try {
    return program.parse(argv, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (program.opts().help || program.opts().version) return program;
    throw usageError(error, argv);
  }
}

/** Defining every flag takes longer than a small job, and only an error's advice needs them all. */
function parseQuickly(argv: string[], flags: Flag[]): Command {
  const mayBeGiven = ({ short, long }: Flag): boolean =>
    short !== undefined || argv.some((argument) => argument.startsWith(long));
  return attempt(() => parse(argv, flags.filter(mayBeGiven))) ?? parse(argv, flags);
}

/** As Windows and other commands do. `help 1MB` makes a file of that name. */
function asksForHelp([first, second]: string[]): boolean {
  if (first === 'help') return second === undefined || /^(?!all$)[a-z]+$/.test(second);
  return ['-?', '/?', '-help'].includes(first) && (second === undefined || first !== '/?');
}

export function parseArguments(argv: string[]): Invocation {
  refuseInvalidUtf8(argv);
  const flags = allFlags();
  const program = parseQuickly(asksForHelp(argv) ? ['--help', ...argv.slice(1)] : argv, flags);
  const given = Object.entries(program.opts());
  const options = Object.fromEntries(given.filter(([name]) => !(name in OWN_FLAGS)));
  const ownGiven = given.filter(([name]) => name in OWN_FLAGS);
  const own = parseByTable<OwnFlags>(ownGiven, OWN_FLAGS, { binary: false, warnings: [] });
  if (own.progress && own.noProgress)
    throw invalidOption('--progress and --no-progress cannot go together.', 'Choose one of them.');
  const isJob = !(own.help || own.version || own.info || own.completion || own.buildAddon);
  if (!isJob) return { ...own, file: '', options, topic: program.args[0], warnings: [] };
  const { file, size } = readOperands(program.args, argv);
  const warnings = warningsAboutArguments(argv, file, flags);
  return { ...own, file, options: { ...options, size }, warnings };
}
