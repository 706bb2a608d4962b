import { Readable } from 'node:stream';
import type { Renderer } from '../content/format';
import { selectEngine } from '../engine/select';
import { invalidOption } from '../errors';
import { checkCombinations } from '../plan/combinations';
import { fixedSize, fullPassOf, prepareRecipe } from '../plan/content';
import { readStreamOptions } from '../plan/options';
import type { Recipe } from '../plan/recipe';
import { chooseSeed, keyOf } from '../plan/seed';
import type { FillStream, FillStreamOptions } from '../types';

// Small enough to stay in the processor's cache, and to render in a millisecond or two.
const CHUNK = 256 << 10;

// glibc hands collected chunks back to the system, and faulting them in again takes three times as
// long as filling them. Once it has freed one large block, it keeps twice as much for reuse.
const LARGE_BLOCK = 30 << 20;
let hasFreedLargeBlock = false;

function keepFreedChunks(): void {
  if (!hasFreedLargeBlock) Buffer.allocUnsafeSlow(LARGE_BLOCK);
  hasFreedLargeBlock = true;
}

interface Range {
  render: Renderer;
  /** Exclusive. */
  end: number;
}

/**
 * The content as a `Readable`, for uploads and range requests that never touch a disk. Bad options
 * throw; a pattern or word file that cannot be used is an `error` event.
 *
 * @example createFillStream({ size: '1GB', random: true, seed: '7', start: 0, end: 1023 });
 */
export function createFillStream(options: FillStreamOptions): FillStream {
  const checked = readStreamOptions(options);
  const { start = 0, end = Infinity, signal } = checked;
  if (start > end) throw invalidOption(`The start, ${start}, lies past the end, ${end}.`);
  const kind = checkCombinations(checked);
  const size = fixedSize(kind, checked);
  const seed = chooseSeed(kind, checked);
  const engine = selectEngine(checked.engine);

  const rangeOf = (recipe: Recipe): Range => {
    const content = recipe.fit(size ?? fullPassOf(recipe));
    return {
      render: engine.createRenderer(content, keyOf(seed)),
      end: Math.min(end + 1, content.size),
    };
  };
  const recipe = prepareRecipe(kind, checked);
  const ready = recipe instanceof Promise ? recipe.then(rangeOf) : Promise.resolve(rangeOf(recipe));

  let range: Range;
  let offset = start;
  const stream = new Readable({
    signal,
    highWaterMark: CHUNK,
    construct(done) {
      ready.then((value) => {
        range = value;
        if (range.end - start > LARGE_BLOCK) keepFreedChunks();
        done();
      }, done);
    },
    read() {
      // Not at once, or a reader that never pauses would keep the event loop to itself.
      setImmediate(() => {
        if (offset >= range.end) return void this.push(null);
        const chunk = Buffer.allocUnsafeSlow(Math.min(CHUNK, range.end - offset));
        range.render(offset, chunk);
        offset += chunk.length;
        this.push(chunk);
      });
    },
  });
  return Object.assign(stream, { seed });
}
