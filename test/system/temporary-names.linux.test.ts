// Whose a temporary name is. test/job/neighbours.root.test.ts has real containers.
import { expect, test } from 'vitest';
import { stateOfOwner, temporaryStem } from '../../src/system/temporary-names';

const HOST = (0xeffffffc).toString(36);
const [, pid, machine, namespace, start] = temporaryStem().split(/[-_]/);
const OWN = { pid, machine, namespace, start, volume: 's' };
/** Linux gives out no PID this large. */
const UNUSED_PID = 2 ** 22 + 1;
const AFTER_REBOOT = { machine: 'before', namespace: HOST, volume: 'o' };

function stateWith(changes, isOwnVolume = false) {
  const { pid, machine, namespace, start, volume } = { ...OWN, ...changes };
  const name = `fastfill-${pid}-${machine}_${namespace}_${start}_${volume}abc7.partial`;
  return stateOfOwner(name, isOwnVolume);
}

test.for([
  ['this process', {}, 'running'],
  ['a process that has ended', { pid: UNUSED_PID }, 'ended'],
  ['an earlier process with this PID, as in a restarted container', { start: '1' }, 'ended'],
  ["an earlier process with another's PID", { pid: process.ppid, start: 'zzzzzzz' }, 'ended'],
  ['a process on another machine', { pid: UNUSED_PID, machine: 'other' }, 'unknown'],
  ['a process without /proc', { pid: UNUSED_PID, machine: '0' }, 'unknown'],
])('%s: %j is %s', ([, changes, state]) => {
  expect(stateWith(changes)).toBe(state);
});

test('a job from before a reboot has ended only if no other machine can have run it', () => {
  expect(stateWith(AFTER_REBOOT, true)).toBe(namespace === HOST ? 'ended' : 'unknown');
  expect(stateWith(AFTER_REBOOT, false)).toBe('unknown');
  expect(stateWith({ ...AFTER_REBOOT, volume: 's' }, true)).toBe('unknown');
  expect(stateWith({ ...AFTER_REBOOT, namespace: 'container' }, true)).toBe('unknown');
});
