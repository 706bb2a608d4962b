// This folder turns a job's options into a plan, and a plan into a list of files. It reads input
// files, but does not look at the place where the output goes.
//
// For `fastfill 'f{n}' 1MB --count 3 --random`, `makePlan` checks that the options go together,
// draws a seed and prepares the recipe. `layOut` in lay-out.ts then lists f1, f2 and f3, each with
// its own seed and a content of 1,000,000 bytes.

import { CHOICES, hasLines, prepareRecipe } from '../catalog';
import type { Recipe } from '../content/content';
import { runSteps } from '../content/steps';
import { invalidOption, invalidSize, refuseWarnings, throwIfAborted } from '../errors';
import { CHECKING, enable, msg, option, type Text } from '../messages';
import { drawsSizes, isSet, type Options, pathsOf, type Siblings } from '../options/read';
import type { JobPart } from '../options/table';
import { quote } from '../printable';
import { builtin } from '../system/builtin';
import { type Amount, nameOfPercent, type PieceSize } from '../values/amount';
import type { Spread } from './drawn-sizes';
import type { Ageing } from './generations';
import { refuseBadPattern } from './names';
import { warningsAbout } from './warnings';

const DEFAULT_CHURN = 5;

/** The options that say how files are created and named. */
export interface Placement {
  access: 'atomic' | 'inPlace' | 'part';
  replace: boolean;
  makesFolders: boolean;
  checksSpace: boolean;
  clones: boolean;
  sync: boolean;
  /** Whether the files that exist with the right length are kept. */
  resumes: boolean;
  /** Whether the files that exist with the right bytes are kept. */
  repairs: boolean;
  /** The folder outside which nothing may be written. */
  root?: string;
}

/** The tuning options that the user gave. job/settings.ts supplies defaults for the others. */
export type Tuning = Pick<Options, 'io' | 'bufferSize' | 'threads' | 'rate'>;

/** A size of the kind `about` results from a percentage. The content may round it down a little. */
export type PlannedSize = Exclude<Amount, { kind: 'all' }> | { kind: 'about'; bytes: number };

export interface Plan {
  /** The path as it was typed, with any {n} and {dir} still in it. */
  path: string;
  recipe: Recipe;
  seed?: string;
  size: PlannedSize;
  count?: number;
  split?: PieceSize;
  spread: Spread;
  fanout?: number;
  ageing?: Ageing;
  part?: JobPart;
  placement: Placement;
  tuning: Tuning;
  warnings: Text[];
  isStrict: boolean;
  findsAllDamage: boolean;
  verifies: boolean;
  /** Set for a job of a job file. */
  siblings?: Siblings;
}

export type Purpose = 'write' | 'check';

function refuseMisuseOfStandardStream(options: Options, purpose: Purpose): void {
  for (const name of Object.keys(options.given)) {
    if (purpose === 'check' && pathsOf(options, name).includes('-')) {
      throw invalidOption(msg`${CHECKING} and ${option(name)} cannot both read standard input.`);
    }
    if (purpose === 'write' && ['inPlace', 'parents', 'resume', 'repair'].includes(name)) {
      throw invalidOption(msg`${option(name)} does not apply to standard output.`);
    }
  }
}

export function refuseOptionsOfOtherPurpose(options: Partial<Options>, purpose: Purpose): void {
  const { all, verify } = options;
  const writing = ['save', 'resume', 'repair'].find((name) => name in options);
  if (writing && purpose === 'check') {
    throw invalidOption(msg`${option(writing)} goes with writing, and not with ${CHECKING}.`);
  }
  if (all && purpose === 'write') {
    throw invalidOption(
      msg`${option('all')} goes with ${CHECKING}.`,
      msg`To write the file and then check it, pass ${enable('verify')}.`,
    );
  }
  if (verify && purpose === 'check') {
    throw invalidOption(
      msg`${option('verify')} writes, and cannot go with ${CHECKING}.`,
      msg`To list all damage without writing, pass ${enable('all')} instead.`,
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
      msg`${option('spread', 'log')} needs a range that starts above 0.`,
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

function takesSeed(choice: string): boolean {
  return CHOICES[choice].takes.includes('seed');
}

export function needsSeed(options: Options): boolean {
  return takesSeed(options.choice) || drawsSizes(options);
}

function ageingOf(options: Options): Ageing | undefined {
  const { generation, churn, count, choice } = options;
  if (generation === undefined) {
    if (churn === undefined) return undefined;
    throw invalidOption(
      msg`${option('churn')} needs ${option('generation')}.`,
      msg`The set before any change is ${option('generation', 1)}.`,
    );
  }
  if (count === undefined) {
    throw invalidOption(
      msg`${option('generation')} needs ${option('count')}, since it changes whole files of a set.`,
    );
  }
  if (!needsSeed(options)) {
    throw invalidOption(
      msg`${option('generation')} gives files a new seed, and ${option(choice)} has none.`,
      msg`Choose a content such as ${enable('random')}.`,
    );
  }
  return { generation, churn: churn ?? DEFAULT_CHURN };
}

/** Returns the option, if any, with which this run must give the same bytes as another one. */
function reasonForSameBytes(options: Options, purpose: Purpose): Text | undefined {
  if (purpose === 'check') return CHECKING;
  const name = ['part', 'repair', 'resume'].find((each) => each in options);
  return name && option(name);
}

/** A job that goes on has its seed and its size in its job file, if it was saved. */
function orLoad({ save, resume, repair }: Options): string {
  const goesOn = save !== undefined && (resume || repair);
  return goesOn ? ` If an earlier run has saved the job, load ${quote(save)} instead.` : '';
}

/**
 * Returns the given seed, or draws one if the job needs one. A random seed is of no use where
 * another run must produce the same bytes, as with --check and --part. `needsSameBytes` names such
 * an option, and a missing seed is then an error.
 */
export function chooseSeed(options: Options, needsSameBytes?: Text): string | undefined {
  const { choice, seed } = options;
  if (seed !== undefined || !needsSeed(options)) return seed;
  if (needsSameBytes === undefined) return builtin('node:crypto').randomBytes(8).toString('hex');
  const subject = takesSeed(choice) ? option(choice) : 'a range of sizes';
  throw invalidOption(
    msg`${needsSameBytes} of ${subject} needs ${option('seed')}.`,
    msg`Give the same seed that the whole ${isSet(options) ? 'set' : 'file'} is written with.${orLoad(options)}`,
  );
}

/** Converts the size `all` to bytes. */
export function plannedSize({ size }: Options, recipe: Recipe): PlannedSize {
  return size.kind === 'all' ? { kind: 'bytes', bytes: recipe.fullPass ?? 0 } : size;
}

function refuseRateWithoutLines({ rate }: Options, recipe: Recipe): void {
  if (rate?.unit !== 'lines' || hasLines(recipe)) return;
  throw invalidOption(
    msg`${option('rate')} in lines needs a content that has lines, and this one has none.`,
    msg`Give it in bytes, as in 10KB. Or choose a content such as ${option('line')} or ${option('template')}.`,
  );
}

function accessOf(options: Options): Placement['access'] {
  if (options.part && !isSet(options)) return 'part';
  return options.inPlace ? 'inPlace' : 'atomic';
}

function placementOf(options: Options): Placement {
  return {
    access: accessOf(options),
    replace: options.force === true || options.repair === true,
    makesFolders: options.parents === true || options.fanout !== undefined,
    checksSpace: !options.noSpaceCheck,
    clones: options.clone === true,
    sync: options.sync === true || options.verify === true,
    resumes: options.resume === true && !options.repair,
    repairs: options.repair === true,
    root: options.root,
  };
}

export async function makePlan(path: string, options: Options, purpose: Purpose): Promise<Plan> {
  const { count, split, spread = 'even', fanout, part, io, bufferSize, threads, rate } = options;
  refuseOptionsOfOtherPurpose(options, purpose);
  if (path === '-') refuseMisuseOfStandardStream(options, purpose);
  const needsSameBytes = reasonForSameBytes(options, purpose);
  if (options.size.kind === 'percent' && needsSameBytes) {
    throw invalidOption(
      msg`${nameOfPercent(options.size)} cannot go with ${needsSameBytes}, since free space changes.`,
      msg`Give the size in bytes.${orLoad(options)}`,
    );
  }
  const keeping = ['repair', 'resume'].find((name) => name in options);
  if (keeping && accessOf(options) === 'part') {
    throw invalidOption(
      msg`${option(keeping)} cannot go with ${option('part')} of one file, since it keeps or makes whole files.`,
      'Run the part again without it.',
    );
  }
  refuseBadSet(path, options);
  const ageing = ageingOf(options);
  const seed = chooseSeed(options, needsSameBytes);
  throwIfAborted(options.signal);
  const recipe = await runSteps(prepareRecipe(options, path), options.signal);
  refuseRateWithoutLines(options, recipe);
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
    ageing,
    part,
    placement: placementOf(options),
    isStrict: options.strict === true,
    findsAllDamage: options.all === true,
    verifies: options.verify === true,
    siblings: options.siblings,
    tuning: { io, bufferSize, threads, rate },
    warnings,
  };
}
