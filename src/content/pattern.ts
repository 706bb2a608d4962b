import type { PatternFormat, Renderer } from './format';

export function patternRenderer({ bytes, ending }: PatternFormat, size: number): Renderer {
  const endingStart = size - ending.length;
  return (offset, out) => {
    const head = bytes.subarray(offset % bytes.length).subarray(0, out.length);
    out.set(head);
    const rest = Buffer.from(out.buffer, out.byteOffset + head.length, out.length - head.length);
    rest.fill(bytes);
    for (let at = Math.max(offset, endingStart); at < offset + out.length; at++) {
      out[at - offset] = ending[at - endingStart];
    }
  };
}
