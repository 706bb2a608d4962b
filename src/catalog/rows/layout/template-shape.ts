// Arranges a template as rows.

import { escapeWarnings, typedBytes } from '../../../content/escapes';
import type { Steps } from '../../../content/steps';
import { LONGEST_STRAY_END, strayEndOf } from '../../../content/text-file';
import { invalidContent } from '../../../errors';
import { correctedInFile, msg, option, type Text } from '../../../messages';
import { shellWord } from '../../../printable';
import { type Dialect, dialectOf, QUOTED } from '../fields/dialects';
import { warningsAboutFieldsInText } from '../fields/field-in-text';
import type { RowOptions } from '../options';
import type { Source } from '../syntax/source';
import { parseTemplate } from '../syntax/template';
import { warningsAboutQuotes } from './quote-warnings';
import { type RowShape, type Supplies, shapeOfRow } from './shape';

/** `bytesOf` reads the escapes in a text that the user typed. */
function dialectFor(
  { quote, null: missing }: RowOptions,
  bytesOf: (typed: string) => Buffer,
): Dialect {
  const forTemplate = (dialect: Dialect): Dialect => ({
    ...dialect,
    missing: missing ?? dialect.missing,
    typedValue: (text) => (quote ? dialect.value(bytesOf(text).toString()) : bytesOf(text)),
  });
  const quoted = quote ? QUOTED[quote]() : dialectOf({});
  // Within a string, a missing value adds nothing, where `null` would become part of the text.
  const unquoted = dialectOf({ escape: quoted.escape });
  return { ...forTemplate(quoted), unquoted: forTemplate(unquoted) };
}

function warningsAboutTexts(source: Source, options: RowOptions): Text[] {
  const warnings: Text[] = [];
  for (const name of ['template', 'header', 'footer', 'separator'] as const) {
    const typed = options[name] ?? '';
    warnings.push(...escapeWarnings(typed, option(name), options.escapes));
    if (name !== 'template') warnings.push(...warningsAboutFieldsInText(typed, name));
  }
  const end = Buffer.from(`${source.text.slice(-LONGEST_STRAY_END)}\n`);
  const stray = options.templateFile && strayEndOf(end);
  if (stray) {
    warnings.push(
      correctedInFile(
        msg`${source.name} ends in ${stray}, which follows every row. Remove that, or put it in {{"..."}} if you mean it.`,
      ),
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
  const dialect = dialectFor(options, bytesOf);
  const shape = yield* shapeOfRow([...row, rowEnd], dialect, supplies);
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
      ...(yield* warningsAboutQuotes(row, options, dialect, supplies)),
      ...warningsAboutTexts(source, options),
    ],
  };
}
