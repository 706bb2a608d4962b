// Warns about fields that are valid, but whose arguments were probably meant otherwise.
import { type Text, withCorrection } from '../../../messages';
import { excerpt, printable } from '../../../printable';
import { inOwnMarks } from './mask-warnings';
import { inQuotes } from './source';
import { type Argument, type Call, MOST_ARGUMENTS_KEPT } from './syntax';

interface Slip {
  warning: string;
  /** The whole field as it was probably meant, if that is clear. */
  meant?: string;
}

/** A test for one kind of mistake. It returns undefined if the field looks fine. */
type Doubt = (call: Call, isJson: boolean) => Slip | undefined;

const unquoted = ({ args }: Call): Argument[] => args.filter(({ isQuoted }) => !isQuoted);
const textsOf = ({ args }: Call): string[] => args.map(({ text }) => text);

/** Matches a field's name and its arguments, in which a ) may stand between double quotes. */
const NAME_AND_ARGUMENTS = /^[^(]*\((?:"[^"]*"|[^")])*\)/;

/** Returns the field with another name and other arguments. What follows those stays. */
function startingWith(call: Call, start: string): string | undefined {
  // A field with more arguments has not kept them all.
  if (call.args.length >= MOST_ARGUMENTS_KEPT) return undefined;
  return typedTextOf(call).replace(NAME_AND_ARGUMENTS, () => start);
}

const wholeDecimals: Doubt = (call) => {
  const texts = textsOf(call);
  if (texts.length === 0 || texts.some((text) => text.includes('.'))) return undefined;
  const withPlaces = texts.map((text) => `${text}.00`);
  return {
    warning: `has no decimal places, so it gives whole numbers. Write decimal(${withPlaces}) for two places, or int(${texts}) for whole numbers.`,
    meant: startingWith(call, `decimal(${withPlaces})`),
  };
};

const leadingZeros: Doubt = (call) => {
  const texts = textsOf(call);
  if (call.format || !texts.some((text) => /^[+-]?0\d/.test(text))) return undefined;
  const plain = texts.map((text) => text.replace(/^([+-]?)0+(?=\d)/, '$1'));
  const meant = `${call.name.text}(${plain})`;
  const width = Math.max(...texts.map(({ length }) => length));
  return {
    warning: `drops the zeros in front. Write ${meant} as "%0${width}d" to keep them, or ${meant} to drop them.`,
    meant: `${startingWith(call, meant)} as "%0${width}d"`,
  };
};

function withWeightAsText({ text, weight }: Argument): string {
  return inQuotes(weight ? `${text}=${weight.text}` : text);
}

const dataAsWeights: Doubt = (call) => {
  const weighted = unquoted(call).filter(({ weight }) => weight);
  const hasRepeats = new Set(weighted.map(({ text }) => text)).size < weighted.length;
  const suspect = weighted.find(({ text }) => hasRepeats || /[?&;]\w+$|[<>!]$/.test(text));
  if (!suspect) return undefined;
  const whole = withWeightAsText(suspect);
  return {
    warning: `takes what follows each = as a weight. Put a whole value in double quotes, as in ${whole}. If you mean weights, quote only the part before the =.`,
    meant: startingWith(call, `pick(${call.args.map(withWeightAsText)})`),
  };
};

const WRAPPING = /^[[{]?['`\u2018\u201c\u201e\xab]?|['`\u2019\u201c\u201d\xbb]?[\]}]?$/g;

function withoutWrapping({ text, isQuoted, weight }: Argument): string {
  const value = isQuoted ? inQuotes(text) : text.replace(WRAPPING, '');
  return weight ? `${value}=${weight.text}` : value;
}

const keptQuotes: Doubt = (call) => {
  const values = unquoted(call).map(({ text }) => text);
  const isQuoted = values.some((text) => /^['`\u2018\u201c\u201e\xab]/.test(text));
  const endsQuoted = values.some((text) => /.['`\u2019\u201c\u201d\xbb]$/.test(text));
  const isBracketed =
    values.length > 1 && /^[[{][^\]}]*$/.test(values[0]) && /[\]}]$/.test(values.at(-1) ?? '');
  if (!(isQuoted && endsQuoted) && !isBracketed) return undefined;
  return {
    warning: `keeps the quotes or brackets in its values. Leave them out. If you mean them, put each value in double quotes, as in ${inQuotes(values[0])}.`,
    meant: startingWith(call, `pick(${call.args.map(withoutWrapping)})`),
  };
};

const oneValue: Doubt = (call) => {
  const [only] = unquoted(call);
  if (call.args.length !== 1 || !only || only.weight) return undefined;
  const keep = `or pick(${inQuotes(only.text)}) if you mean one value.`;
  const [, min, max] = /^(\d+)\s*(?:\.\.|-|to)\s*(\d+)$/.exec(only.text) ?? [];
  if (min)
    return {
      warning: `is one value, not a range. Write int(${min},${max}), ${keep}`,
      meant: startingWith(call, `int(${min},${max})`),
    };
  const values = only.text.split(
    /\s*[|;\t\n\uff0c\u3001]\s*|\s+or\s+|\s+|(?<=^\w+)\/(?=\w+(?:\/\w+)*$)/,
  );
  if (values.length === 1) return undefined;
  // With only spaces between its words, the value may well be one name, such as New York.
  const mayBeName = values.join(' ') === only.text;
  return {
    warning: `is one value. Write pick(${values}) for a choice, ${keep}`,
    meant: startingWith(call, `pick(${mayBeName ? inQuotes(only.text) : values})`),
  };
};

const weightsAsData: Doubt = (call) => {
  const pairs = unquoted(call).map(({ text }) => /^(.*?\S)\s*[:\s]\s*(\d*\.?\d+)(%?)$/.exec(text));
  if (pairs.length < 2 || !pairs.every((pair) => pair !== null)) return undefined;
  const total = pairs.reduce((sum, pair) => sum + Number(pair[2]), 0);
  if (![1, 100].some((whole) => Math.abs(total - whole) < 1e-9)) return undefined;
  const meant = pairs.map((pair) => `${pair[1]}=${pair[2]}`);
  return {
    warning: `keeps the numbers in its values. For weights write pick(${meant}), or put each value in double quotes if the numbers belong to it.`,
    meant: startingWith(call, `pick(${meant})`),
  };
};

const commaInValue: Doubt = (call) => {
  const values = unquoted(call).map(({ text }) => text);
  const isThousands = (text: string, i: number): boolean =>
    text === '000' && /^[1-9]\d{0,2}$/.test(values[i - 1]);
  if (
    !values.some(
      (text, i) => isThousands(text, i) || (text.endsWith('\\') && i < values.length - 1),
    )
  )
    return undefined;
  return {
    warning:
      'starts a new value at each comma. Put each value in double quotes, with any comma of its own inside.',
  };
};

const nullAsText: Doubt = (call, isJson) => {
  const suspect = unquoted(call).find(({ text }) => /^(null|NULL|None|True|False)$/.test(text));
  if (!isJson || !suspect) return undefined;
  return {
    warning: `writes ${suspect.text} as a string. For a real null, add ?PCT to the field, and for a boolean use bool. If you mean the string, write ${inQuotes(suspect.text)}.`,
  };
};

const fractionAsPercentage: Doubt = (call) => {
  const typed = call.missing?.text ?? '';
  if (!/^0?\.\d+$/.test(typed) || Number(typed) === 0) return undefined;
  const percent = Number((Number(typed) * 100).toPrecision(12));
  return {
    warning: `is missing in ${typed}% of rows. Write ?${percent} for ${percent}%, or ?${typed}% if you mean ${typed}%.`,
    meant: typedTextOf(call).replace(`?${typed}`, `?${percent}`),
  };
};

const lettersOfAWord: Doubt = (call) => {
  const words = call.args[0]?.text.match(/[a-z\\]+/gi) ?? [];
  const word = words.find((each) => /^[a-z]*a[a-z]*$/i.test(each) && /[b-z].*[b-z]/i.test(each));
  if (!word) return undefined;
  const kept = word.replace(/a/gi, '\\$&');
  return {
    warning: `draws a letter for each a and A, also in ${word}. Write ${kept} to keep the word, or ${word.replace(/[b-z]/i, '\\$&')} if you mean random letters.`,
    meant: startingWith(call, `mask(${inQuotes(call.args[0].text.replace(word, kept))})`),
  };
};

const foreignMarks: Doubt = (call) => {
  const [typed = ''] = textsOf(call);
  const converted = inOwnMarks(typed);
  if (converted === typed) return undefined;
  return {
    warning: `keeps the marks of another tool's pattern as text. Only # A a and * are drawn, as in mask(${inQuotes(converted)}). If you mean the text, put a \\ before each such mark, or leave it out before a letter.`,
    meant: startingWith(call, `mask(${inQuotes(converted)})`),
  };
};

const swappedMinutes: Doubt = (call) => {
  const swapped = /%H:%m|%Y[-/]%M|%d[-/.]%M[-/.]/g;
  if (!call.format?.text.match(swapped)) return undefined;
  const swapBack = (found: string): string =>
    found.replace(/m/i, (mark) => (mark === 'm' ? 'M' : 'm'));
  return {
    warning:
      'has %m for the month and %M for the minute, which seem swapped. If you mean it, write the two in separate fields.',
    meant: typedTextOf(call).replace(swapped, swapBack),
  };
};

const DOUBTS: Record<string, Doubt[]> = {
  decimal: [wholeDecimals, leadingZeros],
  int: [leadingZeros],
  row: [leadingZeros],
  mask: [foreignMarks, lettersOfAWord],
  date: [swappedMinutes],
  datetime: [swappedMinutes],
  clock: [swappedMinutes],
  pick: [dataAsWeights, keptQuotes, oneValue, weightsAsData, commaInValue, nullAsText],
};

export function typedTextOf({ source, from, to }: Call): string {
  return source.text.slice(from, to);
}

function warningOf(call: Call, { warning, meant }: Slip): Text {
  const typed = typedTextOf(call);
  const correction = meant ? { within: ['columns', 'template'], typed, meant } : undefined;
  return withCorrection(`${excerpt(typed)} ${printable(warning)}`, correction);
}

/** Returns at most one warning of each kind, however many fields have that mistake. */
export function warningsAboutFields(calls: Call[], isJson: boolean): Text[] {
  const found = new Map<Doubt, Text>();
  for (const call of calls) {
    for (const doubt of [
      ...(DOUBTS[call.source.fieldNames.find(call.name.text) ?? ''] ?? []),
      fractionAsPercentage,
    ]) {
      const slip = found.has(doubt) ? undefined : doubt(call, isJson);
      if (slip) found.set(doubt, warningOf(call, slip));
    }
  }
  return [...found.values()];
}
