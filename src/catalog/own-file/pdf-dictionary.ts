// Parses a PDF dictionary. Padding needs only one, the trailer.
import { need } from './padder';

const UNREADABLE = 'its trailer cannot be read';
/**
 * Matches white space, a comment, a bracket, a hex string, the start of a string, a name or a word.
 */
const TOKEN = /[\s\0]+|%[^\r\n]*|<<|>>|[[\]]|<[^<>]*>|\(|\/[^\s\0()<>[\]/%]*|[^\s\0()<>[\]/%]+/y;

/** Finds the end of a string in parentheses. They may nest, and a backslash escapes one. */
function endOfString(text: string, start: number): number {
  let depth = 0;
  let at = start;
  do {
    need(at < text.length, UNREADABLE);
    if (text[at] === '(') depth++;
    if (text[at] === ')') depth--;
    at += text[at] === '\\' ? 2 : 1;
  } while (depth > 0);
  return at;
}

function* tokensOf(text: string): Generator<string> {
  for (let at = 0; ; ) {
    TOKEN.lastIndex = at;
    const [found] = TOKEN.exec(text) ?? [];
    need(found, UNREADABLE);
    const end = found === '(' ? endOfString(text, at) : at + found.length;
    if (!/^[\s\0%]/.test(found)) yield text.slice(at, end);
    at = end;
  }
}

/**
 * Returns the text of each value by its key, such as `/Root`. `text` must start with the
 * dictionary.
 */
export function readDictionary(text: string): Map<string, string> {
  const values = new Map<string, string>();
  let key = '';
  let depth = 0;
  for (const token of tokensOf(text)) {
    need(depth > 0 || token === '<<', UNREADABLE);
    const isKey = depth === 1 && token.startsWith('/') && values.get(key) !== '';
    if (token === '>>' || token === ']') depth--;
    if (isKey) {
      key = token;
      values.set(key, '');
    } else if (depth > 0) {
      values.set(key, `${values.get(key)} ${token}`);
    }
    if (token === '<<' || token === '[') depth++;
    if (depth === 0) break;
  }
  return values;
}
