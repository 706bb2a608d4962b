import { FastfillError, info } from '../index';
import { printable } from '../printable';
import { STDERR, STDOUT } from '../system/descriptors';
import { hasCode } from '../system/fs';
import { type Invocation, parseArguments } from './arguments';
import { jsonLine, print } from './output';
import { dataDescriptor, jsonDescriptor, run } from './run';
import { abortOnSignals } from './signals';
import { infoSummary } from './summary';

type Reporting = Pick<Invocation, 'file' | 'check' | 'json'>;

async function reportFailure(error: unknown, reporting: Reporting): Promise<void> {
  const { code = 'ERR_INTERNAL', syscall, path, completed } = error as Partial<FastfillError>;
  const message = error instanceof Error ? error.message : String(error);
  const jsonFd = jsonDescriptor(reporting);
  if (!reporting.json || jsonFd !== STDERR) {
    await print(STDERR, `fastfill: ${message.split('\n').map(printable).join('\n')}\n`);
  }
  if (!reporting.json) return;
  // The failure may be that very descriptor's.
  await print(jsonFd, jsonLine({ error: { code, message, syscall, path, completed } })).catch(
    () => {},
  );
}

/** Resolves to the exit status, once all output has been written. */
export async function main(argv: string[]): Promise<number> {
  const signal = abortOnSignals();
  // A guess, for arguments that do not parse.
  let reporting: Reporting = {
    file: argv[0],
    json: argv.includes('--json'),
    check: argv.includes('--check'),
  };
  try {
    const invocation = parseArguments(argv);
    if (typeof invocation === 'string') {
      await print(STDOUT, invocation);
      return 0;
    }
    reporting = invocation;
    if (!invocation.info) return await run(invocation, signal);
    const found = info(invocation.options);
    await print(STDOUT, invocation.json ? jsonLine(found) : infoSummary(found));
    return 0;
  } catch (error) {
    if (dataDescriptor(reporting) === STDOUT && hasCode(error, 'EPIPE', 'ECONNRESET')) return 0;
    await reportFailure(error, reporting);
    if (signal.aborted) return signal.reason as number;
    return error instanceof FastfillError && error.badInput ? 2 : 1;
  }
}
