// Text that looks like a field, where it is only text.
import { enable, msg, option, type Text } from '../../../messages';
import { excerpt, printable } from '../../../printable';
import { fieldNamed } from './field-names';

/** The first match whose first group names a field. */
function findField(text: string, pattern: RegExp): RegExpMatchArray | undefined {
  for (const found of text.matchAll(pattern)) if (fieldNamed(found[1])) return found;
  return undefined;
}

/** For `line`, `text`, `header` and `footer`, which have no fields. */
export function warningsAboutFieldsInText(text: string, name: Text): Text[] {
  const found = findField(text, /\{\{\s*(\w+)[^{}]{0,80}\}\}/g);
  if (!found) return [];
  return [
    msg`${name} keeps ${excerpt(found[0])} as typed: only ${option('template')} has fields. To mean that, write a { as \\x7b and pass ${enable('escapes')}.`,
  ];
}

/** As other template languages write one, and as PowerShell leaves one that has no quotes. */
const FOREIGN_FIELDS = [
  /[$#%]?\{\s*(\w+)(?:\([^{}()]{0,80}\))?\s*\}/g,
  /<%=?\s*(\w+)(?:\([^()]{0,80}\))?\s*%>/g,
  /%\((\w+)\)[sd]/g,
];

/** For the text between a template's fields. */
export function warningAboutForeignField(literal: string): string | undefined {
  for (const pattern of FOREIGN_FIELDS) {
    const found = findField(literal, pattern);
    if (!found) continue;
    const call = /\w+(\(.*\))?/.exec(found[0])?.[0];
    return printable(
      `${excerpt(found[0])} is text, the same in every row. A field is written {{${call}}}, and the shell needs quotes round it. For the text, write {{"${found[0]}"}}.`,
    );
  }
  return undefined;
}
