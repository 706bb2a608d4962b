// Parses the command line into the same options that the library takes.

import { existsSync, readFileSync } from 'node:fs';
import { Command, CommanderError, Option } from 'commander';
import { invalidOption } from '../errors';
import { type Text, withCorrection } from '../messages';
import { parseByTable } from '../options/read';
import { excerpt, printable } from '../printable';
import { nearestName } from '../suggest';
import { attempt } from '../system/fs';
import type { Checked } from '../values/option';
import { parseSize } from '../values/size';
import { allFlags, type Flag, OWN_FLAGS, usageOf } from './flags';
import { adviceOnForeignFlag } from './foreign-flags';
import { readOperands, refuseOperandsWithLoad, SEE_HELP } from './operands';
import { warningsAboutArguments } from './slips';

type OwnFlags = Checked<typeof OWN_FLAGS>;

export interface Invocation extends OwnFlags {
  /** The arguments as they were typed. */
  argv: string[];
  /** The file to make or check. With --load, it is the job file. */
  file: string;
  options: Record<string, unknown>;
  /** The word after --help, such as `rows`. */
  topic?: string;
  warnings: Text[];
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
  // commander would otherwise read --no-header as `header: false` instead of `noHeader: true`.
  option.negate = false;
  if (!option.required) return option;
  return option.argParser((text: string, earlier: unknown) => {
    if (flag.isRepeatable) return [earlier ?? [], text].flat();
    if (earlier !== undefined) throw invalidOption(`${flag.long} is given twice.`, 'Keep one.');
    return flag.placeholder === 'n' || flag.placeholder === 'pct' ? toNumber(text, flag) : text;
  });
}

// Refuses an argument that is not valid UTF-8. Node has already replaced the bad bytes with U+FFFD,
// so the job would use another name or text than the one that was typed.
function refuseInvalidUtf8(argv: string[]): void {
  const suspect = argv.find((argument) => argument.includes('\ufffd'));
  if (suspect === undefined || !existsSync('/proc/self/cmdline')) return;
  if (readFileSync('/proc/self/cmdline').includes(suspect)) return;
  throw invalidOption(
    `The argument ${excerpt(suspect)} is not valid UTF-8.`,
    'For such content use --hex, --raw-file, or --line-file with --encoding.',
  );
}

function adviceOnMistypedFlag(unknown: string, argv: string[]): Text | undefined {
  const [typed] = unknown.split('=');
  const flags = allFlags().map(({ long }) => long);
  const meant = typed.startsWith('--') ? nearestName(typed, flags) : undefined;
  if (meant === undefined) return undefined;
  const words = argv.map((word) => (word === unknown ? word.replace(typed, meant) : word));
  return withCorrection(`Did you mean ${meant}?`, { words });
}

function usageError({ message }: CommanderError, argv: string[]): Error {
  const unknown = /^error: unknown option '(.*)'/.exec(message)?.[1] ?? '';
  // This throws the clearer error that the size is negative.
  if (/^-[\d.]/.test(unknown)) parseSize(unknown);
  const text = message.replace(/^error: (.)/, (_, first: string) => first.toUpperCase());
  const remedy = adviceOnForeignFlag(unknown, argv) ?? adviceOnMistypedFlag(unknown, argv);
  return invalidOption(`${printable(text)}.`, remedy ?? SEE_HELP);
}

function parse(argv: string[], flags: Flag[]): Command {
  const program = new Command('fastfill')
    .helpOption(false)
    .allowExcessArguments()
    // commander suggests names that are too far from what was typed, such as --count for --corrupt.
    .showSuggestionAfterError(false)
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

/**
 * Parses with only the flags that seem to be present, because defining all of them takes longer
 * than a small job. After an error it parses again with all flags, to get the best suggestion.
 */
function parseQuickly(argv: string[], flags: Flag[]): Command {
  const mayBeGiven = ({ short, long }: Flag): boolean =>
    short !== undefined || argv.some((argument) => argument.startsWith(long));
  return attempt(() => parse(argv, flags.filter(mayBeGiven))) ?? parse(argv, flags);
}

/**
 * Recognises other ways to ask for help, such as `help` and `/?`. `help 1MB` still makes a file.
 */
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
  if (!isJob) return { ...own, argv, file: '', options, topic: program.args[0], warnings: [] };
  if (own.load !== undefined) {
    refuseOperandsWithLoad(program.args);
    return {
      ...own,
      argv,
      file: own.load,
      options,
      warnings: warningsAboutArguments(argv, '', flags),
    };
  }
  if (own.root !== undefined) throw invalidOption('--root goes with --load.');
  const { file, size } = readOperands(program.args, argv);
  const warnings = warningsAboutArguments(argv, file, flags);
  return { ...own, argv, file, options: { ...options, size }, warnings };
}
