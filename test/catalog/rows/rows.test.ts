import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createFillStream, ENGINES, MiB, streamed } from '../../support/product';
import { forAll, tunings } from '../../support/property';
import { lane } from '../../support/reference';
import { EVERY_FIELD, readTable, SHOP, tables } from '../../support/rows';
import { onBothEngines } from '../../support/scratch';

const types = fc.constantFrom('csv', 'tsv', 'jsonl', 'json');
const seed = '7';

/** docs/internals/formats.md in plain loops, for `{{int(5,120)}} {{pick(a=1,bb=3)}} {{hex(4)}}`. */
function referenceRows(blocks) {
  const drawsOf = (number) => {
    const bytes = lane(seed, number, 8192);
    let at = -4;
    return () => {
      at += 4;
      return BigInt(bytes.readUInt32LE(at));
    };
  };
  const low32 = (x) => BigInt.asUintN(32, x);
  const pick = (draw, count) => Number((draw * BigInt(count)) >> 32n);
  const salt = drawsOf(0);
  const decks = [
    [5, 90, 21],
    [1, 3],
  ].map((weights) => {
    const [add, times] = [salt(), salt() | 1n];
    const sum = (count) => BigInt(weights.slice(0, count).reduce((a, b) => a + b));
    return (card) => {
      let x = BigInt(`0b${[...card.toString(2).padStart(32, '0')].reverse().join('')}`);
      x = low32(x ^ (x * 0x3d20adean));
      x = low32((x + add) * times);
      x = low32(x ^ (x * 0x05526c56n));
      x = low32(x ^ (x * 0x53a22864n));
      return weights.findIndex((_, i) => x < (sum(i + 1) << 32n) / sum(weights.length));
    };
  });
  let text = '';
  for (let block = 0; block < blocks; block++) {
    const draw = drawsOf(block + 3);
    const hands = decks.map((deck) =>
      Array.from({ length: 256 }, (_, i) => deck(block * 256 + i)).sort(),
    );
    const take = (hand) => {
      const index = pick(draw(), hand.length);
      const card = hand[index];
      hand[index] = hand.at(-1);
      hand.pop();
      return card;
    };
    for (let row = 0; row < 256; row++) {
      const [low, count] = [
        [5, 5],
        [10, 90],
        [100, 21],
      ][take(hands[0])];
      const number = low + pick(draw(), count);
      draw();
      const entry = ['a', 'bb'][take(hands[1])];
      draw();
      text += `${number} ${entry} ${(draw() >> 16n).toString(16).padStart(4, '0')}\n`;
    }
  }
  return text;
}

onBothEngines((test, engine) => {
  test('rows follow their format', async ({ dir }) => {
    const template = '{{int(5,120)}} {{pick(a=1,bb=3)}} {{hex(4)}}';
    expect(await dir.made({ template, seed, size: '768rows' })).toBeBytes(referenceRows(3));
  });

  // The addon has quicker ways for short texts and for few numbers, which must change nothing.
  test.for([
    ...['row', 'row(99999990)', 'uuid', 'date', 'clock', 'word', 'decimal', 'ipv4?30'],
    ...['int(1,256)', 'int(1,257)', 'int(-99,99) as "%5d"', 'decimal(-1.00,1.00)'],
    `pick(a,${'b'.repeat(15)})`,
  ])('the text before %s changes none of its values', async (field) => {
    const after = async (text) => {
      const template = `${text}{{${field}}}|`;
      return `${await streamed({ template, seed, size: '600rows', engine })}`;
    };
    const long = '~'.repeat(40);
    const expected = await after(long);
    for (const length of [0, 1, 2, 8, 15, 16, 17]) {
      const text = '~'.repeat(length);
      expect(await after(text)).toBe(expected.replaceAll(long, text));
    }
  });

  test.for([
    ['7h', 7 * 3_600_000],
    ['1d', 86_400_000],
    ['1s', 1000],
    ['999ms', 999],
  ])('a clock that steps by %s passes midnight and a leap day', async ([step, milliseconds]) => {
    const start = '2024-02-28T23:58:00Z';
    const template = `{{clock(${start},${step})}}`;
    const text = `${await streamed({ template, seed, size: '600rows', engine })}`;
    const expected = Array.from({ length: 600 }, (_, i) => Date.parse(start) + i * milliseconds);
    expect(text.trim().split('\n').map(Date.parse)).toEqual(expected);
  });

  test('every row is whole and within its rules, or the size is refused with two that work', ({
    dir,
  }) => {
    const sizes = fc.oneof(
      fc.nat(400),
      fc.nat(60_000),
      fc.nat(700).map((rows) => `${rows}rows`),
    );
    const eol = fc.constantFrom('lf', 'crlf');
    return forAll(
      150,
      tables,
      types,
      sizes,
      eol,
      tunings,
      async (table, type, wanted, eol, tuning) => {
        const { columns, names, judges } = table;
        const expectSound = async (size) => {
          const { rows } = await dir.fill('file', {
            columns,
            type,
            seed,
            size,
            eol,
            force: true,
            ...tuning,
          });
          const [header, ...body] = readTable(`${dir.read('file')}`, type, names);
          expect([header, body.length]).toEqual([names, rows]);
          expect(typeof size === 'number' ? dir.length('file') : `${rows}rows`).toBe(size);
          const isSound = (row, i) =>
            row.length === names.length && row.every((cell, at) => judges[at](cell, i));
          expect(body.find((row, i) => !isSound(row, i))).toBeUndefined();
        };
        await expectSound(wanted).catch(async (error) => {
          if (error.code !== 'ERR_INVALID_SIZE') throw error;
          const [, least, below, above] = /smallest size is (\d+)|Use (\d+) or (\d+);/.exec(
            error.message,
          );
          for (const size of least ? [least] : [below, above]) await expectSound(Number(size));
        });
      },
    );
  });

  test('rows of one length name the nearest sizes, and --tail drops or cuts', async ({ dir }) => {
    const options = { columns: 'a:uuid', seed, size: 1000 };
    await expect(dir.fill('file', options)).rejects.toThrow(
      /964 or 1001; or tail: 'drop'.*tail: 'cut'/,
    );
    const whole = await dir.made({ ...options, size: '28rows' });
    expect(await dir.made({ ...options, tail: 'drop' })).toBeBytes(whole.subarray(0, 964));
    expect(await dir.made({ ...options, tail: 'cut' })).toBeBytes(whole.subarray(0, 1000));
  });

  test('parts, pieces and ranges are slices of the one file', async ({ dir }) => {
    const options = { columns: EVERY_FIELD, type: 'json', seed, size: 1_000_003 };
    const whole = await dir.made(options);
    for (const part of ['3/3', '1/3', '2/3'])
      await dir.fill('parts', { ...options, part, force: true });
    expect(dir.read('parts')).toBeBytes(whole);
    const pieces = await dir.fillMany('p{n}', { ...options, split: 333_333 });
    expect(Buffer.concat(pieces.map((_, i) => dir.read(`p${i + 1}`)))).toBeBytes(whole);
    expect(await streamed({ ...options, engine, start: 999_000 })).toBeBytes(
      whole.subarray(999_000),
    );
    whole[500_000] ^= 1;
    dir.write('made', whole);
    expect(await dir.check('made', options)).toEqual({ ok: false, offset: 500_000 });
  });

  test('rows from many threads pass a check from one, on the other engine', async ({ dir }) => {
    const options = { columns: SHOP, seed, size: 64 * MiB + 77 };
    await dir.fill('file', { ...options, threads: 4 });
    const other = ENGINES.find((name) => name !== engine);
    expect(await dir.check('file', { ...options, engine: other, threads: 1 })).toEqual({
      ok: true,
    });
  });

  test('each file of a count has its own header and seed', async ({ dir }) => {
    for (const size of [5000, '20rows']) {
      const options = { columns: SHOP, seed, size, count: 3, force: true };
      await dir.fillMany('f{n}.csv', options);
      for (const n of [1, 2, 3]) {
        expect(dir.read(`f${n}.csv`)).toBeBytes(
          await streamed({ columns: SHOP, size, seed: `7/${n}` }),
        );
      }
      expect(await dir.check('f{n}.csv', options)).toEqual({ ok: true });
    }
  });

  test.for([
    ['a.csv', 'n,t\n1,x\n'],
    ['a.TSV', 'n\tt\n1\tx\n'],
    ['a.jsonl', '{"n":1,"t":"x"}\n'],
    ['a.ndjson', '{"n":1,"t":"x"}\n'],
    ['a.json', '[\n{"n":1,"t":"x"}\n]\n'],
    ['a.txt', 'n,t\n1,x\n'],
  ])('the extension of %s chooses the form', async ([name, text], { dir }) => {
    const result = await dir.fill(name, { size: '1row', columns: { n: 'row', t: 'pick(x)' } });
    expect([`${dir.read(name)}`, result.rows]).toEqual([text, 1]);
  });

  test.for([
    [
      ['--template', '{{row(0)}} {{"{{"}}%s $(x) {{pick("a,b")}}'],
      '0 {{%s $(x) a,b\n1 {{%s $(x) a,b\n',
    ],
    [['--template', '{"n":{{row}}}', '--header', '<', '--footer', '>'], '<\n{"n":1}\n{"n":2}\n>\n'],
    [['--template', '{{ ROW }}\\t.', '-e', '--eol', 'crlf'], '1\t.\r\n2\t.\r\n'],
    [
      ['--template', '{{clock(2024-02-29T23:59:59,1s)}}'],
      '2024-02-29T23:59:59Z\n2024-03-01T00:00:00Z\n',
    ],
    [['--columns', 'a:row, b:int?100', '--no-header'], '1,\n2,\n'],
    [['--columns', 'a:int?100', '--type', 'jsonl'], '{"a":null}\n{"a":null}\n'],
    [['--columns', 'a:decimal(-0.050,-0.05)'], 'a\n-0.050\n-0.050\n'],
    [['--line', 'ab'], 'ab\nab\n'],
    [['--sequence', '--width', '2'], '00\n01\n'],
    [['--random-text', '--alphabet', 'é', '--width', '2'], 'éé\néé\n'],
  ])('2rows of %j', async ([flags, text], { dir }) => {
    expect((await dir.command(['file', '2rows', ...flags])).stderr).toMatch(/^file: 2 rows, /);
    expect(dir.read('file')).toBeBytes(text);
  });

  test('a template file and a word list are read as text files', async ({ dir }) => {
    const templateFile = dir.write(
      'template',
      Buffer.from('\ufeff{{row}}\r\n{{words(2,2)}}\r\n', 'utf16le'),
    );
    const words = dir.write('words', 'a"é\n');
    expect(await dir.made({ templateFile, words, size: '1row' })).toBeBytes('1\na"é a"é\n');
    expect(await dir.made({ columns: 'w:word', words, size: '1row' })).toBeBytes('w\n"a""é"\n');
  });

  test('a formula is defused in a table, with a warning, and stays in a template', async ({
    dir,
  }) => {
    const result = await dir.fill('file', { columns: '@a:pick("=1+1"), b:pick(-5)', size: '1row' });
    expect([`${dir.read('file')}`, result.warning]).toEqual([
      "'@a,b\n'=1+1,-5\n",
      expect.stringContaining('apostrophe'),
    ]);
    expect(await dir.made({ template: '{{pick("=1+1")}}', size: '1row' })).toBeBytes('=1+1\n');
  });

  test('a range at 800 TB holds rows that count on, up to the last', async () => {
    const options = { engine, template: '{{row}} {{name}}', seed, size: '40000000000000rows' };
    const { size } = createFillStream(options);
    for (const start of [800e12, size - 20_000]) {
      const lines = `${await streamed({ ...options, start, end: start + 19_999 })}`
        .split('\n')
        .slice(1, -1);
      const numbers = lines.map((line) => Number(/^(\d+) \w+ \w+$/.exec(line)[1]));
      expect(numbers).toEqual(numbers.map((_, i) => numbers[0] + i));
      if (start > 800e12) expect(numbers.at(-1)).toBe(4e13);
    }
  });
});

test('the engines agree on any table, at offsets up to 2^53', () =>
  forAll(
    60,
    tables,
    types,
    fc.integer({ min: 17, max: 53 }),
    fc.nat(999),
    async (table, type, power, less) => {
      const size = 2 ** power - 1 - less;
      const columns = table.columns.replaceAll('clock(2024-02-28,250ms)', 'uuid');
      const options = { columns, type, seed, size, start: size - 70_000, tail: 'cut' };
      const [native, node] = await Promise.all(
        ENGINES.map((engine) => streamed({ ...options, engine })),
      );
      expect(native).toHaveLength(70_000);
      expect(node).toBeBytes(native);
    },
  ));
