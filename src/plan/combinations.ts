// Which options go together. One that would have no effect is refused, never ignored.
import { invalidOption } from '../errors';
import { flagOf, type Options } from './options';

type Name = keyof Options;

const MODIFIERS = {
  reserve: [],
  sparse: [],
  zeros: [],
  line: ['eol', 'tail'],
  lineFile: ['eol', 'tail', 'encoding'],
  text: ['tail'],
  hex: ['tail'],
  rawFile: ['tail'],
  bytes: ['tail'],
  random: ['seed', 'compressible', 'dedupe'],
  randomText: ['seed', 'alphabet', 'width', 'eol'],
  records: ['seed', 'maxNumber', 'words', 'distinct', 'eol', 'encoding'],
  sequence: ['alphabet', 'width', 'eol'],
} satisfies Partial<Record<Name, Name[]>>;

export type ContentKind = keyof typeof MODIFIERS;

const KINDS = Object.keys(MODIFIERS) as ContentKind[];

const EXCLUSIVE: Name[][] = [
  ['count', 'split', 'part'],
  ['sparse', 'rate'],
];

function given<T extends Name>(options: Options, names: T[]): T[] {
  return names.filter((name) => options[name] !== undefined);
}

function takes(kind: ContentKind, modifier: Name): boolean {
  return (MODIFIERS[kind] as Name[]).includes(modifier);
}

export function isSeeded(kind: ContentKind): boolean {
  return takes(kind, 'seed');
}

function refuseTogether(names: Name[], remedy: string): void {
  if (names.length < 2) return;
  throw invalidOption(`${flagOf(names[0])} and ${flagOf(names[1])} cannot go together.`, remedy);
}

/** Returns the one content that was chosen. */
export function checkCombinations(options: Options): ContentKind {
  const kinds = given(options, KINDS);
  refuseTogether(kinds, 'Choose one content.');
  for (const names of EXCLUSIVE) refuseTogether(given(options, names), 'Choose one of them.');
  const kind = kinds[0] ?? 'reserve';

  for (const modifier of given(options, Object.values(MODIFIERS).flat())) {
    if (takes(kind, modifier)) continue;
    const owners = KINDS.filter((other) => other !== 'bytes' && takes(other, modifier));
    throw invalidOption(
      `${flagOf(modifier)} does not apply to ${flagOf(kind)}${kinds[0] ? '' : ', the default'}.`,
      `It goes with ${owners.map(flagOf).join(', ')}.`,
    );
  }
  if (kind === 'randomText' && options.eol && !options.width) {
    throw invalidOption('--eol does not apply to text without line ends.', 'Add --width.');
  }
  if (kind === 'records' && options.encoding !== undefined && !options.words) {
    throw invalidOption('--encoding does not apply to the built-in words.', 'Add --words.');
  }
  if (options.tail === 'pad' && ['hex', 'rawFile', 'bytes'].includes(kind)) {
    throw invalidOption(
      `--tail pad makes valid text, and does not apply to ${flagOf(kind)}.`,
      'Use --tail cut or --tail drop.',
    );
  }
  return kind;
}

export function checkStandardOutput(options: Options): void {
  const [name] = given(options, ['inPlace', 'parents']);
  if (name) throw invalidOption(`${flagOf(name)} does not apply to standard output.`);
}

export function checkStandardInput(options: Options): void {
  const name = (['lineFile', 'rawFile', 'words'] as const).find((file) => options[file] === '-');
  if (name) throw invalidOption(`--check and ${flagOf(name)} cannot both read standard input.`);
}
