// Matches control characters, line separators, marks that reorder text, and lone surrogates.
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const UNSAFE = /[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/gu;
const LONGEST_EXCERPT = 60;
const MOST_NAMES_SHOWN = 3;

export function escapeUnit(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Escapes the characters that a terminal could take as a command. */
export function printable(text: string): string {
  return text.replace(UNSAFE, escapeUnit);
}

export function isPrintable(text: string): boolean {
  return text.search(UNSAFE) < 0;
}

/** Escapes every character outside printable ASCII, in a way that is valid in a JSON string. */
export function inAscii(text: string): string {
  return text.replace(/[^ -~]/g, escapeUnit);
}

export function quote(text: string): string {
  return `'${printable(text)}'`;
}

/** Quotes the first few of some names, as in `'a', 'b', 'c' and 7 more`. */
export function quoteSome(names: string[]): string {
  const shown = names.slice(0, MOST_NAMES_SHOWN).map(quote).join(', ');
  const others = names.length - MOST_NAMES_SHOWN;
  return others > 0 ? `${shown} and ${grouped(others)} more` : shown;
}

/**
 * Quotes one word of an example in a message. On Windows it uses double quotes, which work in both
 * cmd and PowerShell. To quote a user's own text for pasting, use src/cli/shell.ts.
 */
export function shellWord(text: string): string {
  if (/^[\w./%+=:-]+$/.test(text)) return text;
  if (process.platform === 'win32') return `"${printable(text)}"`;
  return `'${printable(text).replaceAll("'", "'\\''")}'`;
}

/** Quotes a text for a message, and shortens it if it is long. */
export function excerpt(text: string): string {
  return quote(text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT)}...` : text);
}

/**
 * Formats 1234567 as 1,234,567. `toLocaleString` would load ICU, which takes a fifth of a short
 * run.
 */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}
