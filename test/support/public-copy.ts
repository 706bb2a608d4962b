import { chmodSync, cpSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll } from 'vitest';
import { ROOT } from './product';

/**
 * Copies the built package to where an ordinary user can read it. Returns the environment with which
 * a scratch folder's shell uses that copy.
 */
export function usePublicCopy() {
  const env = { COMMAND: '' };
  beforeAll(() => {
    const copy = mkdtempSync('/var/tmp/fastfill-copy-');
    chmodSync(copy, 0o755);
    for (const name of ['bin', 'dist', 'package.json', 'build/Release/fastfill.node']) {
      cpSync(join(ROOT, name), join(copy, name), { recursive: true });
    }
    env.COMMAND = join(copy, 'bin', 'fastfill.js');
    return () => rmSync(copy, { recursive: true });
  });
  return env;
}
