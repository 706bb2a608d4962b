// The peers, the volumes, and what a reader needs to know about the machine.
const { execFileSync, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { WRITE_LOOP } = require('./contenders');

const run = (program, ...args) => execFileSync(program, args, { encoding: 'utf8' }).trim();

function versionOf(program, debianPackage, flag = '--version') {
  const { error, stdout } = spawnSync(program, [flag], { encoding: 'utf8' });
  if (error) throw new Error(`${program} is missing. On Debian: apt-get install ${debianPackage}`);
  return stdout.split('\n')[0];
}

/** Returns their versions. */
function preparePeers() {
  const versions = [
    versionOf('dd', 'coreutils'),
    versionOf('fio', 'fio'),
    versionOf('hyperfine', 'hyperfine'),
    versionOf('awk', 'mawk', '-Wversion'),
    versionOf('g++', 'g++'),
  ];
  versionOf('time', 'time');
  fs.mkdirSync(path.dirname(WRITE_LOOP), { recursive: true });
  const source = path.join(__dirname, 'peers', 'write_loop.cc');
  const flags = ['-std=c++17', '-O2', '-pthread', '-luring'];
  if (spawnSync('g++', [source, '-o', WRITE_LOOP, ...flags], { stdio: 'inherit' }).status !== 0) {
    throw new Error('The C loop did not compile. On Debian: apt-get install liburing-dev');
  }
  return versions;
}

function describeMachine(folder) {
  const { engine, kernel } = require('..').info();
  if (engine !== 'native') throw new Error('The addon is missing. Run: npm run build');
  const machine = {
    processor: os.cpus()[0].model,
    cores: os.availableParallelism(),
    memoryGiB: Math.round(os.totalmem() / 2 ** 30),
    system: `${os.type()} ${os.release().split('-')[0]}`,
    node: process.version,
    kernel,
  };
  if (process.platform !== 'linux') return machine;
  const hugePages = '/sys/kernel/mm/transparent_hugepage/enabled';
  return {
    ...machine,
    fileSystem: run('findmnt', '--noheadings', '--output=FSTYPE', '--target', folder),
    hugePages: fs.existsSync(hugePages) && /\[(.*)\]/.exec(fs.readFileSync(hugePages, 'utf8'))[1],
    peers: preparePeers(),
  };
}

/** Needs root. */
function onVolume(type, folder, use) {
  const [image, mount] = ['image', 'mount'].map((name) => path.join(folder, name));
  fs.mkdirSync(mount);
  let device;
  try {
    if (type === 'tmpfs') {
      run('mount', '-t', 'tmpfs', '-o', 'size=3g', 'tmpfs', mount);
    } else {
      run('fallocate', '--length', '3GiB', image);
      run(`mkfs.${type}`, '-q', '-K', image);
      device = run('losetup', '--find', '--show', '--direct-io=on', image);
      run('mount', device, mount);
    }
    return use(mount);
  } finally {
    spawnSync('umount', [mount]);
    if (device) run('losetup', '--detach', device);
    fs.rmdirSync(mount);
    fs.rmSync(image, { force: true });
  }
}

module.exports = { describeMachine, onVolume };
