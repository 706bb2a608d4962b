// A contender writes `bytes` to `file`. `command(file)` is its program and arguments. `content` holds
// the flags with which `fastfill --check` must accept its output; without them only the length is
// checked, and with `leavesNoFile` only the exit status.
const os = require('node:os');
const path = require('node:path');

const GB = 1e9;
const MiB = 1 << 20;
const COMMAND = path.join(__dirname, '..', 'bin', 'fastfill.js');
const WRITE_LOOP = path.join(__dirname, '..', 'build-cmake', 'write_loop');
const LINE_FILE = path.join(__dirname, 'line.txt');
const LINE = ['--line-file', LINE_FILE];
const RANDOM = ['--random', '--seed', '7'];
const RECORDS = ['--records', '--seed', '7'];
const ZEROS = ['--zeros'];

const roundDown = (bytes, unit) => bytes - (bytes % unit);

const fastfill = (bytes, content, ...flags) => ({
  bytes,
  content,
  command: (file) => [process.execPath, COMMAND, file, `${bytes}`, ...content, '-q', ...flags],
});

/** The script sees the file as $1, the size as $2, the line's file as $3, and fastfill as "$4" "$5". */
const shell = (bytes, script, content) => ({
  bytes,
  content,
  command: (file) => [
    'sh',
    '-c',
    script,
    'sh',
    file,
    `${bytes}`,
    LINE_FILE,
    process.execPath,
    COMMAND,
  ],
});

const inNode = (bytes, program, content) => ({
  bytes,
  content,
  command: (file) => [
    process.execPath,
    path.join(__dirname, 'peers', 'in-node.js'),
    program,
    file,
    `${bytes}`,
  ],
});

function writeLoop(size, way, inFlight, ...flags) {
  const bytes = roundDown(size, 4096);
  const command = (file) => [WRITE_LOOP, file, `${bytes}`, LINE_FILE, way, `${inFlight}`, ...flags];
  return { bytes, content: LINE, command };
}

// dd and fio write zeros, which costs them least.
function dd(size, ...flags) {
  const bytes = roundDown(size, 16 * MiB);
  const common = ['if=/dev/zero', `count=${bytes}`, 'iflag=count_bytes', 'status=none'];
  return { bytes, content: ZEROS, command: (file) => ['dd', `of=${file}`, ...common, ...flags] };
}

const directDd = (size, ...flags) => dd(size, 'bs=16M', 'oflag=direct', ...flags);

function fio(size, ...flags) {
  const bytes = roundDown(size, 16 * MiB);
  const tuned = ['--rw=write', '--direct=1', '--ioengine=libaio', '--bs=4M', '--iodepth=4'];
  const refills = flags.includes('--refill_buffers');
  const data = refills ? [] : ['--zero_buffers', '--scramble_buffers=0'];
  return {
    bytes,
    content: refills ? undefined : ZEROS,
    command: (file) => [
      'fio',
      '--name=fill',
      `--filename=${file}`,
      `--size=${bytes}`,
      ...tuned,
      ...data,
      ...flags,
    ],
  };
}

const withHugePages = (contender) => ({
  ...contender,
  env: { GLIBC_TUNABLES: 'glibc.malloc.hugetlb=1' },
});

// Without this, glibc makes a Node program fault in each new buffer, and it runs several times slower.
const keepingItsHeap = (contender) => ({
  ...contender,
  env: {
    GLIBC_TUNABLES: 'glibc.malloc.trim_threshold=268435456:glibc.malloc.mmap_threshold=33554432',
  },
});

const discarding = (contender) => ({
  bytes: contender.bytes,
  leavesNoFile: true,
  command: () => contender.command(os.devNull),
});

const onOneCore = (contender) => ({
  ...discarding(contender),
  command: () => ['taskset', '--cpu-list', '0', ...contender.command(os.devNull)],
});

module.exports = {
  COMMAND,
  dd,
  directDd,
  discarding,
  fastfill,
  fio,
  GB,
  inNode,
  keepingItsHeap,
  LINE,
  MiB,
  onOneCore,
  RANDOM,
  RECORDS,
  shell,
  withHugePages,
  WRITE_LOOP,
  writeLoop,
  ZEROS,
};
