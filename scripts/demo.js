// Draws docs/demo.svg, the picture in the README, from the output of real commands in a terminal.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const ROOT = path.join(__dirname, '..');
const JOB = 'fastfill big.txt 10GB --line hello';
const STEPS = [
  { remark: 'Make a file of exactly 10 GB.', commands: [JOB, 'head -n 2 big.txt'] },
  { remark: 'Check every byte of it, without an original.', commands: [`${JOB} --check`] },
];

const COLUMNS = 84;
const CHARACTER_WIDTH = 8.5;
const LINE_HEIGHT = 21;
const MARGIN = 18;
const COLOURS = { remark: '#8b949e', command: '#79c0ff', bar: '#7ee787', output: '#e6edf3' };

/** @typedef {{ text: string, kind: keyof typeof COLOURS }} Line */

/**
 * Runs a command in a terminal. A terminal shows the progress bar only until the summary replaces
 * it. The picture keeps one state of the bar, so that it can show both.
 * @param {string} command
 * @param {string} folder
 * @returns {Line[]}
 */
function outputOf(command, folder) {
  const define = 'fastfill() { "$NODE" "$COMMAND" "$@"; }';
  const script = `stty cols ${COLUMNS}; ${define}; ${command}`;
  const env = {
    ...process.env,
    TERM: 'xterm',
    SHELL: '/bin/sh',
    NODE: process.execPath,
    COMMAND: path.join(ROOT, 'bin', 'fastfill.js'),
  };
  const { stdout, status } = spawnSync('script', ['-qec', script, '/dev/null'], {
    cwd: folder,
    env,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`This failed: ${command}\n${stdout}`);
  const texts = stdout.split(/[\r\n]/).filter((text) => text.trim() !== '');
  const bars = texts.filter((text) => /^\[[#-]+\]/.test(text));
  /** @type {Line[]} */
  const lines = texts
    .filter((text) => !bars.includes(text))
    .map((text) => ({ text, kind: 'output' }));
  if (command !== JOB) return lines;
  if (bars.length === 0) throw new Error('The job ended before it showed a progress bar.');
  return [{ text: bars[Math.floor(bars.length / 2)], kind: 'bar' }, ...lines];
}

/** @param {Line[]} lines */
function pictureOf(lines) {
  const width = COLUMNS * CHARACTER_WIDTH + 2 * MARGIN;
  const size = `width="${width}" height="${lines.length * LINE_HEIGHT + 2 * MARGIN}"`;
  const elements = lines.map(({ text, kind }, i) => {
    const escaped = text.trimEnd().replaceAll('&', '&amp;').replaceAll('<', '&lt;');
    const y = MARGIN + (i + 0.75) * LINE_HEIGHT;
    return `<text x="${MARGIN}" y="${y}" fill="${COLOURS[kind]}" xml:space="preserve">${escaped}</text>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="Consolas, 'DejaVu Sans Mono', monospace" font-size="14">
<title>fastfill makes a file of 10 GB, and then checks it</title>
<rect ${size} rx="8" fill="#0d1117"/>
${elements.join('\n')}
</svg>
`;
}

const folder = fs.mkdtempSync('/var/tmp/fastfill-demo-');
try {
  /** @type {Line[]} */
  const lines = [];
  for (const { remark, commands } of STEPS) {
    if (lines.length > 0) lines.push({ text: '', kind: 'output' });
    lines.push({ text: `# ${remark}`, kind: 'remark' });
    for (const command of commands) {
      lines.push({ text: `$ ${command}`, kind: 'command' }, ...outputOf(command, folder));
    }
  }
  fs.writeFileSync(path.join(ROOT, 'docs', 'demo.svg'), pictureOf(lines));
} finally {
  fs.rmSync(folder, { recursive: true });
}
