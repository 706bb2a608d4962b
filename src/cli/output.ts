import { fstatSync, writeSync } from 'node:fs';
import { inAscii } from '../printable';
import { builtin } from '../system/builtin';
import { STDERR, STDOUT } from '../system/descriptors';
import { attempt, hasCode } from '../system/fs';
import { isWindows } from '../system/paths';

/** A quick test that avoids loading node:tty, which would take a tenth of a small job's time. */
export function mayBeTerminal(fd: number): boolean {
  return attempt(() => fstatSync(fd))?.isCharacterDevice() === true;
}

export function isTerminal(fd: number): boolean {
  return mayBeTerminal(fd) && builtin('node:tty').isatty(fd);
}

/** Prints text. Resolves when it has been written, or when the reader has closed its end. */
export async function print(fd: number, text: string): Promise<void> {
  let rest: Buffer = Buffer.from(text);
  try {
    // Writing to the descriptor is quicker than setting up a stream. Only a Windows console needs
    // the stream.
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

/** Formats a value as one line of JSON. It is pure ASCII, to survive any code page. */
export function jsonLine(value: unknown): string {
  return `${inAscii(JSON.stringify(value))}\n`;
}
