// The promises on the kernel's real NFS, SMB, FAT, exFAT and NTFS drivers, in a virtual machine.
// Each function that is passed to `run` is sent there as text, so it can use only its arguments.
import { createHash } from 'node:crypto';
import { afterEach, describe, expect, test } from 'vitest';
import { ENGINES, MiB } from '../support/product';
import { lane } from '../support/reference';
import { useGuest } from './guest';

const inGuest = useGuest();

const SERVERS = ['nfs3', 'nfs4', 'smb'];
const REMOVABLE = ['vfat', 'exfat', 'ntfs3'];
const TREE = { size: 3000, random: true, seed: 1, count: 48, fanout: 8 };

const hashOf = (bytes) => createHash('sha256').update(bytes).digest('hex');
const treeName = (index) => `t/${Math.floor(index / 8) + 1}/f${`${index + 1}`.padStart(2, '0')}`;
/** The first files of TREE with their folders, as `list` gives them. */
function treeListing(count) {
  const files = Array.from({ length: count }, (_, index) => treeName(index));
  return [...new Set(['t', ...files.map((name) => name.slice(0, 3)), ...files])].sort();
}

/** Defines tests for each engine, which run in the empty root folder of a mount. */
function onMounts(names, define) {
  for (const name of names) {
    for (const engine of ENGINES) {
      describe(`${name}, ${engine}`, () => {
        const run = async (program, ...args) => {
          await inGuest(engine, (_, folder) => process.chdir(folder), `/mnt/${name}`);
          return inGuest(engine, program, ...args);
        };
        afterEach(() => run(({ sh }) => sh('find . -mindepth 1 -delete; sync')));
        define(run, { name, engine, server: `/srv/export/${name}` });
      });
    }
  }
}

onMounts([...SERVERS, ...REMOVABLE], (run, { name, engine }) => {
  test('a file is made, replaced and checked past the cache, with exact bytes', async () => {
    const size = 5 * MiB + 1;
    const found = await run(async ({ fill, check, hashOf, list }, size) => {
      const job = { size, random: true, seed: '7' };
      await fill('f', { size: 3 });
      const { io } = await fill('f', { ...job, force: true, io: 'direct', sync: true });
      return [io, await check('f', job), hashOf('f'), list('.')];
    }, size);
    expect(found).toEqual(['direct', { ok: true }, hashOf(lane('7', 0, size)), ['f']]);
  });

  test('a tree is made and replaced, and nothing else is left', async () => {
    // The Node engine starts programs for each replacement, which is slow under emulation.
    const part = engine === 'node' ? '12/12' : '1/1';
    const found = await run(
      async ({ fillMany, check, hashOf, list }, tree, part) => {
        await fillMany('t/{dir}/f{n}', { ...tree, seed: 2, sync: true });
        const first = hashOf('t/6/f48');
        await fillMany('t/{dir}/f{n}', { ...tree, part, force: true });
        return [
          first,
          hashOf('t/6/f48'),
          await check('t/{dir}/f{n}', { ...tree, part }),
          list('.'),
        ];
      },
      TREE,
      part,
    );
    const hashes = ['2/48', '1/48'].map((seed) => hashOf(lane(seed, 0, TREE.size)));
    expect(found).toEqual([...hashes, { ok: true }, treeListing(48)]);
  });

  test('a name that is taken during the job ends it there, and is left alone', async () => {
    const found = await run(async ({ fs, fillMany, failureOf, list }, tree) => {
      const onProgress = () => {
        if (fs.existsSync('t/3/f20')) return;
        fs.mkdirSync('t/3', { recursive: true });
        fs.writeFileSync('t/3/f20', 'theirs');
      };
      const { code, completed } = await failureOf(
        fillMany('t/{dir}/f{n}', { ...tree, onProgress }),
      );
      return [code, completed, fs.readFileSync('t/3/f20', 'utf8'), list('.')];
    }, TREE);
    expect(found).toEqual(['EEXIST', 19, 'theirs', treeListing(20)]);
  });

  test('a job that is cancelled at its last file leaves the others', async () => {
    const found = await run(async ({ fillMany, failureOf, list }, tree) => {
      const controller = new AbortController();
      const onProgress = ({ bytes, total }) => bytes === total && bytes > 0 && controller.abort();
      const job = { ...tree, onProgress, signal: controller.signal };
      return [await failureOf(fillMany('t/{dir}/f{n}', job)), list('.')];
    }, TREE);
    const [{ code, completed }, listing] = found;
    expect([code, completed < 48]).toEqual(['ABORT_ERR', true]);
    expect(listing).toEqual(completed > 0 ? treeListing(completed) : []);
  });

  test('a volume that fills up leaves only complete files, and the first ones', async () => {
    const found = await run(async ({ fs, fillMany, failureOf, list }, tree) => {
      const job = { size: '1.5MB', text: 'a', count: 48, fanout: tree.fanout, noSpaceCheck: true };
      const { code, completed } = await failureOf(fillMany('t/{dir}/f{n}', job));
      const files = list('.').filter((path) => /\/f\d/.test(path));
      const isWhole = files.every((path) => fs.readFileSync(path).equals(Buffer.alloc(1.5e6, 'a')));
      return { code, completed, isWhole, listing: list('.') };
    }, TREE);
    expect(found).toMatchObject({ code: 'ENOSPC', isWhole: true });
    expect(found.listing).toEqual(found.completed > 0 ? treeListing(found.completed) : []);
  });

  test('a hole is called a hole only if it takes no space', async () => {
    const [allocation, taken] = await run(async ({ fill, sh }) => {
      const free = () => Number(sh('sync; df -B1 --output=avail . | tail -1'));
      const before = free();
      const { allocation } = await fill('f', { size: '8MB', sparse: true });
      return [allocation, before - free()];
    });
    expect(allocation).toBe(taken < 4e6 ? 'sparse' : 'reserved');
    if (SERVERS.includes(name)) expect(allocation).toBe('sparse');
  });
});

onMounts(REMOVABLE, (run, { name }) => {
  test.for(['8MB', '1MB'])('the drive test fills a new volume in pieces of %s', async (split) => {
    const [share, warning] = await run(
      async ({ fillMany, sh }, name, split) => {
        // A new file system takes more space for itself when it gets its first files.
        process.chdir('/');
        sh(`umount /mnt/${name}; make_removable ${name}`);
        process.chdir(`/mnt/${name}`);
        const free = Number(sh('df -B1 --output=avail . | tail -1'));
        const results = await fillMany('f{n}', { size: '100%', split, random: true, verify: true });
        const bytes = results.reduce((sum, result) => sum + result.bytes, 0);
        return [bytes / free, results.at(-1).warning ?? ''];
      },
      name,
      split,
    );
    expect([share > 0.85, warning]).toEqual([true, '']);
  });
});

onMounts(SERVERS, (run, { name, engine, server }) => {
  test('two jobs that race for one tree never mix the bytes of a file', async () => {
    const [codes, hashes, listing] = await run(
      async ({ fillMany, failureOf, hashOf, list }, tree) => {
        const jobs = [1, 2].map((seed) => failureOf(fillMany('t/{dir}/f{n}', { ...tree, seed })));
        const codes = (await Promise.all(jobs)).map(({ code }) => code).sort();
        return [
          codes,
          list('.')
            .filter((path) => /\/f\d/.test(path))
            .map(hashOf),
          list('.'),
        ];
      },
      TREE,
    );
    expect(codes[0]).toBe('EEXIST');
    expect(listing).toEqual(treeListing(hashes.length));
    for (const [index, hash] of hashes.entries()) {
      expect([1, 2].map((seed) => hashOf(lane(`${seed}/${index + 1}`, 0, 3000)))).toContain(hash);
    }
  });

  test('the parts of a tree run at once, and make the whole', async () => {
    const found = await run(async ({ fillMany, check, list }, tree) => {
      await Promise.all(
        ['1/5', '2/5', '3/5', '4/5', '5/5'].map((part) =>
          fillMany('t/{dir}/f{n}', { ...tree, part }),
        ),
      );
      return [await check('t/{dir}/f{n}', tree), list('.')];
    }, TREE);
    expect(found).toEqual([{ ok: true }, treeListing(48)]);
  });

  test('a check reads what the server has, and not what the client has cached', async () => {
    const offset = await run(async ({ fs, fill, check, sh }, server) => {
      const job = { size: '3MB', random: true, seed: 1 };
      await fill('f', job);
      fs.readFileSync('f');
      sh(
        `touch -r ${server}/f /run/times; printf 12345678 | dd of=${server}/f bs=1 seek=2500000 conv=notrunc status=none; touch -r /run/times ${server}/f`,
      );
      return (await check('f', job)).offset;
    }, server);
    expect(offset).toBe(2_500_000);
  });

  // The access is set and tested on the server, for the owner's group, a listed user and anyone else.
  test.for([
    ['chmod 600', '--- --- ---'],
    ['chmod 640', 'r-- --- ---'],
    ['setfacl -m u:7:rw,g::-,o::-', '--- rw- ---'],
  ])('after "%s" on the server, a replacement keeps the access', async ([change, access]) => {
    const found = await run(
      async ({ fill, sh }, server, change) => {
        await fill('f', { size: 3 });
        sh(`${change} ${server}/f`);
        const group = sh(`stat -c %g ${server}/f`);
        const { warning = '' } = await fill('f', { size: 5, force: true });
        const accessOf = ([user, group]) =>
          sh(
            `setpriv --reuid ${user} --regid ${group} --clear-groups sh -c 'for may in r w x; do test -$may ${server}/f && printf $may || printf -; done'`,
          );
        const users = [
          [6, group],
          [7, 7],
          [8, 8],
        ];
        return [users.map(accessOf).join(' '), warning, sh(`stat -c %s ${server}/f`)];
      },
      server,
      change,
    );
    expect(found).toEqual([access, '', '5']);
  });

  if (engine === 'node' && name !== 'nfs3') {
    test('without getfattr, a replacement is refused, and names inPlace', async () => {
      const found = await run(async ({ fs, fill, failureOf, list, sh }) => {
        fs.writeFileSync('f', 'old');
        sh('mv /usr/bin/getfattr /run');
        const { code, message } = await failureOf(fill('f', { size: 5, force: true }));
        sh('mv /run/getfattr /usr/bin');
        return [code, message, fs.readFileSync('f', 'utf8'), list('.')];
      });
      expect(found).toEqual(['ERR_ACL', expect.stringContaining('inPlace'), 'old', ['f']]);
    });
  }
});

onMounts(['squashed'], (run) => {
  test('where root counts as nobody, a replacement warns of nothing', async () => {
    const found = await run(async ({ fill, sh }) => {
      await fill('f', { size: 3 });
      sh('chmod 440 f');
      const { warning = '' } = await fill('f', { size: 5, force: true });
      return [warning, sh('stat -c "%a %s" f')];
    });
    expect(found).toEqual(['', '440 5']);
  });
});
