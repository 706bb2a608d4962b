// Opens pipes, sockets, terminals and devices. Pipes and sockets use the event loop, so that a
// stalled peer neither occupies one of libuv's threads nor prevents a cancellation.
import { constants } from 'node:fs';
import type { Readable, Writable } from 'node:stream';
import { builtin } from '../../system/builtin';
import { STDERR, STDOUT } from '../../system/descriptors';
import * as fs from '../../system/fs';
import { openInput } from '../../system/input';
import { isWindows } from '../../system/paths';
import { yieldToEventLoop } from '../../system/wait';
import type { Task } from '../engine';
import type { Control } from './control';
import type { Closable, Input, Sink } from './handle';
import { onLibuvPool } from './libuv-pool';

const RETRY_SECONDS = 0.01;
const { O_APPEND, O_NOCTTY = 0, O_NONBLOCK = 0, O_WRONLY } = constants;

function descriptorSink(fd: number, isOwn: boolean, control: Control): Sink & Closable {
  const write = async (position: number, data: Uint8Array): Promise<number> => {
    try {
      return (await control.unlessCancelled(onLibuvPool(() => fs.write(fd, data)))).bytesWritten;
    } catch (error) {
      if (!fs.hasCode(error, 'EAGAIN')) throw error;
      await control.sleep(RETRY_SECONDS);
      return write(position, data);
    }
  };
  const discard = async (): Promise<void> => {
    if (isOwn) await fs.succeeds(fs.close(fd));
  };
  return { write, discard };
}

function writableSink(stream: Writable, isOwn: boolean, control: Control): Sink & Closable {
  // The error event can be ignored, because the write's callback receives the same error.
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
      if (isOwn) stream.destroy();
      // The listener is removed only after the last write, whose error event follows its callback.
      // This is not awaited, because a stalled write may never end.
      void fs
        .succeeds(last)
        .then(yieldToEventLoop)
        .then(() => stream.off('error', ignore));
    },
  };
}

async function openForWriting(path: string, control: Control): Promise<number> {
  for (;;) {
    try {
      // O_APPEND is needed because a path like /proc/123/fd/1 may lead to a regular file.
      return await fs.open(path, O_WRONLY | O_NONBLOCK | O_NOCTTY | (isWindows ? 0 : O_APPEND));
    } catch (error) {
      const awaitsReader = fs.hasCode(error, 'ENXIO') && (await fs.stat(path)).isFIFO();
      if (!awaitsReader) throw error;
    }
    await control.sleep(RETRY_SECONDS);
  }
}

export async function openSink(
  { path, descriptor }: Task,
  control: Control,
): Promise<Sink & Closable> {
  let isOwn = descriptor === undefined;
  let fd = descriptor ?? (await openForWriting(path, control));
  const status = isWindows ? undefined : await fs.fstat(fd);
  // A Windows console expects its own code page. Only Node's tty stream converts the bytes for it.
  const isConsole = isWindows && builtin('node:tty').isatty(fd);
  if (!status?.isFIFO() && !status?.isSocket() && !isConsole)
    return descriptorSink(fd, isOwn, control);
  if (fd === STDOUT) return writableSink(process.stdout, false, control);
  if (fd === STDERR) return writableSink(process.stderr, false, control);
  if (isConsole) return writableSink(new (builtin('node:tty').WriteStream)(fd), true, control);
  if (!isOwn && status?.isFIFO()) {
    // A socket object closes its descriptor at the end, so the FIFO is opened a second time for it.
    fd = await fs.open(path, O_WRONLY | O_NONBLOCK).catch(() => fd);
    isOwn = fd !== descriptor;
  }
  if (!isOwn) return descriptorSink(fd, false, control);
  return writableSink(
    new (builtin('node:net').Socket)({ fd, readable: false, writable: true }),
    true,
    control,
  );
}

export async function openSource(
  { path, descriptor }: Task,
  control: Control,
): Promise<Input & Closable> {
  const input: Readable = await openInput(path, descriptor);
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
