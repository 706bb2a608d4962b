// Parses a level: a size such as 85%used, which says how full the volume should be afterwards.
import { correctedBy, type Text } from '../messages';
import type { Reading } from './option';
import {
  ambiguousComma,
  type Fraction,
  LEVEL,
  LEVEL_FORMS,
  parsePercent,
  parseSize,
  refuseSize,
} from './size';
import { warningsAboutSize } from './size-warnings';

/** What must stay available on the volume: a share of its capacity, or a number of bytes. */
export type Level = { text: string } & ({ freeShare: Fraction } | { freeBytes: number });

function warningsAboutBareNumber(amount: string): Text[] {
  if (!/^[1-9]\d?$/.test(amount)) return [];
  const size = `${amount}%free`;
  const warning = `${amount}free leaves ${amount} bytes. Write ${amount}Bfree for that, or ${size} for a percentage.`;
  return [correctedBy({ size }, warning)];
}

/** Returns undefined for any other size. */
export function parseLevel(text: string, reading: Reading): Level | undefined {
  const [, amount, word] = LEVEL.exec(text) ?? [];
  if (amount === undefined) return undefined;
  if (/^\d+,\d+\s*[kmgtp%]/i.test(amount)) throw ambiguousComma(text);
  const isUsed = word.toLowerCase() === 'used';
  const share = parsePercent(amount, 'the whole volume');
  if (share) {
    const { numerator, denominator } = share;
    const free = isUsed ? denominator - numerator : numerator;
    return { text, freeShare: { numerator: free, denominator } };
  }
  if (isUsed) throw refuseSize(text, 'needs a percentage before the word used', LEVEL_FORMS);
  const freeBytes = parseSize(amount, reading);
  reading.warnings.push(...warningsAboutSize(amount), ...warningsAboutBareNumber(amount));
  return { text, freeBytes };
}
