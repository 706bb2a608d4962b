// The lines that tell a person how a run ended.
import { counted, grouped, printable } from '../printable';
import type { CheckResult, FillResult, Info } from '../types';
import { formatDuration, formatRate } from './units';

const VERBS = {
  written: 'written',
  reserved: 'reserved',
  sparse: 'left as a hole',
  cloned: 'cloned',
};

export interface RunTotals {
  files: number;
  rows?: number;
  bytes: number;
  seconds: number;
}

function pace({ bytes, seconds }: RunTotals): string {
  return `in ${formatDuration(seconds)} (${formatRate(bytes, seconds)})`;
}

export function fillSummary(
  name: string,
  totals: RunTotals,
  last: FillResult,
  drawnSeed?: string,
): string {
  const files = totals.files > 1 ? `${counted(totals.files, 'file')}, ` : '';
  const rows = totals.rows === undefined ? '' : `${counted(totals.rows, 'row')}, `;
  const done = `${rows}${counted(totals.bytes, 'byte')} ${VERBS[last.allocation]}`;
  // Space that was not written has no rate worth the name.
  const time = last.io === 'none' ? `in ${formatDuration(totals.seconds)}` : pace(totals);
  const synced = last.synced ? ', synced' : '';
  const seed = drawnSeed === undefined ? '' : `, seed ${drawnSeed}`;
  return `${printable(name)}: ${files}${done} ${time}${synced}${seed}\n`;
}

export function verifySummary(totals: RunTotals): string {
  return `Read back ${pace(totals)}: ok.`;
}

export function checkSummary(name: string, result: CheckResult, totals: RunTotals): string {
  const { ok, offset = 0, expectedBytes, actualBytes, rightFiles } = result;
  const subject = printable(result.path ?? name);
  if (ok) {
    const files = rightFiles === undefined ? '' : `${counted(rightFiles, 'file')}, `;
    return `${subject}: ok, ${files}${counted(totals.bytes, 'byte')} checked ${pace(totals)}\n`;
  }
  const faults: string[] = [];
  if (expectedBytes !== undefined) {
    const actual = actualBytes === undefined ? 'more' : counted(actualBytes, 'byte');
    faults.push(`wrong length, ${actual} where ${grouped(expectedBytes)} are expected`);
  }
  if (offset < Math.min(expectedBytes ?? Infinity, actualBytes ?? Infinity)) {
    faults.push(`differs at offset ${offset}`);
  }
  return `${subject}: ${faults.join('; ')}\n`;
}

export function otherJobHint(hasReadAll: boolean): string {
  const finding = hasReadAll ? 'It is wrong from end to end.' : 'It is wrong from the start.';
  return `${finding} Are the seed and the options those that it was written with?\n`;
}

export function infoSummary({
  version,
  engine,
  addon,
  kernel,
  kernels,
  failedKernels,
  reason,
  remedy,
}: Info): string {
  const rows = {
    fastfill: `${version}, on Node ${process.versions.node}, ${process.platform}-${process.arch}`,
    engine,
    addon,
    aes: kernel && `${kernel} (this processor runs ${kernels?.join(', ')})`,
    unused: failedKernels && `${failedKernels.join(', ')}, which failed the self-test`,
    reason,
    remedy,
  };
  return Object.entries(rows)
    .map(([label, value]) => (value ? `${`${label}:`.padEnd(10)}${printable(value)}\n` : ''))
    .join('');
}
