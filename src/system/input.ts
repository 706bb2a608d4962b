import { constants, createReadStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { open, stat } from './fs';
import { isWindows } from './paths';

/** A file, FIFO or device as a stream. An empty path is standard input. */
export async function openInput(path: string): Promise<Readable> {
  if (path === '') return process.stdin;
  if (isWindows || !(await stat(path)).isFIFO()) {
    return createReadStream(path, { highWaterMark: 1 << 20 });
  }
  // Through the event loop: a silent writer would hold a thread of libuv's pool for ever.
  const { Socket } = require('node:net') as typeof import('node:net');
  const fd = await open(path, constants.O_RDONLY | constants.O_NONBLOCK);
  return new Socket({ fd, readable: true, writable: false });
}
