// Makes system calls fail in the product's process, through faults.cc.
import { mkdtempSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll } from 'vitest';
import { must, ROOT } from './product';

/** Compiles the library for this file's tests. Returns a function from faults to an environment. */
export function useFaults() {
  let shim: string;
  beforeAll(async () => {
    const folder = mkdtempSync(join(tmpdir(), 'fastfill-shim-'));
    shim = join(folder, 'faults.so');
    const source = join(ROOT, 'test', 'support', 'faults.cc');
    await must('g++', ['-std=c++17', '-shared', '-fPIC', '-o', shim, source, '-ldl']);
    return () => rmSync(folder, { recursive: true });
  });
  return (faults) => {
    const list = Object.entries(faults).map(
      ([name, code]) => ` ${name}=${constants.errno[code] ?? 0}`,
    );
    return { LD_PRELOAD: shim, FAULTS: list.join('') };
  };
}
