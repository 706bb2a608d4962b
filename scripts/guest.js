// Builds and starts a small virtual machine for the tests of network and removable file systems.
// It has a kernel of its own, and no network device: its servers and clients talk
// over its own loopback. It sees the host's files read-only, with a few more packages laid over them.
const { execFileSync, spawn } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

/** These are unpacked instead of installed, so that no service starts on the host. */
const PACKAGES = 'nfs-kernel-server nfs-common rpcbind samba cifs-utils dosfstools';
/** The first of these that exists gives the kernel. Debian 12's usual one lacks ntfs3. */
const KERNELS = ['linux-image-6.12-amd64', 'linux-image-amd64'];
const BOOT_MODULES = ['virtio_pci', 'virtio_console', '9pnet_virtio', '9p', 'overlay'];

/** @param {string} script @param {string} cwd @param {string[]} args */
function shell(script, cwd, ...args) {
  const options = { cwd, encoding: /** @type {'utf8'} */ ('utf8'), maxBuffer: 64 << 20 };
  return execFileSync(
    'bash',
    ['--norc', '-euo', 'pipefail', '-c', script, 'bash', ...args],
    options,
  ).trim();
}

/** Unpacks the kernel and the packages that the host lacks into `home`/layer. @param {string} home */
function unpackPackages(home) {
  const hasLists = shell(`apt-cache search --names-only '^samba$'`, home) !== '';
  if (!hasLists) shell('apt-get update', home);
  const dependencies = shell(`apt-cache depends ${KERNELS.join(' ')}`, home);
  const [, kernel] = /Depends: (linux-image-\S+)/.exec(dependencies) ?? [];
  shell(
    `mkdir -p debs/partial layer/usr
    apt-get install --yes --quiet --download-only --no-install-recommends \
      -o Dir::Cache::archives="$PWD/debs" -o APT::Sandbox::User=root ${PACKAGES}
    (cd debs && apt-get download -o APT::Sandbox::User=root "$1")
    # On the host these are links into /usr, which a real folder in the layer would hide.
    for name in bin sbin lib; do mkdir layer/usr/$name; ln -s usr/$name layer/$name; done
    for deb in debs/*.deb; do
      dpkg-deb --fsys-tarfile "$deb" | tar --extract --keep-directory-symlink --directory layer
    done
    rm -r debs`,
    home,
    kernel,
  );
}

/**
 * Packs the first file system, which mounts the real one and runs `program` in it.
 * @param {string} home @param {string} version @param {string} program
 */
function packInitialFiles(home, version, program) {
  const listing = shell(
    `depmod --basedir layer "$1"; modprobe --dirname layer --set-version "$1" --show-depends --all ${BOOT_MODULES.join(' ')}`,
    home,
    version,
  );
  const modules = [...new Set(listing.match(/(?<=^insmod )\S+/gm))];
  const init = `#!/busybox sh
    for module in ${modules.map((_, i) => `/${i}.ko`).join(' ')}; do /busybox insmod $module; done
    /busybox mkdir /host /layer /memory /new
    for tag in host layer; do /busybox mount -t 9p -o trans=virtio,ro,cache=loose,msize=512000 $tag /$tag; done
    /busybox mount -t tmpfs tmpfs /memory
    /busybox mkdir /memory/upper /memory/work
    /busybox mount -t overlay -o lowerdir=/layer:/host,upperdir=/memory/upper,workdir=/memory/work overlay /new
    exec /busybox switch_root /new /bin/bash '${program}' '${process.execPath}'\n`;
  const folder = path.join(home, 'initial');
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, 'init'), init, { mode: 0o755 });
  for (const [i, module] of modules.entries()) {
    shell('xz --decompress --stdout --force "$1" >"$2"', home, module, `initial/${i}.ko`);
  }
  shell('cp /bin/busybox .; find . | cpio --create --quiet --format newc >../initial.cpio', folder);
}

/**
 * Boots the machine, which runs the bash script `program` as its first process. The returned
 * process's input and output are the guest's /dev/vport0p1, and the console goes to `home`/console.
 * @param {string} home An empty folder, or one from an earlier call.
 * @param {string} program
 */
function startGuest(home, program) {
  const boot = path.join(home, 'layer', 'boot');
  if (!fs.existsSync(boot)) unpackPackages(home);
  const kernel = fs.readdirSync(boot).find((name) => name.startsWith('vmlinuz-')) ?? '';
  packInitialFiles(home, kernel.slice('vmlinuz-'.length), program);
  /** @param {string} tag @param {string} folder */
  const share = (tag, folder) => [
    '-virtfs',
    `local,path=${folder},mount_tag=${tag},security_model=none,readonly=on,multidevs=remap`,
  ];
  const args = [
    ...['-accel', 'tcg', '-cpu', 'max', '-smp', '2', '-m', '3072', '-no-reboot'],
    ...['-nodefaults', '-nic', 'none', '-display', 'none', '-serial', `file:${home}/console`],
    ...['-kernel', path.join(boot, kernel), '-initrd', path.join(home, 'initial.cpio')],
    ...['-append', 'console=ttyS0 quiet panic=-1 mitigations=off'],
    ...[
      '-device',
      'virtio-serial',
      '-chardev',
      'stdio,id=io',
      '-device',
      'virtserialport,chardev=io',
    ],
    ...share('host', '/'),
    ...share('layer', path.join(home, 'layer')),
  ];
  return spawn('qemu-system-x86_64', args, { stdio: ['pipe', 'pipe', 'inherit'] });
}

module.exports = { startGuest };
