// Finds and loads the addon that native/binding exports.
import { closeSync, existsSync, fstatSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import type { Content, Renderer } from '../../content/content';
import { printable } from '../../printable';
import { packageRoot } from '../../system/package';
import type { Job, Report, Request } from '../engine';
import type { PackedTasks } from './packing';

const INTERFACE_VERSION = 2;

export const BUILD_REMEDY: string =
  'On Linux or Windows, install a C++17 compiler and Python, then run: npm rebuild fastfill';

export interface Addon {
  interfaceVersion: number;
  /** The AES kernels that this processor runs, fastest first. */
  kernels: string[];
  start(request: Omit<Request, 'tasks'> & PackedTasks & { kernel: string }): Omit<Job, 'report'> & {
    report(): (Omit<Report, 'outcomes'> & { outcomes: Float64Array }) | undefined;
  };
  createRenderer(request: { content: Content; key: Uint8Array; kernel: string }): Renderer;
  sharedBytes(request: { path: string }): number | undefined;
  freeBytes(request: { path: string }): number | undefined;
}

export type Loaded = { addon: Addon; file: string } | { reason: string };

// The system's loader does not fail on a library that was cut short: the process dies of SIGBUS.
function isTruncatedElf(file: string): boolean {
  const fd = openSync(file, 'r');
  try {
    const header = Buffer.alloc(64);
    readSync(fd, header, 0, header.length, 0);
    if (header.toString('latin1', 0, 6) !== '\x7fELF\x02\x01') return false;
    const sectionTable = header.readUInt16LE(58) * header.readUInt16LE(60);
    return Number(header.readBigUInt64LE(40)) + sectionTable > fstatSync(fd).size;
  } finally {
    closeSync(fd);
  }
}

function load(file: string): Addon {
  if (isTruncatedElf(file)) throw new Error('the file is cut short');
  const addon = require(file) as Addon;
  if (addon.interfaceVersion !== INTERFACE_VERSION) throw new Error('it is from another version');
  return addon;
}

// A local build comes first: it exists only if someone chose it, or no prebuilt one loaded.
function search(): Loaded {
  const system = `${process.platform}-${process.arch}`;
  const failures: string[] = [];
  for (const folder of ['build/Release', `prebuilds/${system}`]) {
    const file = join(packageRoot, folder, 'fastfill.node');
    if (!existsSync(file)) continue;
    try {
      return { addon: load(file), file };
    } catch (error) {
      const cause = printable((error as Error).message.replace(/\s+/g, ' '));
      failures.push(`${folder}/fastfill.node did not load (${cause})`);
    }
  }
  return {
    reason: failures.join('; ') || `no addon is prebuilt for ${system}, and none was compiled`,
  };
}

let loaded: Loaded | undefined;

export function loadAddon(): Loaded {
  loaded ??= search();
  return loaded;
}
