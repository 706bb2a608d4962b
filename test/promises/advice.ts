// Does what the messages say, as a user would, until the job succeeds.
const MOST_TRIES = 6;

function without(args, flag) {
  const index = args.indexOf(flag);
  return index < 0 ? args : args.toSpliced(index, 2);
}

/** Returns the next command. A message with no advice means to try the same again. */
function advised({ args, message, wasKilled, lostPower }) {
  // A job that was killed has given no advice. The manual says which of the two flags to add.
  const isPartOfFile = args.includes('--part') && !args.includes('--count');
  const mayBeWrong =
    lostPower || ['--force', '--in-place', '--repair'].some((flag) => args.includes(flag));
  if ((wasKilled || lostPower) && !isPartOfFile)
    return [...args, mayBeWrong ? '--repair' : '--resume'];
  if (/Leave out --part/.test(message)) return without(args, '--part');
  if (/Save the job on another volume|not a job file/.test(message)) return without(args, '--save');
  const command = /To go on:\n {2}fastfill (.*)/.exec(message)?.[1];
  if (command) return command.replaceAll("'", '').split(' ');
  const flags = [...message.matchAll(/(?:[Pp]ass|with) (--force|--in-place|--repair)/g)];
  const flag = flags.map((match) => match[1]).find((each) => !args.includes(each));
  return flag ? [...args, flag] : args;
}

/** Resolves to the outcome of the last try. */
export async function followAdvice(site, outcome) {
  let last = outcome;
  for (let tries = 0; tries < MOST_TRIES && (last.status !== 0 || last.lostPower); tries++) {
    if (/--allow-overwrite/.test(last.message)) site.storage.remount('no-overwrite');
    last = await site.run(without(advised(last), '--rate'));
  }
  return last;
}
