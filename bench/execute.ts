// Runs one program at a time. A signal ends it and fails the run, which then cleans up.
import { type ChildProcess, spawn } from 'node:child_process';

const hasGroups = process.platform !== 'win32';
let running: ChildProcess | undefined;
let stoppedBy: string | undefined;

export function stopOnSignals(): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => {
      stoppedBy = signal;
      // The whole group, since a contender may be a pipeline.
      if (running?.pid) process.kill(hasGroups ? -running.pid : running.pid, 'SIGKILL');
    });
  }
}

/** Resolves to the program's output. */
export function execute(
  [program, ...args]: string[],
  own?: Record<string, string>,
): Promise<string> {
  // Extra certificates would double Node's start-up.
  const env = {
    ...process.env,
    NODE_EXTRA_CA_CERTS: undefined,
    FASTFILL_ENGINE: undefined,
    ...own,
  };
  return new Promise((resolve, reject) => {
    if (stoppedBy) throw new Error(`Stopped by ${stoppedBy}.`);
    let output = '';
    running = spawn(program, args, {
      env,
      detached: hasGroups,
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    running.stdout?.on('data', (piece) => {
      output += piece;
    });
    running.on('exit', () => {
      running = undefined;
    });
    running.on('error', reject).on('close', (status) => {
      if (status === 0) resolve(output);
      else
        reject(
          new Error(
            stoppedBy ? `Stopped by ${stoppedBy}.` : `Failed: ${program} ${args.join(' ')}`,
          ),
        );
    });
  });
}
