import { fstatSync, writeSync } from 'node:fs';
import { inAscii } from '../printable';
import { builtin } from '../system/builtin';
import { STDERR, STDOUT } from '../system/descriptors';
import { attempt, hasCode } from '../system/fs';
import { isWindows } from '../system/paths';

/** Loading node:tty takes a tenth of a small job's time, so this is asked first. */
export function mayBeTerminal(fd: number): boolean {
  return attempt(() => fstatSync(fd))?.isCharacterDevice() === true;
}

export function isTerminal(fd: number): boolean {
  return mayBeTerminal(fd) && builtin('node:tty').isatty(fd);
}

/** Resolves when the text is out, or when its reader has gone. */
export async function print(fd: number, text: string): Promise<void> {
  let rest: Buffer = Buffer.from(text);
  try {
    // Straight to the descriptor, which starts sooner than a stream. A Windows console needs one.
    while (rest.length > 0 && !(isWindows && isTerminal(fd)))
      rest = rest.subarray(writeSync(fd, rest));
  } catch (error) {
    if (fd === STDERR && !hasCode(error, 'EAGAIN')) return;
    if (hasCode(error, 'EPIPE', 'ECONNRESET', 'EOF')) return;
    if (!hasCode(error, 'EAGAIN')) throw error;
  }
  if (rest.length === 0) return;
  const stream = fd === STDOUT ? process.stdout : process.stderr;
  if (stream.listenerCount('error') === 0) stream.on('error', () => {});
  await new Promise((resolve) => stream.write(rest, resolve));
}

/** In ASCII, which survives any code page. */
export function jsonLine(value: unknown): string {
  return `${inAscii(JSON.stringify(value))}\n`;
}
