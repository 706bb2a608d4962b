// The storages that a case can run on. Each has a mounted `folder`, and a function `behind` that
// gives a local folder with what is really stored for one of its subfolders.
import { mkdirSync, mkdtempSync, rmSync, statfsSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { load, must, start } from '../support/product';
import { S3_PASSWORD, S3_USER, startS3, startServer } from '../support/servers';

const { mountVolume } = load('../../scripts/volume.js');

const MEBIBYTES = { ext4: 150, xfs: 320, tmpfs: 150 };

/** Runs a FUSE driver in the foreground, and resolves to a function that unmounts it. */
async function mountDriver(folder, program, args) {
  mkdirSync(folder);
  const { dev } = statSync(folder);
  const stop = startServer(program, args);
  await expect.poll(() => statSync(folder).dev).not.toBe(dev);
  return async () => {
    await must('umount', [folder]);
    await stop();
  };
}

function onVolume(home, type) {
  const volume = mountVolume(home, type, MEBIBYTES[type]);
  const behind = (name) => join(volume.folder, name);
  return { folder: volume.folder, volume, behind, close: volume.unmount };
}

/** A driver that shows a folder of a small volume in memory, which a case can fill. */
async function overVolume(home, program, argumentsFor) {
  const local = onVolume(home, 'tmpfs');
  const folder = join(home, program);
  const unmount = await mountDriver(folder, program, argumentsFor(local.folder, folder));
  return { ...local, folder, close: () => unmount().then(local.close) };
}

/** s3fs over MinIO on the loopback address. rclone fetches the objects without the mount. */
async function s3fs(home) {
  const { url, stop } = await startS3(home);
  const keys = join(home, 'keys');
  writeFileSync(keys, `${S3_USER}:${S3_PASSWORD}`, { mode: 0o600 });
  const folder = join(home, 's3fs');
  const options = `passwd_file=${keys},url=${url},use_path_request_style,tmpdir=${home}`;
  const unmount = await mountDriver(folder, 's3fs', ['bucket', folder, '-f', '-o', options]);
  const rclone = [
    ...['--ignore-environment', 'rclone', '--config=/dev/null', '--s3-provider=Minio'],
    ...[`--s3-endpoint=${url}`, `--s3-access-key-id=${S3_USER}`],
    `--s3-secret-access-key=${S3_PASSWORD}`,
  ];
  const behind = async (name) => {
    const copy = join(home, 'copy');
    rmSync(copy, { recursive: true, force: true });
    mkdirSync(copy);
    await must('env', [...rclone, 'copy', `:s3:bucket/${name}`, copy]);
    return copy;
  };
  return { folder, behind, close: () => unmount().then(stop) };
}

async function hasCrashed({ folder }) {
  return (await start('stat', ['--file-system', folder])).status !== 0;
}

const REAL = {
  ext4: (home) => onVolume(home, 'ext4'),
  xfs: (home) => onVolume(home, 'xfs'),
  tmpfs: (home) => onVolume(home, 'tmpfs'),
  // rclone caches the free space with its folders. It is asked now, and never while a case has
  // filled the volume, because the next cases would be refused.
  async rclone(home) {
    const options = ['--config=/dev/null', '--dir-cache-time=10000h'];
    const storage = await overVolume(home, 'rclone', (from, to) => [...options, 'mount', from, to]);
    statfsSync(storage.folder);
    return storage;
  },
  // socat joins the client to the server through pipes, so sshfs needs no network.
  sshfs: (home) =>
    overVolume(home, 'socat', (from, to) => [
      'EXEC:/usr/lib/openssh/sftp-server',
      `EXEC:sshfs -f -o passive \\:${from} ${to}`,
    ]),
  s3fs,
};

/** The storages of one series of cases. A real one is mounted at its first use, and then kept. */
export class Storages {
  home = mkdtempSync('/var/tmp/fastfill-promises-');
  mounted = new Map();
  driverCrashes = 0;

  constructor(private readonly mountModel) {}

  async real(kind) {
    if (!this.mounted.has(kind)) {
      this.mounted.set(kind, await REAL[kind](mkdtempSync(join(this.home, kind))));
    }
    return this.mounted.get(kind);
  }

  /** Calls `action` with the storage, and with the name of a new empty folder in it. */
  async use({ kind, delayMs, traits }, name, action, triesLeft = 3) {
    if (kind === 'model') {
      const { volume } = await this.real('tmpfs');
      const model = this.mountModel({ delayMs, traits, parent: volume.folder });
      const behind = (name) => join(model.backing, name);
      mkdirSync(behind(name));
      const storage = { ...model, volume, behind, isModel: true };
      return action(storage).finally(model.unmount);
    }
    const storage = await this.real(kind);
    const path = join((storage.volume ?? storage).folder, name);
    mkdirSync(join(storage.folder, name));
    const [ended] = await Promise.allSettled([action(storage)]);
    const removal = await start('rm', ['-rf', path]);
    // Debian's s3fs crashes if a folder is removed while a file is open in it.
    if (kind === 's3fs' && (await hasCrashed(storage))) {
      this.driverCrashes++;
      this.mounted.delete(kind);
      await storage.close();
      const hadPassed = ended.value?.faults.length === 0;
      if (hadPassed) return ended.value;
      if (triesLeft > 1) return this.use({ kind }, name, action, triesLeft - 1);
    }
    if (removal.status !== 0) throw new Error(removal.stderr);
    if (ended.status === 'rejected') throw ended.reason;
    return ended.value;
  }

  async close() {
    for (const storage of this.mounted.values()) await storage.close();
    rmSync(this.home, { recursive: true });
  }
}
