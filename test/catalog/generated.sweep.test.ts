// Every generator against the plain implementation of docs/internals/formats.md.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ENGINES, MiB, streamed } from '../support/product';
import { forAll, tunings } from '../support/property';
import { CONTENTS, reference } from '../support/reference';
import { onBothEngines } from '../support/scratch';

const seed = fc.string({ unit: 'grapheme', maxLength: 5 });
const eol = fc.constantFrom('lf', 'crlf');
const percentage = fc.nat(10000).map((hundredths) => hundredths / 100);
const alphabet = fc.constantFrom('x', '01', 'ACGT', 'абвгд', '😀😁😂', 'aé€😀', '0123456789abcdef');
const width = fc.integer({ min: 1, max: 90 });
const yes = fc.constant(true);
const some = (required, optional) =>
  fc.record({ ...required, ...optional }, { requiredKeys: Object.keys(required) });

const KINDS = Object.entries({
  random: some({ random: yes, seed }, { compressible: percentage, dedupe: percentage }),
  'random text': fc.oneof(
    some({ randomText: yes, seed }, { alphabet }),
    some({ randomText: yes, seed, width }, { alphabet, eol }),
  ),
  sequence: some({ sequence: yes }, { alphabet, width, eol }),
  records: some(
    { records: yes, seed },
    {
      eol,
      maxNumber: fc.constantFrom(1, 9, 10, 1000, 123456789012, 2 ** 53 - 1),
      distinct: fc.constantFrom(20, 1024, 1025, 5000, 2e5, 1e12),
    },
  ),
});

onBothEngines((test, engine) => {
  test.for(KINDS)('%s follows its format at any tuning and offset', ([, contents], { dir }) =>
    forAll(
      20,
      contents,
      fc.integer({ min: 300, max: 200_000 }),
      tunings,
      fc.nat(),
      fc.nat(70_000),
      async (content, size, tuning, somewhere, length) => {
        const expected = reference({ ...content, size });
        expect(await dir.made({ ...content, size, ...tuning })).toBeBytes(expected);
        const start = somewhere % size;
        const range = await streamed({ ...content, size, engine, start, end: start + length });
        expect(range).toBeBytes(expected.subarray(start, start + length + 1));
      },
    ),
  );

  test.for([
    ['short', ['ox', 'éclair', 'ßeta', '猫', 'ბავშვი', 'ox']],
    ['middling', ['a', 'internationalisation', 'ice cream']],
    ['long', ['b', 'x'.repeat(255), 'y'.repeat(40)]],
  ])('records of %s words follow the format', async ([, list], { dir }) => {
    const options = { records: true, seed: 's', size: 150_001 };
    const words = dir.write('words', list.join('\n'));
    expect(await dir.made({ ...options, words })).toBeBytes(reference(options, list));
  });

  test.for(CONTENTS.slice(2))(
    '%s from many threads pass a check from one',
    async ([, content], { dir }) => {
      // Long enough for the Node engine's worker threads.
      const options = { ...content, size: 64 * MiB + 77 };
      await dir.fill('file', { ...options, threads: 4 });
      const other = ENGINES.find((name) => name !== engine);
      expect(await dir.check('file', { ...options, engine: other, threads: 1 })).toEqual({
        ok: true,
      });
    },
  );
});

test.for(KINDS)('the engines agree on %s at offsets up to 2^53', ([, contents]) =>
  forAll(25, contents, fc.integer({ min: 32, max: 53 }), fc.nat(), async (content, power, less) => {
    const size = 2 ** power - 1 - less;
    const [native, node] = await Promise.all(
      ENGINES.map((engine) => streamed({ ...content, engine, size, start: size - 70_000 })),
    );
    expect(native).toHaveLength(70_000);
    expect(node).toBeBytes(native);
  }),
);
