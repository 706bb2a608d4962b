// Warns about arguments that a shell or a word processor has probably changed, such as kept quotes.

import { statSync } from 'node:fs';
import { correctedBy, flagOf, type NewValues, type Text, withCorrection } from '../messages';
import { excerpt, printable } from '../printable';
import { attempt } from '../system/fs';
import { isWindows } from '../system/paths';
import type { Flag } from './flags';

/** For each option that takes text, the similar one that reads the text from a file. */
const FILE_TWINS: Record<string, string> = {
  line: 'lineFile',
  text: 'rawFile',
  template: 'templateFile',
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

interface Slip {
  warning: string;
  /** What the user probably meant, if that is clear. */
  values?: NewValues;
}

function slipInValue(
  { name, long, placeholder }: Flag,
  value: string,
  flags: Flag[],
): Slip | undefined {
  const subject = `${long} takes ${excerpt(value)}`;
  if (isFlag(value, flags)) {
    return { warning: `${subject} as its value, not as a flag. Is a variable empty?` };
  }
  const why = keptQuotes(value);
  if (why) {
    return {
      warning: `${subject} with its quotes: ${why}.`,
      values: { [name]: value.slice(1, -1) },
    };
  }
  if (placeholder === 'pct' && /^0?\.\d*[1-9]\d*$/.test(value)) {
    const warning = `${subject} as a percentage, not as a fraction of 1.`;
    return { warning, values: { [name]: Number(`${value}e2`) } };
  }
  const twin = FILE_TWINS[name];
  if (twin && FILE_NAME.test(value) && attempt(() => statSync(value).isFile())) {
    const warning = `${subject} as text, not as that file. ${flagOf(twin)} reads a file.`;
    return { warning, values: { [name]: undefined, [twin]: value } };
  }
  return undefined;
}

/**
 * Returns the warnings. A value written as `--flag=value` gets none, which is the way to insist on
 * it.
 */
export function warningsAboutArguments(argv: string[], file: string, flags: Flag[]): Text[] {
  const warnings: Text[] = [];
  for (let at = 0; at < argv.length - 1 && argv[at] !== '--'; at++) {
    const flag = flags.find(({ long, placeholder }) => placeholder && long === argv[at]);
    if (!flag) continue;
    at++;
    const slip = slipInValue(flag, argv[at], flags);
    if (!slip) continue;
    const { warning, values } = slip;
    const howToKeep = `Write ${flag.long}=${printable(argv[at].slice(0, 60))} if you mean that.`;
    warnings.push(withCorrection(`${warning} ${howToKeep}`, values && { values }));
  }
  const why = keptQuotes(file);
  if (!why) return warnings;
  const aboutName = `The name ${printable(file)} keeps its quotes: ${why}. Start it with ./ if you mean that.`;
  return [...warnings, correctedBy({ file: file.slice(1, -1) }, aboutName)];
}
