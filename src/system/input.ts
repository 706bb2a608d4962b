import { constants, createReadStream, fstatSync, read } from 'node:fs';
import type { Readable } from 'node:stream';
import { builtin } from './builtin';
import { STDIN } from './descriptors';
import { open, stat } from './fs';
import { isWindows } from './paths';

const highWaterMark = 1 << 20;

/**
 * Opens a file, FIFO or device as a stream. A given descriptor is read from its current offset, and
 * is not closed.
 */
export async function openInput(path: string, descriptor?: number): Promise<Readable> {
  if (descriptor === STDIN) return process.stdin;
  if (descriptor !== undefined && !fstatSync(descriptor).isFIFO()) {
    const close = (_: number, done: () => void): void => done();
    return createReadStream(path, { fd: descriptor, highWaterMark, fs: { read, close } });
  }
  if (isWindows || !(await stat(path)).isFIFO()) return createReadStream(path, { highWaterMark });
  // A FIFO is read through the event loop. A blocking read would occupy one of libuv's threads for
  // as long as the writer is silent.
  const fd = await open(path, constants.O_RDONLY | constants.O_NONBLOCK);
  return new (builtin('node:net').Socket)({ fd, readable: true, writable: false });
}
