import type { Content, Renderer } from '../content/content';
import { type Key, keyOf } from '../content/key-stream';
import type { Engine } from '../engine/engine';
import { countSame } from '../system/bytes';

/** A slice of this size stays in the processor's cache. */
export const SLICE = 256 << 10;
const FIRST_SLICE = 4096;

let scratch: Buffer | undefined;

/** The bytes that a checked file should hold. Offsets count from the start of the content. */
export class Expected {
  readonly key: Key;
  readonly render: Renderer;

  constructor(
    engine: Engine,
    readonly content: Content,
    seed: string | undefined,
  ) {
    this.key = keyOf(seed);
    this.render = engine.createRenderer(content, this.key);
  }

  /**
   * Counts how many bytes, from `bytes[from]` up to `bytes[to]`, match the content from `offset`
   * on. Unless a match `isLikely`, it renders small slices first, so that an early difference costs
   * little.
   */
  countSame(offset: number, bytes: Buffer, from: number, to: number, isLikely: boolean): number {
    scratch ??= Buffer.allocUnsafeSlow(SLICE);
    const most = Math.min(to - from, this.content.size - offset);
    let slice = isLikely ? SLICE : FIRST_SLICE;
    let done = 0;
    while (done < most) {
      const length = Math.min(slice, most - done);
      this.render(offset + done, scratch.subarray(0, length));
      const same = countSame(scratch, 0, bytes, from + done, length);
      done += same;
      if (same < length) break;
      slice = Math.min(2 * slice, SLICE);
    }
    return done;
  }
}
