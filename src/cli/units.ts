const PREFIXES = ['', 'k', 'M', 'G', 'T', 'P', 'E'];

/** Formats bytes with three significant digits, in powers of 1000: 1234567 becomes `1.23 MB`. */
export function formatBytes(bytes: number): string {
  const rounded = Number(bytes.toPrecision(3));
  const power = Math.min(Math.floor(Math.log10(Math.max(rounded, 1)) / 3), PREFIXES.length - 1);
  const value =
    power === 0 ? String(Math.round(rounded)) : (rounded / 1000 ** power).toPrecision(3);
  return `${value} ${PREFIXES[power]}B`;
}

export function formatRate(bytes: number, seconds: number): string {
  return `${formatBytes(bytes / Math.max(seconds, 1e-6))}/s`;
}

export function formatSeconds(whole: number): string {
  const minutes = Math.floor(whole / 60);
  if (minutes === 0) return `${whole} s`;
  if (minutes < 60) return `${minutes} min ${whole % 60} s`;
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function formatDuration(seconds: number): string {
  if (seconds < 1) return `${Math.max(1, Math.round(seconds * 1000))} ms`;
  return seconds < 10 ? `${seconds.toFixed(2)} s` : formatSeconds(Math.round(seconds));
}
