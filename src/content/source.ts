// Reads an input file, such as that of --line-file, into memory.
import { readFileSync } from 'node:fs';
import { AbortError, type FastfillError, invalidContent, throwIfAborted } from '../errors';
import { enable, msg } from '../messages';
import { quote } from '../printable';
import { builtin } from '../system/builtin';
import { descriptorNamed, STDIN } from '../system/descriptors';
import { explaining } from '../system/failure';
import { stat } from '../system/fs';
import { openInput } from '../system/input';

export const LONGEST_SOURCE = 256 << 20;
/**
 * A file up to this size is read synchronously, which is quicker than loading `node:fs/promises`.
 */
const SHORT_FILE = 64 << 10;

/** For each device that has no end, the option that gives such bytes. */
const CONTENTS_OF_DEVICES: Record<string, string> = {
  '/dev/zero': 'zeros',
  '/dev/random': 'random',
  '/dev/urandom': 'random',
};

export function contentOfDevice(path: string): string | undefined {
  return Object.hasOwn(CONTENTS_OF_DEVICES, path) ? CONTENTS_OF_DEVICES[path] : undefined;
}

export function sourceName(path: string): string {
  return path === '-' ? 'Standard input' : `The file ${quote(path)}`;
}

export function sourceTooLong(name: string): FastfillError {
  return invalidContent(`${name} is past the limit of 256 MiB for an input file.`);
}

/**
 * Reads a whole input file. It stops with an error at the size limit, since a pipe may never end.
 */
export function readSource(path: string, signal: AbortSignal | undefined): Promise<Buffer> {
  return explaining(path, 'input', async () => {
    const endless = contentOfDevice(path);
    if (endless) {
      throw invalidContent(
        `${sourceName(path)} has no end, and is past the limit of 256 MiB for a pattern.`,
        msg`Use ${enable(endless)} instead.`,
      );
    }
    const found = path === '-' ? undefined : await stat(path);
    if (found && found.size > LONGEST_SOURCE) throw sourceTooLong(sourceName(path));
    const descriptor = path === '-' ? STDIN : descriptorNamed(path);
    if (found?.isFile() && found.size > 0 && descriptor === undefined) {
      if (found.size <= SHORT_FILE) return readFileSync(path);
      // readFile fills a single buffer. Joining the pieces of a stream would need twice the memory.
      const reading = builtin('node:fs/promises').readFile(path, { signal });
      return reading.finally(() => throwIfAborted(signal));
    }
    const input = await openInput(path, descriptor === 'foreign' ? undefined : descriptor);
    const abort = (): unknown => input.destroy(new AbortError(signal));
    signal?.addEventListener('abort', abort);
    try {
      throwIfAborted(signal);
      const pieces: Buffer[] = [];
      let length = 0;
      for await (const piece of input) {
        length += piece.length;
        if (length > LONGEST_SOURCE) throw sourceTooLong(sourceName(path));
        pieces.push(piece);
      }
      return Buffer.concat(pieces);
    } finally {
      signal?.removeEventListener('abort', abort);
      input.destroy();
    }
  });
}
