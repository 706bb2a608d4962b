// Recognises flags from other tools, such as --size or -o, and suggests the fastfill command for
// them.
import { knownTypeOf } from '../catalog';
import { takesValue } from './flags';
import { readsAsSize } from './operands';
import { commandLine } from './shell';

const SIZE_FLAG = /^(-[scl]|--(size|bytes|length))$/;
const ROWS_FLAG = /^(-n|--(rows|lines))$/;
const FILE_FLAG = /^(-o|--(file|filename|name|path|out|output))$/;
const SYNONYMS: Record<string, string> = {
  '--format': '--type',
  '--overwrite': '--force',
  '--fields': '--columns',
  '--schema': '--columns',
  '--verbose': '--progress',
};

/** Returns a corrected command, or undefined if the unknown flag is not one from another tool. */
export function adviceFor(unknown: string, argv: string[]): string | undefined {
  const operands: string[] = [];
  const rest: string[] = [];
  let file: string | undefined;
  let size: string | undefined;
  let isKnown = false;
  for (let at = 0; at < argv.length; at++) {
    const word = argv[at];
    const [flag, inline] = word.split(/=(.*)/s);
    const value = (): string | undefined => inline ?? argv[++at];
    const type = flag.startsWith('--') ? knownTypeOf(flag.slice(2)) : undefined;
    const isForeign = [SIZE_FLAG, ROWS_FLAG, FILE_FLAG].some((pattern) => pattern.test(flag));
    isKnown ||=
      word === unknown && (isForeign || type !== undefined || Object.hasOwn(SYNONYMS, flag));

    if (SIZE_FLAG.test(flag)) size = value();
    else if (ROWS_FLAG.test(flag)) size = `${value() ?? 1000}rows`;
    else if (FILE_FLAG.test(flag)) file = value();
    else if (type && word !== '--json') rest.push('--type', type);
    else if (takesValue(SYNONYMS[flag]) && Object.hasOwn(SYNONYMS, flag))
      rest.push(SYNONYMS[flag], value() ?? '');
    else if (Object.hasOwn(SYNONYMS, flag)) rest.push(SYNONYMS[flag]);
    else if (takesValue(word)) rest.push(word, argv[++at] ?? '');
    else (word.startsWith('-') && word !== '-' ? rest : operands).push(word);
  }
  if (!isKnown) return undefined;
  size ??= operands.findLast(readsAsSize) ?? '10GB';
  file ??= operands.find((operand) => !readsAsSize(operand)) ?? 'big.bin';
  return `Try: ${commandLine([file, size, ...rest])}`;
}
