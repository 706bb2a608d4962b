// The promises of docs/promises.md, as rules about what is stored after a command. Each function
// returns a sentence for every rule that is broken.
import { basename } from 'node:path';
import { JOB_FILE } from './jobs';

const isTemporary = (name) => name.includes('.partial');

function isStartOf(bytes, whole) {
  return bytes.equals(whole.subarray(0, bytes.length));
}

/** Whether a message names a file, the temporary folder around it, or more files than it lists. */
function mentions(message, name) {
  const temporary = /fastfill-[^/]+\.partial/.exec(name)?.[0];
  return message.includes(`${temporary ?? basename(name)}'`) || /and [\d,]+ more/.test(message);
}

export function hasFinalNamesOnly({ traits }) {
  return traits.includes('source=mountpoint-s3');
}

export function wrongFiles(files, stored) {
  return files
    .filter(({ name, bytes }) => !stored.files.get(name)?.equals(bytes))
    .map(({ name }) => `${name} is wrong: ${stored.files.get(name)?.length ?? 'no'} bytes`);
}

/** Returns why a name may not hold what it does, after a command that did not succeed. */
function faultOfName({ name, bytes, old }, found, outcome, storage) {
  const { args, message, wasKilled, lostPower } = outcome;
  const isPartOfFile = args.includes('--part') && !args.includes('--count');
  const isInPlace = args.includes('--in-place') || isPartOfFile || hasFinalNamesOnly(storage);
  if (found ? found.equals(bytes) || old?.equals(found) : !old) return undefined;
  if (lostPower && (isInPlace || !old)) return undefined;
  if (!found) return `the old ${name} is gone`;
  if (!isInPlace) return `${name} is neither old nor new: ${found.length} bytes`;
  // A part that could not be saved leaves what the part before it has made.
  if (wasKilled || (isPartOfFile && message.includes(`${JOB_FILE}':`))) return undefined;
  if (!mentions(message, name)) return `the message does not say that ${name} is incomplete`;
  return isPartOfFile || isStartOf(found, bytes) ? undefined : `${name} is no start of its content`;
}

/** `files` are those of this one command, in order. */
export function judgeCommand(files, outcome, stored, storage) {
  const isDurable = !outcome.lostPower || outcome.args.includes('--sync');
  if (outcome.status === 0 && isDurable) return wrongFiles(files, stored);
  const completed = outcome.lostPower ? 0 : (outcome.error?.completed ?? 0);
  const faults = files.map((file) =>
    faultOfName(file, stored.files.get(file.name), outcome, storage),
  );
  return [...wrongFiles(files.slice(0, completed), stored), ...faults.filter(Boolean)];
}

/** Nothing may be left that no job asked for, unless a message names it or a job was killed. */
export function judgeLeftovers(names, outcomes, stored, isExcused) {
  const messages = outcomes.map(({ message }) => message).join('');
  const wasKilled = outcomes.some((outcome) => outcome.wasKilled || outcome.lostPower);
  return [...stored.files.keys(), ...stored.emptyFolders.filter(isTemporary)]
    .filter((name) => !names.includes(name) && name !== JOB_FILE)
    .filter((name) => !(isTemporary(name) && (isExcused || wasKilled || mentions(messages, name))))
    .map((name) => `${name} is left, and no message says so`);
}

/** A job that ends by itself has named only its first files, and leaves no folder of its own empty. */
export function judgeTidiness(files, { args, status, error, wasKilled }, stored, storage) {
  if (wasKilled) return [];
  const isAtomic = !args.includes('--in-place') && !hasFinalNamesOnly(storage);
  const later =
    status !== 0 && isAtomic && files.length > 1 ? files.slice(error?.completed ?? 0) : [];
  const named = later.filter(
    ({ name, bytes, old }) => !old?.equals(bytes) && stored.files.get(name)?.equals(bytes),
  );
  const empty = args.includes('--part')
    ? []
    : stored.emptyFolders.filter((name) => !isTemporary(name));
  return [
    ...named.map(({ name }) => `${name} is there, but is not counted as complete`),
    ...empty.map((name) => `the folder ${name} is left empty`),
  ];
}

/** Two jobs for the same names. Where a name can be taken atomically, only one can succeed. */
export function judgeRivals(jobs, ownFiles, stored, storage, engine) {
  const { kind, traits } = storage;
  const hasLinks = kind === 'model' ? traits.includes('links') : !['rclone', 's3fs'].includes(kind);
  const hasExclusiveRename = kind === 'model' && !traits.includes('no-exclusive-rename');
  const isAtomic = hasLinks || (engine === 'native' && hasExclusiveRename);
  const faults = jobs.flatMap(({ files, outcome }) =>
    isAtomic && outcome.status === 0 ? wrongFiles(files, stored) : [],
  );
  const all = [...ownFiles, ...jobs.flatMap(({ files }) => files)];
  const isRightForOne = (name, found) => all.some((f) => f.name === name && f.bytes.equals(found));
  const messages = jobs.map(({ outcome }) => outcome.message).join('');
  for (const [name, found] of stored.files) {
    if (!all.some((file) => file.name === name) || isRightForOne(name, found)) continue;
    if (!/incomplete/.test(messages) || !mentions(messages, name)) faults.push(`${name} is mixed`);
  }
  return faults;
}

export function judgeJobFile(jobs, stored) {
  const saved = jobs.filter(({ outcome }) => outcome.status === 0 && !outcome.lostPower);
  const wanted = saved.filter(({ outcome }) => outcome.args.includes('--save'));
  if (wanted.length === 0) return [];
  const paths = JSON.parse(stored.files.get(JOB_FILE) ?? '{"jobs":[]}').jobs.map(
    ({ path }) => path,
  );
  return wanted
    .filter(({ path }) => !paths.includes(path))
    .map(({ path }) => `${path} is not saved`);
}

/** Whether docs/internals/storage.md lets the storage refuse this command, though nothing disturbs it. */
export function mayRefuse({ kind, traits }, { shape, old, saves, inPlace }) {
  const lacks = (...names) => names.some((name) => traits.includes(name));
  if (saves && lacks('no-rename')) return true;
  if (shape === 'part') return kind === 'rclone' || lacks('in-order', 'no-overwrite');
  if (old !== 'none' && inPlace && lacks('no-overwrite')) return true;
  if (!lacks('no-rename')) return false;
  return !inPlace && (old !== 'none' || !hasFinalNamesOnly({ traits }));
}
