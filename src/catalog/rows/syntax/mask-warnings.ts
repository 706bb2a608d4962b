// Finds the marks of other tools' patterns in a mask. Faker, for example, draws a letter for each
// `?`, where a mask keeps the question mark.

interface ForeignMark {
  pattern: RegExp;
  /** Returns the same thing in a mask's own marks. */
  convert(found: string): string;
}

function markForClass(characters: string): string {
  const marks = [
    /\d/.test(characters) && '#',
    /[A-Z]/.test(characters) && 'A',
    /[a-z]/.test(characters) && 'a',
  ].filter((mark) => mark !== false);
  return marks.length === 1 ? marks[0] : '*';
}

/** A mark that follows a backslash is meant as it stands, so no pattern matches it. */
const FOREIGN_MARKS: ForeignMark[] = [
  // A question mark that ends a sentence, or starts the query of a URL, is text.
  {
    pattern: /(?<!\\)\?(?![\w\\]+=)(?:\?+|(?=[^\s]))|(?<=^|^\S*[-#_/])\?$/g,
    convert: (found) => 'A'.repeat(found.length),
  },
  { pattern: /(?<!\\)(?:@@+|\^\^+)/g, convert: (found) => 'A'.repeat(found.length) },
  { pattern: /(?<!\\)\[(?:\w-\w)+\]/g, convert: markForClass },
  // In C:\data, the letters go on as a word.
  { pattern: /(?<!\\)\\[dw](?![a-z])/g, convert: (found) => (found === '\\d' ? '#' : '*') },
];
/** Input masks write 9 for a digit. In a mask that also has #, nines are probably meant. */
const NINES: ForeignMark = {
  pattern: /(?<![\\\d])9{2,}(?!\d)/g,
  convert: (found) => '#'.repeat(found.length),
};
const REPEATED_MARK = /(?<!\\)([#Aa*])\{(\d{1,2})\}/g;

/** Rewrites a mask in its own marks. The result is the same text if it has no foreign ones. */
export function inOwnMarks(mask: string): string {
  const marks = mask.includes('#') ? FOREIGN_MARKS : [...FOREIGN_MARKS, NINES];
  let converted = mask;
  for (const { pattern, convert } of marks) converted = converted.replace(pattern, convert);
  return converted.replace(REPEATED_MARK, (_, mark, count) => mark.repeat(Number(count)));
}
