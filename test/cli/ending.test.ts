// process.exit can hang on Node 24 and later, so the command must end without it.
import { join } from 'node:path';
import { expect } from 'vitest';
import { COMMAND, ROOT } from '../support/product';
import { onBothEngines } from '../support/scratch';

const FOR_POWERSHELL = join(ROOT, 'bin', 'from-powershell.js');

onBothEngines((test) => {
  test.for([
    ['f 70MB --random --verify', 0],
    ['f 1 --check', 1],
    ['f nonsense', 2],
    ['--version', 0],
  ])('%s ends by itself with %i, also for PowerShell', async ([job, status], { dir }) => {
    // If the process needed the call, it would now never end.
    const withoutExit = ['--require', dir.write('no-exit.js', 'process.exit = () => {};')];
    const words = [...job.split(' '), '--force'];
    const command = await dir.run(process.execPath, [...withoutExit, COMMAND, ...words]);
    const module = dir.run(process.execPath, [...withoutExit, FOR_POWERSHELL], { input: 'open' });
    module.child.stdin.write(`${words.map((word) => btoa(word)).join(',')}\n`);
    expect([command.status, (await module).status]).toEqual([status, status]);
  });
});
