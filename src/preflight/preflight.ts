// This folder refuses a job before its first write, if it can be known that it would fail or do
// harm: a name is taken, a folder is missing, or the files would not fit. The cheap checks come
// first, and none of them changes the user's files.
//
// survey.ts visits the job's names, inspect.ts and obstacles.ts judge each one, and space.ts
// compares the total size with the free space.

import { existsSync, fstatSync } from 'node:fs';
import { dirname } from 'node:path';
import { makerOf } from '../catalog';
import type { Engine } from '../engine/engine';
import { FastfillError, invalidOption } from '../errors';
import { CHECKING, enable, msg, option } from '../messages';
import type { FileList, IndexRange, Totals } from '../plan/files';
import type { Plan } from '../plan/plan';
import { counted, grouped, quote } from '../printable';
import { builtin } from '../system/builtin';
import { NO_PARTS, systemError } from '../system/failure';
import { attempt, isSameFile, statfs, succeeds } from '../system/fs';
import { mountPointNames } from '../system/mounts';
import { describeStorage, NO_STORAGE, type Storage } from '../system/storage';
import { describeVolume } from '../system/volume';
import type { TimeSlicer } from '../system/wait';
import { refuseEscape } from './confinement';
import { nearestExistingFolder } from './folders';
import { inspectForReading, inspectForWriting, inspectMember, type Target } from './inspect';
import { exactLengths, quickLengths } from './measure';
import {
  oldFileInBucket,
  refuseAppendOnlyFolder,
  refuseImpossibleName,
  refuseIrreplaceable,
  refuseMountWithoutRename,
  refuseUnwritableFolder,
} from './obstacles';
import { type Claims, type FileLengths, SpaceCheck } from './space';
import { type Surveyor, survey, type Targets } from './survey';

/**
 * A folder's flags are checked only for a job above this size, because that starts another program.
 */
const LONG_JOB = 16 << 20;

/** A range of a plan's files that has passed preflight, and can now be written or checked. */
export interface Work {
  plan: Plan;
  files: FileList;
  range: IndexRange;
  targets: Targets;
  totals: Totals;
  /** The storage of the first file. A set is rarely spread over several volumes. */
  storage: Storage;
  hasOldFiles: boolean;
  /** Set if the files must be written one at a time. */
  isSerial: boolean;
}

function refuseBinaryOnTerminal({ recipe, placement }: Plan, descriptor: number): void {
  if (placement.replace || !attempt(() => fstatSync(descriptor))?.isCharacterDevice()) return;
  if (!builtin('node:tty').isatty(descriptor) || makerOf(recipe).isPlainText?.(recipe)) return;
  throw invalidOption(
    'Binary content would garble the terminal.',
    msg`Name a file, redirect the output, or pass ${enable('force')}.`,
  );
}

function refuseLongerThanWhole(name: string, length: number, size: number): void {
  if (length <= size) return;
  const cause = `Cannot write a part of ${quote(name)}: it has ${grouped(length)} bytes, longer than the size of ${grouped(size)}.`;
  const remedy = msg`${option('part')} never shortens a file. Remove it first, or correct the size.`;
  throw new FastfillError('ERR_FILE_TOO_LONG', msg`${cause}\n${remedy}`, { path: name });
}

function wrongLength(name: string, oldLength: number, length: number): FastfillError {
  const cause = `Cannot keep ${quote(name)}: it has the wrong length, ${counted(oldLength, 'byte')} instead of ${grouped(length)} (EEXIST).`;
  const message = msg`${cause}\nPass ${enable('repair')} to replace each file that is wrong, or ${enable('force')} to replace only those of a wrong length.`;
  return new FastfillError('EEXIST', message, { syscall: 'open', path: name });
}

function refuseProtectedInput({ recipe }: Plan, name: string): void {
  const input = recipe.protectedInput;
  if (!input || !isSameFile(input.path, name)) return;
  throw invalidOption(
    msg`${quote(name)} is the input of ${option(input.option)}, which is never changed.`,
    'Give the new file another name.',
  );
}

/**
 * Refuses targets that cannot be written, and registers the others with their volume's space check.
 */
class WriteSurveyor implements Surveyor {
  readonly trustsRegularFiles = false;
  /** The space check of each volume, by its device number. */
  readonly spaceChecks = new Map<number, SpaceCheck>();
  hasOldFiles = false;
  storage?: Storage;
  private readonly mountPoints?: Set<string>;
  private current?: { group: IndexRange; space: SpaceCheck };

  constructor(
    private readonly plan: Plan,
    private readonly files: FileList,
    private readonly engine: Engine,
    private readonly leastBytes: number,
    private readonly claims?: Claims,
  ) {
    if (files.isSet && plan.placement.replace) this.mountPoints = mountPointNames();
  }

  inspect(name: string): Target {
    const { placement } = this.plan;
    if (placement.root !== undefined) refuseEscape(name, placement.root, this.plan);
    // Under --resume, `visit` refuses an old file, with a message about its length.
    return inspectForWriting(name, placement.replace || (placement.resumes && existsSync(name)));
  }

  async visit(target: Target, index: number, group: IndexRange): Promise<void> {
    const { path, old, descriptor } = target;
    if (target.isStream && this.plan.verifies) {
      throw invalidOption(
        msg`${option('verify')} needs a file, since a stream cannot be read back.`,
        msg`Name a file, or check the data where it arrives, with ${CHECKING}.`,
      );
    }
    if (descriptor !== undefined) refuseBinaryOnTerminal(this.plan, descriptor);
    if (target.isStream) return;
    const name = this.files.names.nameOf(index);
    if (this.current?.group !== group) {
      this.current = { group, space: await this.addGroup(path, name, group) };
    }
    if (!old) return;
    refuseProtectedInput(this.plan, name);
    const { access, resumes, replace } = this.plan.placement;
    if (access === 'atomic' && !this.storage?.canRename) throw oldFileInBucket(name);
    if (resumes && !replace) throw wrongLength(name, old.size, this.files.lengthOf(index));
    if (access === 'part') refuseLongerThanWhole(name, old.size, this.files.fileAt(0).content.size);
    if (access === 'atomic') await refuseIrreplaceable(path, name, this.mountPoints);
    this.hasOldFiles = true;
    this.current.space.addOldFile(old);
  }

  passOver(group: IndexRange, newFolders: number): void {
    this.current?.space.addFiles(group, newFolders);
  }

  private async addGroup(path: string, name: string, group: IndexRange): Promise<SpaceCheck> {
    const { plan, engine } = this;
    const { access, clones, makesFolders } = plan.placement;
    const { folder, device, missing } = nearestExistingFolder(path, name, makesFolders);
    // A lone job meets this refusal at its first file. A later job of a job file would be too late.
    if (this.claims && access === 'atomic') refuseUnwritableFolder(folder, name);
    let space = this.spaceChecks.get(device);
    if (!space) {
      const volume = await describeVolume(folder, engine.measureVolume);
      const storage = describeStorage(folder, volume);
      // Another job may just have removed the folder as empty. Its parent then tells the volume.
      const isGone = storage.device === undefined && !existsSync(folder);
      if (isGone) return this.addGroup(path, name, group);
      this.storage ??= storage;
      if (access === 'atomic') refuseMountWithoutRename(name, folder, storage, engine);
      if (access === 'part' && !storage.canRename && plan.part?.of !== 1) {
        throw systemError({ code: 'EINVAL', syscall: 'write' }, name, 'write', NO_PARTS);
      }
      // A bucket takes any name, and might keep the file by which it is tested.
      if (storage.kind !== 'bucket') refuseImpossibleName(path, name, folder, volume);
      const namesTemporaryFile =
        access === 'atomic' && engine.name === 'node' && storage.hasAttributes;
      if (namesTemporaryFile && this.leastBytes > LONG_JOB && missing.length === 0) {
        await refuseAppendOnlyFolder(folder, name);
      }
      const isSureToClone = clones && engine.canClone?.(folder) === true;
      space = new SpaceCheck(volume, plan, engine, isSureToClone, this.claims?.get(device));
      this.spaceChecks.set(device, space);
    }
    space.addFiles(group, missing.length);
    return space;
  }
}

/**
 * The stat calls of preflight are synchronous. One asynchronous call comes first, so that a job on
 * a hung mount can still be cancelled. For the jobs of a job file, loading has made that call.
 */
export async function awaitVolume({ path, siblings }: Plan, slicer: TimeSlicer): Promise<void> {
  if (!siblings) await succeeds(statfs(dirname(path)));
  slicer.throwIfAborted();
}

/** `claims` holds what the earlier jobs of a job file will need. This job's needs are added to it. */
export async function preflightWrite(
  plan: Plan,
  files: FileList,
  range: IndexRange,
  engine: Engine,
  slicer: TimeSlicer,
  claims?: Claims,
): Promise<Work> {
  await awaitVolume(plan, slicer);
  const quick = quickLengths(files, range);
  const surveyor = new WriteSurveyor(plan, files, engine, quick.bytes, claims);
  const targets = await survey(plan.path, files, range, surveyor, slicer);
  const spaceChecks = [...surveyor.spaceChecks.values()];

  const refuseUnlessAllFit = async (judged: FileLengths): Promise<void> => {
    for (const space of spaceChecks) {
      const position = files.isSet ? 0 : files.fileAt(0).position;
      space.refuseTooLong(files.names.nameOf(range.first), position + judged.longest);
      await space.refuseUnlessItFits(judged, targets, slicer);
    }
  };
  // Fitting every file is slow, so the lower bound is tried first: it may already be too large.
  if (quick.isLowerBound && plan.recipe.fitsBySeed) await refuseUnlessAllFit(quick);
  const lengths = await exactLengths(files, range, slicer);
  await refuseUnlessAllFit(lengths);
  if (files.refuseMisfit) await slicer.forEach(range.first, range.end, files.refuseMisfit);
  for (const [device, space] of claims ? surveyor.spaceChecks : []) {
    claims?.set(device, await space.claim(lengths, targets, slicer));
  }

  const { hasOldFiles, storage = NO_STORAGE } = surveyor;
  // Old files are replaced one at a time if they are written in place, because a failure would
  // otherwise spoil several. The same holds if there may be no room for several temporary files.
  const isRoomy = spaceChecks.every((space) => space.isRoomy(lengths));
  const isAtomic = plan.placement.access === 'atomic';
  const replacesSerially = hasOldFiles && !(isAtomic && isRoomy);
  // Without a rename, each file in progress may be left incomplete under its final name.
  const isSerial = replacesSerially || (isAtomic && !storage.canRename);
  return { plan, files, range, targets, totals: lengths, storage, hasOldFiles, isSerial };
}

export interface CheckWork extends Work {
  /** The path of one file on each volume, by the volume's device number. */
  volumes: Map<number, string>;
}

export async function preflightCheck(
  plan: Plan,
  files: FileList,
  range: IndexRange,
  slicer: TimeSlicer,
): Promise<CheckWork> {
  await awaitVolume(plan, slicer);
  const volumes = new Map<number, string>();
  const surveyor: Surveyor = {
    inspect:
      plan.placement.repairs || (plan.findsAllDamage && files.isSet)
        ? inspectMember
        : inspectForReading,
    async visit({ path, old }) {
      if (old) volumes.set(old.dev, path);
    },
    trustsRegularFiles: true,
  };
  const targets = await survey(plan.path, files, range, surveyor, slicer);
  const totals = await exactLengths(files, range, slicer);
  const [path] = volumes.values();
  const storage = path ? describeStorage(path, await describeVolume(path)) : NO_STORAGE;
  return {
    plan,
    files,
    range,
    targets,
    totals,
    storage,
    hasOldFiles: false,
    isSerial: false,
    volumes,
  };
}
