// The Node engine's `--io auto`, on the simulated machines of test/core/io_policy_test.cc.
import { expect, test } from 'vitest';
import { IoPolicy } from '../../src/engine/node/io-policy';
import { MiB } from '../support/product';

const GB = 1e9;

// Rates are in GB/s, and amounts in GB.
const MACHINES = {
  'a fast disk': { direct: 6, cache: 1, writeback: 1 },
  'a fast disk without huge pages': { direct: 1.4, cache: 4, writeback: 4 },
  'a cache that starts cold': { direct: 1.4, cache: 4, writeback: 4, coldCache: 0.7 },
  'a disk as fast as the cache': { direct: 2, cache: 2, writeback: 2 },
  'a spinning disk': { direct: 0.15, cache: 3, writeback: 0.15 },
  'a small container': { direct: 0.15, cache: 3, writeback: 0.15, dirtyLimit: 0.03 },
  'a volume that confirms slowly': { direct: 0.03, cache: 2, writeback: 0.25 },
  'a cache that runs out of free pages': { direct: 3, cache: 8, writeback: 8, lateCache: 0.4 },
};

/** Returns the seconds until a job returns. */
function simulate(machine, gigabytes, policy) {
  const { direct, cache, writeback, dirtyLimit, lateCache = cache, coldCache = cache } = machine;
  const amount = MiB / GB;
  let [now, dirty, cached] = [0, 0, 0];
  for (let done = 0; done < gigabytes; done += amount) {
    const { wantsDirect } = policy;
    let seconds = amount / direct;
    if (!wantsDirect) {
      const warmCache = done < 1 ? cache : lateCache;
      const copying = amount / (cached < 0.012 ? coldCache : warmCache);
      cached += amount;
      seconds = Math.max(copying, (dirty + amount - dirtyLimit) / writeback);
      dirty = Math.max(0, dirty + amount - seconds * writeback);
    }
    now += seconds;
    policy.record?.(wantsDirect, MiB, now);
  }
  return now;
}

test.for(Object.keys(MACHINES))('on %s, auto is within 15% of the better way', (name) => {
  const machine = { dirtyLimit: 0.5, ...MACHINES[name] };
  const { dirtyLimit } = machine;
  for (const gigabytes of [0.02, 0.1, 0.4, 0.6, 1, 3, 10, 100]) {
    const seconds = (policy) => simulate(machine, gigabytes, policy);
    const best = Math.min(seconds({ wantsDirect: true }), seconds({ wantsDirect: false }));
    const costOfFindingOut = MiB / GB / machine.direct + 0.02;
    const auto = seconds(new IoPolicy(gigabytes > dirtyLimit, gigabytes * GB, dirtyLimit * GB));
    expect(auto, `${gigabytes} GB`).toBeLessThan(best * 1.15 + costOfFindingOut);
  }
});

test('the cache gets another trial once the rest of the job would fit in it', () => {
  const policy = new IoPolicy(true, 1000 * MiB, 300 * MiB);
  const cached = [];
  let now = 0;
  for (let write = 0; write < 1000; write++) {
    const { wantsDirect } = policy;
    if (!wantsDirect) cached.push(write);
    const cacheSeconds = write < 700 ? 1 : 0.001;
    now += wantsDirect ? 0.01 : cacheSeconds;
    policy.record(wantsDirect, MiB, now);
  }
  expect(cached.filter((write) => write >= 700).length).toBeGreaterThan(280);
});

test('a trial that met a busy device is repeated when the cache slows down', () => {
  const policy = new IoPolicy(false, 3000 * MiB, 0);
  let now = 0;
  for (let write = 0; write < 3000; write++) {
    const { wantsDirect } = policy;
    const [direct, cache] = write < 1000 ? [0.1, 0.001] : [0.001, 0.01];
    now += wantsDirect ? direct : cache;
    policy.record(wantsDirect, MiB, now);
  }
  expect(now).toBeLessThan(4);
});
