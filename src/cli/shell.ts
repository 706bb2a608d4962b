// Quotes a command for the user's shell, so that it can be pasted and every argument arrives
// unchanged. Control characters are escaped, so that printing the command cannot affect the
// terminal.
import { readFileSync } from 'node:fs';
import { escapeUnit, isPrintable } from '../printable';
import { attempt } from '../system/fs';
import { isWindows } from '../system/paths';

/**
 * Words that need no quotes in any shell. A size like 25% or 85%used is safe in cmd too, because a
 * second % would be needed to name a variable, and any other word with one is quoted.
 */
const BARE_WORD = /^([\w./+][\w./+:=-]*|-[a-zA-Z-]*|[\d.]+%(used|free)?)$/;
/** Text that PowerShell or cmd would change even between double quotes. */
const UNSAFE_IN_DOUBLE_QUOTES = /["$%`\u201c-\u201e]|\\$|^$/;
/** Text that PowerShell before 7.3 changes when it passes it to a program, however it is quoted. */
const UNSAFE_IN_OLD_POWERSHELL = /"|\s.*\\$|^$/s;
const NAMED_ESCAPES: Record<string, string> = { '\t': '\\t', '\n': '\\n', '\r': '\\r' };

export interface ShellCommand {
  line: string;
  /** The shell that the line is for. It is set only if the user may be in another one. */
  shell?: string;
}

function escapeUnprintable(text: string, escapeOf: (character: string) => string): string {
  return [...text].map((each) => (isPrintable(each) ? each : escapeOf(each))).join('');
}

/** Quotes a word for bash, zsh, ksh and ash. */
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

/** Quotes a word for PowerShell, which treats typographic quotes like straight ones. */
function powerShellWord(text: string): string {
  if (isPrintable(text)) return `'${text.replace(/['\u2018-\u201b]/g, '$&$&')}'`;
  const escaped = text.replace(/["$`\u201c-\u201e]/g, '`$&');
  return `"${escapeUnprintable(escaped, (each) => `$([char]${each.charCodeAt(0)})`)}"`;
}

/** Quotes a word for cmd. A Windows program treats backslashes as escapes only before a quote. */
function cmdWord(text: string): string {
  return `"${text.replace(/\\+(?="|$)/g, '$&$&').replaceAll('"', '""')}"`;
}

type Quoter = (word: string) => string;

function lineOf(words: string[], quote: Quoter): string {
  return ['fastfill', ...words.map((word) => quotedIfNeeded(word, quote))].join(' ');
}

/** Outside Windows, the program that has started fastfill tells which shell the user is in. */
function quoterOfParent(): Quoter {
  const parent = attempt(() => readFileSync(`/proc/${process.ppid}/comm`, 'utf8').trim());
  if (parent === 'pwsh') return powerShellWord;
  return parent === 'fish' ? fishWord : posixWord;
}

export function quotedIfNeeded(word: string, quote: Quoter = quoterOfParent()): string {
  return BARE_WORD.test(word) ? word : quote(word);
}

/**
 * On Windows, fastfill cannot tell whether PowerShell or cmd started it. So this returns one line
 * that works in both if it can, and otherwise a line for each.
 */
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
  // cmd cannot express a control character, and it treats % differently at the prompt and in a
  // batch file.
  if (!hasOnlyPrintable || quotedWords.some((word) => word.includes('%'))) return [forPowerShell];
  return [forPowerShell, { line: lineOf(words, cmdWord), shell: 'cmd' }];
}

/**
 * Returns the fastfill command with these arguments, quoted for each shell that the user may be in.
 */
export function shellCommands(words: string[]): ShellCommand[] {
  return isWindows ? windowsCommands(words) : [{ line: lineOf(words, quoterOfParent()) }];
}

/** Returns one command, for use at the end of a line in a message. */
export function commandLine(words: string[]): string {
  const [{ line, shell }] = shellCommands(words);
  return shell ? `${line} (in ${shell})` : line;
}
