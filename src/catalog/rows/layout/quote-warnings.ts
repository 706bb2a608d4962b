// Warns if --quote adds quotes to a field that stands within a string of the template. In
// {"m":"{{word}}@a.test"}, for example, the word's own quotes would make the JSON invalid.
import type { Steps } from '../../../content/steps';
import { msg, option, type Text, withCorrection } from '../../../messages';
import { excerpt, printable } from '../../../printable';
import { type Dialect, dialectOf } from '../fields/dialects';
import { FieldContext, type Vocabulary } from '../fields/field-context';
import { partsOfField } from '../fields/fields';
import type { RowOptions } from '../options';
import { typedTextOf } from '../syntax/field-warnings';
import type { Call } from '../syntax/syntax';

/** Counts the quotes in a literal text that open or close a string. */
const COUNT_QUOTES = {
  json: (text: string): number => text.replace(/\\./gs, '').split('"').length - 1,
  sql: (text: string): number => text.split("'").length - 1,
  xml: (): number => 0,
};

/** A string that never closes is not counted, because its quote is probably an apostrophe. */
function fieldsWithinStrings(row: Array<Buffer | Call>, count: (text: string) => number): Call[] {
  const within: Call[] = [];
  let inOpenString: Call[] = [];
  let quotes = 0;
  for (const piece of row) {
    if (!Buffer.isBuffer(piece)) {
      if (quotes % 2 === 1) inOpenString.push(piece);
      continue;
    }
    const found = count(piece.toString());
    quotes += found;
    if (found === 0) continue;
    within.push(...inOpenString);
    inOpenString = [];
  }
  return within;
}

/** Builds a field once more, to see whether it asks for quotes, as a text does and a number does not. */
function* getsQuotes(call: Call, dialect: Dialect, vocabulary: Vocabulary): Steps<boolean> {
  let hasAsked = false;
  const watching = dialectOf({
    marksFor(text) {
      hasAsked = true;
      return dialect.marksFor(text);
    },
  });
  yield* partsOfField(call, new FieldContext(watching, vocabulary));
  return hasAsked;
}

export function* warningsAboutQuotes(
  row: Array<Buffer | Call>,
  { quote }: RowOptions,
  dialect: Dialect,
  vocabulary: Vocabulary,
): Steps<Text[]> {
  if (!quote) return [];
  for (const call of fieldsWithinStrings(row, COUNT_QUOTES[quote])) {
    if (call.unquoted || !(yield* getsQuotes(call, dialect, vocabulary))) continue;
    const typed = typedTextOf(call);
    const meant = typed.length < 60 ? printable(typed) : 'FIELD';
    const warning = msg`${option('quote')} puts quotes round ${excerpt(typed)}, but that field is already within a string of the template. Write {{${meant} as unquoted}}, or remove the template's own quotes.`;
    // The same field may rightly have its quotes elsewhere, so the whole template is given anew.
    const { text } = call.source;
    const changed = `${text.slice(0, call.to)} as unquoted${text.slice(call.to)}`;
    return [withCorrection(warning, { within: ['template'], typed: text, meant: changed })];
  }
  return [];
}
