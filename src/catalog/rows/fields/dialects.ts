// How each form quotes and escapes a value.
import { invalidContent } from '../../../errors';
import { excerpt } from '../../../printable';

/** A spreadsheet runs what starts so, unless it is a plain number. */
const FORMULA = /^(?![+-]\d+(\.\d+)?$)[=+\-@\t\r]/;
const TSV_ESCAPES: Record<string, string> = { '\t': '\\t', '\n': '\\n', '\r': '\\r', '\\': '\\\\' };
const XML_ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
};
/** Numbers, times, names and addresses hold these. */
const MARKS_WITHIN_VALUES = ' .:-@';

/** What stands before and after a value. */
export type Marks = readonly [opening: string, closing: string];
const NO_MARKS: Marks = ['', ''];
const DOUBLE_QUOTES: Marks = ['"', '"'];

interface Rules {
  missing: string;
  /** For a value with this text. */
  marksFor(text: string): Marks;
  escape(text: string): string;
  /** Defuses the start of a value. */
  guard(text: string): string;
  numberMarks: Marks;
  isJson?: boolean;
  /** True and false. */
  booleans?: [string, string];
  /** Set where a time is a spreadsheet's number of days. */
  serialMarks?: { date: Marks; time: Marks };
}

export interface Dialect extends Rules {
  /** A value with all of that done. */
  value(text: string): Uint8Array;
  /** Set where a typed value may hold escapes. */
  typedValue?(text: string): Uint8Array;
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
  /** What stands for a missing value, if that was chosen. */
  missing?: string;
  isLoneColumn: boolean;
  /** Keeps the first text that got an apostrophe. Absent if none is to get one. */
  guarded?: { first?: string };
}

function guardFor({ guarded }: TableStyle): Dialect['guard'] {
  return (text) => {
    if (!guarded || !FORMULA.test(text)) return text;
    guarded.first ??= text;
    return `'${text}`;
  };
}

export function csv(style: TableStyle): Dialect {
  const { delimiter, missing, isLoneColumn } = style;
  const quotesAll = MARKS_WITHIN_VALUES.includes(delimiter);
  // Readers skip an empty line, so a lone column quotes its empty values.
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
    // Some readers take the last three for line ends.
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

/** For an element or an attribute. */
export function escapeXml(text: string): string {
  if (/[^\P{Cc}\t\n\r\x7f-\x9f]|[\ufffe\uffff]/u.test(text)) {
    throw invalidContent(
      `XML cannot hold the control character in ${excerpt(text)}.`,
      'Remove it.',
    );
  }
  return text.replace(/[&<>"'\t\n\r]/g, (mark) => XML_ENTITIES[mark] ?? `&#${mark.charCodeAt(0)};`);
}

/** The languages of `quote`. */
export const QUOTED = { json, sql, xml: (): Dialect => dialectOf({ escape: escapeXml }) };
