// Names temporary files and folders, and tells from such a name whether its job has ended.
//
// A PID means something only on one machine, in one PID namespace, and until it is used again. So
// a name holds all of that: fastfill-PID-MACHINE_NAMESPACE_START_MARK.partial. MARK starts with a
// letter for the kind of volume, and the rest of it makes the name unique.
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { builtin } from './builtin';
import { attempt, hasCode } from './fs';
import { within } from './paths';

const NAME = /^fastfill-([1-9]\d{0,9})-(?:([\da-z]+)_([\da-z]+)_([\da-z]+)_)?([\da-z]+)\.partial$/;
const UNKNOWN = '0';
const [ON_OWN_VOLUME, ON_SHARED_VOLUME] = ['o', 's'];
/** Linux always gives this number to the PID namespace that holds all processes. */
const HOST_NAMESPACE = (0xeffffffc).toString(36);
const BOOT_ID_DIGITS = 12;
/** The indexes of two fields of /proc/PID/stat, counted from the program's name. */
const STAT_FIELD = { state: 1, startTime: 20 };

interface Owner {
  pid: number;
  /** On Linux this is from the boot id, so it changes at each start of the machine. */
  machine: string;
  namespace: string;
  /** The time at which the process started, which tells it from a later one with its PID. */
  start: string;
}

/** `unknown` means that the job may be running where this process cannot see it. */
export type OwnerState = 'ended' | 'running' | 'unknown';

function readProc(path: string): string {
  return attempt(() => readFileSync(`/proc/${path}`, 'utf8')) ?? '';
}

function namespaceOf(pid: string): string {
  const number = /\d+/.exec(readlinkSync(`/proc/${pid}/ns/pid`))?.[0];
  return Number(number).toString(36);
}

function statusOf(pid: number | 'self'): { isZombie: boolean; start: string } {
  const status = readProc(`${pid}/stat`);
  const fields = status.slice(status.lastIndexOf(')')).split(' ');
  // A time namespace with an offset shifts the start times that its processes see.
  const isComparable = status !== '' && !/[1-9]/.test(readProc('self/timens_offsets'));
  const start = isComparable ? Number(fields[STAT_FIELD.startTime]).toString(36) : UNKNOWN;
  return { isZombie: fields[STAT_FIELD.state] === 'Z', start };
}

function hashOf(text: string): string {
  let hash = 0;
  for (const byte of Buffer.from(text)) hash = (Math.imul(hash, 257) + byte) >>> 0;
  return hash.toString(36);
}

function identify(): Owner {
  const { pid } = process;
  if (process.platform !== 'linux') {
    const machine = hashOf(attempt(() => builtin('node:os').hostname()) ?? '');
    return { pid, machine, namespace: HOST_NAMESPACE, start: UNKNOWN };
  }
  const bootId = readProc('sys/kernel/random/boot_id').replace(/\W/g, '');
  const machine = bootId.slice(0, BOOT_ID_DIGITS) || UNKNOWN;
  const namespace = attempt(() => namespaceOf('self')) ?? UNKNOWN;
  return { pid, machine, namespace, start: statusOf('self').start };
}

let identity: Owner | undefined;

function thisProcess(): Owner {
  identity ??= identify();
  return identity;
}

/**
 * Returns the start of a temporary name. An optional number and `.partial` follow it.
 * `isOwnVolume` says that only one machine at a time can have the volume mounted.
 */
export function temporaryStem(isOwnVolume = false): string {
  const { pid, machine, namespace, start } = thisProcess();
  const volume = isOwnVolume ? ON_OWN_VOLUME : ON_SHARED_VOLUME;
  const random = Math.random().toString(36).slice(2, 10);
  return `fastfill-${pid}-${machine}_${namespace}_${start}_${volume}${random}`;
}

export function temporaryNameIn(folder: string, stem = temporaryStem()): string {
  return within(folder, `${stem}.partial`);
}

/** A thread's id counts as a PID that is in use. In a small container, that is often the case. */
function isOwnThread(id: number): boolean {
  const innermostId = new RegExp(`^NSpid:.*\\s${id}$`, 'm');
  const threads = attempt(() => readdirSync('/proc/self/task')) ?? [];
  return threads.some((thread) => innermostId.test(readProc(`self/task/${thread}/status`)));
}

/** Judges an owner in this process's own PID namespace. */
function stateOfNeighbour({ pid, start }: Owner): OwnerState {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (hasCode(error, 'ESRCH')) return 'ended';
  }
  const isSelf = pid === process.pid;
  // /proc may be that of an outer namespace, where the PID is another process's.
  const canLook = isSelf || attempt(() => readlinkSync('/proc/self')) === String(process.pid);
  if (!canLook) return isOwnThread(pid) ? 'ended' : 'unknown';
  const now = statusOf(isSelf ? 'self' : pid);
  const isLaterProcess = start !== UNKNOWN && now.start !== UNKNOWN && now.start !== start;
  return now.isZombie || isLaterProcess ? 'ended' : 'running';
}

/** Whether no process is left in a namespace. Only root on the host can see them all. */
function hasVanished(namespace: string): boolean {
  const isOutside = (pid: string): boolean => {
    try {
      return namespaceOf(pid) !== namespace;
    } catch (error) {
      // Even root may be kept from a process. One with a single PID is in the host's namespace.
      const isOnHost = /^NSpid:\s+\d+$/m.test(readProc(`${pid}/status`));
      return isOnHost || hasCode(error, 'ENOENT', 'ESRCH');
    }
  };
  if (thisProcess().namespace !== HOST_NAMESPACE || process.geteuid?.() !== 0) return false;
  const pids = attempt(() => readdirSync('/proc').filter((name) => /^\d+$/.test(name)));
  return pids?.every(isOutside) === true;
}

/**
 * Judges the job that made a temporary file or folder. Returns undefined for any other name.
 * `isOwnVolume` is as for `temporaryStem`.
 */
export function stateOfOwner(name: string, isOwnVolume = false): OwnerState | undefined {
  const found = NAME.exec(name);
  if (!found) return undefined;
  // The name from an older release holds only a PID.
  const [, pid, machine = UNKNOWN, namespace, start, mark] = found;
  const own = thisProcess();
  if ([machine, namespace, own.machine, own.namespace].includes(UNKNOWN)) return 'unknown';
  if (machine !== own.machine) {
    // If the volume that was mounted there is mounted here now, that system has stopped. Only the
    // host's boot id can be trusted, because some containers are given one of their own.
    const areHosts = namespace === HOST_NAMESPACE && own.namespace === HOST_NAMESPACE;
    return areHosts && isOwnVolume && mark.startsWith(ON_OWN_VOLUME) ? 'ended' : 'unknown';
  }
  if (namespace !== own.namespace) return hasVanished(namespace) ? 'ended' : 'unknown';
  // Linux gives a namespace's number to a new one only after the old one has ended.
  return stateOfNeighbour({ pid: Number(pid), machine, namespace, start });
}
