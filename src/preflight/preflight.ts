// Every refusal that can be known before the first write.
import { fstatSync } from 'node:fs';
import type { Engine } from '../engine/engine';
import { FastfillError, invalidOption } from '../errors';
import type { Plan } from '../plan/plan';
import { grouped, quote } from '../printable';
import { builtin } from '../system/builtin';
import { describeVolume } from '../system/volume';
import { findFooting } from './folders';
import { inspectForWriting, type Target } from './inspect';
import {
  mountedNames,
  refuseAppendOnlyFolder,
  refuseImpossibleName,
  refuseIrreplaceable,
} from './obstacles';
import { Demand } from './space';
import { type Survey, sharesOneFolder, survey } from './survey';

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
  if (placing.access !== 'shared' || !old) return;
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
  const oneFolder = sharesOneFolder(layout);
  const isAtomic = placing.access === 'atomic';
  const mounted = layout.isSet ? mountedNames() : undefined;
  const demands = new Map<number, Demand>();

  const visit = async (target: Target, index: number): Promise<void> => {
    if (target.descriptor !== undefined) refuseBinaryOnTerminal(plan, target.descriptor);
    if (target.isStream) return;
    refuseLongerSharedFile(plan, target);
    const piece = layout.piece(index);
    let demand: Demand | undefined = [...demands.values()][0];
    if (!demand || !oneFolder) {
      const { folder, device, missing } = findFooting(target.path, piece.path, placing.parents);
      demand = demands.get(device);
      if (!demand) {
        demand = new Demand(await describeVolume(folder, engine.freeBytes), plan, engine);
        demands.set(device, demand);
        demand.refuseTooLong(piece.path, piece.position + piece.length);
        refuseImpossibleName(target.path, piece.path, folder, demand.volume);
        if (isAtomic && engine.name === 'node' && layout.total > LONG_JOB && missing.length === 0) {
          await refuseAppendOnlyFolder(folder, piece.path);
        }
      }
      demand.add(
        oneFolder ? layout.total : piece.length,
        (oneFolder ? layout.count : 1) + missing.length,
      );
    }
    if (!target.old) return;
    if (isAtomic) await refuseIrreplaceable(target.path, piece.path, mounted);
    await demand.reclaim(target.path, target.old);
  };
  const surveyor = {
    inspect: (name: string) => inspectForWriting(name, placing.replace),
    visit,
    trustsRegularFiles: false,
    signal: plan.watching.signal,
  };

  const found = await survey(layout, surveyor);
  for (const demand of demands.values()) demand.refuseUnlessItFits();
  return found;
}
