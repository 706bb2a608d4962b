// Parses the value of --rate, such as 10MB/s or 100lines.
import { invalidOption } from '../errors';
import { msg, option } from '../messages';
import { parsePositiveSize } from './amount';
import type { Reading } from './option';
import { parseRows, type Size } from './size';
import { warningsAboutRate } from './size-warnings';

export interface Rate {
  perSecond: number;
  unit: 'bytes' | 'lines';
}

export function parseRate(typed: Size, name: string, reading: Reading): Rate {
  const amount = String(typed).replace(/\/\s*s(ec(ond)?)?\s*$/i, '');
  if (/[/%]/.test(amount)) {
    throw invalidOption(
      msg`${option(name)} takes the bytes or the lines for each second.`,
      'Write it like 10MB/s or 100lines/s.',
    );
  }
  if (/^\s*0*\.\d+\s*(row|line)/i.test(amount)) {
    throw invalidOption(
      msg`${option(name)} must be at least 1 line.`,
      'For a slower log, give the rate in bytes. The lines still stay whole.',
    );
  }
  const lines = parseRows(amount);
  if (lines === 0) throw invalidOption(msg`${option(name)} must be at least 1 line.`);
  if (lines !== undefined) return { perSecond: lines, unit: 'lines' };
  const bytes = parsePositiveSize(amount, name, reading);
  reading.warnings.push(...warningsAboutRate(amount.trim()));
  return { perSecond: bytes, unit: 'bytes' };
}
