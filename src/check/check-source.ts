// Checks bytes that are not in a file, but in memory or in a stream.

import { types } from 'node:util';
import { keyOf } from '../content/key-stream';
import { Control } from '../engine/node/control';
import { selectEngine } from '../engine/select';
import { invalidOption } from '../errors';
import { libraryCaller } from '../job/caller';
import { Watcher } from '../job/watcher';
import { CHECKING } from '../messages';
import type { Options } from '../options/read';
import { isObject, wrongType } from '../options/values';
import { type StreamPlan, StreamPlanner } from '../plan/stream-plan';
import { asBuffer } from '../system/bytes';
import { TimeSlicer } from '../system/wait';
import type { ByteSource, CheckResult } from '../types';
import { Expected } from './expected';
import { judge } from './judge';
import type { FoundRange } from './range-finder';
import { Scanner } from './scanner';
import { Tally } from './tally';

/** The event loop gets a chance to run after at most this many bytes have been compared. */
const LONGEST_PIECE = 1 << 20;

function isBlob(source: unknown): source is Blob {
  return (
    isObject(source) &&
    typeof source.arrayBuffer === 'function' &&
    typeof source.slice === 'function'
  );
}

export function isByteSource(source: unknown): source is ByteSource {
  return (
    types.isUint8Array(source) ||
    isBlob(source) ||
    (isObject(source) && Symbol.asyncIterator in source)
  );
}

async function* chunksOf(source: ByteSource): AsyncGenerator<unknown> {
  if (types.isUint8Array(source)) yield source;
  else yield* isBlob(source) ? source.stream() : source;
}

function notBytes(chunk: unknown): Error {
  if (typeof chunk !== 'string')
    return wrongType('each chunk of the source', 'a Uint8Array', chunk);
  return invalidOption(
    'The source yields text, whose bytes are lost.',
    'Pass it without an encoding or a decoder.',
  );
}

/** Yields the source in short pieces, so that the job can report progress and be cancelled. */
async function* piecesOf(
  source: ByteSource,
  watcher: Watcher,
  signal?: AbortSignal,
): AsyncGenerator<Uint8Array> {
  const chunks = chunksOf(source);
  const slicer = new TimeSlicer(signal);
  const control = new Control();
  const cancel = (): void => control.cancel();
  signal?.addEventListener('abort', cancel);
  try {
    watcher.advance(0);
    for (let next = await control.unlessCancelled(chunks.next()); !next.done; ) {
      const chunk = next.value;
      if (!types.isUint8Array(chunk)) throw notBytes(chunk);
      for (let at = 0; at < chunk.length; at += LONGEST_PIECE) {
        const piece = chunk.subarray(at, at + LONGEST_PIECE);
        yield piece;
        watcher.advance(piece.length);
        if (slicer.isDue) await slicer.pause();
      }
      next = await control.unlessCancelled(chunks.next());
    }
  } finally {
    signal?.removeEventListener('abort', cancel);
    // This is not awaited, because a stalled source may never answer.
    chunks.return(undefined).catch(() => {});
    watcher.throwIfCancelled();
  }
}

function judgeWhole(length: number, difference?: number, actualBytes?: number): CheckResult {
  return judge({ position: 0, end: length, expectedBytes: length, difference, actualBytes });
}

async function findFirstFault(
  pieces: AsyncIterable<Uint8Array>,
  expected: Expected,
  { start, length }: StreamPlan,
  knownBytes: number | undefined,
): Promise<CheckResult> {
  let seen = 0;
  for await (const piece of pieces) {
    const end = Math.min(piece.length, length - seen);
    const same = expected.countSame(start + seen, asBuffer(piece), 0, end, true);
    if (same < piece.length) return judgeWhole(length, seen + same, knownBytes);
    seen += same;
  }
  return judgeWhole(length, seen < length ? seen : undefined, seen);
}

async function findAllDamage(
  pieces: AsyncIterable<Uint8Array>,
  expected: Expected,
  { start, length }: StreamPlan,
): Promise<CheckResult> {
  const tally = new Tally(length);
  let difference: number | undefined;
  const onRange = (range: FoundRange): void => {
    if (range.kind !== 'extra') difference ??= range.offset;
    tally.addRange(undefined, range, range.offset);
  };
  const scanner = new Scanner(expected, { start, length, position: 0 }, onRange);
  let seen = 0;
  for await (const piece of pieces) {
    scanner.add(piece);
    seen += piece.length;
  }
  scanner.finish();
  const { ok, ...fault } = judgeWhole(length, difference, seen);
  if (!ok) tally.noteFault(fault);
  return tally.result();
}

function lengthOf(source: ByteSource): number | undefined {
  if (types.isUint8Array(source)) return source.length;
  return isBlob(source) ? source.size : undefined;
}

export async function checkSource(source: ByteSource, options: Options): Promise<CheckResult> {
  const engine = selectEngine(options.engine);
  const planner = new StreamPlanner(options, CHECKING);
  const plan = await planner.plan;
  const watcher = new Watcher(engine, libraryCaller(options));
  watcher.total = plan.length;
  const content = await watcher.closedContentOf({
    content: plan.content,
    key: keyOf(planner.seed),
  });
  const expected = new Expected(engine, content, planner.seed);
  const pieces = piecesOf(source, watcher, options.signal);
  const result = options.all
    ? await findAllDamage(pieces, expected, plan)
    : await findFirstFault(pieces, expected, plan, lengthOf(source));
  if (result.ok || options.all) watcher.announceEnd();
  return result;
}
