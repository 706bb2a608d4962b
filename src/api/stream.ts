import { contentBuffer, openedContent } from '../job/memory';
import { contentStream } from '../job/stream';
import { readStreamOptions } from '../options/read';
import type { FillStream, FillStreamOptions, OpenContent, OwnBuffer } from '../types';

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

/**
 * Plans a content once, so that any range of it can be read into your own buffer. It takes the
 * options of {@link createFillStream}, and needs no closing.
 *
 * @example (await openContent({ size: '1TB', random: true, seed: 7 })).read(buffer, 5e11);
 */
export async function openContent(options: FillStreamOptions): Promise<OpenContent> {
  return openedContent(readStreamOptions(options));
}
