import type { Format, Renderer } from '../../content/content';

export interface PatternFormat extends Format {
  bytes: Uint8Array;
}

export function patternRenderer({ bytes }: PatternFormat): Renderer {
  return (offset, out) => {
    const head = bytes.subarray(offset % bytes.length).subarray(0, out.length);
    out.set(head);
    Buffer.from(out.buffer, out.byteOffset + head.length, out.length - head.length).fill(bytes);
  };
}
