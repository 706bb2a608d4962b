// Boots the virtual machine of scripts/guest.js, and runs functions in it through agent.js.
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { beforeAll } from 'vitest';
import { load, ROOT } from '../support/product';

const { startGuest } = load('../../scripts/guest.js');

/** Returns a function that runs the source of `program` in the machine, and gives its result. */
export function useGuest() {
  let home = '';
  let machine: ReturnType<typeof startGuest>;
  let replies: AsyncIterator<string>;

  async function inGuest(engine, program, ...args) {
    machine.stdin.write(`${JSON.stringify({ source: `${program}`, engine, args })}\n`);
    const { done, value: line } = await replies.next();
    if (done) throw new Error(`The machine has stopped:\n${readFileSync(join(home, 'console'))}`);
    const { value, error } = JSON.parse(line);
    if (error) throw new Error(error);
    return value;
  }

  beforeAll(async () => {
    home = mkdtempSync('/var/tmp/fastfill-guest-');
    machine = startGuest(home, join(ROOT, 'test', 'guest', 'init.sh'));
    const stopped = once(machine, 'close');
    replies = createInterface(machine.stdout)[Symbol.asyncIterator]();
    await inGuest('auto', () => 'ready');
    return async () => {
      machine.kill('SIGKILL');
      await stopped;
      rmSync(home, { recursive: true });
    };
  });
  return inGuest;
}
