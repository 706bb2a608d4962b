// Filler in frames: the key stream, with a header and a checksum laid over the ends of each.
import { blockRenderer } from '../../content/blocks';
import type { BodyRenderer, Format } from '../../content/content';
import { quotient } from '../../content/draws';
import type { KeyStream } from '../../content/key-stream';
import { crc32 } from './crc';

export const CHECKSUM = { none: 0, bigEndian: 1, littleEndian: 2 } as const;

export interface FramesFormat extends Format {
  /** The last frame also takes the remainder. */
  frameLength: number;
  header: Uint8Array;
  /** The header's bytes up to this place get the frame's length less `uncounted`, big-endian. */
  lengthEnd: number;
  uncounted: number;
  /** A CRC-32 of the frame from `checkedFrom` on, in its last four bytes. */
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
