// Finds and loads the C++ addon. native/binding/addon.cc defines what it exports.
import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import { join, toNamespacedPath } from 'node:path';
import type { Content } from '../../content/content';
import { printable } from '../../printable';
import { attempt, errorFields } from '../../system/fs';
import { isMountedNoexec } from '../../system/mounts';
import { packageRoot } from '../../system/package';
import type { Space } from '../../system/volume';
import type { Job, PartialRenderer, Request } from '../engine';
import type { PackedReport, PackedTasks } from './packing';

const INTERFACE_VERSION = 8;

/**
 * The header of a 64-bit little-endian ELF file: its magic bytes, its length and three field
 * offsets.
 */
const ELF_HEADER = {
  magic: '\x7fELF\x02\x01',
  length: 64,
  e_shoff: 40,
  e_shentsize: 58,
  e_shnum: 60,
};

const BUILD_REMEDY = 'With a C++17 compiler and Python, rebuild it with: fastfill --build-addon';
export const NOEXEC = {
  reason: 'fastfill is installed on a volume that is mounted with noexec, where no addon can load',
  remedy: 'Install fastfill on another volume, or mount this one without noexec.',
};
const BUNDLED = {
  reason: "fastfill is inside another project's bundle, away from its addon",
  remedy: "Leave it out of the bundle, as with esbuild's --external:fastfill.",
};

export interface KeyedContent {
  content: Content;
  key: Uint8Array;
  kernel: string;
}

/**
 * Renders on one of at most `threads` threads, which all renderers share. Returns false, and never
 * calls `done`, if the system allows no thread.
 */
type RenderInBackground = (
  offset: number,
  out: Uint8Array,
  done: (hasSucceeded: boolean) => void,
  threads: number,
) => boolean;

export interface Addon {
  interfaceVersion: number;
  /** The AES implementations that this processor can run, the fastest first. */
  kernels: string[];
  /** The AES, CRC and text kernels that failed their self-test, and are therefore not used. */
  failedKernels: string[];
  /**
   * Starts a job on a new thread. `listener` is called when the job waits for `release`, and when
   * its report is ready. Throws EAGAIN if the system allows no more threads.
   */
  start(
    request: Omit<Request, 'tasks'> & PackedTasks & { kernel: string },
    listener: () => void,
  ): Omit<Job, 'report'> & {
    report(): PackedReport | undefined;
  };
  createRenderer(source: KeyedContent): PartialRenderer;
  createBackgroundRenderer(source: KeyedContent): RenderInBackground;
  preferHugePages(buffer: Uint8Array): void;
  removeAtTeardown(request: { owner: number; path: string }): void;
  keepAtTeardown(request: { owner: number }): void;
  canClone(request: { path: string }): boolean;
  reflinkedBytes(request: { path: string }): number | undefined;
  measureVolume(request: { path: string }): Space | undefined;
}

export type Loaded = { addon: Addon; file: string } | { reason: string; remedy?: string };

function startOf(file: string, length: number): Buffer {
  const fd = openSync(file, 'r');
  try {
    const start = Buffer.alloc(length);
    readSync(fd, start, 0, length, 0);
    return start;
  } finally {
    closeSync(fd);
  }
}

// Whether Node is linked with musl. The path of the dynamic loader is in the binary's first page.
function usesMusl(): boolean {
  if (process.platform !== 'linux') return false;
  return attempt(() => startOf(process.execPath, 4096).includes('/ld-musl-')) ?? false;
}

// Detects an addon file that was cut short. Loading one would kill the process with SIGBUS.
function isTruncatedElf(file: string): boolean {
  const header = startOf(file, ELF_HEADER.length);
  if (header.toString('latin1', 0, 6) !== ELF_HEADER.magic) return false;
  // The section table is the last thing in an ELF file, so the file must reach the table's end.
  const tableStart = Number(header.readBigUInt64LE(ELF_HEADER.e_shoff));
  const entryLength = header.readUInt16LE(ELF_HEADER.e_shentsize);
  const entries = header.readUInt16LE(ELF_HEADER.e_shnum);
  return tableStart + entries * entryLength > statSync(file).size;
}

function load(file: string): Addon {
  if (isTruncatedElf(file)) throw new Error('the file is cut short');
  // This uses dlopen directly, because bundlers and test runners replace `require`.
  const module = { exports: {} as Addon };
  process.dlopen(module, toNamespacedPath(file));
  const addon = module.exports;
  if (addon.interfaceVersion !== INTERFACE_VERSION) throw new Error('it is from another version');
  return addon;
}

// Tries a local build before the prebuilt addon. A local build exists only if the user asked for
// one, or if the prebuilt addon did not load during the install.
function search(): Loaded {
  const root = packageRoot();
  if (root === undefined) return BUNDLED;
  if (process.platform !== 'linux' && process.platform !== 'win32') {
    return { reason: `the addon is for Linux and Windows, and this is ${process.platform}` };
  }
  const system = `${process.platform}${usesMusl() ? 'musl' : ''}-${process.arch}`;
  const failures: string[] = [];
  for (const folder of ['build/Release', `prebuilds/${system}`]) {
    const file = join(root, folder, 'fastfill.node');
    if (!existsSync(file)) continue;
    try {
      return { addon: load(file), file };
    } catch (error) {
      const cause = printable((errorFields(error).message ?? '').replace(/\s+/g, ' '));
      failures.push(`${folder}/fastfill.node did not load (${cause})`);
    }
  }
  if (isMountedNoexec(root)) return NOEXEC;
  return {
    reason: failures.join('; ') || `no addon is prebuilt for ${system}, and none was compiled`,
    remedy: BUILD_REMEDY,
  };
}

let loaded: Loaded | undefined;

export function loadAddon(): Loaded {
  loaded ??= search();
  return loaded;
}
