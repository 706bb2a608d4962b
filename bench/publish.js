// Draws docs/speed.svg, and rewrites the tables at the end of docs/performance.md.
//   node bench/publish.js RESULTS.json
const fs = require('node:fs');
const path = require('node:path');
const { tablesOf } = require('./report');

const docs = path.join(__dirname, '..', 'docs');
const TABLES_START = '## Results\n';
const [WIDTH, LABELS, LONGEST_BAR, ROW, TOP] = [720, 190, 450, 28, 44];

function chartOf({ contenders, rounds }) {
  const bars = contenders
    .map(({ name, bytes, seconds }) => ({ name, rate: bytes / 1e9 / seconds.median }))
    .sort((a, b) => b.rate - a.rate);
  const rows = bars.map(({ name, rate }, i) => {
    const length = Math.round((rate / bars[0].rate) * LONGEST_BAR);
    const colour = name.startsWith('fastfill') ? '#0969da' : '#8c959f';
    return `<g transform="translate(${LABELS} ${TOP + i * ROW})">
  <text x="-8" y="15" text-anchor="end">${name}</text>
  <rect width="${length}" height="20" fill="${colour}"/>
  <text x="${length + 8}" y="15">${rate.toPrecision(2)} GB/s</text>
</g>`;
  });
  const size = `width="${WIDTH}" height="${TOP + bars.length * ROW + 8}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="13">
<rect ${size} fill="#fff"/>
<text x="16" y="26" font-weight="bold">Writing a 10 GB file: whole process, no flush, median of ${rounds} runs</text>
${rows.join('\n')}
</svg>
`;
}

const { suites } = JSON.parse(fs.readFileSync(process.argv[2], 'utf8'));
fs.writeFileSync(path.join(docs, 'speed.svg'), chartOf(suites.main));
const page = path.join(docs, 'performance.md');
const [prose] = fs.readFileSync(page, 'utf8').split(TABLES_START);
fs.writeFileSync(page, [prose + TABLES_START, ...Object.values(suites).map(tablesOf)].join('\n'));
