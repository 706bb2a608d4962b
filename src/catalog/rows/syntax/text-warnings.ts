// Warns about text in a template that looks like another language's field, but is written unchanged.
import { type Text, withCorrection } from '../../../messages';
import { excerpt, printable } from '../../../printable';
import type { FieldNames } from './field-names';

/** Returns the first match of a pattern whose first group is the name of a field. */
function findField(text: string, pattern: RegExp, names: FieldNames): RegExpMatchArray | undefined {
  for (const found of text.matchAll(pattern)) if (names.find(found[1])) return found;
  return undefined;
}

/**
 * Fields as other template languages write them, and as PowerShell leaves them if they are not
 * quoted.
 */
const FOREIGN_FIELDS = [
  /[$#%]?\{\s*(\w+)(?:\([^{}()]{0,80}\))?\s*\}/g,
  /<%=?\s*(\w+)(?:\([^()]{0,80}\))?\s*%>/g,
  /%\((\w+)\)[sd]/g,
];

/** Warns about another language's field in the literal text of a template. */
export function warningAboutForeignField(literal: string, names: FieldNames): Text | undefined {
  for (const pattern of FOREIGN_FIELDS) {
    const found = findField(literal, pattern, names);
    if (!found) continue;
    const call = /\w+(\(.*\))?/.exec(found[0])?.[0];
    const [typed] = found;
    const meant = `{{${call}}}`;
    const warning = `${excerpt(typed)} is text, the same in every row. A field is written ${meant}, and the shell needs quotes round it. For the text, write {{"${typed}"}}.`;
    return withCorrection(printable(warning), { within: ['template'], typed, meant });
  }
  return undefined;
}
