// Builds the commands that the user is offered: to check the same files later, after --verify, and
// to go on with an interrupted job.
import type { Changes } from '../job/caller';
import { inputPaths, type Options } from '../options/read';
import { FILE, WRITING } from '../options/table';
import { printable } from '../printable';
import { descriptorNamed, isOpenStream, STDIN } from '../system/descriptors';
import type { Invocation } from './arguments';
import { OWN_FLAGS } from './flags';
import { shellCommands } from './shell';
import { joinCommand, splitCommand, type TypedCommand, withValues } from './typed-command';

/** The facts about a job that are known only after it has run. */
export interface Written {
  bytes: number;
  longestFile: number;
  drawnSeed?: string;
  /** Whether the folder has older files whose names fit the set's pattern. */
  hasSurplus: boolean;
}

/** The options that are about writing or reporting, and so have no place in a later check. */
const NOT_FOR_A_CHECK = [...Object.keys({ ...FILE, ...WRITING, ...OWN_FLAGS }), 'strict'];

/** Returns the words that say which pipe the command needs again, if it reads one. */
function conditionOf(inputs: string[]): string {
  const pipe = inputs.find(isOpenStream);
  if (pipe === undefined) return '';
  const isStandard = pipe === '-' || descriptorNamed(pipe) === STDIN;
  return `, with the same input ${isStandard ? 'piped to it' : `in place of ${printable(pipe)}`}`;
}

/** --all is left out if there are older files, because it would report them as surplus. */
function asCheck(command: TypedCommand, hasSurplus: boolean): TypedCommand {
  return withValues(command, { check: true, all: hasSurplus ? undefined : true });
}

function offerOf(purpose: string, command: TypedCommand, inputs: string[]): string {
  const condition = conditionOf(inputs);
  const offers = shellCommands(joinCommand(command)).map(({ line, shell }, i) => {
    const where = shell ? ` in ${shell}` : '';
    return `${i === 0 ? `${purpose}${where}${condition}` : `or${where}`}:\n  ${line}`;
  });
  return offers.join('\n');
}

export function checkAgainAdvice({ argv }: Invocation, options: Options, written: Written): string {
  const removed = Object.fromEntries(NOT_FOR_A_CHECK.map((name) => [name, undefined]));
  let command = withValues(splitCommand(argv), removed);
  // A percentage is replaced by bytes, since free space changes. With --count, files may have rounded
  // the size down to whole rows. The longest file's size rounds down to the same lengths again.
  if (options.size.kind === 'percent') {
    const size = options.count === undefined ? written.bytes : written.longestFile;
    command = withValues(command, { size });
  }
  if (written.drawnSeed !== undefined) command = withValues(command, { seed: written.drawnSeed });
  return `${offerOf('To check again', asCheck(command, written.hasSurplus), inputPaths(options))}\n`;
}

/** `load` names the job file, and `root` the folder in which its files are. */
export function checkLoadedAdvice({ load, root }: Invocation, hasSurplus: boolean): string {
  const command = withValues({ operands: [], flags: [] }, { load, root });
  return `${offerOf('To check again', asCheck(command, hasSurplus), [])}\n`;
}

/** `options` are absent for a job file. */
export function goOnAdvice(
  { argv, file }: Invocation,
  changes: Changes,
  options?: Options,
): string {
  const command = withValues(splitCommand(argv), changes);
  return offerOf('To go on', command, options ? inputPaths(options) : [file]);
}
