// Runs a job that writes to memory instead of a file: to a readable stream, or to one buffer.
import { constants } from 'node:buffer';
import type { Renderer } from '../content/content';
import { keyOf } from '../content/key-stream';
import { withChecksum } from '../engine/checksum';
import { selectEngine } from '../engine/select';
import { AbortError, FastfillError, invalidSize, throwIfAborted } from '../errors';
import type { Options } from '../options/read';
import { StreamPlanner } from '../plan/stream-plan';
import { grouped } from '../printable';
import { builtin } from '../system/builtin';
import { attempt } from '../system/fs';
import { TimeSlicer, yieldToEventLoop } from '../system/wait';
import type { FillStream, OwnBuffer } from '../types';

// A chunk of this size stays in the processor's cache, and renders in a millisecond or two.
const CHUNK = 256 << 10;

interface Opened {
  planner: StreamPlanner;
  /** The renderer's offset 0 is the start of the requested range, not of the content. */
  renderer: Promise<Renderer>;
}

/**
 * Plans the job and prepares its renderer. If that takes long, `onPause` is called now and then,
 * and may throw to cancel it.
 */
function open(options: Options, onPause?: () => void): Opened {
  const engine = selectEngine(options.engine);
  const planner = new StreamPlanner(options);
  const renderer = planner.plan.then(async ({ content, start }): Promise<Renderer> => {
    const key = keyOf(planner.seed);
    const slicer = new TimeSlicer(options.signal);
    const closed = await withChecksum(content, key, engine, slicer, onPause);
    const render = engine.createRenderer(closed, key);
    return (offset, out) => render(start + offset, out);
  });
  return { planner, renderer };
}

export function contentStream(options: Options): FillStream {
  const { planner, renderer } = open(options, () => {
    if (stream.destroyed) throw new AbortError(options.signal);
  });
  const { Readable } = builtin('node:stream');
  let render: Renderer;
  let offset = 0;
  const stream = new Readable({
    signal: options.signal,
    highWaterMark: CHUNK,
    construct(done) {
      renderer.then(
        (ready) => {
          render = ready;
          done();
        },
        (error: Error) => {
          // If the stream was destroyed meanwhile, it already has its own error, or needs none.
          done(stream.destroyed ? null : error);
        },
      );
    },
    async read() {
      // Without this pause, a reader that is always ready would starve the event loop.
      await yieldToEventLoop();
      if (offset >= planner.length) {
        this.push(null);
        return;
      }
      const chunk = Buffer.allocUnsafeSlow(Math.min(CHUNK, planner.length - offset));
      render(offset, chunk);
      offset += chunk.length;
      this.push(chunk);
    },
  });
  // These properties are getters, because their values may depend on an input file.
  const getters = {
    size: { get: () => planner.length },
    warning: { get: () => planner.warning },
    mime: { get: () => planner.mime },
  };
  return Object.defineProperties(Object.assign(stream, { seed: planner.seed, size: 0 }), getters);
}

export async function contentBuffer(options: Options): Promise<OwnBuffer> {
  const { planner, renderer } = open(options);
  const render = await renderer;
  const { length } = planner;
  const remedy = 'Use createFillStream or fill.';
  if (length > constants.MAX_LENGTH) {
    throw invalidSize(`A Buffer holds ${grouped(constants.MAX_LENGTH)} bytes at most.`, remedy);
  }
  const buffer = attempt(() => Buffer.allocUnsafeSlow(length));
  if (!buffer) {
    const cause = `There is no memory for ${grouped(length)} bytes (ENOMEM).`;
    throw new FastfillError('ENOMEM', `${cause}\n${remedy}`);
  }
  throwIfAborted(options.signal);
  for (let offset = 0; offset < length; offset += CHUNK) {
    if (offset > 0) await yieldToEventLoop();
    throwIfAborted(options.signal);
    render(offset, buffer.subarray(offset, offset + CHUNK));
  }
  return buffer;
}
