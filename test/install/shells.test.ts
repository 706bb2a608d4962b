import { expect, inject } from 'vitest';
import { AWKWARD_TEXTS } from '../support/awkward';
import { test } from '../support/scratch';
import { install } from './package';

const { tarball } = inject('package');

// zsh completes only on a terminal, so its own zpty types the line.
const ZSH = `zmodload zsh/zpty; zpty shell zsh -f -i
zpty -w shell 'autoload -U compinit; compinit -u -D; source <(fastfill --completion zsh); fastfill() { print -r "typed: $* :end" }; print RE""ADY'
zpty -r shell seen '*READY*'
zpty -w shell "$LINE"$'\\t'
zpty -r shell seen '*typed: *:end*'
print -r -- "$seen"`;
const BASH = `source <(fastfill --completion bash); set -- $LINE
$(complete -p fastfill | sed 's/.*-F //; s/ .*//') fastfill "\${@: -1}" "\${@: -2:1}"; echo "\${COMPREPLY[@]}"`;
const FISH = 'fastfill --completion fish | source; complete -C "$LINE"';

test('a global install has a man page, and completes in bash, zsh and fish', async ({ dir }) => {
  await install(dir, ['-g', '--prefix', dir.path('global'), tarball.path]);
  const PATH = `${dir.path('global/bin')}:${process.env.PATH}`;
  const page = await dir.run('man', ['--warnings', '-M', 'global/share/man', 'fastfill']);
  expect([page.status, page.stderr]).toEqual([0, '']);
  const flags = (await dir.cli('--help')).stdout.match(/--[a-z-]+/g);
  expect(flags.filter((flag) => !page.stdout.includes(flag))).toEqual([]);

  for (const [shell, script] of Object.entries({ bash: BASH, zsh: ZSH, fish: FISH })) {
    for (const [typed, completed] of [
      ['--max-n', '--max-number'],
      ['--tail dr', 'drop'],
    ]) {
      const env = { PATH, HOME: dir.folder, TERM: 'dumb', LINE: `fastfill f 1 ${typed}` };
      const { stdout } = await dir.run('timeout', ['60', shell, '-c', script], { env });
      expect([shell, stdout]).toEqual([shell, expect.stringContaining(completed)]);
    }
  }
});

test.for(['bash', 'zsh', 'fish'])(
  'the command that --verify prints in %s passes there',
  async (shell, { dir }) => {
    await install(dir, ['-g', '--prefix', dir.path('global'), tarball.path]);
    const PATH = `${dir.path('global/bin')}:${process.env.PATH}`;
    for (const TEXT of AWKWARD_TEXTS) {
      const env = { PATH, HOME: dir.folder, LC_ALL: 'C.UTF-8', TEXT };
      // A second command keeps the shell from giving its process to the first.
      const script = 'fastfill "f $TEXT" 99 "--line=$TEXT" --verify; true';
      const { stderr } = await dir.run(shell, ['-c', script], { env });
      const line = stderr.trimEnd().split('\n').at(-1);
      const checked = await dir.run(shell, ['-c', line], { env });
      expect(checked.stderr, line).toContain(': ok, 99 bytes');
    }
  },
);
