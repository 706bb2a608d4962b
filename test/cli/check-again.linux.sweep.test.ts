// The command that --verify prints is run, and must call the files good.
import { expect } from 'vitest';
import { AWKWARD_TEXTS } from '../support/awkward';
import { onBothEngines, test } from '../support/scratch';

const lastLineOf = ({ stderr }) => stderr.trimEnd().split('\n').at(-1);

async function expectToPassAgain(dir, args) {
  const written = await dir.cli(['--verify', '--force', ...args]);
  expect(written.status, written.stderr).toBe(0);
  expect(written.stderr).not.toMatch(/[^\P{Cc}\n]|[\u2028\u202e]/u);
  const { status, stderr } = await dir.shell(lastLineOf(written));
  expect(status, `${lastLineOf(written)}\n${stderr}`).toBe(0);
}

test.for(AWKWARD_TEXTS)('with %j as the text and in the name', async (text, { dir }) => {
  await expectToPassAgain(dir, [`--line=${text}`, '--', text || 'f', '99']);
});

onBothEngines((test) => {
  test.for([
    'f 1KB --random --binary --compressible 0.0000001',
    'f{n} 1KB..9KB --count 3 --columns a:mask("AA-#") --no-header --type tsv --tail drop',
    'f 300KB --part 2/3 --records --seed 7 --in-place',
    'f{n} 0.00001% --count 9 --type csv --tail drop',
    'g{n} 1KB --count 3 --random',
  ])('after %s', async (job, { dir }) => {
    dir.write('g9', 'older');
    await expectToPassAgain(dir, job.split(' '));
  });
});

test('it says when it needs the piped input again', async ({ dir }) => {
  const written = await dir.cli('f 99 --line-file - --verify', { input: 'hello' });
  expect(written.stderr).toContain('with the same input piped to it');
  expect((await dir.shell(`echo hello | ${lastLineOf(written)}`)).status).toBe(0);
});

test('it names another pipe, which has to be replaced', async ({ dir }) => {
  const { stderr } = await dir.shell('fastfill f 99 --line-file <(echo hello) --verify');
  expect(stderr).toMatch(/with the same input in place of \/dev\/fd\/\d+:/);
});
