// From the figures of each round to medians, ratios and tables.
function summary(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  const median = (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
  const rounded = (value) => Number(value.toPrecision(4));
  return { median: rounded(median), least: rounded(sorted[0]), most: rounded(sorted.at(-1)) };
}

/** Each round maps a contender's name to its figures. */
function summarise({ title, contenders, comparisons, timesOnly }, rounds) {
  const across = (figureOf) => summary(rounds.map(figureOf));
  const speed = (round, name) => (timesOnly ? 1 : contenders[name].bytes) / round[name].seconds;
  const figures = (name) =>
    Object.keys(rounds[0][name]).map((key) => [key, across((round) => round[name][key])]);
  // By median, since the best of each round would add the rivals' luck together.
  const fastest = (names) => {
    const usual = (name) => across((round) => speed(round, name)).median;
    return names.toSorted((a, b) => usual(b) - usual(a))[0];
  };
  return {
    title,
    timesOnly,
    rounds: rounds.length,
    contenders: Object.entries(contenders).map(([name, { bytes }]) => ({
      name,
      bytes,
      ...Object.fromEntries(figures(name)),
    })),
    comparisons: comparisons.map(([subject, rivals, target]) => {
      const rival = fastest(rivals);
      const ratio = across((round) => speed(round, subject) / speed(round, rival));
      return { subject, rival, ratio, target };
    }),
  };
}

const short = (value) => (value === undefined ? '' : `${Number(value.toPrecision(3))}`);
const spread = ({ median, least, most }) => `${short(median)} (${short(least)}–${short(most)})`;

function table(rows) {
  const cells = rows.map((row) => row.map((cell) => cell.replaceAll('|', '\\|')));
  const widths = cells[0].map((_, i) => Math.max(...cells.map((row) => row[i].length)));
  cells.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  return cells
    .map((row) => `| ${row.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`)
    .join('\n');
}

/** Markdown, which reads well on a terminal too. */
function tablesOf({ title, timesOnly, contenders, comparisons }) {
  const figures = contenders.map(({ name, bytes, seconds, cpuSeconds, peakMiB }) => [
    name,
    timesOnly ? '' : short(bytes / 1e9),
    spread(seconds),
    timesOnly ? '' : short(bytes / 1e9 / seconds.median),
    short(cpuSeconds?.median),
    short(peakMiB?.most),
  ]);
  const ratios = comparisons.map(({ subject, rival, ratio, target }) => [
    subject,
    rival,
    spread(ratio),
    target ? `${short(target)}${ratio.median < target ? ', missed' : ''}` : '',
  ]);
  const tables = [table([['', 'GB', 'seconds', 'GB/s', 'CPU s', 'peak MiB'], ...figures])];
  if (ratios.length > 0)
    tables.push(table([['', 'against', 'times as fast', 'target'], ...ratios]));
  return `### ${title}\n\n${tables.join('\n\n')}\n`;
}

module.exports = { summarise, tablesOf };
