// The grammar of --columns: `NAME:FIELD` or `FIELD`, with commas or line ends between.

import { isTimeToYield, type Steps } from '../../../content/steps';
import { msg, option, type Text } from '../../../messages';
import { excerpt, printable } from '../../../printable';
import { fieldNamed, suggestField } from './field-names';
import { Source, type Token } from './source';
import { type Call, QUOTE_IT, readCall, refuseTooManyFields } from './syntax';

const WRITE_IT = 'Write NAME:FIELD, as in age:int(18,90).';

export interface Column {
  name: string;
  call: Call;
  warning?: Text;
}

/**
 * - `commas`: only commas separate columns, each has a name, and a name may span lines
 * - `lines`: line ends separate them too, and a field may stand alone
 */
type Grammar = 'commas' | 'lines';

function warningAboutName({ text, isQuoted }: Token): Text | undefined {
  if (isQuoted) return undefined;
  const keep = 'Put it in double quotes to mean that.';
  if (text.includes('\n')) {
    return msg`The column ${excerpt(text)} has a line end in its name: all before the colon is the name. End each column with a comma, or use ${option('columnsFile')}, which takes comments. ${keep}`;
  }
  const isWrapped = /^['`[\u2018\u201c].*['`\]\u2019\u201d]$/.test(text);
  return isWrapped
    ? `The column ${excerpt(text)} keeps the quotes in its name. ${keep}`
    : undefined;
}

/** As in SQL's `age int`, and Python's `age=int`. */
function noField(source: Source, name: Token): Error {
  const [, column, type] = /^(\w+)[\s=]+([\w.]+)/.exec(name.text) ?? [];
  const field = suggestField(type ?? name.text);
  const meant = column ? `${column}:${field}` : `${printable(name.text)}:${field}`;
  const remedy = field ? `Did you mean ${meant}?` : `${WRITE_IT} ${QUOTE_IT}`;
  return source.error(name, `the column ${excerpt(name.text)} has no field`, remedy);
}

function* readColumn(source: Source, grammar: Grammar): Steps<{ name: Token; call: Call }> {
  const name =
    source.readQuoted() ?? source.read(grammar === 'commas' ? /[^:,()"]*/y : /[^:,()"\n]*/y);
  if (name.text === '') throw source.error(name, 'expected the name of a column', WRITE_IT);
  if (source.accept(':')) return { name, call: yield* readCall(source) };
  const [firstWord] = name.text.split(/\W/);
  if (grammar === 'commas' || name.isQuoted || !fieldNamed(firstWord)) throw noField(source, name);
  source.at = name.from;
  const call = yield* readCall(source);
  // In `name varchar`, the first word is a name after all.
  if (call.to < name.to) throw noField(source, name);
  return { name: call.name, call };
}

/** Returns whether another column follows. */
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
 * Comments become spaces, so that errors keep their places. Within parentheses, a # that follows
 * no white space is data, as in mask(AA-####).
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
      // Joined now and then, since a file of comments would make millions of pieces.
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

export function* parseColumnsFile(name: Text, text: string): Steps<Column[]> {
  const source = new Source(name, yield* withoutComments(text));
  return yield* readColumns(source, 'lines');
}

export function* parseColumns(name: Text, text: string): Steps<Column[]> {
  // A list that the first grammar takes has its bytes for ever, even with a line end in a name.
  try {
    if (text.includes('\n')) return yield* readColumns(new Source(name, text), 'commas');
  } catch {
    // The second grammar takes the list, or gives the error.
  }
  return yield* readColumns(new Source(name, text), 'lines');
}
