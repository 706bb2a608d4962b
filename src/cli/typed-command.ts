// Takes a command line apart, changes it and joins it again. A command that fastfill suggests is
// built from these parts, so that it keeps all that the user typed, in their own spelling.
import { flagOf, type NewValues } from '../messages';
import { allFlags, takesValue } from './flags';

export interface TypedFlag {
  /** The flag as it was typed, such as `-f` or `--line`. */
  flag: string;
  value?: string;
  /** Set for `--flag=value`, by which a user insists on a doubtful value. */
  isJoined?: boolean;
}

export interface TypedCommand {
  /** The file and the words of the size, if the command is right. */
  operands: string[];
  flags: TypedFlag[];
}

/**
 * A word that starts with - is taken for a flag. PowerShell expands a leading ~ while npm's script
 * passes the word on, even if it was quoted.
 */
const SPECIAL_START = /^(~|-.)/s;

function nameOfShort(letter: string): string | undefined {
  return allFlags().find(({ short }) => short === letter)?.long;
}

function isFlagOf(name: string, { flag }: TypedFlag): boolean {
  return flagOf(name) === (flag.length === 2 ? nameOfShort(flag[1]) : flag);
}

/** `hasValue` tells whether a flag takes the next word as its value. */
export function splitCommand(
  argv: string[],
  hasValue: (flag: string) => boolean = takesValue,
): TypedCommand {
  const operands: string[] = [];
  const flags: TypedFlag[] = [];
  for (let at = 0; at < argv.length; at++) {
    const word = argv[at];
    if (word === '--') return { operands: [...operands, ...argv.slice(at + 1)], flags };
    const [flag, value] = word.split(/=(.*)/s);
    const letters = [...word.slice(1)];
    if (!word.startsWith('-') || word === '-') operands.push(word);
    else if (value !== undefined) flags.push({ flag, value, isJoined: true });
    else if (hasValue(flag)) flags.push({ flag, value: argv[++at] });
    else if (letters.every(nameOfShort))
      flags.push(...letters.map((each) => ({ flag: `-${each}` })));
    else flags.push({ flag });
  }
  return { operands, flags };
}

export function wordsOfFlag({ flag, value, isJoined }: TypedFlag): string[] {
  if (value === undefined) return [flag];
  // An empty value is joined to its flag with =, because PowerShell 5.1 drops an empty argument.
  const mustBeJoined = isJoined || value === '' || value === '-' || SPECIAL_START.test(value);
  return mustBeJoined ? [`${flag}=${value}`] : [flag, value];
}

export function joinCommand({ operands, flags }: TypedCommand): string[] {
  const safeOperands = operands.map((word) => (SPECIAL_START.test(word) ? `./${word}` : word));
  return [...safeOperands, ...flags.flatMap(wordsOfFlag)];
}

export function hasOption({ flags }: TypedCommand, name: string): boolean {
  return flags.some((typed) => isFlagOf(name, typed));
}

export function typedValue({ operands, flags }: TypedCommand, name: string): string | undefined {
  if (name === 'file') return operands[0];
  if (name === 'size') return operands.slice(1).join(' ');
  return flags.find((typed) => isFlagOf(name, typed))?.value;
}

function withFlag(flags: TypedFlag[], name: string, value: NewValues[string]): TypedFlag[] {
  const at = flags.findIndex((typed) => isFlagOf(name, typed));
  if (value === undefined) return flags.filter((typed) => !isFlagOf(name, typed));
  const changed = { flag: flagOf(name), value: value === true ? undefined : String(value) };
  if (at < 0) return [...flags, changed];
  return flags.with(at, { ...flags[at], value: changed.value });
}

export function withValues(command: TypedCommand, values: NewValues): TypedCommand {
  let { operands, flags } = command;
  for (const [name, value] of Object.entries(values)) {
    if (name === 'file') operands = [String(value), ...operands.slice(1)];
    else if (name === 'size') operands = [operands[0], String(value)];
    else flags = withFlag(flags, name, value);
  }
  return { operands, flags };
}
