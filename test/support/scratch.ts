import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, describe, expect } from 'vitest';
import { runInProcess } from './in-process';
import { COMMAND, check, ENGINES, fill, fillMany, LIBRARY, start } from './product';

/** A string of arguments is split at its spaces. */
const wordsOf = (args) => (Array.isArray(args) ? args : args.split(' '));

/** A folder of real files, and the product on one engine within it. */
export function scratchIn(folder, engine = 'auto') {
  const path = (name) => join(folder, name);
  const run = (program, args, options) =>
    start(program, args, {
      cwd: folder,
      ...options,
      env: { FASTFILL_ENGINE: engine, ...options?.env },
    });
  const cli = (args, options) => run(process.execPath, [COMMAND, ...wordsOf(args)], options);
  return {
    folder,
    path,
    run,
    list: (name = '.') => fs.readdirSync(path(name)).sort(),
    read: (name) => fs.readFileSync(path(name)),
    stat: (name) => fs.statSync(path(name)),
    /** 0 for a missing file. */
    length: (name) => fs.statSync(path(name), { throwIfNoEntry: false })?.size ?? 0,
    write(name, data) {
      fs.writeFileSync(path(name), data);
      return path(name);
    },
    readAt(name, position, length) {
      const fd = fs.openSync(path(name), 'r');
      const data = Buffer.alloc(length);
      const count = fs.readSync(fd, data, 0, length, position);
      fs.closeSync(fd);
      return data.subarray(0, count);
    },
    fill: (name, options) => fill(path(name), { engine, ...options }),
    fillMany: (name, options) => fillMany(path(name), { engine, ...options }),
    check: (name, options) => check(path(name), { engine, ...options }),
    /** The bytes of a file that is filled with these options. */
    async made(options) {
      // A replacement would be flushed, which takes longer than all the rest.
      fs.rmSync(path('made'), { force: true });
      await fill(path('made'), { engine, ...options });
      return fs.readFileSync(path('made'));
    },
    cli,
    /** Like `cli`, but it starts a process only if the job uses a standard stream. */
    command(args) {
      const words = wordsOf(args);
      return words.includes('-') ? cli(words) : runInProcess(words, folder, engine);
    },
    /** Runs the source of `program` in a new process, with the library and the other arguments. */
    script: (program, args = [], options = {}) =>
      run(
        process.execPath,
        [
          '--expose-gc',
          '-e',
          `(${program})(require(${JSON.stringify(LIBRARY)}), ...${JSON.stringify(args)})`,
        ],
        options,
      ),
    /** Runs bash, with `fastfill` as a command. */
    shell: (line, options) =>
      run('bash', ['-c', `fastfill() { "$NODE" "$COMMAND" "$@"; }\n${line}`], {
        ...options,
        env: { NODE: process.execPath, COMMAND, ...options?.env },
      }),
  };
}

export function expectOnlyOldFile(dir) {
  expect([dir.list(), `${dir.read('file')}`]).toEqual([['file'], 'old']);
}

function testOn(engine) {
  return base.extend({
    // biome-ignore lint/correctness/noEmptyPattern: vitest reads a fixture's needs from this pattern
    dir: async ({}, use) => {
      // Not /tmp, which is often in memory and then has no direct I/O.
      const parent = process.platform === 'linux' ? '/var/tmp' : tmpdir();
      const folder = fs.mkdtempSync(join(parent, 'fastfill-test-'));
      await use(scratchIn(folder, engine));
      fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    },
  });
}

/** A test with a scratch folder, `dir`. */
export const test = testOn('auto');

/** Defines tests once for each engine. */
export function onBothEngines(define) {
  for (const engine of ENGINES) describe(engine, () => define(testOn(engine), engine));
}
