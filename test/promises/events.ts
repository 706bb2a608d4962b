// What can happen to a job. Each event starts the job's command, and resolves to its `outcome`. An
// event with a second job also gives that as `neighbour`, with its own outcome and files.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { must, start } from '../support/product';
import { freeBytes } from '../support/volumes';
import { planJob } from './jobs';

async function midway({ site, event }, args) {
  const running = site.run(args);
  await running.untilWriting();
  await sleep(event.afterMs);
  return { running };
}

/** Lets `action` happen in the middle of the job. */
async function during(scene, args, action) {
  const { running } = await midway(scene, args);
  if (scene.event.pausesJob) running.kill('SIGSTOP');
  const found = await action(running).finally(() => running.kill('SIGCONT'));
  return { ...found, outcome: await running };
}

/** A second job of the same shape, so that it uses the same folders. */
function secondJob({ job }, changes, stem = 'g') {
  const shape = { part: 'file', share: 'tree', 'job file': 'set' }[job.shape] ?? job.shape;
  const plain = {
    old: 'none',
    keeps: undefined,
    saves: false,
    isSlowed: false,
    inPlace: false,
    content: 'random',
  };
  const second = { ...job, ...plain, shape, size: Math.min(job.size, 5000), ...changes };
  return { job: second, ...planJob(second, stem, '8') };
}

function beside(scene, args, second, flags = []) {
  return during(scene, args, async () => {
    const { inNamespace } = scene.event;
    const outcome = await scene.site.run([...second.commands[0], ...flags], { inNamespace });
    return { neighbour: { ...second, outcome } };
  });
}

export const EVENTS = {
  none: async ({ site }, args) => ({ outcome: await site.run(args) }),

  signal: (scene, args) => during(scene, args, async (job) => void job.kill(scene.event.signal)),

  SIGKILL: (scene, args) => during(scene, args, async (job) => void job.kill('SIGKILL')),

  // The model has been told at its mount which call to fail.
  async 'failing call'({ site, event, environmentOf }, args) {
    const env = site.storage.isModel ? {} : environmentOf({ [event.call]: 'EIO' });
    const outcome = await site.run(args, { env });
    site.storage.remount?.('failing-call');
    return { outcome };
  },

  async 'full volume'({ site, event, plan }, args) {
    const { volume } = site.storage;
    const filler = join(volume.folder, 'filler');
    const left = Math.floor((plan.bytes * event.freePercent) / 100);
    // ext4 keeps a few blocks for itself, so this may stop a little short.
    await start('fallocate', ['-l', `${(await freeBytes(volume)) - left}`, filler]);
    const outcome = await site.run([...args, '--no-space-check']);
    rmSync(filler);
    await freeBytes(volume);
    return { outcome };
  },

  async 'power cut'(scene, args) {
    const { volume } = scene.site.storage;
    await must('sync', ['--file-system', volume.folder]);
    const { outcome } = await during(scene, args, async (job) => {
      volume.cutPower();
      job.kill('SIGKILL');
    });
    volume.mountAgain();
    return { outcome: { ...outcome, lostPower: true } };
  },

  // Someone takes the temporary files for litter.
  cleaner: (scene, args) =>
    during(scene, args, async () => {
      const inFolders = ['-type', 'f', '-path', '*.partial*', '-delete'];
      await start('find', [scene.site.folder, ...inFolders]);
    }),

  'resuming job': (scene, args) => beside(scene, args, secondJob(scene), ['--resume']),

  'saving job': (scene, args) => beside(scene, args, secondJob(scene, { saves: true })),

  async 'rival job'(scene, args) {
    const found = await beside(scene, args, secondJob(scene, { size: scene.job.size }, 'f'));
    return { ...found, neighbour: { ...found.neighbour, isRival: true } };
  },

  // The other job makes the folders, and removes the empty ones after the job has found them.
  async 'cancelled job'(scene, args) {
    const second = secondJob(scene, { size: 5000 });
    const other = scene.site.run([...second.commands[0], '--rate', '100']);
    await other.untilWriting();
    return during(scene, args, async () => {
      other.kill('SIGTERM');
      return { neighbour: { ...second, outcome: await other, wasCancelled: true } };
    });
  },
};
