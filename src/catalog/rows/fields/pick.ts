// The field `pick(A,B)`, and `pick(A=9,B=1)` with weights.
import { isTimeToYield, type Steps } from '../../../content/steps';
import type { Part } from '../generate/parts';
import { type Argument, type Call, eachArgument } from '../syntax/syntax';
import { readDecimal, scaled } from './arguments';
import type { Dialect } from './dialects';
import { EvenTable, WeightedTable } from './tables';

const BARE_IN_JSON = /^(-?(0|[1-9]\d*)(\.\d+)?|true|false)$/;
const WEIGHT_PLACES = 15;
const GIVE_WEIGHTS =
  'Give every value a weight, as in pick(a=9,b=1). Put a value that holds = in double quotes.';

type Spelling = (text: string) => Uint8Array;

function bareValue(text: string, { booleans, numberMarks }: Dialect): Uint8Array {
  const truth = ['true', 'false'].indexOf(text);
  if (truth >= 0) return Buffer.from(booleans?.[truth] ?? text);
  return Buffer.from(numberMarks[0] + text + numberMarks[1]);
}

/**
 * Chooses how the values are written. They go without quotes only if all are numbers or booleans.
 */
function* spellingOf(call: Call, dialect: Dialect): Steps<Spelling> {
  for (const { text, isQuoted } of eachArgument(call)) {
    if (isQuoted || !BARE_IN_JSON.test(text)) return dialect.typedValue ?? dialect.value;
    if (isTimeToYield()) yield;
  }
  return (text) => bareValue(text, dialect);
}

function weightOf({ source }: Call, value: Argument): bigint {
  if (!value.weight) throw source.error(value, 'this value has no weight', GIVE_WEIGHTS);
  const weight = scaled(readDecimal(source, value.weight, GIVE_WEIGHTS), WEIGHT_PLACES);
  if (weight < 0n) throw source.error(value.weight, 'this weight is negative', GIVE_WEIGHTS);
  return weight;
}

function* weightedTable(call: Call, spell: Spelling): Steps<Part> {
  // A first pass finds the total weight, so that the second need not keep the weights in memory.
  let totalWeight = 0n;
  let classes = 0;
  for (const value of eachArgument(call)) {
    const weight = weightOf(call, value);
    totalWeight += weight;
    if (weight > 0n) classes++;
    if (isTimeToYield()) yield;
  }
  if (classes === 0) throw call.source.error(call.args[0], 'every weight is 0', GIVE_WEIGHTS);
  const table = new WeightedTable(classes, totalWeight);
  for (const value of eachArgument(call)) {
    table.add(spell(value.text), weightOf(call, value));
    if (isTimeToYield()) yield;
  }
  return table.toPart();
}

function* evenTable(call: Call, spell: Spelling): Steps<Part> {
  const table = new EvenTable();
  for (const { text } of eachArgument(call)) {
    table.add(spell(text));
    if (isTimeToYield()) yield;
  }
  return table.toPart();
}

export function* pickTable(call: Call, dialect: Dialect): Steps<Part> {
  if (call.args.length === 0) {
    throw call.source.error(call, 'pick needs values', 'Write pick(A,B) or pick(A=9,B=1).');
  }
  const spell = yield* spellingOf(call, dialect);
  return yield* call.hasWeights ? weightedTable(call, spell) : evenTable(call, spell);
}
