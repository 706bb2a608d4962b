// Servers that only this machine can reach.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect } from 'vitest';
import { load } from './product';

const { needCondaPackage } = load('../../scripts/conda.js');

// The first install takes a while, and must not hold up running tests.
const MINIO = join(needCondaPackage('minio'), 'bin', 'minio');
export const [S3_USER, S3_PASSWORD] = ['tester', 'for-loopback-only'];

/** Starts a program that sees no settings or credentials of the user. Returns what ends it. */
export function startServer(program, args, env = {}) {
  const child = spawn(program, args, { stdio: 'ignore', env: { PATH: process.env.PATH, ...env } });
  const ended = once(child, 'exit');
  return async () => {
    child.kill();
    await ended;
  };
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts MinIO with one empty bucket, called `bucket`. */
export async function startS3(home) {
  const address = `127.0.0.1:${await freePort()}`;
  const url = `http://${address}`;
  mkdirSync(join(home, 'data', 'bucket'), { recursive: true });
  const stop = startServer(MINIO, ['server', '--address', address, join(home, 'data')], {
    HOME: home,
    MINIO_ROOT_USER: S3_USER,
    MINIO_ROOT_PASSWORD: S3_PASSWORD,
    MINIO_BROWSER: 'off',
    MINIO_UPDATE: 'off',
  });
  await expect.poll(async () => (await fetch(`${url}/minio/health/cluster`)).ok).toBe(true);
  return { url, stop };
}
