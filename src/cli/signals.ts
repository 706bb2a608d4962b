import { fstatSync, readFileSync, write } from 'node:fs';
import { basename } from 'node:path';
import { builtin } from '../system/builtin';
import { STDERR, STDIN, STDOUT } from '../system/descriptors';
import { environment } from '../system/environment';
import { attempt } from '../system/fs';
import { mayBeTerminal } from './output';

// The signals that would end the process and that Node can catch, except those that mean a crash.
const ENDING = 'HUP INT TERM QUIT ABRT TRAP SYS USR2 ALRM VTALRM PROF XCPU IO PWR STKFLT';
/** After a signal, the process kills itself if its clean-up makes no progress for this long. */
const GRACE_SECONDS = 10;
const STUCK = `fastfill: The storage has not answered for ${GRACE_SECONDS} seconds, so temporary files may be left.\n`;
/**
 * The index of the controlling terminal among the fields of /proc/self/stat, counted from the name.
 */
const TTY_NR = 5;
/** The device number of /dev/tty. */
const DEV_TTY = 5 << 8;
const SIGNAL_STATUS_BASE = 128;

// Detects nohup. Node resets the inherited "ignore SIGHUP", so only indirect signs are left: the
// variable $_ names nohup, or the process has a controlling terminal that no standard stream uses.
function runsUnderNohup(): boolean {
  if (basename(environment('_')) === 'nohup') return true;
  const status = attempt(() => readFileSync('/proc/self/stat', 'utf8')) ?? '';
  const fieldsFromName = status.slice(status.lastIndexOf(')')).split(' ');
  const terminal = Number(fieldsFromName[TTY_NR]);
  const isOnIt = (fd: number): boolean =>
    mayBeTerminal(fd) && [terminal, DEV_TTY].includes(fstatSync(fd).rdev);
  return terminal > 0 && ![STDIN, STDOUT, STDERR].some(isOnIt);
}

let secondsWithoutProgress = 0;

export function noteCleanUpProgress(): void {
  secondsWithoutProgress = 0;
}

// The seconds are counted by a timer, and not read from a clock. Otherwise a clean-up that blocks
// the event loop for long, but does end, would be killed just before its message.
function killIfStuck(): void {
  const tick = (): void => {
    secondsWithoutProgress++;
    // The write is not awaited, because standard error may be stuck too.
    if (secondsWithoutProgress === GRACE_SECONDS) write(STDERR, STUCK, () => {});
    if (secondsWithoutProgress > GRACE_SECONDS) process.kill(process.pid, 'SIGKILL');
  };
  setInterval(tick, 1000).unref();
}

/** Returns an abort signal that fires at the first system signal. Its reason is the exit status. */
export function abortOnSignals(): AbortSignal {
  const controller = new AbortController();
  const outlivesTerminal = runsUnderNohup();
  const abort = (name: NodeJS.Signals): void => {
    if (name === 'SIGHUP' && outlivesTerminal) return;
    if (!controller.signal.aborted) killIfStuck();
    controller.abort(SIGNAL_STATUS_BASE + builtin('node:os').constants.signals[name]);
  };
  // SIGPROF is left alone if a profiler may be using it. A module loaded with --require can start
  // one.
  const nodeFlags = `${process.execArgv.join(' ')} ${environment('NODE_OPTIONS')}`;
  const isProfiled = /prof|inspect|-r\b|--require|--import/.test(nodeFlags);
  for (const name of ENDING.split(' ')) {
    if (name !== 'PROF' || !isProfiled) attempt(() => process.on(`SIG${name}`, abort));
  }
  return controller.signal;
}
