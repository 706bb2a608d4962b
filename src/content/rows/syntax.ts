// The grammar of --columns and of templates.
import { excerpt } from '../../printable';
import type { Source, Token } from './source';

const QUOTE_IT = 'Put a name or value with odd characters in double quotes.';

export interface Argument extends Token {
  weight?: Token;
}

/** A field as it was typed: `name(arguments)?missing`. */
export interface Call {
  source: Source;
  name: Token;
  args: Argument[];
  missing?: Token;
  from: number;
  to: number;
}

export interface Column {
  name: string;
  call: Call;
}

function readArgument(source: Source): Argument {
  const value = source.readQuoted() ?? source.read(/[^,()"=]*/y);
  if (value.text === '' && !value.isQuoted)
    throw source.errorHere('a value is missing here', 'An empty one is written "".');
  return source.accept('=') ? { ...value, weight: source.read(/[^,()"]*/y) } : value;
}

function readArguments(source: Source): Argument[] {
  if (!source.accept('(')) return [];
  const opening = { from: source.at - 1, to: source.at };
  if (source.accept(')')) return [];
  const args = [readArgument(source)];
  while (source.accept(',')) args.push(readArgument(source));
  if (source.accept(')')) return args;
  if (source.isAtEnd)
    throw source.error(opening, 'this ( is never closed', 'End the arguments with ).');
  throw source.errorHere('expected , or )', `Is a ) missing? ${QUOTE_IT}`);
}

function readCall(source: Source): Call {
  const name = source.read(/\w*/y);
  if (name.text === '')
    throw source.errorHere('expected a field', 'Write one such as int(1,9), name or uuid.');
  const args = readArguments(source);
  const missing = source.accept('?') ? source.read(/[\w.%+-]*/y) : undefined;
  const to = name.from + source.text.slice(name.from, source.at).trimEnd().length;
  return { source, name, args, missing, from: name.from, to };
}

export function parseField(source: Source): Call {
  const call = readCall(source);
  if (source.read(/.?/sy).text === '') return call;
  throw source.error(
    { from: source.at - 1, to: source.text.length },
    'expected nothing more',
    'Give each column one field.',
  );
}

export function parseColumns(source: Source): Column[] {
  const columns = new Map<string, Column>();
  do {
    const name = source.readQuoted() ?? source.read(/[^:,()"]*/y);
    if (name.text === '')
      throw source.error(
        name,
        'expected the name of a column',
        'Write NAME:FIELD, as in age:int(18,90).',
      );
    if (!source.accept(':'))
      throw source.error(
        name,
        `the column ${excerpt(name.text)} has no field`,
        `Write NAME:FIELD, as in age:int(18,90). ${QUOTE_IT}`,
      );
    if (columns.has(name.text))
      throw source.error(
        name,
        `the name ${excerpt(name.text)} is used twice`,
        'Give each column a name of its own.',
      );
    columns.set(name.text, { name: name.text, call: readCall(source) });
  } while (source.accept(',') && !source.accept(',') && !source.isAtEnd);
  if (source.isAtEnd) return [...columns.values()];
  throw source.errorHere(
    'expected one comma before this',
    'Separate columns with commas, as in id:row, age:int(18,90).',
  );
}

/** Literal text and fields, in order. */
export function parseTemplate(source: Source): Array<string | Call> {
  const { text } = source;
  const pieces: Array<string | Call> = [];
  for (let open = text.indexOf('{{'); open >= 0; open = text.indexOf('{{', source.at)) {
    while (text[open + 2] === '{') open++;
    pieces.push(text.slice(source.at, open));
    const unclosed = (): Error =>
      source.error(
        { from: open, to: open + 2 },
        'this {{ is never closed',
        'End the field with }}. For the braces themselves, write {{"{{"}}.',
      );
    if (!text.includes('}}', open)) throw unclosed();
    source.at = open + 2;
    pieces.push(source.readQuoted()?.text ?? readCall(source));
    if (!source.accept('}}')) throw unclosed();
  }
  return [...pieces, text.slice(source.at)];
}
