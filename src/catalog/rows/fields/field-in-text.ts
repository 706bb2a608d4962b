// Warns about {{FIELD}} in --line, --text, --header and --footer, which write it unchanged.
import { enable, msg, option, type Text } from '../../../messages';
import { excerpt } from '../../../printable';
import { FIELD_NAMES } from './fields';

const IN_DOUBLE_BRACES = /\{\{\s*(\w+)[^{}]{0,80}\}\}/g;

export function warningsAboutFieldsInText(text: string, name: Text): Text[] {
  for (const [typed, field] of text.matchAll(IN_DOUBLE_BRACES)) {
    if (!FIELD_NAMES.find(field)) continue;
    return [
      msg`${name} keeps ${excerpt(typed)} as typed: only ${option('template')} has fields. If you mean the text, write a { as \\x7b and pass ${enable('escapes')}.`,
    ];
  }
  return [];
}
