// Every refusal that can be known before the first write.
import { fstatSync } from 'node:fs';
import type { Engine } from '../engine/engine';
import { FastfillError, invalidOption } from '../errors';
import type { Plan } from '../plan/plan';
import { grouped, quote } from '../printable';
import { builtin } from '../system/builtin';
import { describeVolume } from '../system/volume';
import { nearestExistingFolder } from './folders';
import { inspectForWriting, type Target } from './inspect';
import {
  mountedNames,
  refuseAppendOnlyFolder,
  refuseImpossibleName,
  refuseIrreplaceable,
} from './obstacles';
import { Demand } from './space';
import { type Group, type Survey, type Surveyor, survey } from './survey';

/** Asking about a folder's flags takes another program, which would dwarf a shorter job. */
const LONG_JOB = 16 << 20;

function refuseBinaryOnTerminal({ isPlainText, placing }: Plan, descriptor: number): void {
  if (placing.replace || !fstatSync(descriptor).isCharacterDevice()) return;
  if (!builtin('node:tty').isatty(descriptor) || isPlainText()) return;
  throw invalidOption(
    'Binary content would garble the terminal.',
    'Name a file, redirect the output, or pass --force.',
  );
}

function refuseLongerSharedFile({ layout, placing }: Plan, { old }: Target): void {
  if (placing.access !== 'part' || !old) return;
  const { content } = layout.piece(0);
  if (old.size <= content.size) return;
  throw new FastfillError(
    'ERR_FILE_TOO_LONG',
    `Cannot write a part of ${quote(layout.template)}: it has ${grouped(old.size)} bytes, ` +
      `longer than the size of ${grouped(content.size)}.\n` +
      '--part never shortens a file. Remove it first, or correct the size.',
    { path: layout.template },
  );
}

export async function preflight(plan: Plan, engine: Engine): Promise<Survey> {
  const { layout, placing } = plan;
  const isAtomic = placing.access === 'atomic';
  const mounted = layout.isSet ? mountedNames() : undefined;
  const demands = new Map<number, Demand>();
  let last: { group: Group; demand: Demand };

  const charge = async (path: string, name: string, group: Group): Promise<Demand> => {
    const { folder, device, missing } = nearestExistingFolder(path, name, placing.parents);
    let demand = demands.get(device);
    if (!demand) {
      const volume = await describeVolume(folder, engine.freeBytes);
      const shares = placing.clones && engine.canClone?.(folder);
      demand = new Demand(
        volume,
        plan,
        engine,
        shares ? plan.tuning(layout, false).cloneSource : 0,
      );
      demands.set(device, demand);
      demand.refuseTooLong(name, layout.longest + (layout.isSet ? 0 : layout.piece(0).position));
      refuseImpossibleName(path, name, folder, demand.volume);
      if (isAtomic && engine.name === 'node' && layout.total > LONG_JOB && missing.length === 0) {
        await refuseAppendOnlyFolder(folder, name);
      }
    }
    demand.add(group, missing.length);
    return demand;
  };

  const surveyor: Surveyor = {
    inspect: (name) => inspectForWriting(name, placing.replace),
    async visit(target, index, group) {
      if (target.descriptor !== undefined) refuseBinaryOnTerminal(plan, target.descriptor);
      if (target.isStream) return;
      refuseLongerSharedFile(plan, target);
      const name = layout.nameOf(index);
      if (last?.group !== group) last = { group, demand: await charge(target.path, name, group) };
      if (!target.old) return;
      if (isAtomic) await refuseIrreplaceable(target.path, name, mounted);
      await last.demand.reclaim(target.path, target.old);
    },
    passOver: (group, newFolders) => last.demand.add(group, newFolders),
    trustsRegularFiles: false,
    signal: plan.watching.signal,
  };

  const found = await survey(layout, surveyor);
  for (const demand of demands.values()) await demand.refuseUnlessItFits();
  // Side by side, a failure in place would spoil several old files, and drafts take more room.
  const isRoomy = [...demands.values()].every((demand) => demand.isRoomy);
  return { ...found, isInOrder: found.hasOldFiles && !(isAtomic && isRoomy) };
}
