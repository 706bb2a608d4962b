// The command, for fastfill.psm1. Its arguments come as one line of standard input, each in base64,
// since no way of quoting gets every text through a Windows command line. When the input ends, the
// job is cancelled: that is how the module passes Ctrl+C on.
const path = require('node:path');

/**
 * The module passes an absolute path. If the current folder's own name holds {n} or {dir}, a set
 * would fill in that mark too, so the path is then made relative.
 * @param {string} file
 */
function withoutMarksOfCurrentFolder(file) {
  if (!process.cwd().includes('{')) return file;
  const relative = path.relative('.', file);
  if (path.isAbsolute(relative)) return file;
  const isMarkedAsMeant = /[\\/]\.[\\/]/.test(file);
  return `.${path.sep}`.repeat(isMarkedAsMeant ? 2 : 1) + relative;
}

let line = '';
process.stdin.setEncoding('latin1').on('data', async (piece) => {
  line += piece;
  if (!piece.includes('\n')) return;
  // Windows PowerShell may put a byte-order mark first.
  const words = line.replace(/[^\w+/=,]/g, '').split(',');
  const [file, ...others] = words.map((word) => Buffer.from(word, 'base64').toString());
  await require('../dist/launch.js').launch([withoutMarksOfCurrentFolder(file), ...others]);
  // The module keeps the input open, which would keep this process alive.
  process.stdin.destroy();
});
process.stdin.on('end', () => process.emit('SIGINT', 'SIGINT'));
