// What an administrator meets: other users, ACLs, mounts, watchers and containers.
import { describe, expect, test } from 'vitest';
import { ENGINES, MiB } from '../support/product';
import { usePublicCopy } from '../support/public-copy';
import { expectOnlyOldFile, scratchIn } from '../support/scratch';
import { useVolume } from '../support/volumes';

const volume = useVolume('ext4', 64);
const exfat = useVolume('exfat', 16);
// It would take a day, so an answer shows that it came before the writing.
const LONG = '20MB --zeros --rate 200';
const publicCopy = usePublicCopy();

describe.for(ENGINES)('%s', (engine) => {
  const scratch = () => scratchIn(volume.folder, engine);
  const shell = (line) =>
    scratch().shell(
      `chmod 777 .; as_user() { setpriv --reuid 1000 --regid 1000 --clear-groups "$NODE" "$COMMAND" "$@"; }\n${line}`,
      { env: publicCopy },
    );

  test.for([
    ['1000:2000', '660', '600 1000:1000', /group and mode.*narrower/],
    ['1000:2000', '604', '600 1000:1000', /group and mode/],
    ['0:0', '644', '644 1000:1000', /owner and group could not be kept\./],
    ['2000:1000', '466', '444 1000:1000', /owner and mode/],
    ['1000:1000', '4755', '755 1000:1000', /mode could not be kept/],
  ])('a file of %s and mode %s becomes %s', async ([owners, mode, expected, warning]) => {
    const { stdout, stderr } = await shell(
      `touch f; chown ${owners} f; chmod ${mode} f; as_user f 4 -f; stat -c '%a %u:%g' f`,
    );
    expect([stdout, stderr]).toEqual([`${expected}\n`, expect.stringMatching(warning)]);
  });

  test.for([
    'chmod 600 f; setfacl -m u:12345:rw f',
    'chmod 640 f; setfacl -dm u:12345:rw .',
    'setfattr -n user.origin -v here f; chmod 444 f',
    'chattr +dA f',
  ])('after "%s" a replacement has all that the old file had', async (change) => {
    const show = 'getfacl -n d/f; getfattr -d d/f; lsattr d/f; echo ==';
    const { stdout, stderr } = await shell(
      `mkdir d; touch d/f; chown -R 1000:1000 d; (cd d; ${change}); ${show}; as_user d/f 4 -f; ${show}`,
    );
    const [before, after] = stdout.split('==\n');
    expect([after, stderr]).toEqual([before, expect.stringMatching(/^d\/f: 4 bytes/)]);
  });

  test('an ACL that cannot be kept leaves the file to its owner', async () => {
    const { stdout, stderr } = await shell(
      'touch f; chown 1000:2000 f; chmod 644 f; setfacl -m u:7:- f; as_user f 4 -f; getfacl -c f',
    );
    expect(stdout).toBe('user::rw-\ngroup::---\nother::---\n\n');
    expect(stderr).toMatch(/access list could not be kept/);
  });

  test.for([
    ['mount --bind file file', 'umount file', 'fastfill', /mount point.*\n.*--in-place/],
    ['chattr +i file', 'chattr -i file', 'fastfill', /immutable or append-only/],
    ['chattr +a file', 'chattr -a file', 'fastfill', /immutable or append-only/],
    ['chattr +a .', 'chattr -a .', 'fastfill', /folder is .*append-only/],
    ['chmod 1777 .; chmod 666 file', ':', 'as_user', /sticky folder.*\n.*--in-place/],
    ['chmod 755 .; chmod 666 file', ':', 'as_user', /folder is not writable.*\n.*--in-place/],
  ])('after "%s" a replacement is refused at the start', async ([change, undo, run, message]) => {
    const { stderr } = await shell(`printf old >file; ${change}; ${run} file ${LONG} -f; ${undo}`);
    expect(stderr).toMatch(message);
    expectOnlyOldFile(scratch());
  });

  test('a mount point in a set is found first, and works in place', async () => {
    const { stdout, stderr } = await shell(`touch f099 other; mount --bind other f099
      fastfill 'f{n}' 1 --count 100 -f; ls; fastfill f099 2 --text x -f --in-place; umount f099; cat other`);
    expect([stdout, stderr]).toEqual([
      'f099\nother\nxx',
      expect.stringMatching(/f099.*mount point/),
    ]);
  });

  test('an active swap file is refused at the start', async () => {
    const { stderr } =
      await shell(`fastfill swap 1MiB --zeros --sync -q; chmod 600 swap; mkswap -q swap
      swapon swap && { fastfill swap ${LONG} -f; swapoff swap; }`);
    expect(stderr).toMatch(/active swap file/);
  });

  test('a name that exFAT forbids is refused at the start', async () => {
    const dir = scratchIn(exfat.folder, engine);
    for (const name of ['a:b', 'what?', 'x'.repeat(256)]) {
      const { stderr } = await dir.cli([name, '9MB', '--zeros', '--rate', '200']);
      expect([stderr, dir.list()]).toEqual([
        expect.stringMatching(/not allow that name|too long/),
        [],
      ]);
    }
    expect((await dir.cli(['naïve name', '1'])).status).toBe(0);
  });

  test('names work under a parent that the user cannot enter', async () => {
    const { stdout } = await shell(`mkdir -m 700 closed; mkdir -m 777 closed/open; cd closed/open
      as_user f 1 && as_user f 2 --text a -f --sync && as_user 'd/f{n}' 1 --count 2 -p; cat f; ls d`);
    expect(stdout).toBe('aaf1\nf2\n');
  });

  test('a job file with a folder that the user may not write to makes nothing', async () => {
    const jobs = ['first', 'closed/f'].map((path) => ({ path, size: 1 }));
    scratch().write('j.json', JSON.stringify({ fastfill: 1, jobs }));
    const { stdout, stderr } = await shell('mkdir -m 755 closed; as_user --load j.json; ls');
    expect([stdout, stderr]).toEqual(['closed\nj.json\n', expect.stringMatching(/job 2 .*EACCES/)]);
  });

  test("another user's abandoned lock is passed over, or else named", async () => {
    const { stdout, stderr } = await shell(`chmod 1777 .; mkdir -m 755 fastfill-saving.partial
      as_user a 1 --save j.json; chmod 1777 fastfill-saving.partial; as_user b 1 --save j.json; ls`);
    expect(stderr).toMatch(/fastfill-saving.partial': it is the lock.*\n.*its owner remove it/);
    expect(stdout).toBe('b\nfastfill-saving.partial\nj.json\n');
  });

  test('--sync works in a folder that cannot be read', async () => {
    expect((await shell('mkdir -m 333 drop; as_user drop/f 1 --sync')).stderr).toMatch(/synced/);
  });

  test('a watcher sees each new and replaced file once', async () => {
    const { stdout } =
      await shell(`mkdir d; inotifywait -m -e close_write,moved_to --format %f d >log 2>ready &
      until grep -q established ready; do sleep 0.02; done
      fastfill d/f 1; fastfill d/f 2 -f; touch d/end
      until grep -q end log; do sleep 0.02; done; kill $!; grep -cx f log`);
    expect(stdout).toBe('2\n');
  });

  test('300 jobs at once make do with 100 threads', async () => {
    const program = `const { fill } = require('${publicCopy.COMMAND}/../..');
      const job = (_, i) => fill('f' + i, { size: 2000, text: 'a', rate: 9000, onProgress() {} });
      Promise.all(Array.from({ length: 300 }, job)).then((all) => console.log(all.length));`;
    scratch().write('program.js', program);
    const { stdout, stderr } = await shell(
      'prlimit --nproc=100 setpriv --reuid 4321 --regid 4321 --clear-groups "$NODE" program.js',
    );
    expect([stdout, stderr]).toEqual(['300\n', '']);
  });

  test('a replacement has the access list and attributes that the old file has at the end', async () => {
    const { stdout } = await shell(`echo old >f; setfacl -m u:7:rw f; sleep 0.1
      fastfill f 50KB --zeros --rate 20KB -f --progress 2>log &
      for i in {1..500}; do grep -q % log && break; sleep 0.02; done
      setfacl -x u:7 -m u:8:r f; setfattr -n user.a -v b f; wait
      stat -c %s f; getfacl -cn f | grep 'user:[0-9]'; getfattr --only-values -n user.a f`);
    expect(stdout).toBe('50000\nuser:8:r--\nb');
  });

  test("on overlayfs, dirty pages are bounded by a parent control group's limit", async () => {
    // In a mount namespace of its own, where made-up files stand in for the control groups.
    scratch().write(
      'container',
      `mkdir lower upper work merged; mount -t overlay -o lowerdir=lower,upperdir=upper,workdir=work o merged
      mount -t tmpfs t /sys/fs/cgroup; mkdir -p /sys/fs/cgroup/parent/own
      echo $1 >/sys/fs/cgroup/parent/memory.max; echo 0::/parent/own >groups
      exec strace -f -e fdatasync sh -c 'mount --bind groups /proc/$$/cgroup
        exec "$NODE" "$COMMAND" merged/f 40MB --zeros --io buffered'`,
    );
    const flushes = async (limit) =>
      (
        await shell(`unshare -m bash container ${limit}; rm -r lower upper work merged`)
      ).stderr.match(/fdatasync\(/g)?.length ?? 0;
    expect(await flushes('max')).toBe(0);
    expect(await flushes(100e6)).toBeGreaterThan(0);
  });
});

/** Runs `command` in a made-up control group, whose parent has this limit. */
function underLimit(dir, file, limit, command) {
  dir.write(
    'container',
    `mount -t tmpfs t /sys/fs/cgroup; mkdir -p /sys/fs/cgroup/parent/own
    echo ${limit} >/sys/fs/cgroup/parent/${file}; echo 0::/parent/own >groups
    mount --bind groups /proc/$$/cgroup; exec "$NODE" ${command}`,
  );
  return dir.shell('unshare -m bash container', { env: publicCopy });
}

test.for([
  ['cpu.max', 'max 100000', { threads: 8, mostThreads: 65 }],
  ['cpu.max', '2000000 100000', { threads: 8, mostThreads: 21 }],
  ['cpu.max', '150000 100000', { threads: 3, mostThreads: 3 }],
  // An eighth of this memory holds 24 buffers of 1 MiB.
  ['memory.max', 192 * MiB, { threads: 8, mostThreads: 24 }],
])('with 64 cores and a %s of %s, a job may use %j', async ([file, limit, expected]) => {
  const dir = scratchIn(volume.folder, 'native');
  dir.write(
    'spy.cjs',
    `require('node:os').availableParallelism = () => 64;
    const { dlopen } = process;
    process.dlopen = (addon, path) => {
      dlopen(addon, path);
      const { start } = addon.exports;
      addon.exports.start = (request, listener) => {
        console.log(JSON.stringify(request.settings));
        return start(request, listener);
      };
    };
    require(process.env.COMMAND + '/../../dist').fill('f', { size: '9MB', records: true });`,
  );
  const { stdout, stderr } = await underLimit(dir, file, limit, 'spy.cjs');
  expect(JSON.parse(stdout || '{}'), stderr).toMatchObject(expected);
});

test('on a noexec mount, the advice is to move, which works', async () => {
  const { stdout, stderr } = await scratchIn(volume.folder).shell(
    `unshare -m bash -c 'mkdir here; mount -t tmpfs -o noexec t here
    cp -r "$(dirname "$COMMAND")"/../* here
    for flag in --info --build-addon; do "$NODE" here/bin/fastfill.js $flag; done
    mount -o remount,exec here; "$NODE" here/bin/fastfill.js --info'`,
    { env: publicCopy },
  );
  expect(stdout).toMatch(/engine: +node\nreason: .*noexec.*\nremedy: +Install.*engine: +native/s);
  expect(stdout).not.toContain('--build-addon');
  expect(stderr).toMatch(/not built, since .*noexec/);
});
