import { afterEach, expect, test, vi } from 'vitest';
import { dd, fastfill, fio } from '../../bench/contenders';
import { withoutAbsentPeers } from '../../bench/peer-programs';

afterEach(() => vi.unstubAllEnvs());

test('a suite skips an absent peer aloud, and keeps the comparisons that it can', () => {
  const lines = [];
  const prepared = (contenders, comparisons) =>
    withoutAbsentPeers({ title: '', contenders, comparisons }, (line) => lines.push(line));
  // dd is found now, and remembered.
  prepared({ dd: dd(1) }, []);
  vi.stubEnv('PATH', '/nonexistent');
  const suite = prepared({ ours: fastfill(1, []), dd: dd(1), fio: fio(1) }, [
    ['ours', 'fio', 'dd'],
    ['ours', 'fio'],
    ['fio', 'dd'],
  ]);
  expect([Object.keys(suite.contenders), suite.comparisons]).toEqual([
    ['ours', 'dd'],
    [['ours', 'dd']],
  ]);
  expect(lines).toEqual(['Skipping "fio", since fio is missing. On Debian: apt-get install fio']);
});
