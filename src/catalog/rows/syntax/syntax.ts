// The grammar of one field: `name(arguments)?missing unique as format`.

import { isTimeToYield, type Steps } from '../../../content/steps';
import { excerpt, grouped } from '../../../printable';
import { nearestName } from '../../../suggest';
import { FIELD_NAMES, suggestField } from './field-names';
import { type Place, Source, type Token } from './source';

export const QUOTE_IT = 'Put a name or value with odd characters in double quotes.';
const MOST_FIELDS = 1000;
/** Only pick has more than a few. These are enough for a refusal or a warning. */
const MOST_ARGUMENTS_KEPT = 1000;
/** In all the fields of one text together. Each value with a weight makes every block of rows slower. */
const MOST_VALUES = 20_000_000;
const MOST_WEIGHTS = 5_000_000;

export interface Argument extends Token {
  weight?: Token;
}

/** A field as it was typed. */
export interface Call extends Place {
  source: Source;
  name: Token;
  /** The first of them. `eachArgument` gives all. */
  args: Argument[];
  hasWeights: boolean;
  missing?: Token;
  unique?: Token;
  format?: Token;
}

function readArgument(source: Source): Argument {
  const value = source.readQuoted() ?? source.read(/[^,()"=]*/y);
  if (value.text === '' && !value.isQuoted) {
    throw source.errorHere('a value is missing here', 'An empty one is written "".');
  }
  return source.accept('=') ? { ...value, weight: source.read(/[^,()"]*/y) } : value;
}

/** Reads the parentheses after a field's name, if there are any. */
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

/** Reads them from the text again, since millions of them would fill the heap if they were kept. */
export function eachArgument({ source, name }: Call): Iterable<Argument> {
  const again = new Source(source.name, source.text);
  again.at = name.to;
  return argumentsAt(again);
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

export function unknownField(source: Source, name: Token): Error {
  const meant = suggestField(name.text);
  return source.error(
    name,
    `there is no field ${excerpt(name.text)}`,
    meant ? `Did you mean ${meant}?` : `The fields are ${FIELD_NAMES.join(', ')}.`,
  );
}

/** On the field's own line, since the next may start with a column of that name. */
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

/** They may come in any order. Returns whether there was one. */
function readSuffix(call: Call): boolean {
  const { source } = call;
  if (!call.missing && source.accept('?')) {
    call.missing = source.read(/[\w.%+-]*/y);
    return true;
  }
  if (!call.format && readKeyword(source, 'as')) {
    call.format = readFormat(source);
    return true;
  }
  if (call.unique) return false;
  call.unique = readKeyword(source, 'unique');
  return call.unique !== undefined;
}

/** For what follows a field on its line, where that is nearly a suffix. */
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

/** Leaves the source just after the field, before any white space. */
export function* readCall(source: Source): Steps<Call> {
  // With the dots and marks of other languages' names, so that the refusal can name the whole.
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

/** For a source that holds nothing else. */
export function* parseField(source: Source): Steps<Call> {
  const call = yield* readCall(source);
  const rest = source.read(/.*/sy);
  if (rest.text === '') return call;
  throw source.error(rest, 'expected nothing more', 'Give each column one field.');
}
