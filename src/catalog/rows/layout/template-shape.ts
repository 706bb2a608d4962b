// Arranges a template as rows.

import { escapeWarnings, typedBytes } from '../../../content/escapes';
import type { Steps } from '../../../content/steps';
import { LONGEST_STRAY_END, strayEndOf } from '../../../content/text-file';
import { invalidContent } from '../../../errors';
import { msg, option, type Text } from '../../../messages';
import { shellWord } from '../../../printable';
import { warningsAboutFieldsInText } from '../../field-in-text';
import { type Dialect, dialectOf, QUOTED } from '../fields/dialects';
import type { RowOptions } from '../options';
import type { Source } from '../syntax/source';
import { parseTemplate, type Template } from '../syntax/template';
import { type RowShape, type Supplies, shapeOfRow } from './shape';

function dialectFor({ quote, null: missing }: RowOptions): Dialect {
  const dialect = quote ? QUOTED[quote]() : dialectOf({});
  return { ...dialect, missing: missing ?? dialect.missing };
}

/** Warns if the template has quotes around a field, although --quote already adds them. */
function warningsAboutQuotes({ pieces }: Template, { quote }: RowOptions): Text[] {
  const mark = { json: '"', sql: "'", xml: undefined }[quote ?? 'xml'];
  const isInQuotes = (_: unknown, i: number): boolean => {
    const [before, field, after] = [pieces[i - 1], pieces[i], pieces[i + 1]];
    if (typeof before !== 'string' || typeof field === 'string' || typeof after !== 'string')
      return false;
    const isNumber = /^(row|int|decimal|normal|zipf|bool)$/i.test(field.name.text) && !field.format;
    return !isNumber && before.at(-1) === mark && after[0] === mark;
  };
  if (!pieces.some(isInQuotes)) return [];
  return [
    msg`${option('quote')} puts quotes round a text, and the template has its own round a field. Remove those, or leave ${option('quote')} out.`,
  ];
}

function warningsAboutTexts(source: Source, options: RowOptions): Text[] {
  const warnings: Text[] = [];
  for (const name of ['template', 'header', 'footer', 'separator'] as const) {
    const typed = options[name] ?? '';
    warnings.push(...escapeWarnings(typed, option(name), options.escapes));
    if (name !== 'template') warnings.push(...warningsAboutFieldsInText(typed, option(name)));
  }
  const end = Buffer.from(`${source.text.slice(-LONGEST_STRAY_END)}\n`);
  const stray = options.templateFile && strayEndOf(end);
  if (stray) {
    warnings.push(
      msg`${source.name} ends in ${stray}, which follows every row. Remove that, or put it in {{"..."}} to mean it.`,
    );
  }
  return warnings;
}

export function* templateShape(
  source: Source,
  options: RowOptions,
  supplies: Supplies,
): Steps<RowShape> {
  if (source.text === '') {
    throw invalidContent(
      msg`${option('template')} is empty.`,
      `Write it like ${shellWord('{{row}} {{words}}')}.`,
    );
  }
  const { eol } = supplies;
  const bytesOf = (typed: string, name = options.choice): Buffer =>
    typedBytes(typed, option(name), options.escapes);
  const linesOf = (name: 'header' | 'footer'): Buffer =>
    Buffer.concat(options[name] === undefined ? [] : [bytesOf(options[name], name), eol]);

  const template = yield* parseTemplate(source);
  const row = template.pieces.map((piece) => (typeof piece === 'string' ? bytesOf(piece) : piece));
  const rowEnd = Buffer.concat([bytesOf(options.separator ?? '', 'separator'), eol]);
  const dialect = dialectFor(options);
  const typedValue = (text: string): Uint8Array =>
    options.quote ? dialect.value(bytesOf(text).toString()) : bytesOf(text);
  const shape = yield* shapeOfRow([...row, rowEnd], { ...dialect, typedValue }, supplies);
  return {
    ...shape,
    head: linesOf('header'),
    foot: linesOf('footer'),
    rowEnd: rowEnd.length,
    lastRowEnd: eol,
    padding: 'if asked',
    warnings: [
      ...template.warnings,
      ...shape.warnings,
      ...warningsAboutQuotes(template, options),
      ...warningsAboutTexts(source, options),
    ],
  };
}
