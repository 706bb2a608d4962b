// Takes a command through the steps before its first write, to learn whether it would work. Nothing
// is written.
import { statSync } from 'node:fs';
import { selectEngine } from '../engine/select';
import { warningsAboutFile } from '../job/warnings';
import type { Text } from '../messages';
import { inputPaths, type Options, readFileOptions } from '../options/read';
import { FreeSpace } from '../percent/free-space';
import { layOut, ownRange } from '../plan/lay-out';
import { makePlan, type Plan } from '../plan/plan';
import { quickLengths } from '../preflight/measure';
import { preflightWrite } from '../preflight/preflight';
import { isOpenStream } from '../system/descriptors';
import { explainingNow } from '../system/failure';
import { attempt } from '../system/fs';
import { TimeSlicer } from '../system/wait';
import { parseArguments } from './arguments';

/** Of a larger set, only the first files are inspected, so that the advice comes at once. */
const MOST_FILES_INSPECTED = 1000;

export interface Rehearsal {
  /** The warnings that the command would give. */
  warnings: Text[];
  /** The space that its files would take, and the first one's path. Absent for a stream or a check. */
  output?: { path: string; bytes: number; longest: number; canRename: boolean };
}

/** A pipe can be read only once, so a command that reads one can be neither tried nor pasted. */
function readsPipe(options: Options): boolean {
  const isPipe = (path: string): boolean =>
    isOpenStream(path) || attempt(() => statSync(path).isFIFO()) === true;
  return inputPaths(options).some(isPipe);
}

/** A size in percent always fits, so its bytes need only be near the real ones. */
async function withSizeInBytes(plan: Plan, { engine }: Options): Promise<Plan> {
  const { size } = plan;
  if (size.kind !== 'percent') return plan;
  const { volume } = await FreeSpace.of(plan, size, selectEngine(engine));
  const share = Number(size.fraction.numerator) / Number(size.fraction.denominator);
  const bytes = Math.floor(((volume.free ?? 0) * share) / (plan.count ?? 1));
  const placement = { ...plan.placement, checksSpace: false };
  return { ...plan, size: { kind: 'about', bytes }, placement };
}

/**
 * Rejects with the error that the command would give. Resolves to undefined if that cannot be known.
 */
export async function rehearse(
  words: string[],
  signal: AbortSignal,
): Promise<Rehearsal | undefined> {
  const invocation = parseArguments(words);
  const { file, check, load } = invocation;
  if (load !== undefined || file === '') return undefined;
  const options = readFileOptions({ ...invocation.options, strict: undefined, signal });
  if (readsPipe(options)) return undefined;
  options.warnings.unshift(...invocation.warnings);

  const slicer = new TimeSlicer(signal);
  const plan = await withSizeInBytes(
    await makePlan(file, options, check ? 'check' : 'write'),
    options,
  );
  const files = await layOut(plan, slicer);
  const { first, end } = ownRange(plan, files);
  if (first === end) return undefined;
  const name = files.names.nameOf(first);
  const warnings = [...plan.warnings, ...warningsAboutFile(files, first)];
  if (check && name !== '-') explainingNow(name, 'check', () => statSync(name));
  // Which files --resume would write depends on those that are there.
  if (check || plan.placement.resumes) return { warnings };

  const range = { first, end: Math.min(end, first + MOST_FILES_INSPECTED) };
  const work = await preflightWrite(plan, files, range, selectEngine(options.engine), slicer);
  const { path, isStream } = work.targets.at(first);
  if (isStream) return { warnings };
  const takesSpace = plan.recipe.unwritten !== 'sparse';
  const bytes = takesSpace ? quickLengths(files, { first, end }).bytes : 0;
  const longest = takesSpace ? work.totals.longest : 0;
  return { warnings, output: { path, bytes, longest, canRename: work.storage.canRename } };
}
