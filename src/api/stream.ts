import { contentBuffer, contentStream } from '../job/stream';
import { readStreamOptions } from '../options/read';
import type { FillStream, FillStreamOptions, OwnBuffer } from '../types';

/**
 * The content as a `Readable`, for uploads and range requests that never touch a disk. Bad options
 * throw; a pattern or word file that cannot be used is an `error` event.
 *
 * @example createFillStream({ size: '1GB', random: true, seed: '7', start: 0, end: 1023 });
 */
export function createFillStream(options: FillStreamOptions): FillStream {
  return contentStream(readStreamOptions(options));
}

/**
 * The content as a `Buffer`. It takes the options of {@link createFillStream}.
 *
 * @example const body = await fillBuffer({ size: '5MB+1', random: true });
 */
export async function fillBuffer(options: FillStreamOptions): Promise<OwnBuffer> {
  return contentBuffer(readStreamOptions(options));
}
