// The command that --verify prints, which checks the same files later.
import { flagOf } from '../messages';
import { FILE_OPTIONS, type Options } from '../options/read';
import { FILE, WRITING } from '../options/table';
import { descriptorNamed } from '../system/descriptors';
import type { Invocation } from './arguments';
import { shellCommands } from './shell';

/** What is known only after the job. */
export interface Written {
  bytes: number;
  longestFile: number;
  drawnSeed?: string;
  /** Whether older files have names like those of the set. */
  hasSurplus: boolean;
}

/** The options that decide the files' names and bytes. A repeated option gives several pairs. */
function shapingOptions({ options }: Invocation): Array<[name: string, value: unknown]> {
  const isShaping = (name: string): boolean =>
    !(name in FILE || name in WRITING || name === 'strict' || name === 'size');
  const names = Object.keys(options).filter(isShaping);
  return names.flatMap((name) =>
    [options[name]].flat().map((value): [string, unknown] => [name, value]),
  );
}

/** A first - makes a word a flag. PowerShell expands a first ~ on its way through npm's script, despite any quotes. */
const SPECIAL_START = /^[-~]/;

export function wordsOfOption([name, value]: [string, unknown]): string[] {
  if (value === true) return [flagOf(name)];
  // PowerShell 5.1 drops an empty word.
  const mustBeJoined = value === '' || SPECIAL_START.test(String(value));
  return mustBeJoined ? [`${flagOf(name)}=${value}`] : [flagOf(name), String(value)];
}

function readsPipe([name, value]: [string, unknown]): boolean {
  const placeholder = FILE_OPTIONS[name].placeholder;
  if (!placeholder?.endsWith('file')) return false;
  const path = placeholder === 'file' ? String(value) : String(value).replace(/^[^=]*=/, '');
  return path === '-' || descriptorNamed(path) !== undefined;
}

/** A percentage would be another size by then, so it is given in bytes. */
function sizeOf(invocation: Invocation, { size, count }: Options, written: Written): string {
  if (size.kind !== 'percent') return String(invocation.options.size);
  // Where each file rounds the size down to whole rows, the longest rounds to every one of them.
  return String(count === undefined ? written.bytes : written.longestFile);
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
    '--check',
    // With --all, the older files would fail the check of these good ones.
    ...(hasSurplus ? [] : ['--all']),
  ];
  const input = shaping.some(readsPipe) ? ', with the same input piped to it' : '';
  const offers = shellCommands(words).map(({ line, shell }, i) => {
    const where = shell ? ` in ${shell}` : '';
    return `${i === 0 ? `To check again${where}${input}` : `or${where}`}:\n  ${line}\n`;
  });
  return offers.join('');
}
