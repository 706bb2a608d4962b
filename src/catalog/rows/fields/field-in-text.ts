// Warns about {{FIELD}} in --line, --text, --header and --footer, which write it unchanged.
import { enable, msg, option, type Text, withCorrection } from '../../../messages';
import { excerpt } from '../../../printable';
import { FIELD_NAMES } from './fields';

const IN_DOUBLE_BRACES = /\{\{\s*(\w+)[^{}]{0,80}\}\}/g;

/** `name` is that of the option. Only a line can become a template, since both get a line end. */
export function warningsAboutFieldsInText(text: string, name: string): Text[] {
  for (const [typed, field] of text.matchAll(IN_DOUBLE_BRACES)) {
    if (!FIELD_NAMES.find(field)) continue;
    const warning = msg`${option(name)} keeps ${excerpt(typed)} as typed: only ${option('template')} has fields. If you mean the text, write a { as \\x7b and pass ${enable('escapes')}.`;
    const asTemplate = { values: { line: undefined, template: text } };
    return [withCorrection(warning, name === 'line' ? asTemplate : undefined)];
  }
  return [];
}
