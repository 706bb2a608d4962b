// Warns about values that Excel would change as it opens a table. It keeps 15 digits of a number
// and 32,767 characters of a text, and in a workbook it reads _x0041_ as the letter A.
import { isTimeToYield, type Steps } from '../../../content/steps';
import { correctedBy, enable, msg, type Text } from '../../../messages';
import { excerpt, grouped } from '../../../printable';
import type { Vocabulary } from '../fields/field-context';
import type { Column } from '../syntax/columns';
import { typedTextOf } from '../syntax/field-warnings';
import { type Call, eachArgument } from '../syntax/syntax';

const LONGEST_CELL = 32_767;
const MOST_DIGITS = 15;
const CHARACTER_ESCAPE = /(?<!_x005F)_x(?!005F_)[\dA-F]{4}_/i;
const FIELDS_OF_NUMBERS = ['row', 'int', 'decimal', 'normal', 'zipf'];

/** The extremes of what a field can give. */
interface Reach {
  /** The most characters of a text. */
  length: number;
  /** The most digits of a value that a spreadsheet takes for a number. */
  digits: number;
  /** A part of a text that a workbook takes for the code of a character. */
  escape?: string;
}

function digitsOf(text: string): number {
  const isNumber = /^[+-]?\d+(\.\d+)?$/.test(text);
  return isNumber ? text.replace(/\D/g, '').replace(/^0+/, '').length : 0;
}

function* reachOfTexts(batches: Iterable<string[]>): Steps<Reach> {
  const reach: Reach = { length: 0, digits: 0 };
  for (const batch of batches) {
    for (const text of batch) {
      reach.length = Math.max(reach.length, text.length);
      if (text.length > MOST_DIGITS) reach.digits = Math.max(reach.digits, digitsOf(text));
      reach.escape ??= CHARACTER_ESCAPE.exec(text)?.[0];
      if (isTimeToYield()) yield;
    }
  }
  return reach;
}

/** An argument in double quotes is meant as it stands, so it is left out. */
function* unquotedArguments(call: Call): Iterable<string[]> {
  for (const { text, isQuoted } of eachArgument(call)) if (!isQuoted) yield [text];
}

function* reachOf(call: Call, isWorkbook: boolean, vocabulary: Vocabulary): Steps<Reach> {
  const field = call.source.fieldNames.find(call.name.text) ?? '';
  const last = call.args.at(-1);
  const lastUnquoted = last?.isQuoted ? undefined : last?.text;
  if (field === 'pick') return yield* reachOfTexts(unquotedArguments(call));
  if (field === 'text' || field === 'hex') return { length: Number(lastUnquoted ?? 0), digits: 0 };
  // A workbook marks its texts as such. In a CSV, Excel takes any run of digits for a number.
  if (field === 'list') {
    const list = vocabulary.lists.get(lastUnquoted ?? '');
    const reach = yield* reachOfTexts(list?.batches() ?? []);
    return isWorkbook ? { ...reach, digits: 0 } : reach;
  }
  if (field === 'mask' && !isWorkbook) {
    return { length: 0, digits: digitsOf(last?.text.replaceAll('#', '9') ?? '') };
  }
  if (field === 'words' && lastUnquoted) {
    const { length, escape: code } = yield* reachOfTexts(vocabulary.words().batches());
    return { length: Number(lastUnquoted) * (length + 1) - 1, digits: 0, escape: code };
  }
  const isText = call.format && (isWorkbook || !/^%0?\d*d$/.test(call.format.text));
  if (!FIELDS_OF_NUMBERS.includes(field) || isText) return { length: 0, digits: 0 };
  return yield* reachOfTexts(unquotedArguments(call));
}

function describe(reach: Reach, isWorkbook: boolean): string | undefined {
  if (reach.length > LONGEST_CELL) {
    return `can give ${grouped(reach.length)} characters, but Excel keeps only ${grouped(LONGEST_CELL)} in a cell. Make it shorter.`;
  }
  if (reach.digits > MOST_DIGITS) {
    const remedy = isWorkbook
      ? 'Make it a text: add as "%d" to a number field, or quote the values of a pick.'
      : 'Use fewer digits, or add a letter.';
    return `can give a number of ${reach.digits} digits, which Excel rounds to ${MOST_DIGITS}. ${remedy}`;
  }
  if (!isWorkbook || reach.escape === undefined) return undefined;
  return `can give ${reach.escape}, which Excel reads as one character. Write _x005F${reach.escape} to keep the text.`;
}

/** Returns a warning about the first column that Excel would change, in a workbook or a CSV. */
export function* warningsAboutCells(
  columns: Column[],
  isWorkbook: boolean,
  vocabulary: Vocabulary,
): Steps<Text[]> {
  const howToKeep = isWorkbook
    ? 'put its arguments in double quotes'
    : correctedBy({ noFormulaGuard: true }, msg`pass ${enable('noFormulaGuard')}`);
  for (const { call } of columns) {
    const change = describe(yield* reachOf(call, isWorkbook, vocabulary), isWorkbook);
    if (change) return [msg`${excerpt(typedTextOf(call))} ${change} If you mean it, ${howToKeep}.`];
  }
  return [];
}
