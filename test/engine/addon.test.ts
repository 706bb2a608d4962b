// The addon is a file that anyone can require, so it must trust none of its arguments.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { info, load } from '../support/product';
import { forAll } from '../support/property';

const addon = load(info({ engine: 'native' }).addon);
const eol = Buffer.from('\n');
const PART = {
  op: 3,
  prefix: eol,
  boundaries: Uint32Array.of(9),
  amounts: Uint32Array.of(1, 2),
  evenClasses: 1,
  lows: [0, 1],
  counts: [1, 1],
  text: Buffer.from('abc'),
  slots: new Uint32Array(),
  sources: new Uint8Array(),
  places: 0,
  step: 1,
  divisor: 1,
  width: 0,
  fill: 0,
  opening: new Uint8Array(),
  closing: new Uint8Array(),
  radix: 1,
  inner: [],
};
const FORMATS = [
  { kind: 'pattern', bytes: Buffer.from('ab') },
  { kind: 'random', randomBytesPerBlock: 100, duplicatesPer10000: 5000 },
  { kind: 'randomText', alphabet: Buffer.from('aé'), width: 3, eol },
  { kind: 'sequence', alphabet: Buffer.from('aé'), width: 3, eol },
  {
    kind: 'records',
    words: Buffer.from(' A a'),
    wordStarts: Uint32Array.of(0, 2, 4),
    maxNumber: 9,
    textsByWordCount: [1, 0, 0, 0],
    stride: 1,
    closers: Uint32Array.of(1, 0, 0, 0, 0),
    closingDigits: Uint8Array.of(1),
    closability: new Uint8Array(200),
    blockSize: 100,
    eol,
  },
  {
    kind: 'frames',
    frameLength: 100,
    header: Buffer.from('abcd'),
    lengthEnd: 4,
    uncounted: 2,
    checksum: 1,
    checkedFrom: 2,
  },
  { kind: 'rows', blockRows: 4, parts: [PART] },
];
const rendererOf = (format, create = addon.createRenderer) =>
  create({
    content: { format, size: 1000 },
    key: new Uint8Array(16),
    kernel: 'portable',
  });

test.for([[undefined], [null], [1], ['text'], [{}], [[]], [{ content: { size: -1 } }]])(
  'refuses the request %j',
  ([request]) => {
    expect(() => addon.start(request)).toThrow(TypeError);
    expect(() => addon.createRenderer(request)).toThrow(TypeError);
  },
);

test('renders nothing outside the content or the buffer', () => {
  const render = rendererOf(FORMATS[0]);
  const elsewhere = rendererOf(FORMATS[0], addon.createBackgroundRenderer);
  expect(() => render(999, new Uint8Array(2))).toThrow(/past the end/);
  expect(() => render(-1, new Uint8Array(1))).toThrow(/offset/);
  expect(() => render(0, new Uint16Array(1))).toThrow(/Uint8Array/);
  expect(() => render(0, new Uint8Array(1), 2)).toThrow(/length/);
  expect(() => elsewhere(999, new Uint8Array(2), () => {}, 1)).toThrow(/past the end/);
  expect(() => elsewhere(0, new Uint8Array(1), 1, 1)).toThrow(/callback/);
  expect(() => elsewhere(0, new Uint8Array(1), () => {}, 0)).toThrow(/threads/);
  expect(() => addon.preferHugePages('text')).toThrow(/Uint8Array/);
});

test.for(FORMATS)('a damaged $kind format renders in bounds or throws', (format) => {
  const values = fc.oneof(
    fc.anything(),
    fc.nat(8),
    fc.nat(300),
    fc.maxSafeNat(),
    fc.uint8Array(),
    fc.uint32Array({ max: 6 }),
    fc.array(fc.maxSafeNat(), { minLength: 4, maxLength: 4 }),
  );
  rendererOf(format)(0, new Uint8Array(1000));
  const fields = Object.keys({ ...format, ...format.parts?.[0] });
  return forAll(1000, fc.constantFrom(...fields), values, (field, value) => {
    const guarded = Buffer.alloc(1200, 0xa5);
    try {
      rendererOf({ ...format, parts: [{ ...PART, [field]: value }], [field]: value })(
        0,
        guarded.subarray(100, 1100),
      );
    } catch (error) {
      expect(error).toBeInstanceOf(Error);
    }
    expect(guarded.fill(0xa5, 100, 1100)).toBeBytes(Buffer.alloc(1200, 0xa5));
  });
});
