// Messages are written with the command's flags. The library's callers get its options instead.
import { FastfillError } from '../errors';
import { FILE_OPTIONS } from '../options/read';

/** What stands in quotes is the user's own text, and stays. */
const QUOTE_OR_FLAG = /(?<!\w)'.*?'(?!\w)|--([a-z][a-z-]*)( [\w-]+)?/g;

function asOption(found: string, flag: string | undefined, next = ''): string {
  if (flag === 'check') return `check()${next}`;
  const name = flag?.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()) ?? '';
  if (!Object.hasOwn(FILE_OPTIONS, name)) return found;
  const { placeholder, choices } = FILE_OPTIONS[name];
  const value = next.trim();
  if (!placeholder) return `${name}: true${next}`;
  if (/^\d+$/.test(value)) return `${name}: ${value}`;
  return choices?.includes(value) || /^(NAME|utf-.*)$/.test(value)
    ? `${name}: '${value}'`
    : name + next;
}

export function reworded(error: unknown): unknown {
  if (!(error instanceof FastfillError)) return error;
  // Any lines after the cause and the remedy show the user's own text.
  const message = error.message.replace(/^.*\n?.*/, (prose) =>
    prose.replace(QUOTE_OR_FLAG, asOption),
  );
  error.stack = error.stack?.replace(error.message, () => message);
  error.message = message;
  return error;
}

export async function rewording<Result>(call: () => Promise<Result>): Promise<Result> {
  try {
    return await call();
  } catch (error) {
    throw reworded(error);
  }
}
