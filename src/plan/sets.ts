// The layouts of --count and --split. Neither holds anything for each file.
import { quotient } from '../content/draws';
import { type FastfillError, invalidOption, invalidSize } from '../errors';
import type { Options } from '../options/read';
import { MOST_FILES } from '../options/table';
import { grouped } from '../printable';
import { TimeSlicer } from '../system/wait';
import { positiveSize, type Sizer } from './amount';
import { type Layout, type Lengths, type Piece, type Shape, singleShape } from './layout';
import { namingOf } from './names';
import { drawPage, endsOf, PAGE, paged, type Span, spanOf, typicalOf } from './spread';

type Seed = string | undefined;
type Cuts = Lengths & { startOf(index: number): number };

async function measure(
  count: number,
  lengthOf: Lengths['lengthOf'],
  slicer: TimeSlicer,
): Promise<Lengths> {
  let [total, longest] = [0, 0];
  for (let index = 0; index < count; index++) {
    const length = lengthOf(index);
    total += length;
    longest = Math.max(longest, length);
    if (index % 16 === 0 && slicer.isDue) await slicer.pause();
  }
  return { count, total, longest, lengthOf };
}

async function copies(shape: Shape, sizer: Sizer, seed: Seed, slicer: TimeSlicer): Promise<Layout> {
  const { template, count = 1 } = shape;
  const names = shape.naming(count);
  const seedOf = (index: number): Seed => (seed === undefined ? seed : `${seed}/${index + 1}`);
  const same = sizer.varies ? undefined : sizer.fit(seedOf(0), 0);
  const lengths = same
    ? { count, total: same.size * count, longest: same.size, lengthOf: () => same.size }
    : await measure(count, (index) => sizer.sizeOf(seedOf(index), index), slicer);
  if (lengths.total > Number.MAX_SAFE_INTEGER)
    throw invalidSize(`${grouped(count)} files of this size are past the limit of 2^53-1 bytes.`);
  const piece = (index: number): Piece => {
    const own = seedOf(index);
    const content = same ?? sizer.fit(own, index);
    const path = names.nameOf(index);
    return { path, content, start: 0, length: content.size, position: 0, seed: own };
  };
  return { template, isSet: true, ...names, ...lengths, piece };
}

function tooManyPieces(count: string): FastfillError {
  return invalidOption(
    `--split would make ${count} files, past the limit of ${grouped(MOST_FILES)}.`,
    'Make the pieces larger.',
  );
}

function evenCuts(total: number, length: number): Cuts {
  const count = total === 0 ? 1 : quotient(total - 1, length) + 1;
  if (count > MOST_FILES) throw tooManyPieces(grouped(count));
  return {
    count,
    total,
    longest: Math.min(length, total),
    startOf: (index) => index * length,
    lengthOf: (index) => Math.min(length, total - index * length),
  };
}

async function drawnCuts(total: number, span: Span, seed: Seed, slicer: TimeSlicer): Promise<Cuts> {
  if (total / span.most > MOST_FILES) throw tooManyPieces('too many');
  const drawn = paged((page) => drawPage(span, seed, page));
  const pageStarts: number[] = [];
  let [count, end, longest] = [0, 0, 0];
  for (; end < total || count === 0; end += drawn(count++)) {
    if (count === MOST_FILES) throw tooManyPieces('too many');
    longest = Math.max(longest, Math.min(drawn(count), total - end));
    if (count % PAGE !== 0) continue;
    pageStarts.push(end);
    if (slicer.isDue) await slicer.pause();
  }
  const startOf = paged((page) => {
    const starts = new Float64Array(PAGE).fill(pageStarts[page]);
    for (let i = 1; i < PAGE; i++) starts[i] = starts[i - 1] + drawn(page * PAGE + i - 1);
    return starts;
  });
  const lengthOf = (index: number): number => Math.min(drawn(index), total - startOf(index));
  return { count, total, longest, startOf, lengthOf };
}

async function cut(
  shape: Shape,
  span: Span,
  sizer: Sizer,
  seed: Seed,
  slicer: TimeSlicer,
): Promise<Layout> {
  const content = sizer.fit(seed, 0);
  const { startOf, ...lengths } =
    span.least === span.most
      ? evenCuts(content.size, span.least)
      : await drawnCuts(content.size, span, seed, slicer);
  const names = shape.naming(lengths.count);
  const piece = (index: number): Piece => ({
    path: names.nameOf(index),
    content,
    start: startOf(index),
    length: lengths.lengthOf(index),
    position: 0,
    seed,
  });
  return { template: shape.template, isSet: true, isSplit: true, ...names, ...lengths, piece };
}

export function shapeOf(template: string, options: Options): Shape {
  const { count, split, fanout, spread, signal } = options;
  if (spread && !options.drawsSizes)
    throw invalidOption(
      '--spread needs a range of sizes.',
      'Write one like 1KB..10MB, with --count.',
    );
  if (count === undefined && split === undefined) {
    if (fanout) throw invalidOption('--fanout needs a set.', 'Add --count or --split.');
    return singleShape(template, options.part);
  }
  const naming = namingOf(template, count ? '--count' : '--split', fanout);
  const slicer = new TimeSlicer(signal);
  const parse = (end: string): number => positiveSize('split', end, options);
  const span =
    split === undefined ? split : spanOf(endsOf(split) ?? [`${split}`, `${split}`], parse, spread);
  const shape: Shape = {
    template,
    naming,
    count,
    fanout,
    split: span && typicalOf(span),
    lay: (sizer, seed) =>
      span ? cut(shape, span, sizer, seed, slicer) : copies(shape, sizer, seed, slicer),
  };
  return shape;
}
