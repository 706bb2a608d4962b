// Recognises flags from other tools, such as --size or -o, and finds the fastfill command that they
// stand for.
import { existsSync } from 'node:fs';
import { knownTypeOf } from '../catalog';
import { contentOfDevice } from '../content/source';
import type { Text } from '../messages';
import { printable } from '../printable';
import { takesValue } from './flags';
import {
  hasContent,
  meaning,
  outputWithoutName,
  readsAsSize,
  withoutToolName,
} from './other-tools';
import { splitCommand, type TypedCommand, type TypedFlag, withValues } from './typed-command';

const BYTES_FLAG = /^(-[scl]|--(size|bytes|length))$/;
const ROWS_FLAG = /^(-n|--(rows|lines))$/;
const FILE_FLAG = /^(-o|--(file|filename|name|path|out|output))$/;
const FLAG_OF_HEAD = /^(-[cn]|--(bytes|lines))$/;
/** Matches a short flag with its number attached, as in -s100M. */
const ATTACHED = /^(-[scln])(\d.*)$/;
const SYNONYMS: Record<string, string> = {
  '--format': '--type',
  '--overwrite': '--force',
  '--fields': '--columns',
  '--schema': '--columns',
  '--verbose': '--progress',
};

const isSizeFlag = (flag: string): boolean => BYTES_FLAG.test(flag) || ROWS_FLAG.test(flag);
const isOperandFlag = (flag: string): boolean => isSizeFlag(flag) || FILE_FLAG.test(flag);

function typeOfFlag(flag: string): string | undefined {
  const isOwn = flag === '--json' || takesValue(flag);
  return flag.startsWith('--') && !isOwn ? knownTypeOf(flag.slice(2)) : undefined;
}

/** Converts `--png` to `--type png`, and `--overwrite` to `--force`. Any other flag stays. */
function ownFlag(typed: TypedFlag): TypedFlag {
  const type = typeOfFlag(typed.flag);
  if (type) return { flag: '--type', value: type };
  return Object.hasOwn(SYNONYMS, typed.flag) ? { ...typed, flag: SYNONYMS[typed.flag] } : typed;
}

function split(argv: string[]): TypedCommand {
  const hasValue = (flag: string): boolean =>
    isOperandFlag(flag) || takesValue(ownFlag({ flag }).flag);
  const { operands, flags } = splitCommand(argv, hasValue);
  const detached = flags.map((typed) => {
    const [, flag, value] = ATTACHED.exec(typed.flag) ?? [];
    return flag ? { flag, value } : ownFlag(typed);
  });
  return { operands, flags: detached };
}

/** `-n 100` is head's count of lines, and `-n 1m` is mkfile's size in bytes. */
function sizeOf({ flag, value = '' }: TypedFlag): string {
  const count = flag === '-n' ? /^[\d_,]+$/ : /^[\d_,.]+[kmg]?$/i;
  return ROWS_FLAG.test(flag) && count.test(value) ? `${value}rows` : value;
}

/** Returns undefined if the words do not give one file and one size. */
function ownCommand(typed: TypedCommand): TypedCommand | undefined {
  const foreign = typed.flags.filter(({ flag }) => isOperandFlag(flag));
  let command = { ...typed, flags: typed.flags.filter((each) => !foreign.includes(each)) };
  if (foreign.length === 0) return command;
  const words = withoutToolName(typed.operands);
  const sizes = words.filter(readsAsSize);
  const files = words.filter((word) => !readsAsSize(word) && !contentOfDevice(word));
  // head would read such a file, and truncate and fallocate would keep its data.
  if (files.some((file) => existsSync(file))) return undefined;
  for (const content of words.map(contentOfDevice)) {
    if (content) command = withValues(command, { [content]: true });
  }
  // truncate -s makes a sparse file. With -o, the -s is some other tool's.
  const isTruncate = foreign.length === 1 && foreign[0].flag === '-s' && !hasContent(command);
  if (isTruncate) command = withValues(command, { sparse: true });

  for (const each of foreign) {
    const { flag, value = '' } = each;
    const isCount = /^-[cn]$/.test(flag) && words.some(readsAsSize);
    if (FILE_FLAG.test(flag)) files.push(value);
    else if (isCount) command = withValues(command, { count: value });
    else sizes.push(sizeOf(each));
  }
  const isHead = foreign.some(({ flag }) => FLAG_OF_HEAD.test(flag));
  if (files.length === 0 && isHead) files.push(...outputWithoutName());
  if (files.length !== 1 || sizes.length !== 1 || !readsAsSize(sizes[0])) return undefined;
  return { operands: [...files, ...sizes], flags: command.flags };
}

function explanationOf(flag: string): string | undefined {
  const forms = 'The file and then the size are given without a flag.';
  if (flag === '-s') return `${forms} --sparse makes a file with no data, as truncate -s does.`;
  if (FLAG_OF_HEAD.test(flag)) return `${forms} The name - means standard output.`;
  if (isOperandFlag(flag)) return forms;
  const own = ownFlag({ flag });
  if (own.flag === flag) return undefined;
  return `Its name here is ${own.flag}${own.value ? ` ${printable(own.value)}` : ''}.`;
}

/** Returns undefined if the unknown flag is not one from another tool. */
export function adviceOnForeignFlag(unknown: string, argv: string[]): Text | undefined {
  const explanation = explanationOf(unknown.split('=')[0].replace(ATTACHED, '$1'));
  return explanation && meaning(explanation, ownCommand(split(argv)));
}
