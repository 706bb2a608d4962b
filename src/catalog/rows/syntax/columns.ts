// Parses --columns: a list of `NAME:FIELD` or `FIELD`, separated by commas or line ends.

import { isTimeToYield, type Steps } from '../../../content/steps';
import { correctedBy, msg, option, type Text, withCorrection } from '../../../messages';
import { excerpt, printable } from '../../../printable';
import { Source, type Token } from './source';
import { type Call, hasArgumentsAfter, QUOTE_IT, readCall, refuseTooManyFields } from './syntax';

const FILE_NAME = /^[\w./\\-]+\.(txt|csv|cols|columns|json)$/i;
const WRITE_IT = 'Write NAME:FIELD, as in age:int(18,90).';

export interface Column {
  name: string;
  call: Call;
  warning?: Text;
}

/**
 * The two grammars of a list of columns:
 * - `commas`: only commas separate columns. Each needs a name, which may contain a line end.
 * - `lines`: line ends separate columns too, and a field may stand without a name.
 */
type Grammar = 'commas' | 'lines';

function warningAboutName({ text, isQuoted }: Token): Text | undefined {
  if (isQuoted) return undefined;
  const keep = 'If you mean that, put it in double quotes.';
  if (text.includes('\n')) {
    return msg`The column ${excerpt(text)} has a line end in its name: everything before the colon is the name. End each column with a comma, or use ${option('columnsFile')}, which takes comments. ${keep}`;
  }
  const isWrapped = /^['`[\u2018\u201c].*['`\]\u2019\u201d]$/.test(text);
  if (!isWrapped) return undefined;
  const warning = `The column ${excerpt(text)} keeps the quotes in its name. ${keep}`;
  return withCorrection(warning, { within: ['columns'], typed: text, meant: text.slice(1, -1) });
}

/**
 * Builds the error for a column without a field. It recognises SQL's `age int` and Python's
 * `age=int`.
 */
function noField(source: Source, name: Token): Error {
  const cause = `the column ${excerpt(name.text)} has no field`;
  if (FILE_NAME.test(source.text)) {
    const remedy = msg`${option('columnsFile')} reads the columns from a file.`;
    return source.error(
      name,
      cause,
      correctedBy({ columns: undefined, columnsFile: source.text }, remedy),
    );
  }
  const [, column, type] = /^(\w+)[\s=]+([\w.]+)/.exec(name.text) ?? [];
  const hasArguments = hasArgumentsAfter(source, name);
  const field = source.fieldNames.suggest(type ?? name.text, hasArguments);
  const meant = column ? `${column}:${field}` : `${printable(name.text)}:${field}`;
  const isPlainWord = /^\w+$/.test(name.text) && !hasArguments;
  const hint = isPlainWord ? source.fieldNames.listing() : QUOTE_IT;
  const remedy = field ? `Did you mean ${meant}?` : `${WRITE_IT} ${hint}`;
  return source.error(name, cause, remedy);
}

function* readColumn(source: Source, grammar: Grammar): Steps<{ name: Token; call: Call }> {
  const name =
    source.readQuoted() ?? source.read(grammar === 'commas' ? /[^:,()"]*/y : /[^:,()"\n]*/y);
  if (name.text === '') throw source.error(name, 'expected the name of a column', WRITE_IT);
  if (source.accept(':')) return { name, call: yield* readCall(source) };
  const [firstWord] = name.text.split(/\W/);
  const isField = source.fieldNames.find(firstWord) !== undefined;
  if (grammar === 'commas' || name.isQuoted || !isField) throw noField(source, name);
  source.at = name.from;
  const call = yield* readCall(source);
  // In `name varchar`, the first word only looked like a field, and is really the column's name.
  if (call.to < name.to) throw noField(source, name);
  return { name: call.name, call };
}

/** Reads the separator after a column, and returns whether another column follows. */
function readSeparator(source: Source, grammar: Grammar): boolean {
  const from = source.at;
  const hasComma = source.accept(',');
  source.skipSpace();
  if (source.isAtEnd) return false;
  const hasLineEnd = grammar === 'lines' && source.text.slice(from, source.at).includes('\n');
  if (hasComma && source.accept(',')) {
    if (source.isAtEnd) return false;
  } else if (hasComma || hasLineEnd) {
    return true;
  }
  throw source.errorHere(
    'expected one comma before this',
    'Separate columns with commas, as in id:row, age:int(18,90).',
  );
}

function* readColumns(source: Source, grammar: Grammar): Steps<Column[]> {
  const columns = new Map<string, Column>();
  do {
    const { name, call } = yield* readColumn(source, grammar);
    if (columns.has(name.text)) {
      const cause = `the name ${excerpt(name.text)} is used twice`;
      throw source.error(name, cause, 'Give each column a name of its own.');
    }
    columns.set(name.text, { name: name.text, call, warning: warningAboutName(name) });
    refuseTooManyFields(columns.size, call);
  } while (readSeparator(source, grammar));
  return [...columns.values()];
}

/**
 * Replaces comments with spaces, so that errors still point at the right place. Within parentheses,
 * a # starts a comment only after white space, so that mask(AA-####) keeps its marks.
 */
function* withoutComments(text: string): Steps<string> {
  const blank = (comment: string): string => ' '.repeat(comment.length);
  let done = '';
  let pieces: string[] = [];
  const marks = /"[^"]*"|[()#]/g;
  let kept = 0;
  let isInArguments = false;
  for (let found = marks.exec(text); found; found = marks.exec(text)) {
    if (isTimeToYield()) {
      // The pieces are joined now and then, because a file full of comments would make millions of
      // them.
      done += pieces.join('');
      pieces = [];
      yield;
    }
    const { 0: mark, index } = found;
    if (mark === '(' || mark === ')') isInArguments = mark === '(';
    if (mark !== '#' || (isInArguments && /\S/.test(text[index - 1]))) continue;
    const lineEnd = text.indexOf('\n', index);
    marks.lastIndex = lineEnd < 0 ? text.length : lineEnd;
    pieces.push(text.slice(kept, index), blank(text.slice(index, marks.lastIndex)));
    kept = marks.lastIndex;
  }
  return done + pieces.join('') + text.slice(kept);
}

export function* parseColumnsFile({ name, text, fieldNames }: Source): Steps<Column[]> {
  const source = new Source(name, yield* withoutComments(text), fieldNames);
  return yield* readColumns(source, 'lines');
}

export function* parseColumns(source: Source): Steps<Column[]> {
  // The grammar `commas` is tried first. Lists that it accepts were released, and must keep their
  // bytes.
  try {
    if (source.text.includes('\n')) return yield* readColumns(source.copyAt(0), 'commas');
  } catch {
    // The other grammar below either accepts the list or gives the error.
  }
  return yield* readColumns(source, 'lines');
}
