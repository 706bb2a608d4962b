// Every refusal that can be known before the first write, the cheap ones first. It changes nothing.

import { fstatSync, type Stats, statSync } from 'node:fs';
import { makerOf } from '../catalog';
import type { Engine } from '../engine/engine';
import { FastfillError, invalidOption } from '../errors';
import { CHECKING, enable, msg, option } from '../messages';
import type { FileList, IndexRange, Totals } from '../plan/files';
import type { Plan } from '../plan/plan';
import { grouped, quote } from '../printable';
import { builtin } from '../system/builtin';
import { attempt } from '../system/fs';
import { mountPointNames } from '../system/mounts';
import { describeVolume } from '../system/volume';
import type { TimeSlicer } from '../system/wait';
import { nearestExistingFolder } from './folders';
import { inspectForReading, inspectForWriting, inspectMember, type Target } from './inspect';
import { exactLengths, quickLengths } from './measure';
import { refuseAppendOnlyFolder, refuseImpossibleName, refuseIrreplaceable } from './obstacles';
import { type FileLengths, SpaceCheck } from './space';
import { type Surveyor, survey, type Targets } from './survey';

/** Asking about a folder's flags takes another program, which would dwarf a shorter job. */
const LONG_JOB = 16 << 20;

/** Some files of a plan, which may be written or checked now. */
export interface Work {
  plan: Plan;
  files: FileList;
  range: IndexRange;
  targets: Targets;
  totals: Totals;
  /** Set where files must be written one at a time. */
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

function refuseProtectedInput({ recipe }: Plan, name: string, old: Stats): void {
  const input = recipe.protectedInput;
  const found = input && attempt(() => statSync(input.path));
  if (!input || found?.ino !== old.ino || found.dev !== old.dev) return;
  throw invalidOption(
    msg`${quote(name)} is the file of ${option(input.option)}, which is never changed.`,
    'Give the new file another name.',
  );
}

/** Refuses the targets that cannot be written, and tells each volume's check about its files. */
class WriteSurveyor implements Surveyor {
  readonly trustsRegularFiles = false;
  /** By device. */
  readonly spaceChecks = new Map<number, SpaceCheck>();
  hasOldFiles = false;
  private readonly mountPoints?: Set<string>;
  private current?: { group: IndexRange; space: SpaceCheck };

  constructor(
    private readonly plan: Plan,
    private readonly files: FileList,
    private readonly engine: Engine,
    private readonly leastBytes: number,
  ) {
    if (files.isSet && plan.placement.replace) this.mountPoints = mountPointNames();
  }

  inspect(name: string): Target {
    return inspectForWriting(name, this.plan.placement.replace);
  }

  async visit(target: Target, index: number, group: IndexRange): Promise<void> {
    const { path, old, descriptor } = target;
    if (target.isStream && this.plan.verifies) {
      throw invalidOption(
        msg`${option('verify')} needs a file, since a stream cannot be read back.`,
        msg`Name a file, or give what arrives to ${CHECKING}.`,
      );
    }
    if (descriptor !== undefined) refuseBinaryOnTerminal(this.plan, descriptor);
    if (target.isStream) return;
    const name = this.files.names.nameOf(index);
    if (this.current?.group !== group) {
      this.current = { group, space: await this.addGroup(path, name, group) };
    }
    if (!old) return;
    refuseProtectedInput(this.plan, name, old);
    const { access } = this.plan.placement;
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
    let space = this.spaceChecks.get(device);
    if (!space) {
      const volume = await describeVolume(folder, engine.freeBytes);
      refuseImpossibleName(path, name, folder, volume);
      const namesTemporaryFile = access === 'atomic' && engine.name === 'node';
      if (namesTemporaryFile && this.leastBytes > LONG_JOB && missing.length === 0) {
        await refuseAppendOnlyFolder(folder, name);
      }
      const isSureToClone = clones && engine.canClone?.(folder) === true;
      space = new SpaceCheck(volume, plan, engine, isSureToClone);
      this.spaceChecks.set(device, space);
    }
    space.addFiles(group, missing.length);
    return space;
  }
}

export async function preflightWrite(
  plan: Plan,
  files: FileList,
  range: IndexRange,
  engine: Engine,
  slicer: TimeSlicer,
): Promise<Work> {
  const quick = quickLengths(files, range);
  const surveyor = new WriteSurveyor(plan, files, engine, quick.bytes);
  const targets = await survey(plan.path, files, range, surveyor, slicer);
  const spaceChecks = [...surveyor.spaceChecks.values()];

  const refuseUnlessAllFit = async (judged: FileLengths): Promise<void> => {
    const position = files.isSet ? 0 : files.fileAt(0).position;
    for (const space of spaceChecks) {
      space.refuseTooLong(files.names.nameOf(range.first), position + judged.longest);
      await space.refuseUnlessItFits(judged, targets, slicer);
    }
  };
  // Fitting each file is slow, and a lower bound may settle the matter.
  if (quick.isLowerBound && plan.recipe.fitsBySeed) await refuseUnlessAllFit(quick);
  const lengths = await exactLengths(files, range, slicer);
  await refuseUnlessAllFit(lengths);
  if (files.refuseMisfit) await slicer.forEach(range.first, range.end, files.refuseMisfit);

  // Side by side, a failure in place would spoil several old files, and temporary files take room.
  const isRoomy = spaceChecks.every((space) => space.isRoomy(lengths));
  const isSerial = surveyor.hasOldFiles && !(plan.placement.access === 'atomic' && isRoomy);
  return { plan, files, range, targets, totals: lengths, isSerial };
}

export interface CheckWork extends Work {
  /** By device, the path of one file on each volume. */
  volumes: Map<number, string>;
}

export async function preflightCheck(
  plan: Plan,
  files: FileList,
  range: IndexRange,
  slicer: TimeSlicer,
): Promise<CheckWork> {
  const volumes = new Map<number, string>();
  const surveyor: Surveyor = {
    inspect: plan.findsAllDamage && files.isSet ? inspectMember : inspectForReading,
    async visit({ path, old }) {
      if (old) volumes.set(old.dev, path);
    },
    trustsRegularFiles: true,
  };
  const targets = await survey(plan.path, files, range, surveyor, slicer);
  const totals = await exactLengths(files, range, slicer);
  return { plan, files, range, targets, totals, isSerial: false, volumes };
}
