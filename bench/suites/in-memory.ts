// The content in memory: streams, buffers and `openContent`.
import * as c from '../contenders';
import { peerProgram } from '../peer-programs';
import type { Contender, Suite } from '../suite';
import { LOG } from './contents';

const { GB } = c;
const LINE = { line: 'The quick brown fox jumps over the lazy dog' };
const RANDOM = { random: true, seed: 7 };
const LOG_OPTIONS = { template: LOG[1], seed: 7 };

function inMemory(program: string, bytes: number, options: object = {}): Contender {
  const script = peerProgram('in-memory.js');
  return {
    bytes,
    leaves: 'nothing',
    prints: program === 'stream' ? 'busy share' : undefined,
    command: () => [process.execPath, script, program, `${bytes}`, JSON.stringify(options)],
  };
}

/** These are so cheap that other threads could cost more than they save. */
export const CHEAP_IN_MEMORY: Record<string, Contender> = {
  'a stream of a line': inMemory('stream', 10 * GB, LINE),
  'a stream of --random': inMemory('stream', 10 * GB, RANDOM),
  'a stream of 5 MB': inMemory('stream', 5e6, RANDOM),
  'buffers of 4 KiB': inMemory('smallBuffers', 4096, RANDOM),
};

const MEMORY_LOOP: Contender = {
  bytes: GB,
  leaves: 'nothing',
  needs: ['memory_loop'],
  command: () => [peerProgram('memory_loop'), `${GB}`],
};

function buffersAfter(state: string, input: Contender): Suite {
  return {
    title: `A new buffer with a repeated line, in memory that is ${state}`,
    contenders: {
      fillBuffer: { ...inMemory('buffer', GB, LINE), input },
      'Buffer.alloc': { ...inMemory('alloc', GB, LINE), input },
      'bare C loop': { ...MEMORY_LOOP, input },
    },
    comparisons: [
      ['fillBuffer', 'Buffer.alloc'],
      ['fillBuffer', 'bare C loop'],
      ['bare C loop', 'Buffer.alloc'],
    ],
  };
}

export const IN_MEMORY: Record<string, Suite> = {
  library: {
    title: 'The content in memory',
    contenders: {
      'openContent, --random': inMemory('read', 40 * GB, RANDOM),
      "Node's AES-CTR": c.keepingItsHeap(inMemory('cipher', 8 * GB)),
      'a stream of the log': inMemory('stream', 4 * GB, LOG_OPTIONS),
      'the command, to /dev/null': c.discarding(c.fastfill(4 * GB, LOG)),
      'a stream of --random': inMemory('stream', 10 * GB, RANDOM),
    },
    comparisons: [
      ['openContent, --random', "Node's AES-CTR"],
      ['a stream of the log', 'the command, to /dev/null'],
      ['a stream of --random', "Node's AES-CTR"],
    ],
  },
  // A virtual machine gives its free memory back to its host, and the next touch of that is slow.
  // So each run begins with memory that has just been used, or with memory that has lain idle.
  buffer: buffersAfter('just used', inMemory('alloc', 3 * GB, LINE)),
  'buffer-idle': buffersAfter('idle', c.shell(0, 'sleep 5')),
};
