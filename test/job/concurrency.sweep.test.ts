import { stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { MiB } from '../support/product';
import { lane } from '../support/reference';
import { onBothEngines } from '../support/scratch';

onBothEngines((test) => {
  test('sixteen fills run at once, beside fs calls and timers', async ({ dir }) => {
    const size = 4 * MiB;
    const running = new Set();
    const jobs = Array.from({ length: 16 }, async (_, i) => {
      const onProgress = ({ bytes }) => bytes > 0 && running.add(i);
      await dir.fill(`f${i}`, { size, random: true, seed: `${i}`, rate: MiB, onProgress });
      running.delete(i);
    });
    // Were the jobs to hold the event loop or libuv's pool, no round could end while all run.
    let rounds = 0;
    for (let ended = false; !ended; ) {
      await stat(dir.folder);
      ended = await Promise.race([Promise.all(jobs), sleep(5, false)]);
      if (running.size === 16) rounds++;
    }
    expect(rounds).toBeGreaterThan(5);
    for (const i of jobs.keys()) expect(dir.read(`f${i}`)).toBeBytes(lane(`${i}`, 0, size));
  });
});
