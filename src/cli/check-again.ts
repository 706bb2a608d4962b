// Builds the command that --verify prints, with which the user can check the same files later.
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
 * Returns the options that decide the files' names and bytes. A repeated option gives several
 * pairs.
 */
function shapingOptions({ options }: Invocation): Array<[name: string, value: unknown]> {
  const isRepeatedInCheck = (name: string): boolean =>
    !(name in FILE || name in WRITING || name === 'strict' || name === 'size');
  const names = Object.keys(options).filter(isRepeatedInCheck);
  return names.flatMap((name) =>
    [options[name]].flat().map((value): [string, unknown] => [name, value]),
  );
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

function readsPipe(options: Options): boolean {
  const paths = Object.keys(options.given).flatMap((name) => pathsOf(options, name));
  return paths.some((path) => path === '-' || descriptorNamed(path) !== undefined);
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

function offerOf(words: string[], condition = ''): string {
  const offers = shellCommands(words).map(({ line, shell }, i) => {
    const where = shell ? ` in ${shell}` : '';
    return `${i === 0 ? `To check again${where}${condition}` : `or${where}`}:\n  ${line}\n`;
  });
  return offers.join('');
}

export function checkAgainAdvice(
  invocation: Invocation,
  options: Options,
  written: Written,
): string {
  const { file } = invocation;
  const { drawnSeed, hasSurplus } = written;
  const shaping = shapingOptions(invocation);
  const words = [
    SPECIAL_START.test(file) ? `./${file}` : file,
    sizeOf(invocation, options, written),
    ...shaping.flatMap(wordsOfOption),
    ...(drawnSeed === undefined ? [] : ['--seed', drawnSeed]),
    ...checkFlags(hasSurplus),
  ];
  return offerOf(words, readsPipe(options) ? ', with the same input piped to it' : '');
}

export function checkLoadedAdvice(
  jobFile: string,
  root: string | undefined,
  hasSurplus: boolean,
): string {
  const rootWords = root === undefined ? [] : wordsOfOption(['root', root]);
  return offerOf([...wordsOfOption(['load', jobFile]), ...rootWords, ...checkFlags(hasSurplus)]);
}
