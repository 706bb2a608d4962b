// Checks bytes that are not in a file, but in memory or in a stream.

import { types } from 'node:util';
import { prepareRecipe } from '../catalog';
import { keyOf } from '../content/key-stream';
import { runSteps } from '../content/steps';
import type { Engine } from '../engine/engine';
import { Control } from '../engine/node/control';
import { selectEngine } from '../engine/select';
import { invalidOption } from '../errors';
import { type Caller, libraryCaller } from '../job/caller';
import { Watcher } from '../job/watcher';
import { CHECKING } from '../messages';
import type { Options } from '../options/read';
import { chooseSeed } from '../plan/plan';
import { planStream, refuseImpossibleStream, type StreamPlan } from '../plan/stream-plan';
import { asBuffer } from '../system/bytes';
import { TimeSlicer } from '../system/wait';
import type { ByteSource, CheckResult } from '../types';
import { isObject, wrongType } from '../values/option';
import { chunksOfBlob, isBlob } from './blobs';
import { Expected } from './expected';
import { judge } from './judge';
import { Scanner } from './scanner';
import { Tally, type Verdict } from './tally';
import { bestOf, planVersions } from './versions';

/** The event loop gets a chance to run after at most this many bytes have been compared. */
const LONGEST_PIECE = 1 << 20;

export function isByteSource(source: unknown): source is ByteSource {
  return (
    types.isUint8Array(source) ||
    isBlob(source) ||
    (isObject(source) && Symbol.asyncIterator in source)
  );
}

async function* chunksOf(source: ByteSource): AsyncGenerator<unknown> {
  if (types.isUint8Array(source)) yield source;
  else yield* isBlob(source) ? chunksOfBlob(source) : source;
}

function notBytes(chunk: unknown): Error {
  if (typeof chunk !== 'string')
    return wrongType('each chunk of the source', 'a Uint8Array', chunk);
  return invalidOption(
    'The source gives strings, so its exact bytes cannot be checked.',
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

/** Compares a source, which arrives in pieces, with one range of a content. */
interface Comparer {
  /** Whether the verdict is settled, so that the rest of the source need not be read. */
  readonly isDone: boolean;
  add(piece: Uint8Array): void;
  finish(): Verdict;
}

class FirstFaultFinder implements Comparer {
  isDone = false;
  private rightBytes = 0;

  constructor(
    private readonly expected: Expected,
    private readonly range: StreamPlan,
    private readonly knownBytes: number | undefined,
  ) {}

  add(piece: Uint8Array): void {
    if (this.isDone) return;
    const { start, length } = this.range;
    const end = Math.min(piece.length, length - this.rightBytes);
    const same = this.expected.countSame(start + this.rightBytes, asBuffer(piece), 0, end, true);
    this.rightBytes += same;
    this.isDone = same < piece.length;
  }

  finish(): Verdict {
    const { rightBytes, isDone } = this;
    const { length } = this.range;
    const difference = isDone || rightBytes < length ? rightBytes : undefined;
    const actualBytes = isDone ? this.knownBytes : rightBytes;
    return { result: judgeWhole(length, difference, actualBytes), rightBytes };
  }
}

class AllDamageFinder implements Comparer {
  readonly isDone = false;
  private readonly tally: Tally;
  private readonly scanner: Scanner;
  private readonly length: number;
  private difference?: number;
  private seen = 0;

  constructor(expected: Expected, { start, length }: StreamPlan) {
    this.length = length;
    this.tally = new Tally(length);
    this.scanner = new Scanner(expected, { start, length, position: 0 }, (range) => {
      if (range.kind !== 'extra') this.difference ??= range.offset;
      this.tally.addRange(undefined, range, range.offset);
    });
  }

  add(piece: Uint8Array): void {
    this.scanner.add(piece);
    this.seen += piece.length;
  }

  finish(): Verdict {
    this.scanner.finish();
    const { ok, ...fault } = judgeWhole(this.length, this.difference, this.seen);
    if (!ok) this.tally.noteFault(fault);
    return this.tally.verdict();
  }
}

function lengthOf(source: ByteSource): number | undefined {
  if (types.isUint8Array(source)) return source.length;
  return isBlob(source) ? source.size : undefined;
}

interface SourceJob {
  /** The source passes if it equals any of these. */
  ranges: StreamPlan[];
  seed: string | undefined;
  findsAllDamage: boolean;
}

export async function compareSource(
  source: ByteSource,
  { ranges, seed, findsAllDamage }: SourceJob,
  engine: Engine,
  caller: Caller,
): Promise<Verdict> {
  const watcher = new Watcher(engine, caller);
  watcher.total = ranges[0].length;
  const comparers: Comparer[] = [];
  for (const range of ranges) {
    const content = await watcher.closedContentOf({ content: range.content, key: keyOf(seed) });
    const expected = new Expected(engine, content, seed);
    comparers.push(
      findsAllDamage
        ? new AllDamageFinder(expected, range)
        : new FirstFaultFinder(expected, range, lengthOf(source)),
    );
  }
  for await (const piece of piecesOf(source, watcher, caller.signal)) {
    for (const comparer of comparers) comparer.add(piece);
    if (comparers.every(({ isDone }) => isDone)) break;
  }
  const verdict = bestOf(comparers.map((comparer) => comparer.finish()));
  if (verdict.result.ok || findsAllDamage) watcher.announceEnd();
  return verdict;
}

export async function checkSource(source: ByteSource, options: Options): Promise<CheckResult> {
  const engine = selectEngine(options.engine);
  refuseImpossibleStream(options);
  const seed = chooseSeed(options, CHECKING);
  const recipe = await runSteps(prepareRecipe(options), options.signal);
  const ranges = await planVersions(recipe, (version) => planStream(options, version, seed));
  const job = { ranges, seed, findsAllDamage: options.all === true };
  const { result } = await compareSource(source, job, engine, libraryCaller(options));
  return result;
}
