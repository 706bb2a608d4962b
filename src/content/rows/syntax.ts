// The grammar of --columns and of templates.
import { excerpt, grouped } from '../../printable';
import { LONGEST_ROW } from './parts';
import type { Source, Token } from './source';

const QUOTE_IT = 'Put a name or value with odd characters in double quotes.';

const MOST_FIELDS = 1000;
/** No field but pick has more. */
const MOST_ARGUMENTS = 4;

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

function readArguments(source: Source, name: Token): Argument[] {
  if (!source.accept('(')) return [];
  const opening = { from: source.at - 1, to: source.at };
  if (source.accept(')')) return [];
  const args = [readArgument(source)];
  // One too many is enough for the refusal, and millions would fill the heap.
  const mostKept = name.text.toLowerCase() === 'pick' ? Infinity : MOST_ARGUMENTS + 1;
  while (source.accept(',')) {
    const argument = readArgument(source);
    if (args.length < mostKept) args.push(argument);
  }
  if (source.accept(')')) return args;
  if (source.isAtEnd)
    throw source.error(opening, 'this ( is never closed', 'End the arguments with ).');
  throw source.errorHere('expected , or )', `Is a ) missing? ${QUOTE_IT}`);
}

function readCall(source: Source): Call {
  const name = source.read(/\w*/y);
  if (name.text === '')
    throw source.errorHere('expected a field', 'Write one such as int(1,9), name or uuid.');
  const args = readArguments(source, name);
  const missing = source.accept('?') ? source.read(/[\w.%+-]*/y) : undefined;
  const to = name.from + source.text.slice(name.from, source.at).trimEnd().length;
  return { source, name, args, missing, from: name.from, to };
}

export function refuseTooManyFields(count: number, call: Call): void {
  if (count <= MOST_FIELDS) return;
  const cause = `this is past the limit of ${grouped(MOST_FIELDS)} fields`;
  throw call.source.error(call, cause, 'Use fewer.');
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
    const call = readCall(source);
    columns.set(name.text, { name: name.text, call });
    refuseTooManyFields(columns.size, call);
  } while (source.accept(',') && !source.accept(',') && !source.isAtEnd);
  if (source.isAtEnd) return [...columns.values()];
  throw source.errorHere(
    'expected one comma before this',
    'Separate columns with commas, as in id:row, age:int(18,90).',
  );
}

function unclosedBraces(source: Source, open: number): Error {
  return source.error(
    { from: open, to: open + 2 },
    'this {{ is never closed',
    'End the field with }}. For the braces themselves, write {{"{{"}}.',
  );
}

/** An escape such as \u0041 takes six characters for one byte. */
const LONGEST_LITERAL_TEXT = 6 * LONGEST_ROW;

/** Literal text and fields, in order. Each limit is enforced while reading. */
export function parseTemplate(source: Source): Array<string | Call> {
  const { text } = source;
  const pieces: Array<string | Call> = [];
  let fields = 0;
  let literalLength = 0;
  const addLiteral = (literal: string): void => {
    literalLength += literal.length;
    if (literalLength > LONGEST_LITERAL_TEXT || pieces.length > LONGEST_ROW + MOST_FIELDS) {
      throw source.errorHere('the row passes the limit of 1 MiB', 'Shorten the template.');
    }
    if (literal !== '') pieces.push(literal);
  };
  for (let open = text.indexOf('{{'); open >= 0; open = text.indexOf('{{', source.at)) {
    // In {{{name}}}, the first brace is text.
    while (text[open + 2] === '{') open++;
    addLiteral(text.slice(source.at, open));
    if (!text.includes('}}', open)) throw unclosedBraces(source, open);
    source.at = open + 2;
    const quoted = source.readQuoted();
    if (quoted) {
      addLiteral(quoted.text);
    } else {
      const call = readCall(source);
      refuseTooManyFields(++fields, call);
      pieces.push(call);
    }
    if (!source.accept('}}')) throw unclosedBraces(source, open);
  }
  addLiteral(text.slice(source.at));
  return pieces;
}
