// Writes a command so that the user's shell passes every argument on unchanged, and so that no
// character in it can command the terminal that shows it.
import { readFileSync } from 'node:fs';
import { escapeUnit, isPrintable } from '../printable';
import { attempt } from '../system/fs';
import { isWindows } from '../system/paths';

/** No shell gives these a meaning. A percentage is safe, since no variable's name starts with a space. */
const BARE_WORD = /^([\w./+][\w./+:=-]*|-[a-zA-Z-]*|[\d.]+%)$/;
/** What PowerShell or cmd would change between double quotes. */
const UNSAFE_IN_DOUBLE_QUOTES = /["$%`\u201c-\u201e]|\\$|^$/;
/** What PowerShell before 7.3 changes on its way to a program, however it is quoted. */
const UNSAFE_IN_OLD_POWERSHELL = /"|\s.*\\$|^$/s;
const NAMED_ESCAPES: Record<string, string> = { '\t': '\\t', '\n': '\\n', '\r': '\\r' };

export interface ShellCommand {
  line: string;
  /** Set if the user may be in another shell, which would misread the line. */
  shell?: string;
}

function escapeUnprintable(text: string, escapeOf: (character: string) => string): string {
  return [...text].map((each) => (isPrintable(each) ? each : escapeOf(each))).join('');
}

/** For bash, zsh, ksh and ash. */
function posixWord(text: string): string {
  if (isPrintable(text)) return `'${text.replaceAll("'", "'\\''")}'`;
  const inOctal = (character: string): string =>
    [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
  const escaped = text.replace(/['\\]/g, '\\$&');
  return `$'${escapeUnprintable(escaped, (each) => NAMED_ESCAPES[each] ?? inOctal(each))}'`;
}

function fishWord(text: string): string {
  const escaped = text.replace(/['\\]/g, '\\$&');
  return `'${escapeUnprintable(escaped, (each) => `'${NAMED_ESCAPES[each] ?? escapeUnit(each)}'`)}'`;
}

/** PowerShell takes typographic quotes for plain ones. */
function powerShellWord(text: string): string {
  if (isPrintable(text)) return `'${text.replace(/['\u2018-\u201b]/g, '$&$&')}'`;
  const escaped = text.replace(/["$`\u201c-\u201e]/g, '`$&');
  return `"${escapeUnprintable(escaped, (each) => `$([char]${each.charCodeAt(0)})`)}"`;
}

/** A program reads backslashes as escapes only where a quote follows them. */
function cmdWord(text: string): string {
  return `"${text.replace(/\\+(?="|$)/g, '$&$&').replaceAll('"', '""')}"`;
}

function lineOf(words: string[], quote: (word: string) => string): string {
  return ['fastfill', ...words.map((word) => (BARE_WORD.test(word) ? word : quote(word)))].join(
    ' ',
  );
}

/** A program on Windows cannot tell whether PowerShell or cmd has started it. */
export function windowsCommands(words: string[]): ShellCommand[] {
  const quotedWords = words.filter((word) => !BARE_WORD.test(word));
  const hasOnlyPrintable = quotedWords.every(isPrintable);
  if (hasOnlyPrintable && !quotedWords.some((word) => UNSAFE_IN_DOUBLE_QUOTES.test(word))) {
    return [{ line: lineOf(words, cmdWord) }];
  }
  const needsNewPowerShell = quotedWords.some((word) => UNSAFE_IN_OLD_POWERSHELL.test(word));
  const forPowerShell = {
    line: lineOf(words, powerShellWord),
    shell: needsNewPowerShell ? 'PowerShell 7.3 or later' : 'PowerShell',
  };
  // cmd cannot write a control character, and treats % differently at its prompt and in a batch file.
  if (!hasOnlyPrintable || quotedWords.some((word) => word.includes('%'))) return [forPowerShell];
  return [forPowerShell, { line: lineOf(words, cmdWord), shell: 'cmd' }];
}

/** fastfill with these arguments, for each shell that the user may be in. */
export function shellCommands(words: string[]): ShellCommand[] {
  if (isWindows) return windowsCommands(words);
  const parent = attempt(() => readFileSync(`/proc/${process.ppid}/comm`, 'utf8').trim());
  if (parent === 'pwsh') return [{ line: lineOf(words, powerShellWord) }];
  return [{ line: lineOf(words, parent === 'fish' ? fishWord : posixWord) }];
}

/** For the end of a message's line. */
export function commandLine(words: string[]): string {
  const [{ line, shell }] = shellCommands(words);
  return shell ? `${line} (in ${shell})` : line;
}
