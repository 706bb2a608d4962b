// The model of a network file system in bench/peers/slow_mount.cc. It needs root.
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll } from 'vitest';
import { load, must, ROOT } from './product';
import { scratchIn } from './scratch';

const { FUSE_FLAGS, mountSlowly } = load('../../scripts/slow-mount.js');

/** The traits of Mountpoint for Amazon S3 with its default options, by its documentation. */
export const MOUNTPOINT = [
  'source=mountpoint-s3',
  'no-rename',
  'no-delete',
  'no-overwrite',
  'ignores-length',
  'in-order',
];

/** Mounts a model for one test. Returns the product in the mount, and the folder behind it. */
export function scratchOn(mount, engine, { onTestFinished }) {
  onTestFinished(mount.unmount);
  return [scratchIn(mount.folder, engine), scratchIn(mount.backing)];
}

/** Compiles the model for this file's tests. Returns a function that mounts an empty one. */
export function useModel() {
  let home = '';
  beforeAll(async () => {
    home = mkdtempSync('/var/tmp/fastfill-model-');
    const source = join(ROOT, 'bench', 'peers', 'slow_mount.cc');
    await must('g++', [source, '-o', join(home, 'slow_mount'), '-std=c++17', ...FUSE_FLAGS]);
    return () => rmSync(home, { recursive: true });
  });
  return ({ delayMs = 0, ...options } = {}) =>
    mountSlowly(join(home, 'slow_mount'), mkdtempSync(join(home, 'home-')), delayMs, options);
}
