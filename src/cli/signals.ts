import { fstatSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { builtin } from '../system/builtin';
import { STDERR, STDIN, STDOUT } from '../system/descriptors';
import { environment } from '../system/environment';
import { attempt } from '../system/fs';
import { mayBeTerminal } from './output';

// All that would end the process and that Node can catch, but for those of a crash.
const ENDING = 'HUP INT TERM QUIT ABRT TRAP SYS USR2 ALRM VTALRM PROF XCPU IO PWR STKFLT';
/** How long a job that is stuck in the kernel may keep the process from dying. */
const GRACE_MILLISECONDS = 10_000;
/** The place of the controlling terminal in /proc/self/stat, from the program's name on. */
const TTY_NR = 5;
/** The device number of /dev/tty. */
const DEV_TTY = 5 << 8;
const SIGNAL_STATUS_BASE = 128;

// Node has undone the "ignore SIGHUP" that it inherited, so nohup is known only by its traces: its
// path in $_, or a controlling terminal from which every standard stream has been moved.
function runsUnderNohup(): boolean {
  if (basename(environment('_')) === 'nohup') return true;
  const status = attempt(() => readFileSync('/proc/self/stat', 'latin1')) ?? '';
  const fieldsFromName = status.slice(status.lastIndexOf(')')).split(' ');
  const terminal = Number(fieldsFromName[TTY_NR]);
  const isOnIt = (fd: number): boolean =>
    mayBeTerminal(fd) && [terminal, DEV_TTY].includes(fstatSync(fd).rdev);
  return terminal > 0 && ![STDIN, STDOUT, STDERR].some(isOnIt);
}

/** Turns the first signal into an abort, whose reason is the exit status. */
export function abortOnSignals(): AbortSignal {
  const controller = new AbortController();
  const outlivesTerminal = runsUnderNohup();
  const abort = (name: NodeJS.Signals): void => {
    if (name === 'SIGHUP' && outlivesTerminal) return;
    if (!controller.signal.aborted) {
      setTimeout(() => process.kill(process.pid, 'SIGKILL'), GRACE_MILLISECONDS).unref();
    }
    controller.abort(SIGNAL_STATUS_BASE + builtin('node:os').constants.signals[name]);
  };
  // A profiler samples by SIGPROF, and a monitoring agent that is loaded first may start one.
  const nodeFlags = `${process.execArgv.join(' ')} ${environment('NODE_OPTIONS')}`;
  const isProfiled = /prof|inspect|-r\b|--require|--import/.test(nodeFlags);
  for (const name of ENDING.split(' ')) {
    if (name !== 'PROF' || !isProfiled) attempt(() => process.on(`SIG${name}`, abort));
  }
  return controller.signal;
}
