// Builds the commands that the user is offered: to check the same files later, after --verify, and
// to go on with an interrupted job.
import type { Changes } from '../job/caller';
import { flagOf } from '../messages';
import { type Options, pathsOf } from '../options/read';
import { FILE, WRITING } from '../options/table';
import { descriptorNamed } from '../system/descriptors';
import type { Invocation } from './arguments';
import { shellCommands } from './shell';

/** The facts about a job that are known only after it has run. */
export interface Written {
  bytes: number;
  longestFile: number;
  drawnSeed?: string;
  /** Whether the folder has older files whose names fit the set's pattern. */
  hasSurplus: boolean;
}

/**
 * A word that starts with - is taken for a flag. PowerShell expands a leading ~ while npm's script
 * passes the word on, even if it was quoted.
 */
const SPECIAL_START = /^[-~]/;

export function wordsOfOption([name, value]: [string, unknown]): string[] {
  if (value === true) return [flagOf(name)];
  // An empty value is joined to its flag with =, because PowerShell 5.1 drops an empty argument.
  const mustBeJoined = value === '' || SPECIAL_START.test(String(value));
  return mustBeJoined ? [`${flagOf(name)}=${value}`] : [flagOf(name), String(value)];
}

/** A repeated option gives its flag several times. */
function wordsOfOptions(options: Array<[name: string, value: unknown]>): string[] {
  return options.flatMap(([name, values]) =>
    [values].flat().flatMap((value) => wordsOfOption([name, value])),
  );
}

/** Returns the words that name the job: its file and size, or its job file and root. */
function subjectOf({ file, load, root }: Invocation, size: unknown): string[] {
  if (load === undefined) return [SPECIAL_START.test(file) ? `./${file}` : file, String(size)];
  return wordsOfOptions(Object.entries({ load, ...(root !== undefined && { root }) }));
}

function isPipe(path: string): boolean {
  return path === '-' || descriptorNamed(path) !== undefined;
}

function readsPipe(options: Options): boolean {
  const paths = Object.keys(options.given).flatMap((name) => pathsOf(options, name));
  return paths.some(isPipe);
}

/** Returns the size for the check. A percentage is replaced by bytes, since free space changes. */
function sizeOf(invocation: Invocation, { size, count }: Options, written: Written): string {
  if (size.kind !== 'percent') return String(invocation.options.size);
  // With --count, files may have rounded the size down to whole rows. The longest file's size
  // rounds down to the same lengths again.
  return String(count === undefined ? written.bytes : written.longestFile);
}

/** --all is left out if there are older files, because it would report them as surplus. */
function checkFlags(hasSurplus: boolean): string[] {
  return hasSurplus ? ['--check'] : ['--check', '--all'];
}

function offerOf(purpose: string, words: string[], needsPipe: boolean): string {
  const condition = needsPipe ? ', with the same input piped to it' : '';
  const offers = shellCommands(words).map(({ line, shell }, i) => {
    const where = shell ? ` in ${shell}` : '';
    return `${i === 0 ? `${purpose}${where}${condition}` : `or${where}`}:\n  ${line}`;
  });
  return offers.join('\n');
}

export function checkAgainAdvice(
  invocation: Invocation,
  options: Options,
  written: Written,
): string {
  const { drawnSeed, hasSurplus } = written;
  const isShaping = ([name]: [string, unknown]): boolean =>
    !(name in FILE || name in WRITING || name === 'strict' || name === 'size');
  const words = [
    ...subjectOf(invocation, sizeOf(invocation, options, written)),
    ...wordsOfOptions(Object.entries(invocation.options).filter(isShaping)),
    ...(drawnSeed === undefined ? [] : ['--seed', drawnSeed]),
    ...checkFlags(hasSurplus),
  ];
  return `${offerOf('To check again', words, readsPipe(options))}\n`;
}

/** `loaded` names the job file, and the root at which its files are. */
export function checkLoadedAdvice(loaded: Invocation, hasSurplus: boolean): string {
  const words = [...subjectOf(loaded, undefined), ...checkFlags(hasSurplus)];
  return `${offerOf('To check again', words, false)}\n`;
}

/** `options` are absent for a job file. */
export function goOnAdvice(invocation: Invocation, changes: Changes, options?: Options): string {
  const { force, resume, repair, ...others } = invocation.options;
  const { size, ...flags } = { size: undefined, ...others, ...changes };
  const words = [...subjectOf(invocation, size), ...wordsOfOptions(Object.entries(flags))];
  const needsPipe = options ? readsPipe(options) : isPipe(invocation.file);
  return offerOf('To go on', words, needsPipe);
}
