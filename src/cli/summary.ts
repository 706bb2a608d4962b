// Formats the summary lines that the command prints at the end of a run.
import type { Options } from '../options/read';
import { counted, grouped, printable } from '../printable';
import type { CheckResult, FillResult, Info } from '../types';
import { formatDuration, formatRate } from './units';

const VERBS = {
  written: 'written',
  reserved: 'reserved',
  sparse: 'left as a hole',
  cloned: 'cloned',
};

const CHOICES_OF_ZEROS = ['reserve', 'sparse', 'zeros'];

export interface Pace {
  bytes: number;
  seconds: number;
  /** The number of jobs, if they come from a job file. */
  jobs?: number;
}

/** All but `keptFiles` is about the files that were written. */
export interface FillTotals extends Pace {
  files: number;
  keptFiles: number;
  /** Set under --repair. */
  replacedFiles?: number;
  rows?: number;
  last?: FillResult;
}

function pace({ bytes, seconds }: Pace): string {
  return `in ${formatDuration(seconds)} (${formatRate(bytes, seconds)})`;
}

function jobCount({ jobs }: Pace): string {
  return jobs === undefined ? '' : `${counted(jobs, 'job')}, `;
}

function whatWasWritten(totals: FillTotals, last: FillResult): string {
  const { files, keptFiles, bytes, jobs } = totals;
  const isOneJob = jobs === undefined;
  const fileCount = files > 1 || keptFiles > 0 || !isOneJob ? `${counted(files, 'file')}, ` : '';
  const rows = totals.rows !== undefined && isOneJob ? `${counted(totals.rows, 'row')}, ` : '';
  // The jobs of a job file may differ in how their files were made.
  const verb = isOneJob ? VERBS[last.allocation] : 'made';
  // No rate is shown for space that was only reserved or left as a hole.
  const time =
    last.io === 'none' || !isOneJob ? `in ${formatDuration(totals.seconds)}` : pace(totals);
  return `${fileCount}${rows}${counted(bytes, 'byte')} ${verb} ${time}${last.synced ? ', synced' : ''}`;
}

function whatWasFound({ files, keptFiles, replacedFiles }: FillTotals): string {
  const kept = `, ${counted(keptFiles, 'file')} kept`;
  if (replacedFiles === undefined) return keptFiles > 0 ? kept : '';
  return `${kept}, ${grouped(files - replacedFiles)} new, ${grouped(replacedFiles)} replaced`;
}

/** Returns the remark for a job of zeros, which an editor or `cat` would show as nothing at all. */
export function remarkOnZeros(name: string, options: Options): string | undefined {
  if (!CHOICES_OF_ZEROS.includes(options.choice)) return undefined;
  const mayWantText = !(options.choice in options) && /\.txt$/i.test(name);
  return mayWantText ? 'all zeros (for text, add --type txt)' : 'all zeros';
}

export function fillSummary(
  name: string,
  totals: FillTotals,
  drawnSeed?: string,
  remark?: string,
): string {
  const { last, bytes } = totals;
  const remarked = remark && bytes > 0 ? `, ${remark}` : '';
  const written = last ? whatWasWritten(totals, last) + remarked : '0 files written';
  const seed = drawnSeed === undefined ? '' : `, seed ${drawnSeed}`;
  return `${printable(name)}: ${jobCount(totals)}${written}${whatWasFound(totals)}${seed}\n`;
}

export function verifySummary(totals: Pace): string {
  return `Read back ${pace(totals)}: ok.`;
}

/** The summary of a check that found no fault. */
export function checkSummary(name: string, { rightFiles }: CheckResult, totals: Pace): string {
  const files = rightFiles === undefined ? '' : `${counted(rightFiles, 'file')}, `;
  const checked = `${counted(totals.bytes, 'byte')} checked ${pace(totals)}`;
  return `${printable(name)}: ok, ${jobCount(totals)}${files}${checked}\n`;
}

export function faultSummary(name: string, result: CheckResult): string {
  const { offset = 0, expectedBytes, actualBytes } = result;
  const subject = printable(result.path ?? name);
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
  return `${finding} Did you give the same seed and options as when it was written?\n`;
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
