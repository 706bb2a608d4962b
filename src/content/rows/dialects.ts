// How each form quotes and escapes a text.

/** A spreadsheet runs what starts so, unless it is a plain number. */
const FORMULA = /^(?![+-]\d+(\.\d+)?$)[=+\-@\t\r]/;
const TSV_ESCAPES: Record<string, string> = { '\t': '\\t', '\n': '\\n', '\r': '\\r', '\\': '\\\\' };

export interface Dialect {
  missing: string;
  /** The quote that must enclose a value with this text, or none. */
  quoteFor(text: string): string;
  escape(text: string): string;
  /** Defuses the start of a value. */
  guard(text: string): string;
  /** A typed value, with all of that done. */
  value(text: string): Uint8Array;
}

const same = (text: string): string => text;

function complete(rules: Omit<Dialect, 'value'>): Dialect {
  const { quoteFor, escape: escaped, guard } = rules;
  return {
    ...rules,
    value: (text) => Buffer.from(quoteFor(text) + escaped(guard(text)) + quoteFor(text)),
  };
}

/** `guarded` collects the texts that got an apostrophe. */
function guardInto(guarded: string[]): Dialect['guard'] {
  return (text) => (FORMULA.test(text) && guarded.push(text) ? `'${text}` : text);
}

/** A lone column quotes its empty values, since readers skip an empty line. */
export function csv(guarded: string[], isAlone: boolean): Dialect {
  return complete({
    missing: isAlone ? '""' : '',
    quoteFor: (text) => (/[",\r\n]/.test(text) || (isAlone && text === '') ? '"' : ''),
    escape: (text) => text.replaceAll('"', '""'),
    guard: guardInto(guarded),
  });
}

export function tsv(guarded: string[]): Dialect {
  return complete({
    missing: '',
    quoteFor: () => '',
    escape: (text) => text.replace(/[\t\n\r\\]/g, (mark) => TSV_ESCAPES[mark]),
    guard: guardInto(guarded),
  });
}

export function json(): Dialect {
  return complete({
    missing: 'null',
    quoteFor: () => '"',
    // Some readers take the last three for line ends.
    escape: (text) =>
      JSON.stringify(text)
        .slice(1, -1)
        .replace(
          /[\x85\u2028\u2029]/g,
          (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
        ),
    guard: same,
  });
}

export function verbatim(value: Dialect['value']): Dialect {
  return { missing: '', quoteFor: () => '', escape: same, guard: same, value };
}
