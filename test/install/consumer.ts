// Compiled against the installed package's types, and never run.
import type { Readable } from 'node:stream';
import {
  check,
  checkJobs,
  createFillStream,
  FastfillError,
  fill,
  fillBuffer,
  fillJobs,
  fillMany,
  fillTemp,
  loadJobs,
  openContent,
  parseSize,
} from 'fastfill';

export async function use(signal: AbortSignal): Promise<unknown[]> {
  const size: number = parseSize('10GB');
  const onProgress = ({ bytes }: { bytes: number }) => console.log(bytes);
  const result = await fill('big.txt', { size, line: 'hello', signal, onProgress });
  const engine: 'native' | 'node' = result.engine;
  const [first] = await fillMany('part-{n}', { size: 5n, random: true, seed: '7', count: 2 });
  const { ok }: { ok: boolean } = await check(new URL('file:///big.txt'), { size, zeros: true });
  const stream: Readable = createFillStream({ size, bytes: new Uint8Array(1), start: 5 });

  await using temp = await fillTemp('a.bin', { size: '5MB+1', random: true, seed: 7 });
  const body: Buffer = await fillBuffer({ size: temp.bytes, text: 'a\\n', escapes: true });
  console.log(new Blob([await fillBuffer({ size })]));
  console.log(body.length, createFillStream({ size }).size + 1);
  const content = await openContent({ size: '1TB', random: true, seed: 7 });
  const length: number = content.read(new Uint8Array(9), content.size - 5);
  console.log(length, content.seed);

  for (const { path, options } of await loadJobs('jobs.json', { root: 'copy' })) {
    if (options.count === undefined) await fill(path, { ...options, resume: true });
    else await fillMany(path, options);
    await check(path, { ...options, all: true });
  }

  const [{ replaced }] = await fillJobs('jobs.json', { root: 'copy', repair: true, signal });
  console.log(replaced, (await checkJobs('jobs.json', { all: true })).missing);
  await fillMany('f{n}', { size, count: 9, random: true, generation: 2, churn: 10, root: '.' });

  // @ts-expect-error an option that decides bytes
  await fillJobs('jobs.json', { seed: 7 });
  // @ts-expect-error two contents
  await fill('file', { size, line: 'a', random: true });
  // @ts-expect-error a modifier of another content
  await fill('file', { size, zeros: true, seed: '7' });
  // @ts-expect-error no size
  await fill('file', { line: 'a' });

  const code = await fill('file', { size }).catch((e) => e instanceof FastfillError && e.code);
  return [engine, first.path, ok, stream, code];
}
