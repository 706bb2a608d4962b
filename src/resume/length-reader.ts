// Reads the lengths of files on a second thread. Node's stat takes twice as long as the system call
// in it, so one thread would make --resume of a large set much slower than `find`.
import type { Worker } from 'node:worker_threads';
import { builtin } from '../system/builtin';
import { attempt } from '../system/fs';

/** The thread's program is a string, so that it survives whatever a bundler does to this file. */
const PROGRAM = [
  "const { lstatSync } = process.getBuiltinModule('node:fs');",
  "const { parentPort } = process.getBuiltinModule('node:worker_threads');",
  'function lengthOf(name) {',
  '  try {',
  '    const entry = lstatSync(name, { throwIfNoEntry: false });',
  '    return entry?.isFile() ? entry.size : NaN;',
  '  } catch {',
  '    return NaN;',
  '  }',
  '}',
  "parentPort.on('message', (names) => parentPort.postMessage(Float64Array.from(names, lengthOf)));",
].join('\n');

export class LengthReader {
  private worker?: Worker;
  private answer?: (lengths?: Float64Array) => void;

  constructor() {
    const { Worker } = builtin('node:worker_threads');
    this.worker = attempt(() => new Worker(PROGRAM, { eval: true, execArgv: [] }));
    this.worker?.on('message', (lengths) => this.answer?.(lengths));
    this.worker?.on('error', () => {
      this.worker = undefined;
      this.answer?.();
    });
  }

  /**
   * Resolves to each file's length, with NaN for a name that is not a regular file. It resolves to
   * undefined if the thread could not start. Only one call may be under way at a time.
   */
  read(names: string[]): Promise<Float64Array | undefined> {
    return new Promise((resolve) => {
      this.answer = resolve;
      if (this.worker) this.worker.postMessage(names);
      else resolve(undefined);
    });
  }

  async close(): Promise<void> {
    await this.worker?.terminate();
  }
}
