// Controls, line separators, marks that reorder text, and halves of surrogate pairs.
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const UNSAFE = /[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/gu;
const LONGEST_EXCERPT = 60;

export function escapeUnit(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Escapes whatever could command a terminal. */
export function printable(text: string): string {
  return text.replace(UNSAFE, escapeUnit);
}

export function isPrintable(text: string): boolean {
  return text.search(UNSAFE) < 0;
}

/** The escapes are valid in JSON strings. */
export function inAscii(text: string): string {
  return text.replace(/[^ -~]/g, escapeUnit);
}

export function quote(text: string): string {
  return `'${printable(text)}'`;
}

/** A word of an example in a message; src/cli/shell.ts quotes a user's own text. Only double quotes work in both cmd and PowerShell. */
export function shellWord(text: string): string {
  if (/^[\w./%+=:-]+$/.test(text)) return text;
  if (process.platform === 'win32') return `"${printable(text)}"`;
  return `'${printable(text).replaceAll("'", "'\\''")}'`;
}

/** Quotes text that may be of any length. */
export function excerpt(text: string): string {
  return quote(text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT)}...` : text);
}

/** 1234567 as 1,234,567. `toLocaleString` would load ICU, a fifth of a short run's time. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}
