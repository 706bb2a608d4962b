// Filler for formats that hold data in chunks with a header, such as PNG and JPEG. It is the key
// stream, cut into frames. A header overwrites the start of each frame, and a checksum may
// overwrite its end.
import { blockRenderer } from '../../content/blocks';
import type { BodyRenderer, Format } from '../../content/content';
import { quotient } from '../../content/draws';
import type { KeyStream } from '../../content/key-stream';
import { crc32 } from './crc';

export const CHECKSUM = { none: 0, bigEndian: 1, littleEndian: 2 } as const;

export interface FramesFormat extends Format {
  /** The length of each frame. The last one is longer, because it also takes the remainder. */
  frameLength: number;
  header: Uint8Array;
  /**
   * The frame's length minus `uncounted` is written into the header, big-endian, ending at
   * `lengthEnd`.
   */
  lengthEnd: number;
  uncounted: number;
  /**
   * With a `checksum`, the last four bytes of a frame are the CRC-32 of its bytes from
   * `checkedFrom` on.
   */
  checksum: number;
  checkedFrom: number;
}

export function frames(layout: Partial<FramesFormat>): FramesFormat {
  const bare = { header: new Uint8Array(), lengthEnd: 0, uncounted: 0, checkedFrom: 0 };
  return { kind: 'frames', frameLength: 64 << 10, checksum: CHECKSUM.none, ...bare, ...layout };
}

export function lastFrame({ frameLength }: FramesFormat, size: number): number {
  return Math.max(0, quotient(size, frameLength) - 1);
}

export function framesRenderer(format: FramesFormat, keys: KeyStream): BodyRenderer {
  const { frameLength, header, lengthEnd, uncounted, checksum, checkedFrom } = format;
  const scratch = Buffer.alloc(2 * frameLength);
  return blockRenderer({
    blockAt: (offset, size) => Math.min(quotient(offset, frameLength), lastFrame(format, size)),
    startOf: (index) => index * frameLength,
    renderBlock(index, size) {
      const start = index * frameLength;
      const length = index === lastFrame(format, size) ? size - start : frameLength;
      const frame = scratch.subarray(0, length);
      keys.read(0, start, frame);
      frame.set(header);
      let rest = length - uncounted;
      for (let at = lengthEnd - 1; at >= 0 && rest > 0; at--) {
        frame[at] = rest & 0xff;
        rest >>= 8;
      }
      if (checksum === CHECKSUM.none) return frame;
      const crc = crc32(frame.subarray(checkedFrom, -4));
      if (checksum === CHECKSUM.bigEndian) frame.writeUInt32BE(crc, length - 4);
      else frame.writeUInt32LE(crc, length - 4);
      return frame;
    },
  });
}
