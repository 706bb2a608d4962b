// Implements --save, which records a job in a job file beside the jobs that are there already.
import { existsSync, lstatSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { types } from 'node:util';
import { selectEngine } from '../engine/select';
import { FastfillError, invalidOption } from '../errors';
import { libraryCaller } from '../job/caller';
import { Filling, type OneJob, type Recorder, type Stage, writeFiles } from '../job/fill';
import { msg, option } from '../messages';
import { FILE_OPTIONS, isSet, isShaping, type Options, readFileOptions } from '../options/read';
import { singleName } from '../plan/names';
import { nearestExistingFolder } from '../preflight/folders';
import { inspectForWriting } from '../preflight/inspect';
import { quote } from '../printable';
import { isOpenStream } from '../system/descriptors';
import { explainingNow, NO_RENAME } from '../system/failure';
import { attempt, entryAt } from '../system/fs';
import { absolutePath } from '../system/paths';
import { describeStorage } from '../system/storage';
import { describeVolume } from '../system/volume';
import { FORMAT, type SavedJob } from './format';
import { hashOfInput, mapInputs } from './inputs';
import { whileLocked } from './lock';
import { withJob } from './merge';
import { NameIndex } from './name-index';
import { clashOf } from './overlaps';
import { type ParsedFile, parseJobFile, readJobFile, refuseTooLong } from './parse';
import { homeOf, realFolder, savedInputPath, savedTargetPath } from './paths';

function asJson([name, value]: [string, unknown]): [string, unknown] {
  if (typeof value === 'bigint') return [name, String(value)];
  if (!types.isUint8Array(value)) return [name, value];
  const { savedAsHex } = FILE_OPTIONS[name];
  if (savedAsHex) return [savedAsHex, Buffer.from(value).toString('hex')];
  throw invalidOption(
    msg`${option('save')} cannot record the bytes that were given as ${option(name)}.`,
    'Put them into a file, and give its path.',
  );
}

/** Returns the job as it will be saved, but for a seed that is drawn and a size in percent. */
async function describeJob(path: string, options: Options, home?: string): Promise<SavedJob> {
  const shaping = Object.entries(options.given).filter(([name]) => isShaping(name));
  const inputs = new Map<string, string>();
  const saved = mapInputs(Object.fromEntries(shaping.map(asJson)), (input) => {
    const savedPath = savedInputPath(input, home);
    inputs.set(savedPath, input);
    return savedPath;
  });
  const hashes: Array<[string, string]> = [];
  for (const [savedPath, input] of inputs) {
    hashes.push([savedPath, await hashOfInput(input, options.signal)]);
  }
  const sha256 = hashes.length > 0 ? { sha256: Object.fromEntries(hashes) } : {};
  const target = savedTargetPath(path, home, isSet(options));
  return { path: target, size: saved.size, ...saved, ...sha256 };
}

async function readOldFile(file: string): Promise<ParsedFile> {
  const isMissing = !explainingNow(file, 'write', () => entryAt(file, lstatSync));
  if (isMissing) return { top: { fastfill: FORMAT }, jobs: [] };
  let reason = 'It is not a regular file.';
  try {
    if (attempt(() => statSync(file).isFile())) return await readJobFile(file);
  } catch (error) {
    if (!(error instanceof FastfillError)) throw error;
    [reason] = error.message.split('\n');
  }
  const cause = `Cannot save to ${quote(file)}: it exists, and is not a job file that this fastfill can read (EEXIST).`;
  const remedy = `${reason} Correct that, or choose another name.`;
  throw new FastfillError('EEXIST', `${cause}\n${remedy}`, { syscall: 'open', path: file });
}

/** The usual advice would be --in-place, which never applies to a job file. */
function cannotRename(file: string, code: string): FastfillError {
  const cause = `Cannot save to ${quote(file)}: ${NO_RENAME.cause} (${code}).`;
  const message = `${cause}\nSave the job on another volume.`;
  return new FastfillError(code, message, { syscall: 'rename', path: file });
}

/** The job file is written like any other file: whole or not at all, and with the old one's access. */
async function writeJobs(
  file: string,
  whole: object,
  { engine }: Options,
  turn: string,
): Promise<void> {
  const text = `${JSON.stringify(whole, undefined, 2)}\n`;
  const bytes = Buffer.from(text);
  // These two refuse a file that could not be loaded again.
  refuseTooLong(bytes.length, file);
  parseJobFile(text, file);
  const options = readFileOptions({ size: bytes.length, bytes, force: true, sync: true, engine });
  const caller = { ...libraryCaller(options), temporaryFolder: turn };
  try {
    const filling = await Filling.of({ path: file, options, purpose: 'write' }, caller);
    for await (const _ of writeFiles(filling));
  } catch (error) {
    const isRefused = error instanceof FastfillError && error.message.includes(NO_RENAME.cause);
    throw isRefused ? cannotRename(file, error.code) : error;
  }
}

async function refuseUnsavable({ work, files }: Stage, file: string): Promise<void> {
  const { plan, range, targets } = work;
  if (range.first < range.end && targets.at(range.first).isStream) {
    throw invalidOption(
      msg`${option('save')} needs a file, since a stream cannot be checked later.`,
    );
  }
  const jobFile = { path: file, names: singleName(file), place: quote(file) };
  const job = { path: plan.path, names: files.names, place: quote(plan.path) };
  const index = new NameIndex([jobFile, job]);
  if (!clashOf(jobFile, index) && !clashOf(job, index)) return;
  throw invalidOption(
    msg`${option('save')} names ${quote(file)}, which the job itself would write.`,
    'Give the job file another name.',
  );
}

/** Whether a job leaves the old file, unless it succeeds. The job file must then stay as it is too. */
function replacesInOneStep({ work, files }: Stage): boolean {
  return !files.isSet && work.hasOldFiles && work.plan.placement.access === 'atomic';
}

/** Refuses a job that cannot be saved. Resolves to what saves it. */
export async function prepareSave({ path, options }: OneJob, typed: string): Promise<Recorder> {
  if (isOpenStream(typed)) {
    throw invalidOption(
      msg`${option('save')} needs a file's name, and ${quote(typed)} is a stream.`,
    );
  }
  const file = absolutePath(typed);
  await readOldFile(typed);
  // Every name of the job file must lead to the same lock.
  const { path: real } = inspectForWriting(file, true);
  const job = await describeJob(path, options, homeOf(file, real));
  // Another job may remove the folder while it is empty.
  const hadFolder = existsSync(dirname(file));
  // A size in percent is saved several times, and Mountpoint for Amazon S3 would keep the first.
  if (options.size.kind === 'percent') {
    const { folder } = nearestExistingFolder(file, typed, true);
    const { canRename } = describeStorage(folder, await describeVolume(folder));
    if (!canRename) throw cannotRename(typed, 'ENOSYS');
  }
  let lastSaved: string | undefined;

  /** A trial makes every refusal of a real save, but changes nothing. */
  const update = async (stage: Stage, isTrial: boolean, signal?: AbortSignal): Promise<void> => {
    const { seed, placement } = stage.work.plan;
    const complete = { ...job, size: stage.bytes ?? job.size, ...(seed !== undefined && { seed }) };
    if (JSON.stringify(complete) === lastSaved) return;
    await refuseUnsavable(stage, typed);
    const engine = selectEngine(options.engine);
    const place = { file: real, makesFolder: placement.makesFolders || hadFolder };
    await whileLocked(place, engine, signal, async (turn) => {
      const old = await readOldFile(file);
      const jobs = await withJob(old.jobs, complete, stage, realFolder(dirname(real)));
      if (!isTrial) await writeJobs(file, { ...old.top, jobs }, options, turn);
    });
    if (!isTrial) lastSaved = JSON.stringify(complete);
  };

  return {
    prepare: (stage) => update(stage, replacesInOneStep(stage), options.signal),
    // This cannot be cancelled, because the file that it describes may have its name already.
    save: (stage) => update(stage, false),
  };
}
