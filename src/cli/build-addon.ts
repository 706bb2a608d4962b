import { join } from 'node:path';
import { NOEXEC } from '../engine/native/addon';
import { FastfillError } from '../errors';
import { builtin } from '../system/builtin';
import { isMountedNoexec } from '../system/mounts';
import { packageRoot } from '../system/package';

export function buildAddon(): void {
  const root = packageRoot() ?? '';
  if (isMountedNoexec(root)) {
    const message = `The addon was not built, since ${NOEXEC.reason}.\n${NOEXEC.remedy}`;
    throw new FastfillError('ERR_NATIVE_UNAVAILABLE', message);
  }
  const script = join(root, 'scripts', 'compile.js');
  const { status } = builtin('node:child_process').spawnSync(process.execPath, [script], {
    stdio: ['ignore', 2, 2],
  });
  if (status === 0) return;
  throw new FastfillError(
    'ERR_NATIVE_UNAVAILABLE',
    'The addon was not built.\nThat takes Linux or Windows, npm or node-gyp, a C++17 compiler, make, Python, and the right to write where fastfill is installed.',
  );
}
