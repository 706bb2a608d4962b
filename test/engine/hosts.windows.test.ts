// Bun, Deno and Electron offer Node-API from a program that is not called node.exe.
import { copyFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect } from 'vitest';
import { COMMAND } from '../support/product';
import { lane } from '../support/reference';
import { test } from '../support/scratch';

test('the addon runs in a host of another name, with or without a node.exe nearby', async ({
  dir,
}) => {
  copyFileSync(process.execPath, dir.path('host.exe'));
  const job = [COMMAND, ...'file 3MB --random --seed 7 --force --engine native'.split(' ')];
  for (const PATH of ['', dirname(process.execPath)]) {
    const { status, stderr } = await dir.run(dir.path('host.exe'), job, { env: { PATH } });
    expect(status, stderr).toBe(0);
    expect(dir.read('file')).toBeBytes(lane('7', 0, 3e6));
  }
});
