// Draws docs/speed.svg from a run of the suite `main`.
//   node build-bench/publish.js RESULTS.json
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Result } from './report';
import { ROOT } from './suite';

const [WIDTH, LABELS, LONGEST_BAR, ROW, TOP] = [720, 190, 450, 28, 44];

function chartOf({ contenders, rounds }: Result): string {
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

const { suites } = JSON.parse(readFileSync(process.argv[2], 'utf8'));
writeFileSync(join(ROOT, 'docs', 'speed.svg'), chartOf(suites.main));
