// A dialect is the way in which one output format, such as CSV or JSON, quotes and escapes values.
import { invalidContent } from '../../../errors';
import { excerpt } from '../../../printable';
import type { Stroke } from '../generate/stencil';

/** Matches text that a spreadsheet would run as a formula. A plain signed number is harmless. */
const FORMULA = /^(?![+-]\d+(\.\d+)?$)[=+\-@\t\r]/;
const TSV_ESCAPES: Record<string, string> = { '\t': '\\t', '\n': '\\n', '\r': '\\r', '\\': '\\\\' };
const XML_ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
};
/**
 * These characters occur within numbers, times, names and addresses. As a delimiter, they force
 * quotes.
 */
const MARKS_WITHIN_VALUES = ' .:-@';

/** The text before and after a value, such as its quotes. */
export type Marks = readonly [opening: string, closing: string];
const NO_MARKS: Marks = ['', ''];
const DOUBLE_QUOTES: Marks = ['"', '"'];

interface Rules {
  missing: string;
  /** Returns the marks that a value with this text needs. */
  marksFor(text: string): Marks;
  escape(text: string): string;
  /** Puts an apostrophe before a text that a spreadsheet would run as a formula. */
  guard(text: string): string;
  numberMarks: Marks;
  isJson?: boolean;
  /** The spellings of true and false, in this order. */
  booleans?: [string, string];
  /** Set if dates and times are written as a spreadsheet's serial number of days. */
  serialMarks?: { date: Marks; time: Marks };
}

export interface Dialect extends Rules {
  /** Returns the bytes of a text after guarding, escaping and quoting it. */
  value(text: string): Uint8Array;
  /**
   * Like `value`, for a text that the user typed. It is set where --escapes applies to such text.
   */
  typedValue?(text: string): Uint8Array;
  /** The dialect for a field `as unquoted`. Only templates have one. */
  unquoted?: Dialect;
}

const same = (text: string): string => text;
const PLAIN: Rules = {
  missing: '',
  marksFor: () => NO_MARKS,
  escape: same,
  guard: same,
  numberMarks: NO_MARKS,
};

export function dialectOf(own: Partial<Rules>): Dialect {
  const rules = { ...PLAIN, ...own };
  const value = (text: string): Uint8Array => {
    const [opening, closing] = rules.marksFor(text);
    return Buffer.from(opening + rules.escape(rules.guard(text)) + closing);
  };
  return { ...rules, value };
}

export interface TableStyle {
  delimiter: string;
  /** The text for a missing value, if the user gave one with --null. */
  missing?: string;
  isLoneColumn: boolean;
  /**
   * Records the first text that got an apostrophe, for a warning. It is absent with
   * --no-formula-guard.
   */
  guarded?: { first?: string };
}

function guardFor({ guarded }: TableStyle): Dialect['guard'] {
  return (text) => {
    if (!guarded || !FORMULA.test(text)) return text;
    guarded.first ??= text;
    return `'${text}`;
  };
}

/** Whether a spreadsheet would run this text, as opposed to showing it like a dash. */
export function isFormula(text: string): boolean {
  return FORMULA.test(text) && /[^=+\-@\s]/.test(text);
}

export function csv(style: TableStyle): Dialect {
  const { delimiter, missing, isLoneColumn } = style;
  const quotesAll = MARKS_WITHIN_VALUES.includes(delimiter);
  // In a table of one column, an empty value is quoted, because readers skip empty lines.
  const needsQuotes = (text: string): boolean =>
    /["\r\n]/.test(text) ||
    text.includes(delimiter) ||
    text === missing ||
    (isLoneColumn && text === '');
  return dialectOf({
    missing: missing ?? (isLoneColumn ? '""' : ''),
    marksFor: (text) => (quotesAll || needsQuotes(text) ? DOUBLE_QUOTES : NO_MARKS),
    escape: (text) => text.replaceAll('"', '""'),
    guard: guardFor(style),
    numberMarks: '.-'.includes(delimiter) ? DOUBLE_QUOTES : NO_MARKS,
  });
}

export function tsv(style: TableStyle): Dialect {
  return dialectOf({
    missing: style.missing ?? '',
    escape: (text) => text.replace(/[\t\n\r\\]/g, (mark) => TSV_ESCAPES[mark]),
    guard: guardFor(style),
  });
}

export function json(): Dialect {
  const asEscape = (mark: string): string =>
    `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return dialectOf({
    missing: 'null',
    isJson: true,
    marksFor: () => DOUBLE_QUOTES,
    // U+0085, U+2028 and U+2029 are escaped too, because some readers take them for line ends.
    escape: (text) =>
      JSON.stringify(text)
        .slice(1, -1)
        .replace(/[\x85\u2028\u2029]/g, asEscape),
  });
}

function sql(): Dialect {
  return dialectOf({
    missing: 'NULL',
    marksFor: () => ["'", "'"],
    escape: (text) => text.replaceAll("'", "''"),
  });
}

/** Escapes text for use in an XML element or attribute. */
export function escapeXml(text: string): string {
  if (/[^\P{Cc}\t\n\r\x7f-\x9f]|[\ufffe\uffff]/u.test(text)) {
    throw invalidContent(
      `XML cannot hold the control character in ${excerpt(text)}.`,
      'Remove it.',
    );
  }
  return text.replace(/[&<>"'\t\n\r]/g, (mark) => XML_ENTITIES[mark] ?? `&#${mark.charCodeAt(0)};`);
}

/** The dialects that --quote offers. */
export const QUOTED = { json, sql, xml: (): Dialect => dialectOf({ escape: escapeXml }) };

/** Escapes the typed text of a stencil for a dialect, and finds the quotes that its values need. */
export function inDialect(strokes: Stroke[], dialect: Dialect): { inside: Stroke[]; marks: Marks } {
  const sample = strokes.map((each) => (typeof each === 'string' ? each : '0')).join('');
  const guard = dialect.guard(sample).slice(0, -sample.length);
  const escaped = strokes.map((each) => (typeof each === 'string' ? dialect.escape(each) : each));
  return { inside: [guard, ...escaped], marks: dialect.marksFor(sample) };
}
