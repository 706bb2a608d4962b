// Warns about arguments that a shell or a word processor has probably changed, such as kept quotes.
import { statSync } from 'node:fs';
import { excerpt, printable } from '../printable';
import { attempt } from '../system/fs';
import { isWindows } from '../system/paths';
import type { Flag } from './flags';

/** For each flag that takes text, the similar flag that reads the text from a file. */
const FILE_TWINS: Record<string, string> = {
  line: '--line-file',
  text: '--raw-file',
  template: '--template-file',
};
const FILE_NAME = /^[\w./\\:-]+\.\w{1,5}$/;

function isFlag(value: string, flags: Flag[]): boolean {
  if (value.startsWith('--')) return flags.some(({ long }) => long === value.split('=')[0]);
  const letters = /^-(\w+)$/.exec(value)?.[1] ?? '';
  return (
    letters !== '' && [...letters].every((letter) => flags.some(({ short }) => short === letter))
  );
}

/** If a text still has quotes around it, returns the reason why the shell did not remove them. */
function keptQuotes(text: string): string | undefined {
  if (/^[\u2018\u201c\u201e].*[\u2019\u201d\u201c]$/s.test(text))
    return 'a shell removes only straight quotes';
  return isWindows && /^'.*'$/s.test(text) ? 'cmd removes only double quotes' : undefined;
}

function slipInValue(flag: Flag, value: string, flags: Flag[]): string | undefined {
  const subject = `${flag.long} takes ${excerpt(value)}`;
  if (isFlag(value, flags)) return `${subject} as its value, not as a flag. Is a variable empty?`;
  const why = keptQuotes(value);
  if (why) return `${subject} with its quotes: ${why}.`;
  if (flag.placeholder === 'pct' && /^0?\.\d*[1-9]\d*$/.test(value)) {
    return `${subject} as a percentage, not as a fraction of 1.`;
  }
  const twin = FILE_TWINS[flag.name];
  if (twin && FILE_NAME.test(value) && attempt(() => statSync(value).isFile())) {
    return `${subject} as text, not as that file. ${twin} reads a file.`;
  }
  return undefined;
}

/**
 * Returns the warnings. A value written as `--flag=value` gets none, which is the way to insist on
 * it.
 */
export function warningsAboutArguments(argv: string[], file: string, flags: Flag[]): string[] {
  const warnings: string[] = [];
  for (let at = 0; at < argv.length - 1 && argv[at] !== '--'; at++) {
    const flag = flags.find(({ long, placeholder }) => placeholder && long === argv[at]);
    if (!flag) continue;
    at++;
    const slip = slipInValue(flag, argv[at], flags);
    if (slip)
      warnings.push(
        `${slip} Write ${flag.long}=${printable(argv[at].slice(0, 60))} if you mean that.`,
      );
  }
  const why = keptQuotes(file);
  if (why)
    warnings.push(
      `The name ${printable(file)} keeps its quotes: ${why}. If you mean that, start it with ./`,
    );
  return warnings;
}
