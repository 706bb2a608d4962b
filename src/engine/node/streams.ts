// Pipes, sockets, terminals and devices. Pipes and sockets go through the event loop, so that a
// stalled peer neither holds a thread of libuv's pool nor blocks a cancellation.
import { constants } from 'node:fs';
import type { Readable, Writable } from 'node:stream';
import * as fs from '../../system/fs';
import { openInput } from '../../system/input';
import { isWindows } from '../../system/paths';
import type { Control } from './control';
import type { Closable, Sink, Source } from './handle';
import { inTurn } from './pool';

const RETRY_SECONDS = 0.01;
const { O_NOCTTY = 0, O_NONBLOCK = 0, O_WRONLY } = constants;

function descriptorSink(fd: number, control: Control): Sink & Closable {
  const write = async (position: number, data: Uint8Array): Promise<number> => {
    try {
      return (await control.unlessCancelled(inTurn(() => fs.write(fd, data)))).bytesWritten;
    } catch (error) {
      if (!fs.hasCode(error, 'EAGAIN')) throw error;
      await control.sleep(RETRY_SECONDS);
      return write(position, data);
    }
  };
  const discard = async (): Promise<void> => {
    if (fd !== 1) await fs.succeeds(fs.close(fd));
  };
  return { write, discard };
}

function writableSink(stream: Writable, control: Control): Sink & Closable {
  // The write's callback gets the error too.
  const ignore = (): void => {};
  stream.on('error', ignore);
  let last: Promise<unknown> = Promise.resolve();
  return {
    write(_position, data) {
      const written = new Promise<number>((resolve, reject) => {
        stream.write(data, (error) => (error ? reject(error) : resolve(data.length)));
      });
      last = written;
      return control.unlessCancelled(written);
    },
    async discard() {
      if (stream !== process.stdout) stream.destroy();
      // Not awaited: a stalled write may never end. Its error event follows its callback.
      void fs.succeeds(last).then(() => setImmediate(() => stream.off('error', ignore)));
    },
  };
}

async function openForWriting(path: string, control: Control): Promise<number> {
  for (; ; await control.sleep(RETRY_SECONDS)) {
    try {
      return await fs.open(path, O_WRONLY | O_NONBLOCK | O_NOCTTY);
    } catch (error) {
      const awaitsReader = fs.hasCode(error, 'ENXIO') && (await fs.stat(path)).isFIFO();
      if (!awaitsReader) throw error;
    }
  }
}

export async function openSink(path: string, control: Control): Promise<Sink & Closable> {
  const fd = path === '' ? 1 : await openForWriting(path, control);
  const status = isWindows ? undefined : await fs.fstat(fd);
  if (!status?.isFIFO() && !status?.isSocket()) return descriptorSink(fd, control);
  if (path === '') return writableSink(process.stdout, control);
  const { Socket } = require('node:net') as typeof import('node:net');
  return writableSink(new Socket({ fd, readable: false, writable: true }), control);
}

export async function openSource(path: string, control: Control): Promise<Source & Closable> {
  const input: Readable = await openInput(path);
  const pieces: AsyncIterator<Buffer> = input[Symbol.asyncIterator]();
  let unread: Uint8Array = new Uint8Array();
  return {
    async read(_position, data) {
      if (unread.length === 0)
        unread = (await control.unlessCancelled(pieces.next())).value ?? unread;
      const taken = unread.subarray(0, data.length);
      data.set(taken);
      unread = unread.subarray(taken.length);
      return taken.length;
    },
    async discard() {
      input.destroy();
    },
  };
}
