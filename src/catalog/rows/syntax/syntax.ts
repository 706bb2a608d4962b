// This folder parses what the user types for --columns and --template, and warns about likely
// mistakes. This file parses one field, whose full form is `name(arguments)?missing unique as
// format`. For example, `int(1,99)?5 as "%02d"` gives a Call with two arguments, a share of missing
// values and a format.

import { isTimeToYield, type Steps } from '../../../content/steps';
import { excerpt, grouped } from '../../../printable';
import { nearestName } from '../../../suggest';
import type { Place, Source, Token } from './source';

export const QUOTE_IT = 'Put a name or value with odd characters in double quotes.';
const MOST_FIELDS = 1000;
/**
 * Only this many arguments are stored, which is enough for errors and warnings. Only `pick` can
 * have more.
 */
export const MOST_ARGUMENTS_KEPT = 1000;
/**
 * The limits for all fields of one text together. Weights have a lower one, as each slows down
 * every block.
 */
const MOST_VALUES = 20_000_000;
const MOST_WEIGHTS = 5_000_000;

export interface Argument extends Token {
  weight?: Token;
}

/** A field as it was typed, after parsing. */
export interface Call extends Place {
  source: Source;
  name: Token;
  /** The first arguments, up to MOST_ARGUMENTS_KEPT. `eachArgument` gives all of them. */
  args: Argument[];
  hasWeights: boolean;
  missing?: Token;
  unique?: Token;
  format?: Token;
  /** Set for `as unquoted`, which may come with a format or without one. */
  unquoted?: Token;
}

function readArgument(source: Source): Argument {
  const value = source.readQuoted() ?? source.read(/[^,()"=]*/y);
  if (value.text === '' && !value.isQuoted) {
    throw source.errorHere('a value is missing here', 'An empty one is written "".');
  }
  return source.accept('=') ? { ...value, weight: source.read(/[^,()"]*/y) } : value;
}

/** Reads the arguments in the parentheses after a field's name, if there are any. */
function* argumentsAt(source: Source): Iterable<Argument> {
  if (!source.accept('(')) return;
  const opening = { from: source.at - 1, to: source.at };
  if (source.accept(')')) return;
  do yield readArgument(source);
  while (source.accept(','));
  if (source.accept(')')) return;
  if (source.isAtEnd) {
    throw source.error(opening, 'this ( is never closed', 'End the arguments with ).');
  }
  throw source.errorHere('expected , or )', `Is a ) missing? ${QUOTE_IT}`);
}

/**
 * Gives all arguments of a field. It parses them again, because storing millions would fill the
 * heap.
 */
export function eachArgument({ source, name }: Call): Iterable<Argument> {
  return argumentsAt(source.copyAt(name.to));
}

function countValue(source: Source, value: Argument): void {
  const refuse = (most: number, what: string): Error =>
    source.error(value, `this is past the limit of ${grouped(most)} ${what}`, 'Use fewer.');
  if (++source.valuesRead > MOST_VALUES) throw refuse(MOST_VALUES, 'values');
  if (value.weight && ++source.weightsRead > MOST_WEIGHTS) throw refuse(MOST_WEIGHTS, 'weights');
}

function* readArguments(source: Source): Steps<Pick<Call, 'args' | 'hasWeights'>> {
  const args: Argument[] = [];
  let hasWeights = false;
  for (const argument of argumentsAt(source)) {
    countValue(source, argument);
    if (args.length < MOST_ARGUMENTS_KEPT) args.push(argument);
    hasWeights ||= argument.weight !== undefined;
    if (isTimeToYield()) yield;
  }
  return { args, hasWeights };
}

export function hasArgumentsAfter({ text }: Source, name: Token): boolean {
  return text[name.to] === '(';
}

export function unknownField(source: Source, name: Token): Error {
  const meant = source.fieldNames.suggest(name.text, hasArgumentsAfter(source, name));
  return source.error(
    name,
    `there is no field ${excerpt(name.text)}`,
    meant ? `Did you mean ${meant}?` : source.fieldNames.listing(),
  );
}

/**
 * Reads a keyword such as `unique`. It must be on the field's own line, because the next line may
 * start with a column of that name.
 */
function readKeyword(source: Source, word: string): Token | undefined {
  source.backOverSpace();
  const pattern = new RegExp(`[ \\t]*${word}\\b(?![ \\t]*:)`, 'iy');
  pattern.lastIndex = source.at;
  return pattern.test(source.text) ? source.read(/\w+/y) : undefined;
}

function readFormat(source: Source): Token {
  const format = source.readQuoted() ?? source.read(/[^\s,}?]*/y);
  if (format.text !== '') return format;
  throw source.error(
    format,
    'expected a format',
    'Write one like as sql, as "%H:%M" or as "%05d".',
  );
}

function readAfterAs(call: Call): void {
  const { source } = call;
  const token = readFormat(source);
  const key = !token.isQuoted && /^unquoted$/i.test(token.text) ? 'unquoted' : 'format';
  if (call[key]) {
    const remedy = 'A field takes one format, and also as unquoted.';
    throw source.error(token, 'the word as comes once too often', remedy);
  }
  call[key] = token;
}

/**
 * Reads one of `?missing`, `as format`, `as unquoted` and `unique`, which may come in any order.
 * Returns whether it found one.
 */
function readSuffix(call: Call): boolean {
  const { source } = call;
  if (!call.missing && source.accept('?')) {
    call.missing = source.read(/[\w.%+-]*/y);
    return true;
  }
  if (readKeyword(source, 'as')) {
    readAfterAs(call);
    return true;
  }
  if (call.unique) return false;
  call.unique = readKeyword(source, 'unique');
  return call.unique !== undefined;
}

/**
 * Refuses a word after a field that looks like a mistyped suffix, such as `distinct` for `unique`.
 */
function refuseSlipAfter({ source, format }: Call): void {
  source.backOverSpace();
  const pattern = /[ \t]+([%\w][^\s,:}]*)(?![\w\s]*:(?!%))/y;
  pattern.lastIndex = source.at;
  const [, word] = pattern.exec(source.text) ?? [];
  if (word === undefined) return;
  const place = { from: pattern.lastIndex - word.length, to: pattern.lastIndex };
  if (format && !format.isQuoted && word.startsWith('%')) {
    throw source.error(
      place,
      'a format with a space needs double quotes',
      'Write it like as "%d %b".',
    );
  }
  const meant = /^(distinct|primary|key)$/i.test(word) ? 'unique' : nearestName(word, ['unique']);
  if (meant)
    throw source.error(place, `a field takes no ${excerpt(word)} here`, 'Did you mean unique?');
}

/** Parses one field. It leaves the cursor directly after the field, before any white space. */
export function* readCall(source: Source): Steps<Call> {
  // Names like `$uuid` and `person.firstName` from other tools are read whole, so the error can
  // quote them.
  const name = source.read(/[$.]?\w+(\.\w+)*/y);
  if (name.text === '') {
    throw source.errorHere('expected a field', 'Write one such as int(1,9), name or uuid.');
  }
  if (!/^\w+$/.test(name.text)) throw unknownField(source, name);
  const { args, hasWeights } = yield* readArguments(source);
  const call: Call = { source, name, args, hasWeights, from: name.from, to: source.at };
  while (readSuffix(call));
  refuseSlipAfter(call);
  source.backOverSpace();
  return { ...call, to: source.at };
}

export function refuseTooManyFields(count: number, call: Call): void {
  if (count <= MOST_FIELDS) return;
  const cause = `this is past the limit of ${grouped(MOST_FIELDS)} fields`;
  throw call.source.error(call, cause, 'Use fewer.');
}

/** Parses a text that must hold exactly one field. */
export function* parseField(source: Source): Steps<Call> {
  const call = yield* readCall(source);
  const rest = source.read(/.*/sy);
  if (rest.text === '') return call;
  throw source.error(rest, 'expected nothing more', 'Give each column one field.');
}
