// What the commands of other tools have in common, for turning one into a fastfill command.
import { CHOICES } from '../catalog';
import { type Text, withCorrection } from '../messages';
import { STDOUT } from '../system/descriptors';
import { attempt } from '../system/fs';
import { LEVEL, parseRows, parseSize } from '../values/size';
import { isTerminal } from './output';
import { hasOption, joinCommand, type TypedCommand } from './typed-command';

/** Matches the words that a user has kept from another tool's command, or has added as a verb. */
const TOOL_NAME =
  /^((fsutil )?(file )?createnew|dd|head|truncate|fallocate|mkfile|create|make|generate)(?= |$)/i;

export function readsAsSize(text: string): boolean {
  const ends = text.replace(LEVEL, '$1').replace(/%$/, 'K').split('..');
  const parses = (end: string): boolean =>
    attempt(() => parseRows(end) ?? parseSize(end)) !== undefined;
  return text === 'all' || ends.every(parses);
}

export function hasContent(command: TypedCommand): boolean {
  return Object.keys(CHOICES).some((name) => hasOption(command, name));
}

/** If a size follows the tool's name, then that is the file's name, and stays. */
export function withoutToolName(operands: string[]): string[] {
  const [, toolName] = TOOL_NAME.exec(operands.join(' ')) ?? [];
  const words = toolName?.split(' ') ?? [];
  const rest = operands.slice(words.length);
  const isWhole = words.every((word, i) => word === operands[i]);
  return isWhole && !readsAsSize(rest[0] ?? '') ? rest : operands;
}

/** dd and head write to standard output if they get no file. That is meant only if it is redirected. */
export function outputWithoutName(): string[] {
  return isTerminal(STDOUT) ? [] : ['-'];
}

/** Gives a message the command that the user probably meant, if there is one. */
export function meaning(text: Text, command: TypedCommand | undefined): Text {
  return withCorrection(text, command && { words: joinCommand(command) });
}
