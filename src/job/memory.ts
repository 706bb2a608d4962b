// Gives a content in memory instead of a file: as one buffer, or range by range. stream.ts gives it
// as a stream.
import { constants } from 'node:buffer';
import type { Content } from '../content/content';
import { type Key, keyOf } from '../content/key-stream';
import { withChecksum } from '../engine/checksum';
import type { BackgroundRenderer, Engine } from '../engine/engine';
import { selectEngine } from '../engine/select';
import { FastfillError, invalidOption, invalidSize, throwIfAborted } from '../errors';
import type { Options } from '../options/read';
import { StreamPlanner } from '../plan/stream-plan';
import { grouped } from '../printable';
import { builtin } from '../system/builtin';
import { attempt } from '../system/fs';
import { TimeSlicer, yieldToEventLoop } from '../system/wait';
import type { OpenContent, OwnBuffer } from '../types';
import { wrongType } from '../values/option';

/** A chunk of this size stays in the processor's cache, and renders in a millisecond or two. */
export const CHUNK = 256 << 10;
/** Each thread fills this much of a buffer at a time, so that few huge pages are shared by two. */
const SLICE_OF_A_BUFFER = 8 << 20;
/** From this length on, malloc maps memory for one buffer alone, so advice on it harms no other. */
const SHORTEST_OWN_MAPPING = 32 << 20;

/** A range of a content that is ready to be rendered. */
export interface ReadyRange {
  engine: Engine;
  content: Content;
  key: Key;
  start: number;
  length: number;
}

/**
 * Plans the job, and completes its content. If that takes long, `onPause` is called now and then,
 * and may throw to cancel it.
 */
export function prepareRange(
  options: Options,
  onPause?: () => void,
): { planner: StreamPlanner; range: Promise<ReadyRange> } {
  const engine = selectEngine(options.engine);
  const planner = new StreamPlanner(options);
  const range = planner.plan.then(async ({ content, start, length }): Promise<ReadyRange> => {
    const key = keyOf(planner.seed);
    const slicer = new TimeSlicer(options.signal);
    const closed = await withChecksum(content, key, engine, slicer, onPause);
    return { engine, content: closed, key, start, length };
  });
  return { planner, range };
}

/** Stands in for other threads, and renders on this one. */
function onThisThread({ engine, content, key }: ReadyRange): BackgroundRenderer {
  const renderNow = engine.createRenderer(content, key);
  return { threads: 0, render: async (offset, out) => renderNow(offset, out), close() {} };
}

function allocate(length: number): OwnBuffer {
  const remedy = 'Use createFillStream or fill.';
  if (length > constants.MAX_LENGTH) {
    throw invalidSize(`A Buffer holds ${grouped(constants.MAX_LENGTH)} bytes at most.`, remedy);
  }
  const buffer = attempt(() => Buffer.allocUnsafeSlow(length));
  if (buffer) return buffer;
  const cause = `There is no memory for ${grouped(length)} bytes (ENOMEM).`;
  throw new FastfillError('ENOMEM', `${cause}\n${remedy}`);
}

export async function contentBuffer(options: Options): Promise<OwnBuffer> {
  const range = await prepareRange(options).range;
  const { engine, content, key, start, length } = range;
  const buffer = allocate(length);
  throwIfAborted(options.signal);
  if (length <= CHUNK) {
    if (length > 0) engine.createRenderer(content, key)(start, buffer);
    return buffer;
  }
  if (length >= SHORTEST_OWN_MAPPING) engine.preferHugePages?.(buffer);
  const renderer = engine.createBackgroundRenderer(content, key, length) ?? onThisThread(range);
  const slice = renderer.threads > 0 ? SLICE_OF_A_BUFFER : CHUNK;
  let next = 0;
  const renderSlices = async (): Promise<void> => {
    while (next < length) {
      throwIfAborted(options.signal);
      const offset = next;
      next += slice;
      await renderer.render(start + offset, buffer.subarray(offset, offset + slice));
      await yieldToEventLoop();
    }
  };
  try {
    // With one loop more than there are threads, a slice is waiting whenever a thread is free.
    await Promise.all(Array.from({ length: renderer.threads + 1 }, renderSlices));
  } finally {
    next = length;
    renderer.close();
  }
  return buffer;
}

function readPosition(position: unknown): number {
  const isWhole = typeof position === 'bigint' || Number.isInteger(position);
  if (isWhole && Number(position) >= 0) return Number(position);
  throw wrongType('position', 'a whole number from 0', position);
}

export async function openedContent(options: Options): Promise<OpenContent> {
  const { planner, range } = prepareRange(options);
  const { engine, content, key, start, length: size } = await range;
  throwIfAborted(options.signal);
  const render = engine.createRenderer(content, key);
  // instanceof would fail in a test environment that has its own Uint8Array class.
  const { isUint8Array } = builtin('node:util').types;
  const read = (buffer: Uint8Array, position: number | bigint, surplus?: unknown): number => {
    // The arguments of fs.readSync would otherwise give the wrong bytes in silence.
    if (surplus !== undefined) {
      throw invalidOption(
        'read takes only a buffer and a position in the content.',
        'To fill a part of the buffer, pass buffer.subarray(start, end).',
      );
    }
    if (!isUint8Array(buffer)) throw wrongType('buffer', 'a Uint8Array', buffer);
    const offset = readPosition(position);
    const length = Math.max(0, Math.min(buffer.length, size - offset));
    if (length > 0) render(start + offset, buffer, length);
    return length;
  };
  const { seed, mime, warning } = planner;
  return { size, seed, mime, warning, read };
}
