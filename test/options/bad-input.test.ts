import { truncateSync } from 'node:fs';
import { expect } from 'vitest';
import { FILE_OPTIONS, STREAM_OPTIONS } from '../../src/options/read';
import { check, createFillStream, FastfillError, fill, MiB, rejection } from '../support/product';
import { onBothEngines, test } from '../support/scratch';

test.for([
  ['out', /Missing a size/],
  ['10GB', /Missing a file/],
  ['10GB out', /comes before the size.*\nTry: fastfill out 10GB/],
  ['out 10 20 GB', /Too many arguments/],
  ['out -1', /negative/],
  ['out 1,5GB', /comma/],
  ['out 101%', /more than all/],
  ['out 1 --rnadom', /Unknown option.*\nDid you mean --random/],
  ['out 1 --line', /argument missing/],
  ['out 1 --line a --line b', /--line is given twice/],
  ['out 1 --line a --random', /--line and --random cannot go together/],
  ['out 1 --line-file missing', /'missing': no such file/],
  ['out 1 --raw-file .', /it is a folder/],
  ['out 1 --text=', /--text is empty/],
  ['out 1 --hex abc', /odd number of digits/],
  ['out 1 --seed 7', /--seed does not apply to --reserve/],
  ['out 1 --random --eol lf', /--eol does not apply to --random/],
  ['out 1 --random-text --eol lf', /Add --width/],
  ['out 1 --hex 00 --tail pad', /--tail pad/],
  ['out 1 --line a --eol cr', /lf or crlf for --eol/],
  ['out 1 --random --compressible 101', /percentage from 0 to 100 for --compressible/],
  ['out 1 --random --dedupe -1', /percentage from 0 to 100 for --dedupe/],
  ['out 1 --random-text --alphabet=', /--alphabet is empty/],
  ['out 1 --sequence --alphabet aba', /repeated character 'a'/],
  ['out 1 --sequence --width 65537', /limit of 65,536/],
  ['out all --sequence', /'all'.*past the limit/],
  ['out all --random', /goes with --sequence/],
  ['out 99 --records --max-number 0', /--max-number/],
  ['out 99 --records --distinct 1e15', /more texts than/],
  ['out 1 --random --check', /--check of --random needs --seed/],
  ['out 99 --records --part 1/2', /--part of --records needs --seed/],
  ['out 5% --check', /percent cannot go with --check/],
  ['out 1 --threads 257', /1 to 256 for --threads/],
  ['out 1 --threads many', /number for --threads/],
  ['out 1 --buffer-size 257MiB', /limit of 256 MiB/],
  ['out 1 --engine turbo', /auto, native or node/],
  ['out 1 --rate 0', /--rate must be at least 1 byte/],
  ['out 1 --sparse --rate 1', /cannot go together/],
  ['out 1 --count 2', /needs \{n\} in the name/],
  ['- 1 --split 1', /needs \{n\} in the name/],
  ['out{n} 1 --count 10000001', /10,000,000 for --count/],
  ['out{n} 1GB --split 1', /past the limit of 10,000,000/],
  ['out{n} 1 --count 2 --split 1', /cannot go together/],
  ['out{n} 1 --count 2 --split 1', /cannot go together/],
  ['out 1 --part 0/2', /K from 1 to N/],
  ['out 1 --part 3/2', /K from 1 to N/],
  ['- 1 --in-place', /does not apply to standard output/],
  ['- 5%', /percent needs a volume/],
  ['- 1 --check --line-file -', /cannot both read standard input/],
])('fastfill %s is a usage error', async ([args, message], { dir }) => {
  const { status, stdout, stderr } = await dir.command(args);
  expect(stderr).toMatch(message);
  expect(stderr).toMatch(/^fastfill: .+\n(.+\n)?$/);
  expect([status, stdout, dir.list()]).toEqual([2, '', []]);
});

onBothEngines((test, engine) => {
  test.for([
    ['rawFile', '', /is empty/],
    ['words', ' \n\t\n', /only spaces/],
    ['words', 'x'.repeat(256), /limit of 255 bytes/],
  ])('an unusable %s is refused', async ([option, text, message], { dir }) => {
    const content = { [option]: dir.write('input', text), records: option === 'words' };
    await expect(dir.fill('out', { size: 999, ...content })).rejects.toThrow(message);
    expect(dir.list()).toEqual(['input']);
  });

  test('a pattern file past the limit is refused', async ({ dir }) => {
    truncateSync(dir.write('input', ''), 256 * MiB + 1);
    const filling = dir.fill('out', { size: 1, rawFile: dir.path('input') });
    await expect(filling).rejects.toThrow(/limit of 256 MiB/);
  });

  test('every option refuses values of the wrong type', async ({ dir }) => {
    const names = [...Object.keys({ ...FILE_OPTIONS, ...STREAM_OPTIONS }), 'unknown'];
    for (const name of names) {
      for (const value of [null, {}, [], Symbol('s'), Number.NaN, Object.create(null)]) {
        const options = { engine, size: 1, [name]: value };
        const error = await rejection(dir.fill('out', options));
        expect(error, name).toBeInstanceOf(FastfillError);
        expect(error.badInput, name).toBe(true);
        expect(() => createFillStream(options), name).toThrow(FastfillError);
      }
    }
    expect(dir.list()).toEqual([]);
  });

  test('a wrong path or a missing size is a rejection', async ({ dir }) => {
    for (const call of [fill, check]) {
      for (const path of [undefined, 1, '', 'a\0b', '\ud800', new URL('data:,x')]) {
        await expect(call(path, { engine, size: 1 })).rejects.toThrow(/for the file/);
      }
      await expect(call(dir.path('out'))).rejects.toThrow(/an object for options/);
      await expect(call(dir.path('out'), { engine })).rejects.toThrow(/No size/);
    }
  });
});

test.for(["none/it' --force x", "none/' --tail pad '", 'none/--seed'])(
  'the path %s stays as it is in a message, which names options or flags by its reader',
  async (name, { dir }) => {
    const { message } = await rejection(dir.fill(name, { size: 1 }));
    expect(message).toContain(`'${dir.path(name)}': its folder`);
    expect(message).toMatch(/\nPass parents: true to/);
    expect((await dir.command([name, '1'])).stderr).toContain(`'${name}': its folder`);
    expect((await dir.command([name, '1'])).stderr).toMatch(/\nPass --parents to/);
  },
);
