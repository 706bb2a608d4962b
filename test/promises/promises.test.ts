// One test for the promises of docs/promises.md. Each seed draws a storage, a job and an event
// (cases.ts), and the result is judged in the storage behind the mount (run-case.ts).
//
// SEEDS is one seed or a range, such as 17 or 1..3000. No case starts after MINUTES.
import { expect, test } from 'vitest';
import { useFaults } from '../support/faults';
import { useModel } from '../support/model';
import { drawCase } from './cases';
import { runCase } from './run-case';
import { Storages } from './storages';

/** A case mostly waits, so several run at once, each on storages of its own. */
const AT_ONCE = 3;
const MOST_FAULTS_SHOWN = 4;
const { MINUTES, SEEDS = MINUTES ? '1..Infinity' : '1..700' } = process.env;

const mountModel = useModel();
const environmentOf = useFaults();

function* seeds() {
  const [first, last = first] = SEEDS.split('..').map(Number);
  const deadline = Date.now() + Number(MINUTES ?? Infinity) * 60_000;
  for (let seed = first; seed <= last && Date.now() < deadline; seed++) yield seed;
}

function endOf({ status, wasKilled, lostPower }) {
  if (wasKilled || lostPower) return 'killed';
  return status === 0 ? 'exit 0' : 'failed or cancelled';
}

function describeFailure(drawn, faults, log = []) {
  const lines = [`SEEDS=${drawn.seed} breaks a promise:`, ...faults.slice(0, MOST_FAULTS_SHOWN)];
  return [...lines, JSON.stringify(drawn), ...log].join('\n');
}

test('every promise holds for any storage, job and event', async () => {
  const queue = seeds();
  const failedSeeds = [];
  const counts = { storage: {}, job: {}, engine: {}, event: {}, end: {} };
  let cases = 0;
  let crashes = 0;

  async function runSeries() {
    const storages = new Storages(mountModel);
    for (const seed of queue) {
      const drawn = drawCase(seed);
      const { outcome, faults, log } = await runCase(drawn, storages, environmentOf).catch(
        (error) => ({ outcome: {}, faults: [error.stack] }),
      );
      const { storage, job, event } = drawn;
      const values = [storage.kind, job.shape, job.engine, event.name, endOf(outcome)];
      for (const [i, count] of Object.values(counts).entries()) {
        count[values[i]] = (count[values[i]] ?? 0) + 1;
      }
      cases++;
      if (faults.length === 0) continue;
      failedSeeds.push(seed);
      console.log(describeFailure(drawn, faults, log));
    }
    await storages.close();
    crashes += storages.driverCrashes;
  }

  await Promise.all(Array.from({ length: AT_ONCE }, runSeries));
  console.log(`${cases} cases, of which ${failedSeeds.length} broke a promise`, counts);
  console.log(`s3fs crashed ${crashes} times`);
  expect(cases).toBeGreaterThan(0);
  expect(failedSeeds).toEqual([]);
});
