import fs from 'node:fs';
import fc from 'fast-check';
import { expect } from 'vitest';
import { rejection } from '../support/product';
import { forAll } from '../support/property';
import { lane } from '../support/reference';
import { onBothEngines, test } from '../support/scratch';

const SET = { size: 99, random: true, seed: 7, count: 9 };

onBothEngines((test) => {
  test('only the missing files are made, whichever they are', async ({ dir }) => {
    let runs = 0;
    const gaps = fc.array(fc.boolean(), { minLength: 9, maxLength: 9 });
    await forAll(12, gaps, fc.boolean(), async (isGone, isTree) => {
      const path = `${runs++}/${isTree ? '{dir}/' : ''}f{n}`;
      const job = { ...SET, parents: true, fanout: isTree ? 3 : undefined };
      const made = await dir.fillMany(path, job);
      // A kept file is not read, so one with other bytes of the same length stays as it is.
      for (const [i, { path }] of made.entries()) {
        if (isGone[i]) fs.rmSync(path);
        else fs.writeFileSync(path, Buffer.alloc(99));
      }
      const results = await dir.fillMany(path, { ...job, resume: true });
      for (const [i, { path, bytes, seed, kept }] of results.entries()) {
        expect([path, bytes, seed, kept]).toEqual([
          made[i].path,
          99,
          `7/${i + 1}`,
          isGone[i] ? undefined : true,
        ]);
        expect(fs.readFileSync(path)).toBeBytes(kept ? Buffer.alloc(99) : lane(seed, 0, 99));
      }
      expect(results).toHaveLength(9);
    });
  });

  test('a wrong length stops the job, and --force replaces that file alone', async ({ dir }) => {
    dir.write('f2', 'kept');
    dir.write('f3', 'short');
    const job = 'f{n} 4 --text x --count 3 --resume';
    expect(await dir.command(job)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/'f3'.*5 bytes instead of 4.*\n.*--force/),
    });
    expect(dir.list()).toEqual(['f2', 'f3']);
    expect((await dir.command(`${job} --force`)).stderr).toMatch(
      /(^|\n)f\{n\}: 2 files, 8 bytes written .*, 1 file kept\n$/,
    );
    expect(dir.list().map((name) => `${dir.read(name)}`)).toEqual(['xxxx', 'kept', 'xxxx']);
    expect((await dir.command(job)).stderr).toMatch(
      /'f2'.*--repair.*\nf\{n\}: 0 files written, 3 files kept\n$/,
    );
  });

  test.for([
    ['f', { size: '20KB', type: 'png', seed: 1 }],
    ['f{n}', { size: '1KB..9KB', count: 4, text: 'a', seed: 1 }],
    ['f{n}', { size: '9rows', count: 4, type: 'csv', seed: 1 }],
    ['f{n}', { size: '10rows', split: '3rows', type: 'csv', seed: 1 }],
    ['f{n}', { size: 1000, split: 300, random: true, seed: 1 }],
  ])('%s of %j is kept as a whole', async ([name, job], { dir }) => {
    const make = async (options) =>
      [await (name === 'f' ? dir.fill : dir.fillMany)(name, options)].flat();
    const made = await make(job);
    const kept = made.map(({ path, bytes, seed }) => ({ path, bytes, seed, kept: true }));
    expect(await make({ ...job, resume: true })).toMatchObject(kept);
  });

  test('a cancelled job counts the kept files up to its first missing one', async ({ dir }) => {
    await dir.fillMany('f{n}', SET);
    for (const name of ['f1', 'f9']) fs.rmSync(dir.path(name));
    const controller = new AbortController();
    const onProgress = ({ bytes, total }) => bytes === total && controller.abort();
    const job = { ...SET, resume: true, onProgress, signal: controller.signal };
    expect((await rejection(dir.fillMany('f{n}', job))).completed).toBe(8);
  });

  test('a folder is not kept, even if its length is right', async ({ dir }) => {
    fs.mkdirSync(dir.path('f2'));
    const { size } = dir.stat('f2');
    const { code } = await rejection(dir.fillMany('f{n}', { size, count: 3, resume: true }));
    expect([code, dir.list()]).toEqual(['EISDIR', ['f2']]);
  });

  test('--verify reads the kept files too', async ({ dir }) => {
    dir.write('f9', Buffer.alloc(99));
    const { code, report } = await rejection(
      dir.fillMany('f{n}', { ...SET, resume: true, verify: true }),
    );
    expect([code, report.rightFiles]).toEqual(['ERR_VERIFY_FAILED', 8]);
  });

  test('after SIGKILL, the saved job goes on, and leaves nothing temporary', async ({ dir }) => {
    const running = dir.cli(
      't/{dir}/f{n} 2KB --count 30 --fanout 6 --random --rate 20KB --save j.json',
    );
    await expect.poll(() => dir.length('t/1/f03')).toBe(2000);
    running.child.kill('SIGKILL');
    await running;
    const { stdout } = await dir.command('--load j.json --resume --json');
    const kept = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).kept);
    expect([kept.length, kept[2], kept[29]]).toEqual([30, true, undefined]);
    expect((await dir.command('--load j.json --check --all')).status).toBe(0);
    expect(fs.readdirSync(dir.folder, { recursive: true }).join()).not.toContain('partial');
  });
});

test.for([
  ['z', {}],
  ['z{n}', { count: 2, part: '1/2' }],
])(
  'beside %s with %j, a temporary file stays unless its job is known to have ended',
  async ([path, job], { dir }) => {
    const running = dir.cli('f 1MB --zeros --rate 1KB --engine node');
    await expect.poll(() => dir.list().length).toBe(1);
    const [own] = dir.list();
    const foreign = own.replace(/-\w+?_/, '-elsewhere_').replace(/_o(?=[^_]*$)/, '_s');
    const others = [foreign, 'fastfill-1-older.partial', 'fastfill-notes.partial'];
    for (const name of others) dir.write(name, 'x');
    const fill = job.count ? dir.fillMany : dir.fill;
    const resume = () => fill(path, { ...job, size: 1, resume: true, strict: true });
    const made = path.replace('{n}', '1');

    const [{ warning }] = [await resume()].flat();
    // Windows cannot tell the running job from a later process with its PID.
    const named = [process.platform === 'win32', true, true, false];
    expect([own, ...others].map((name) => warning.includes(name))).toEqual(named);
    expect(dir.list()).toEqual([own, ...others, made].sort());
    running.child.kill('SIGKILL');
    await running;
    await resume();
    expect(dir.list()).toEqual([...others, made].sort());
  },
);

test.for([
  ['f 9 --random', /--resume of --random needs --seed/],
  ['f{n} 1..9 --count 2', /--resume of a range of sizes needs --seed/],
  ['f 9 --random --save j.json', /needs --seed.*\n.*load 'j.json' instead/],
  ['f 1%', /percent cannot go with --resume/],
  ['f 9 --part 1/2', /--part of one file/],
  ['f 9 --check', /goes with writing/],
  ['- 9', /does not apply to standard output/],
])('%s --resume is refused', async ([args, message], { dir }) => {
  expect(await dir.command(`${args} --resume`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});
