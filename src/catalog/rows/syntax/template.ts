// Parses a template: text in which `{{FIELD}}` stands for a value, and `{{"TEXT"}}` for literal
// text.

import { isTimeToYield, type Steps } from '../../../content/steps';
import { msg, option, type Text } from '../../../messages';
import { printable } from '../../../printable';
import { LONGEST_ROW } from '../generate/parts';
import type { Source } from './source';
import { type Call, readCall, refuseTooManyFields, unknownField } from './syntax';
import { warningAboutForeignField } from './text-warnings';

/**
 * The text may be six times as long as a row, because an escape such as \u0041 gives only one byte.
 */
const LONGEST_LITERAL_TEXT = 6 * LONGEST_ROW;

export interface Template {
  /** The literal texts and the fields, in order. */
  pieces: Array<string | Call>;
  warnings: Text[];
}

function unclosedBraces(source: Source, open: number): Error {
  return source.error(
    { from: open, to: open + 2 },
    'this {{ is never closed',
    'End the field with }}. For the braces themselves, write {{"{{"}}.',
  );
}

/**
 * Builds the error for text between a field and its }}. That is often Handlebars' `{{int 1 9}}`.
 */
function surplusAfter(call: Call, open: number): Error {
  const { source, name } = call;
  const surplus = source.read(/(?:(?!\}\}|\{\{).)*/sy);
  if (!source.text.startsWith('}}', source.at)) return unclosedBraces(source, open);
  if (!source.fieldNames.find(name.text)) return unknownField(source, name);
  const args = surplus.text.replace(/^:/, '').match(/"[^"]*"|[^\s,]+/g);
  if (call.args.length > 0 || !args || /^[|}]/.test(surplus.text)) {
    return source.error(
      surplus,
      'expected }} after the field',
      'A field has no filters or operators.',
    );
  }
  const meant = printable(`{{${name.text}(${args})}}`);
  return source.error(surplus, 'arguments go in parentheses', `Did you mean ${meant}?`);
}

/**
 * The limits are enforced while parsing, so that a huge template is refused before it takes memory.
 */
export function* parseTemplate(source: Source): Steps<Template> {
  const { text } = source;
  const pieces: Template['pieces'] = [];
  let fields = 0;
  let literalLength = 0;
  let warning: Text | undefined;
  const addLiteral = (literal: string): void => {
    literalLength += literal.length;
    if (literalLength > LONGEST_LITERAL_TEXT || pieces.length - fields > LONGEST_ROW) {
      throw source.errorHere('the row passes the limit of 1 MiB', 'Shorten the template.');
    }
    if (literal !== '') pieces.push(literal);
  };
  const addTextUpTo = (end: number): void => {
    const literal = text.slice(source.at, end);
    addLiteral(literal);
    warning ??= warningAboutForeignField(literal, source.fieldNames);
  };

  for (let open = text.indexOf('{{'); open >= 0; open = text.indexOf('{{', source.at)) {
    if (isTimeToYield()) yield;
    // In {{{name}}}, the first brace is literal text.
    while (text[open + 2] === '{') open++;
    addTextUpTo(open);
    if (!text.includes('}}', open)) throw unclosedBraces(source, open);
    source.at = open + 2;
    const quoted = source.readQuoted();
    if (quoted) {
      addLiteral(quoted.text);
      if (!source.accept('}}')) throw unclosedBraces(source, open);
    } else {
      const call = yield* readCall(source);
      refuseTooManyFields(++fields, call);
      pieces.push(call);
      if (!source.accept('}}')) throw surplusAfter(call, open);
    }
  }
  addTextUpTo(text.length);
  if (!text.includes('{{')) {
    warning ??= msg`${source.name} has no {{FIELD}}, so every row is the same. Add a field, or use ${option('line')} to repeat a fixed line.`;
  }
  return { pieces, warnings: warning ? [warning] : [] };
}
