// Everything about a job that its options and input files settle, as plain data.

import { CHOICES, prepareRecipe, refuseUnsuitableSize } from '../catalog/list';
import type { Recipe } from '../content/content';
import { isSteps, runSteps } from '../content/steps';
import { invalidOption, invalidSize, refuseWarnings, throwIfAborted } from '../errors';
import { CHECKING, enable, msg, option, type Text } from '../messages';
import type { Amount, PieceSize } from '../options/amount';
import { drawsSizes, FILE_OPTIONS, isSet, type Options } from '../options/read';
import type { JobPart } from '../options/table';
import { builtin } from '../system/builtin';
import type { Spread } from './drawn-sizes';
import { refuseBadPattern } from './names';
import { warningsAbout } from './warnings';

/** How the files get under their names. */
export interface Placement {
  access: 'atomic' | 'inPlace' | 'part';
  replace: boolean;
  makesFolders: boolean;
  checksSpace: boolean;
  clones: boolean;
  sync: boolean;
}

/** What the user asked for. Whatever is absent gets a default once the files are known. */
export type Tuning = Pick<Options, 'io' | 'bufferSize' | 'threads' | 'rate'>;

/** `about` is what a percentage comes to: the content may round it down to suit itself. */
export type PlannedSize = Exclude<Amount, { kind: 'all' }> | { kind: 'about'; bytes: number };

export interface Plan {
  /** As typed, with any {n} and {dir}. */
  path: string;
  recipe: Recipe;
  seed?: string;
  size: PlannedSize;
  count?: number;
  split?: PieceSize;
  spread: Spread;
  fanout?: number;
  part?: JobPart;
  placement: Placement;
  tuning: Tuning;
  warnings: Text[];
  isStrict: boolean;
  findsAllDamage: boolean;
  verifies: boolean;
}

export type Purpose = 'write' | 'check';

function refuseMisuseOfStandardStream(options: Options, purpose: Purpose): void {
  for (const [name, value] of Object.entries(options)) {
    const paths = value instanceof Map ? [...value.values()] : [value];
    const readsInput = paths.includes('-') && FILE_OPTIONS[name]?.placeholder?.endsWith('file');
    if (purpose === 'check' && readsInput) {
      throw invalidOption(msg`${CHECKING} and ${option(name)} cannot both read standard input.`);
    }
    if (purpose === 'write' && (name === 'inPlace' || name === 'parents')) {
      throw invalidOption(msg`${option(name)} does not apply to standard output.`);
    }
  }
}

function refuseOptionsOfOtherPurpose({ all, verify }: Options, purpose: Purpose): void {
  if (all && purpose === 'write') {
    throw invalidOption(
      msg`${option('all')} goes with ${CHECKING}.`,
      msg`To write and then check all, pass ${enable('verify')}.`,
    );
  }
  if (verify && purpose === 'check') {
    throw invalidOption(
      msg`${option('verify')} writes, and cannot go with ${CHECKING}.`,
      msg`To check all without writing, pass ${enable('all')} instead.`,
    );
  }
}

export function refuseLoneRange({ size, count }: Options): void {
  if (size.kind !== 'range' || count !== undefined) return;
  throw invalidSize(
    'The size is a range, which needs a set.',
    msg`It goes with ${option('count')}, or after ${option('split')}.`,
  );
}

function refuseBadSet(path: string, options: Options): void {
  const { size, split, spread, fanout } = options;
  refuseLoneRange(options);
  if (spread && !drawsSizes(options)) {
    throw invalidOption(
      msg`${option('spread')} needs a range of sizes.`,
      msg`Write one like 1KB..10MB, with ${option('count')}.`,
    );
  }
  if (spread === 'log' && size.kind === 'range' && size.min === 0) {
    throw invalidOption(
      msg`${option('spread', 'log')} cannot start at 0, which never doubles.`,
      'Start at 1 or more.',
    );
  }
  if (split?.kind === 'rows' && size.kind !== 'rows') {
    throw invalidOption(
      msg`${option('split')} in rows needs a size in rows.`,
      msg`Write one like 1000000rows. For whole files of a size in bytes, use ${option('count')}.`,
    );
  }
  if (isSet(options)) {
    refuseBadPattern(path, split ? 'split' : 'count', fanout);
  } else if (fanout) {
    throw invalidOption(
      msg`${option('fanout')} needs a set.`,
      msg`Add ${option('count')} or ${option('split')}.`,
    );
  }
}

/** `repeater` names the option, if any, under which two runs must agree on the bytes. */
export function chooseSeed(options: Options, repeater?: Text): string | undefined {
  const { choice, seed } = options;
  const isSeeded = CHOICES[choice].takes.includes('seed');
  if (seed !== undefined || !(isSeeded || drawsSizes(options))) return seed;
  if (repeater === undefined) return builtin('node:crypto').randomBytes(8).toString('hex');
  const subject = isSeeded ? option(choice) : 'a range of sizes';
  throw invalidOption(
    msg`${repeater} of ${subject} needs ${option('seed')}.`,
    `Give the one seed that the whole ${isSet(options) ? 'set' : 'file'} is written with.`,
  );
}

/** Refuses a kind of size that the content does not take. */
export function plannedSize(options: Options, recipe: Recipe): PlannedSize {
  refuseUnsuitableSize(options, recipe);
  const { size } = options;
  return size.kind === 'all' ? { kind: 'bytes', bytes: recipe.fullPass ?? 0 } : size;
}

function accessOf(options: Options): Placement['access'] {
  if (options.part && !isSet(options)) return 'part';
  return options.inPlace ? 'inPlace' : 'atomic';
}

function placementOf(options: Options): Placement {
  return {
    access: accessOf(options),
    replace: options.force === true,
    makesFolders: options.parents === true || options.fanout !== undefined,
    checksSpace: !options.noSpaceCheck,
    clones: options.clone === true,
    sync: options.sync === true || options.verify === true,
  };
}

export async function makePlan(path: string, options: Options, purpose: Purpose): Promise<Plan> {
  const { count, split, spread = 'even', fanout, part, io, bufferSize, threads, rate } = options;
  refuseOptionsOfOtherPurpose(options, purpose);
  if (path === '-') refuseMisuseOfStandardStream(options, purpose);
  const repeater = purpose === 'check' ? CHECKING : part && option('part');
  if (options.size.kind === 'percent' && repeater) {
    throw invalidOption(
      msg`A size in percent cannot go with ${repeater}, since free space changes.`,
      'Give the size in bytes.',
    );
  }
  refuseBadSet(path, options);
  const seed = chooseSeed(options, repeater);
  throwIfAborted(options.signal);
  const prepared = prepareRecipe(options, path);
  const recipe = isSteps(prepared) ? await runSteps(prepared, options.signal) : prepared;
  const size = plannedSize(options, recipe);
  const warnings = warningsAbout(path, options, recipe);
  if (options.strict) refuseWarnings(warnings);
  return {
    path,
    recipe,
    seed,
    size,
    count,
    split,
    spread,
    fanout,
    part,
    placement: placementOf(options),
    isStrict: options.strict === true,
    findsAllDamage: options.all === true,
    verifies: options.verify === true,
    tuning: { io, bufferSize, threads, rate },
    warnings,
  };
}
