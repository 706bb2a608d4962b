// The bytes of the tools that fastfill stands in for, through real shell pipes.
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from '../support/product';
import { onBothEngines } from '../support/scratch';

const env = { LINE: join(ROOT, 'bench', 'line.txt') };
const OPENSSL = `openssl enc -aes-128-ctr -K $(printf %s sé | sha256sum | cut -c1-32) -iv ${'0'.repeat(32)}`;

onBothEngines((test) => {
  test.for([
    ['30MB --line-file "$LINE"', 'yes "$(cat "$LINE")" | head -c 30MB'],
    ['1KiB --line "a  b"', 'yes "a  b" | head -c 1KiB'],
    ['9000001 --random --seed sé', `${OPENSSL} </dev/zero | head -c 9000001`],
    ['all --sequence --width 6', 'seq -w 0 999999'],
    ['3M --zeros', 'dd if=/dev/zero bs=1M count=3'],
  ])('%s equals %s', async ([args, peer], { dir }) => {
    const { data } = await dir.shell(peer, { env });
    const piped = await dir.shell(`fastfill file ${args}; fastfill - ${args} | cat`, { env });
    expect(data.length).toBeGreaterThan(1000);
    expect(dir.read('file')).toBeBytes(data);
    expect(piped.data).toBeBytes(data);
    expect((await dir.shell(`${peer} | fastfill - ${args} --check`, { env })).status).toBe(0);
  });
});
