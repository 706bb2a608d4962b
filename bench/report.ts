// From the figures of each round to medians, ratios and tables.
import type { Suite } from './suite';

export interface Figures {
  bytes: number;
  seconds: number;
  peakMiB?: number;
  /** The share of the time for which the event loop was busy. */
  busyShare?: number;
}

/** Maps a contender's name to its figures. */
export type Round = Record<string, Figures>;

interface Spread {
  median: number;
  least: number;
  most: number;
}

export interface Result {
  title: string;
  isBrief?: boolean;
  rounds: number;
  contenders: Array<Omit<Figures, 'seconds'> & { name: string; seconds: Spread }>;
  comparisons: Array<{ subject: string; rival: string; ratio: Spread }>;
}

export function summary(values: number[]): Spread {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  const median = (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
  const rounded = (value: number): number => Number(value.toPrecision(4));
  return { median: rounded(median), least: rounded(sorted[0]), most: rounded(Math.max(...sorted)) };
}

export function summarise(
  { title, contenders, comparisons, isBrief }: Suite,
  rounds: Round[],
): Result {
  const across = (figureOf: (round: Round) => number): Spread => summary(rounds.map(figureOf));
  const speed = (round: Round, name: string): number =>
    (isBrief ? 1 : round[name].bytes) / round[name].seconds;
  // By median, since the best of each round would add the rivals' luck together.
  const usual = (name: string): number => across((round) => speed(round, name)).median;
  return {
    title,
    isBrief,
    rounds: rounds.length,
    contenders: Object.keys(contenders).map((name) => ({
      name,
      bytes: rounds[0][name].bytes,
      seconds: across((round) => round[name].seconds),
      peakMiB: across((round) => round[name].peakMiB ?? 0).most || undefined,
      busyShare: across((round) => round[name].busyShare ?? 0).median || undefined,
    })),
    comparisons: comparisons.map(([subject, ...rivals]) => {
      const [rival] = rivals.toSorted((a, b) => usual(b) - usual(a));
      return {
        subject,
        rival,
        ratio: across((round) => speed(round, subject) / speed(round, rival)),
      };
    }),
  };
}

const short = (value?: number): string => (value ? `${Number(value.toPrecision(3))}` : '');
const spread = ({ median, least, most }: Spread): string =>
  `${short(median)} (${short(least)}–${short(most)})`;

function table(rows: string[][]): string {
  const widths = rows[0].map((_, i) => Math.max(...rows.map((row) => row[i].length)));
  return rows
    .map((row) =>
      row
        .map((cell, i) => cell.padEnd(widths[i]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export function tablesOf({ title, isBrief, contenders, comparisons }: Result): string {
  const figures = contenders.map(({ name, bytes, seconds, peakMiB, busyShare }) => {
    const gigabytes = isBrief ? 0 : bytes / 1e9;
    return [
      name,
      short(gigabytes),
      spread(seconds),
      short(gigabytes / seconds.median),
      short(peakMiB),
      short(busyShare),
    ];
  });
  const ratios = comparisons.map(({ subject, rival, ratio }) => [subject, rival, spread(ratio)]);
  const tables = [table([['', 'GB', 'seconds', 'GB/s', 'peak MiB', 'loop busy'], ...figures])];
  if (ratios.length > 0) tables.push(table([['', 'against', 'times as fast'], ...ratios]));
  return `${title}\n\n${tables.join('\n\n')}\n`;
}
