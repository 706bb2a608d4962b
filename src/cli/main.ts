// This folder is the `fastfill` command. launch.ts loads it, arguments.ts turns the command line
// into the library's options, and run.ts runs the job and prints its progress and summary. This
// file connects those, and turns the outcome into an exit status.
import { info } from '../api/info';
import { FastfillError, isOwnError, messageOf } from '../errors';
import { printable } from '../printable';
import { STDERR, STDOUT } from '../system/descriptors';
import { errorFields, hasCode } from '../system/fs';
import { VERSION } from '../system/package';
import { adviseOnError } from './advice';
import { type Invocation, parseArguments } from './arguments';
import { buildAddon } from './build-addon';
import { completionScript } from './completion';
import { helpText } from './manual';
import { jsonLine, print } from './output';
import { dataDescriptor, jsonDescriptor, type Streams } from './reporter';
import { run } from './run';
import { abortOnSignals } from './signals';
import { infoSummary } from './summary';

// The build calls these two.
export { jobFileSchema } from '../job-file/schema';
export { manPage } from './manual';

/**
 * Returns the output of a command that runs no job, such as --help. Returns undefined for a job.
 */
function answerTo(invocation: Invocation): string | undefined {
  if (invocation.help) return helpText(invocation.topic);
  if (invocation.version) return `${VERSION}\n`;
  if (invocation.completion) return completionScript(invocation.completion);
  if (invocation.buildAddon) buildAddon();
  else if (!invocation.info) return undefined;
  const found = info(invocation.options);
  return invocation.json ? jsonLine(found) : infoSummary(found);
}

type Reporting = Streams & Pick<Invocation, 'json'>;

async function reportFailure(error: unknown, reporting: Reporting): Promise<void> {
  const { code = 'ERR_INTERNAL', syscall, path } = errorFields(error);
  const own = isOwnError(error) ? error : undefined;
  const report = error instanceof FastfillError ? error.report : undefined;
  const message = error instanceof Error ? messageOf(error, 'command') : String(error);
  const jsonFd = jsonDescriptor(dataDescriptor(reporting));
  if (!reporting.json || jsonFd !== STDERR) {
    await print(STDERR, `fastfill: ${message.split('\n').map(printable).join('\n')}\n`);
  }
  if (!reporting.json) return;
  // An error here is ignored, because the failure being reported may be that of this same
  // descriptor.
  await print(
    jsonFd,
    jsonLine({
      error: { code, message, syscall, path, completed: own?.completed, seed: own?.seed, report },
    }),
  ).catch(() => {});
}

/** Runs the command. Resolves to the exit status after all output has been written. */
export async function main(argv: string[]): Promise<number> {
  const signal = abortOnSignals();
  // If the arguments cannot be parsed, this guess decides how the error is reported.
  let reporting: Reporting = {
    file: argv[0],
    json: argv.includes('--json') || undefined,
    check: argv.includes('--check') || undefined,
  };
  try {
    const invocation = parseArguments(argv);
    reporting = invocation;
    const answer = answerTo(invocation);
    if (answer === undefined) return await run(invocation, signal);
    await print(STDOUT, answer);
    return 0;
  } catch (error) {
    if (dataDescriptor(reporting) === STDOUT && hasCode(error, 'EPIPE', 'ECONNRESET')) return 0;
    if (error instanceof FastfillError) await adviseOnError(argv, error, signal);
    await reportFailure(error, reporting);
    if (signal.aborted) return Number(signal.reason);
    return error instanceof FastfillError && error.badInput ? 2 : 1;
  }
}
