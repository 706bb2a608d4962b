// Every refusal that can be known before the first write.
import { fstatSync } from 'node:fs';
import { FastfillError, invalidOption } from '../errors';
import type { Plan } from '../plan/plan';
import { grouped, quote } from '../printable';
import { describeVolume } from '../system/volume';
import { findFooting } from './folders';
import { inspectForWriting, type Target } from './inspect';
import { Demand } from './space';
import { type Survey, sharesOneFolder, survey } from './survey';

function refuseBinaryOnTerminal({ recipe, options }: Plan): void {
  if (options.force || !fstatSync(1).isCharacterDevice()) return;
  if (!(require('node:tty') as typeof import('node:tty')).isatty(1) || recipe.isPlainText()) return;
  throw invalidOption(
    'Binary content would garble the terminal.',
    'Name a file, redirect the output, or pass --force.',
  );
}

function refuseLongerSharedFile({ content, layout, options }: Plan, { old }: Target): void {
  if (options.part === undefined || !old || old.size <= content.size) return;
  throw new FastfillError(
    'ERR_FILE_TOO_LONG',
    `Cannot write a part of ${quote(layout.template)}: it has ${grouped(old.size)} bytes, ` +
      `longer than the size of ${grouped(content.size)}.\n` +
      '--part never shortens a file. Remove it first, or correct the size.',
    { path: layout.template },
  );
}

export async function preflight(plan: Plan): Promise<Survey> {
  const { layout, options } = plan;
  if (layout.template === '-') refuseBinaryOnTerminal(plan);
  const oneFolder = sharesOneFolder(layout);
  const demands = new Map<number, Demand>();

  const visit = async (target: Target, index: number): Promise<void> => {
    if (target.isStream) return;
    refuseLongerSharedFile(plan, target);
    const piece = layout.piece(index);
    let [demand] = demands.values();
    if (!demand || !oneFolder) {
      const { folder, device } = await findFooting(
        target.path,
        piece.path,
        options.parents === true,
      );
      demand = demands.get(device) ?? new Demand(await describeVolume(folder), plan);
      demands.set(device, demand);
      demand.add(piece, oneFolder ? layout.total : piece.length);
      // The sizes of the old files matter only when space is short.
      surveyor.trustsRegularFiles = options.force === true && demand.fitsWithoutReclaiming();
    }
    if (target.old) demand.reclaim(target.old);
  };
  const surveyor = {
    inspect: (name: string) => inspectForWriting(name, options.force === true),
    visit,
    trustsRegularFiles: false,
    signal: options.signal,
  };

  const found = await survey(layout, surveyor);
  for (const demand of demands.values()) demand.refuseUnlessItFits();
  return found;
}
