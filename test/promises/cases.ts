// Draws a case from a seed: a storage, a job and an event. A case is plain data.
import { MOUNTPOINT } from '../support/model';
import { MiB } from '../support/product';
import { lane } from '../support/reference';

const MOST_DRAWS = 200;

function diceOf(seed) {
  const bytes = lane(`case ${seed}`, 0, 4 * MOST_DRAWS);
  let drawn = 0;
  const between = (least, most) => least + (bytes.readUInt32LE(4 * drawn++) % (most - least + 1));
  return {
    between,
    chance: (percent) => between(1, 100) <= percent,
    pick: (...choices) => choices[between(0, choices.length - 1)],
  };
}

function drawModel({ chance, pick }) {
  const delayMs = pick(0, 1, 1);
  if (chance(20)) {
    const lifted = pick([], [], ['no-delete', 'no-overwrite']);
    return { delayMs, traits: MOUNTPOINT.filter((trait) => !lifted.includes(trait)) };
  }
  const traits = [
    chance(50) && 'links',
    chance(15) && 'no-rename',
    chance(50) && 'no-exclusive-rename',
    chance(15) && 'no-delete',
    chance(40) && pick('ignores-length', 'refuses-length'),
    chance(30) && 'in-order',
  ];
  return { delayMs, traits: traits.filter(Boolean) };
}

function drawStorage(dice) {
  const real = ['ext4', 'ext4', 'xfs', 'rclone', 'rclone', 'sshfs', 's3fs'];
  const kind = dice.chance(45) ? 'model' : dice.pick(...real);
  return { kind, traits: [], ...(kind === 'model' && drawModel(dice)) };
}

function drawJob({ between, chance, pick }, storage) {
  const shape = pick('file', 'file', 'set', 'tree', 'tree', 'pieces', 'part', 'share', 'job file');
  const isOneFile = shape === 'file' || shape === 'part';
  // s3fs takes tens of milliseconds for a file, so it gets fewer.
  const mostFiles = storage.kind === 's3fs' ? 16 : 120;
  const count = isOneFile ? 1 : pick(between(2, 8), between(12, mostFiles));
  const small = pick(between(1, 20_000), between(1, 20_000), between(20_000, 100_000));
  const large = isOneFile ? pick(3 * MiB + 1, between(17 * MiB, 20 * MiB)) : 2 * MiB + 1;
  const size = count <= 8 && chance(60) ? large : small;
  return {
    shape,
    count,
    size: chance(5) && shape !== 'pieces' ? 0 : size,
    content: pick('random', 'random', 'random', 'line', 'sparse', 'reserve'),
    old: pick('none', 'none', 'all', 'some'),
    engine: pick('native', 'node'),
    inPlace: chance(15) && shape !== 'part',
    sync: chance(15),
    saves: chance(20) && shape !== 'job file',
    // A rate gives the event time to strike, but it also makes the job write one file at a time.
    isSlowed: chance(25),
  };
}

function drawEvent({ between, chance, pick }, { kind }) {
  const names = ['none', 'none', 'signal', 'signal', 'SIGKILL', 'failing call', 'cleaner'];
  names.push('resuming job', 'resuming job', 'cancelled job', 'rival job', 'saving job');
  if (kind !== 's3fs') names.push('full volume');
  if (kind === 'ext4' || kind === 'xfs') names.push('power cut', 'power cut');
  return {
    name: pick(...names),
    afterMs: pick(0, between(0, 10), between(0, 80)),
    signal: pick('SIGINT', 'SIGTERM'),
    call: pick('write', 'close', 'fsync', 'rename', 'link'),
    callNumber: pick(between(1, 8), between(1, 100)),
    freePercent: between(0, 90),
    // The second job then runs from its start to its end while the first one stands still.
    pausesJob: chance(70),
    inNamespace: chance(60),
  };
}

export function drawCase(seed) {
  const dice = diceOf(seed);
  const storage = drawStorage(dice);
  const job = drawJob(dice, storage);
  const event = drawEvent(dice, storage);
  if (event.name === 'saving job') job.saves = job.shape !== 'job file';
  if (job.content === 'sparse') job.isSlowed = false;
  // These two are about names that are not taken yet.
  if (event.name === 'rival job' || event.name === 'cancelled job') job.old = 'none';
  const mayKeep = job.shape !== 'part' && event.name !== 'rival job';
  job.keeps = mayKeep ? dice.pick(undefined, undefined, 'resume', 'repair') : undefined;
  return { seed, storage, job, event };
}
