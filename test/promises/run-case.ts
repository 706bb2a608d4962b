// Runs one case, and judges it by four rules:
//
//   1. After exit 0, every file is there and right.
//   2. After anything else, each name holds the old file, the new one or nothing, and the message
//      tells the truth about what is left.
//   3. The other job is unharmed.
//   4. Following the advice in the messages ends with every file right.
import { setTimeout as sleep } from 'node:timers/promises';
import { followAdvice } from './advice';
import { EVENTS } from './events';
import { JOB_FILE, planJob } from './jobs';
import * as judge from './judge';
import { Site } from './site';

/** These events are no reason for a job to fail. */
const HARMLESS = ['none', 'resuming job', 'cancelled job', 'saving job'];
/** After these, the job is alone and its clean-up is not disturbed. */
const TIDY = ['none', 'signal'];
/** A mount may store an empty file, or end a killed job's writes, a moment after the call. */
const SETTLING_MS = [20, 200, 1000];

/** Resolves to the faults that stay after the storage has had time to settle. */
async function settled(site, findFaults) {
  for (const milliseconds of SETTLING_MS) {
    const faults = await site.stored().then(findFaults, () => ['the storage is still changing']);
    if (faults.length === 0) return faults;
    await sleep(milliseconds);
  }
  return findFaults(await site.stored());
}

function judgeNeighbour({ job, files, outcome, wasCancelled }, stored, storage) {
  const faults = judge.judgeCommand(files, outcome, stored, storage);
  const mustSucceed = !wasCancelled && !judge.mayRefuse(storage, job);
  if (mustSucceed && outcome.status !== 0) faults.push('it failed');
  return faults.map((fault) => `the other job: ${fault}`);
}

function judgeEvent({ storage, job, event }, plan, own, neighbour, stored) {
  const jobs = [own, neighbour].filter(Boolean);
  const names = [plan, ...jobs].flatMap(({ files }) => files.map(({ name }) => name));
  const outcomes = [...own.earlier, ...jobs.map(({ outcome }) => outcome)];
  // rclone leaves the start of a failed upload in a local folder, and hides it from the mount.
  const keepsFailedUploads = storage.kind === 'rclone' && event.name === 'full volume';
  const faults = [
    ...judge.judgeLeftovers(names, outcomes, stored, keepsFailedUploads),
    ...judge.judgeJobFile(jobs, stored),
  ];
  if (neighbour?.isRival) {
    // A part of one file is meant to write into a file that is there.
    if (job.shape === 'part') return faults;
    return [...faults, ...judge.judgeRivals(jobs, plan.files, stored, storage, job.engine)];
  }
  faults.push(...judge.judgeCommand(own.files, own.outcome, stored, storage));
  if (TIDY.includes(event.name))
    faults.push(...judge.judgeTidiness(own.files, own.outcome, stored, storage));
  if (neighbour) faults.push(...judgeNeighbour(neighbour, stored, storage));
  const mustSucceed = HARMLESS.includes(event.name) && !judge.mayRefuse(storage, job);
  if (mustSucceed && own.outcome.status !== 0) faults.push('the job failed for no reason');
  return faults;
}

/** The files that the job's last command is to make, or the one that it finishes. */
function filesOfLastCommand({ shape, count }, { files }) {
  const thirdOf = (number) => Math.floor((count * number) / 3);
  return shape === 'share' ? files.slice(thirdOf(2) - thirdOf(1)) : files;
}

async function play(drawn, site, environmentOf) {
  const { job, event } = drawn;
  const plan = planJob(job);
  if (plan.jobFile) site.write(JOB_FILE, plan.jobFile);
  for (const { name, old } of plan.files) if (old) site.write(name, old);

  // The event strikes the last command, so the earlier part must have been made by then.
  const earlier = [];
  for (const args of plan.commands.slice(0, -1)) {
    const outcome = await site.run(args);
    earlier.push(outcome, await followAdvice(site, outcome));
  }
  const isDone = earlier.some(({ args }) => !args.includes('--part'));
  const scene = { site, job, event, plan, environmentOf };
  const { outcome, neighbour } = isDone
    ? { outcome: earlier.at(-1) }
    : await EVENTS[event.name](scene, plan.commands.at(-1));

  const own = { path: plan.path, files: filesOfLastCommand(job, plan), outcome, earlier };
  const faults = await settled(site, (stored) => judgeEvent(drawn, plan, own, neighbour, stored));
  if (faults.length > 0 || neighbour?.isRival) return { outcome, faults };

  const last = await followAdvice(site, outcome);
  if (last.status !== 0) return { outcome, faults: ['the advice does not lead to success'] };
  const names = plan.files.map(({ name }) => name);
  // --resume and --repair must remove what the killed job has left, or else name it.
  const hasSwept = outcome.wasKilled && last.args.some((word) => /--(resume|repair)/.test(word));
  const wrong = await settled(site, (stored) => [
    ...judge.wrongFiles(plan.files, stored),
    ...(hasSwept ? judge.judgeLeftovers(names, [...earlier, last], stored) : []),
  ]);
  return { outcome, faults: wrong.map((fault) => `after the advice, ${fault}`) };
}

/** Resolves to the `outcome` of the command that the event struck, the `faults`, and the `log`. */
export function runCase(drawn, storages, environmentOf) {
  const { seed, storage, event } = drawn;
  const failing = event.name === 'failing call' ? [`failing-call=${event.callNumber}`] : [];
  const name = `case-${seed}`;
  return storages.use(
    { ...storage, traits: [...storage.traits, ...failing] },
    name,
    async (mount) => {
      const site = new Site(mount, name);
      const result = await play(drawn, site, environmentOf);
      if (site.log.includes('HUNG')) result.faults.push('a command hung');
      return { ...result, log: site.log };
    },
  );
}
