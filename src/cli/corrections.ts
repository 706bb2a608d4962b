// Applies a message's correction to the command that the user typed.
import { existsSync, lstatSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Correction, NewValues } from '../messages';
import { attempt } from '../system/fs';
import { isWindows } from '../system/paths';
import { parseSize } from '../values/size';
import { commandLine, quotedIfNeeded } from './shell';
import {
  hasOption,
  joinCommand,
  splitCommand,
  type TypedCommand,
  typedValue,
  withValues,
} from './typed-command';

export interface Suggestion {
  /** The fastfill command that has to pass a rehearsal. */
  command: TypedCommand;
  /** Text for the shell that follows the command, such as `| gzip > a.gz`. */
  pipeline?: string;
  /** A command of other programs, which is offered in its place. */
  substitute?: string;
  /** Set if the user has to edit an input file first. */
  needsEdit?: boolean;
}

function isInstalled(program: string): boolean {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  return folders.some((folder) => existsSync(join(folder, program)));
}

/** Quotes a path for a program other than fastfill. */
function shellPath(path: string): string {
  return quotedIfNeeded(path.startsWith('-') ? `./${path}` : path);
}

/** The shell's > would overwrite a file in place, with its other links, and without asking. */
function isFreeName(path: string): boolean {
  return path !== '-' && attempt(() => lstatSync(path)) === undefined;
}

/** Returns the size, if it is one number of bytes. */
function typedBytes(command: TypedCommand): number | undefined {
  const binary = hasOption(command, 'binary');
  return attempt(() => parseSize(typedValue(command, 'size') ?? '', { binary }));
}

function withNewValues(command: TypedCommand, values: NewValues): Suggestion | undefined {
  // A number is about one file, so it cannot stand for a range, a percentage or a count of rows.
  const fitsSize = typeof values.size !== 'number' || typedBytes(command) !== undefined;
  return fitsSize ? { command: withValues(command, values) } : undefined;
}

/** PowerShell 5.1 would change the bytes that go through a pipe, so Windows gets no such command. */
function throughCompressor(command: TypedCommand, compressor: string): Suggestion | undefined {
  const [file] = command.operands;
  if (isWindows || hasOption(command, 'save')) return undefined;
  if (!isFreeName(file) || !isInstalled(compressor)) return undefined;
  const pipeline = `| ${compressor} > ${shellPath(file)}`;
  return { command: withValues(command, { file: '-' }), pipeline };
}

/** Replaces a piece of text, except where it is only a part of a longer word or number. */
function respell(text: string, typed: string, meant: string): string {
  return text.replaceAll(typed, (_, at: number) => {
    const continuesWord = /^\w/.test(typed) && /\w/.test(text.charAt(at - 1));
    const goesOn = /\w$/.test(typed) && /^([\w%]|\.\d)/.test(text.slice(at + typed.length));
    return continuesWord || goesOn ? typed : meant;
  });
}

function withSpelling(
  command: TypedCommand,
  { within, typed, meant }: Extract<Correction, { within: unknown }>,
): Suggestion | undefined {
  for (const name of within) {
    const text = typedValue(command, name) ?? '';
    const changed = respell(text, typed, meant);
    if (changed !== text) return { command: withValues(command, { [name]: changed }) };
  }
  const isInFile = within.some((name) => hasOption(command, `${name}File`));
  return isInFile ? { command, needsEdit: true } : undefined;
}

/** The other programs know none of fastfill's options, so this suits only the plainest command. */
function withZerosAdded(command: TypedCommand): Suggestion | undefined {
  const [file] = command.operands;
  const from = typedValue(command, 'from') ?? '';
  const bytes = typedBytes(command) ?? -1;
  const input = attempt(() => statSync(from));
  const others = withValues(command, { from: undefined, force: undefined, binary: undefined });
  if (isWindows || others.flags.length > 0 || !isFreeName(file)) return undefined;
  if (!input?.isFile() || input.size > bytes) return undefined;
  // cp would make a read-only copy of a read-only file.
  const copying = `cat ${shellPath(from)} > ${shellPath(file)}`;
  return {
    command: withValues(command, { from: undefined, sparse: true }),
    substitute: `${copying} && truncate -s ${bytes} ${shellPath(file)}`,
  };
}

/** Returns undefined if the correction does not suit this command. */
export function applyCorrection(
  command: TypedCommand,
  correction: Correction,
): Suggestion | undefined {
  if ('words' in correction) return { command: splitCommand(correction.words) };
  // Other bytes than those of the typed command would only fail the check.
  if (hasOption(command, 'check')) return undefined;
  if ('needsEdit' in correction) return { command, needsEdit: true };
  if ('within' in correction) return withSpelling(command, correction);
  if ('addsZeros' in correction) return withZerosAdded(command);
  const { values, compressor } = correction;
  const changed = withNewValues(command, values);
  return changed && compressor ? throughCompressor(changed.command, compressor) : changed;
}

export function lineToPaste({ command, pipeline, substitute }: Suggestion): string {
  const line = substitute ?? commandLine(joinCommand(command));
  return pipeline ? `${line} ${pipeline}` : line;
}
