import { constants, createReadStream, fstatSync, read } from 'node:fs';
import type { Readable } from 'node:stream';
import { builtin } from './builtin';
import { STDIN } from './descriptors';
import { open, stat } from './fs';
import { isWindows } from './paths';

const highWaterMark = 1 << 20;

/** A file, FIFO or device as a stream. An open descriptor is read from its offset, and stays open. */
export async function openInput(path: string, descriptor?: number): Promise<Readable> {
  if (descriptor === STDIN) return process.stdin;
  if (descriptor !== undefined && !fstatSync(descriptor).isFIFO()) {
    const close = (_: number, done: () => void): void => done();
    return createReadStream(path, { fd: descriptor, highWaterMark, fs: { read, close } });
  }
  if (isWindows || !(await stat(path)).isFIFO()) return createReadStream(path, { highWaterMark });
  // Through the event loop: a silent writer would hold a thread of libuv's pool for ever.
  const fd = await open(path, constants.O_RDONLY | constants.O_NONBLOCK);
  return new (builtin('node:net').Socket)({ fd, readable: true, writable: false });
}
