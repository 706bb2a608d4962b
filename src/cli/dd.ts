// Turns dd's operands, such as `of=f bs=1M count=10`, into the fastfill command that does the same.

import { contentOfDevice } from '../content/source';
import type { NewValues } from '../messages';
import { attempt } from '../system/fs';
import { parseSize } from '../values/size';
import { DD_BLOCK } from '../values/size-warnings';
import { outputWithoutName, withoutToolName } from './other-tools';
import { type TypedCommand, withValues } from './typed-command';

export const DD_OPERAND = /^(if|of|bs|count)=/;

/** These units are dd's own. Its others, such as M and MB, mean the same in fastfill. */
const OWN_UNITS: Record<string, number> = { c: 1, w: 2, b: DD_BLOCK };
const UNITS_FOR_THE_SIZE = ['TiB', 'TB', 'GiB', 'GB', 'MiB', 'MB', 'KiB', 'KB'];

/** The settings that fastfill has an equal for. Any other one could change the result. */
const SETTINGS: Record<string, NewValues> = {
  'conv=fsync': { sync: true },
  'conv=fdatasync': { sync: true },
  'oflag=sync': { sync: true },
  'oflag=dsync': { sync: true },
  'oflag=direct': { io: 'direct' },
  'iflag=fullblock': {},
  'status=progress': { progress: true },
  'status=none': { quiet: true },
};

/** Returns NaN for a text that is not one of dd's numbers. */
function numberOf(text: string): number {
  const factorOf = (factor: string): number => {
    const [, digits, unit = ''] = /^(\d+)([a-z]*)$/i.exec(factor) ?? [];
    if (Object.hasOwn(OWN_UNITS, unit)) return Number(digits) * OWN_UNITS[unit];
    return attempt(() => parseSize(digits + unit)) ?? Number.NaN;
  };
  return text.split('x').reduce((product, factor) => product * factorOf(factor), 1);
}

/** A count that ends in B is in bytes, and any other one is in blocks. */
function bytesOf(count: string, blockSize: number): number {
  return numberOf(count) * (count.endsWith('B') ? 1 : blockSize);
}

function spelled(bytes: number): string {
  const unit = UNITS_FOR_THE_SIZE.find((each) => bytes > 0 && bytes % parseSize(`1${each}`) === 0);
  return unit ? `${bytes / parseSize(`1${unit}`)}${unit}` : String(bytes);
}

function valuesOfSettings(settings: Record<string, string>): NewValues | undefined {
  const words = Object.entries(settings).flatMap(([key, list]) =>
    list.split(',').map((value) => `${key}=${value}`),
  );
  if (!words.every((word) => Object.hasOwn(SETTINGS, word))) return undefined;
  return Object.assign({}, ...words.map((word) => SETTINGS[word]));
}

/** Returns undefined unless every operand has an equal in fastfill. */
export function fromDd(typed: TypedCommand): TypedCommand | undefined {
  const pairs = withoutToolName(typed.operands).map((word) => word.split(/=(.*)/s));
  if (pairs.some(([, value]) => !value)) return undefined;
  const given: Record<string, string> = Object.fromEntries(pairs);
  const { if: input, of: output, bs, count, seek, ...settings } = given;
  const [file] = output ? [output] : outputWithoutName();
  const values = valuesOfSettings(settings);
  // `count=0 seek=N` is dd's way to a sparse file.
  const isSparse = seek !== undefined && count === '0';
  const bytes = bytesOf((isSparse ? seek : count) ?? '', bs ? numberOf(bs) : DD_BLOCK);
  if (!file || !values || !Number.isSafeInteger(bytes) || (seek && !isSparse)) return undefined;
  const content = isSparse ? 'sparse' : input && contentOfDevice(input);
  if (input && !content) return undefined;
  const command = { operands: [file, spelled(bytes)], flags: typed.flags };
  return withValues(command, { ...(content && { [content]: true }), ...values });
}
