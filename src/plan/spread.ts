// Sizes drawn from a range. docs/formats.md defines them.
import { quotient } from '../content/draws';
import { KeyStream, keyOf } from '../content/key-stream';
import { invalidOption, invalidSize } from '../errors';
import type { Size } from '../options/size';
import { excerpt } from '../printable';

/** Each page has a substream of its own, so that any file's size is at hand. */
export const PAGE = 1024;
const WORD = 2 ** 32;

export interface Span {
  least: number;
  most: number;
  isLog: boolean;
}

/** The two ends of a size that is a range. */
export function endsOf(size: Size | undefined): string[] | undefined {
  if (typeof size !== 'string' || !size.includes('..')) return undefined;
  const ends = size.split('..').map((end) => end.trim());
  if (ends.length === 2 && !ends.includes('') && !size.includes('...')) return ends;
  throw invalidSize(`The range ${excerpt(size)} needs two ends.`, 'Write it like 1KB..10MB.');
}

export function spanOf(ends: string[], parse: (end: string) => number, spread?: string): Span {
  const [least, most] = ends.map((end) => parse(end));
  if (least > most) {
    throw invalidSize(
      `The range ${excerpt(ends.join('..'))} is the wrong way round.`,
      `Write ${excerpt(`${ends[1]}..${ends[0]}`)}.`,
    );
  }
  if (least === 0 && spread === 'log')
    throw invalidOption(
      '--spread log cannot start at 0, which never doubles.',
      'Start at 1 or more.',
    );
  return { least, most, isLog: spread === 'log' };
}

/** Any whole number under `count` is as likely as another. */
function below(draw: () => number, count: number): number {
  const isWide = count > WORD;
  const top = isWide ? Math.ceil(count / WORD) - 1 : count - 1;
  const mask = top === 0 ? 0 : -1 >>> Math.clz32(top);
  for (;;) {
    const high = (draw() & mask) >>> 0;
    const value = isWide ? high * WORD + draw() : high;
    if (value < count) return value;
  }
}

/** A size is as likely as its inverse. */
function logDrawer(draw: () => number, { least, most }: Span): () => number {
  const starts = [least];
  for (let start = 2 * least; start <= most; start *= 2) starts.push(start);
  return () => {
    for (;;) {
      const start = starts[below(draw, starts.length)];
      const size = start + below(draw, Math.min(start, most - least + 1));
      if (size <= most && below(draw, size) < start) return size;
    }
  };
}

export function drawPage(span: Span, seed: string | undefined, page: number): Float64Array {
  const keys = new KeyStream();
  keys.use(keyOf(`${seed}/sizes`));
  const draw = keys.drawer(page);
  const { least, most, isLog } = span;
  const next = isLog ? logDrawer(draw, span) : (): number => least + below(draw, most - least + 1);
  return new Float64Array(PAGE).map(next);
}

/** Gives the entry of a long list, and holds only the page that it is on. */
export function paged(pageAt: (page: number) => Float64Array): (index: number) => number {
  let [current, entries]: [number, Float64Array] = [-1, new Float64Array()];
  return (index) => {
    const page = quotient(index, PAGE);
    if (page !== current) [current, entries] = [page, pageAt(page)];
    return entries[index % PAGE];
  };
}

/** About the mean of the sizes. It decides no byte. */
export function typicalOf({ least, most, isLog }: Span): number {
  return isLog && least < most ? (most - least) / Math.log(most / least) : (least + most) / 2;
}
