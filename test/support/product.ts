// The product as users meet it: the built library, and the command in a process of its own.
import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';

export const ROOT = join(import.meta.dirname, '..', '..');
export const LIBRARY = join(ROOT, 'dist', 'index.js');
export const COMMAND = join(ROOT, 'bin', 'fastfill.js');
export const ENGINES = ['native', 'node'];
export const KiB = 1 << 10;
export const MiB = 1 << 20;

export const load = createRequire(import.meta.url);
export const {
  check,
  checkJobs,
  createFillStream,
  FastfillError,
  fill,
  fillBuffer,
  fillEach,
  fillJobs,
  fillMany,
  info,
  loadJobs,
  openContent,
  parseSize,
} = load(LIBRARY);

// Not by `buffer`, which closes a pipe while Node still flushes it. That can crash Wine's server.
export function collect(stream) {
  const chunks = [];
  stream?.on('data', (chunk) => chunks.push(chunk));
  return chunks;
}

/** Starts a program. The promise of its end also holds the `child`. */
export function start(program, args, { input, env, ...options } = {}) {
  const child = spawn(program, args, { ...options, env: { ...process.env, ...env } });
  child.stdin?.on('error', () => {});
  if (input !== 'open') child.stdin?.end(input);
  const closed = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => resolve({ status, signal }));
  });
  const outputs = [child.stdout, child.stderr].map(collect);
  const ended = closed.then((end) => {
    const [data, errors] = outputs.map((chunks) => Buffer.concat(chunks));
    return { ...end, data, stdout: `${data}`, stderr: `${errors}` };
  });
  return Object.assign(ended, { child });
}

/** Runs a program that must succeed. Resolves to its output. */
export async function must(program, args, options) {
  const { status, stdout, stderr } = await start(program, args, options);
  if (status !== 0) throw new Error(`${program} ${args.join(' ')}: ${status}\n${stdout}${stderr}`);
  return stdout;
}

export async function streamed(options) {
  return buffer(createFillStream(options));
}

export async function rejection(promise) {
  const [outcome] = await Promise.allSettled([promise]);
  if (outcome.status === 'fulfilled') throw new Error('Expected a rejection.');
  return outcome.reason;
}
