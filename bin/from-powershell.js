// The command, for fastfill.psm1. Its arguments come as one line of standard input, each in base64,
// since no way of quoting gets every text through a Windows command line. When the input ends, the
// job is cancelled: that is how the module passes Ctrl+C on.
let line = '';
process.stdin.setEncoding('latin1').on('data', async (piece) => {
  line += piece;
  if (!piece.includes('\n')) return;
  // Windows PowerShell may put a byte-order mark first.
  const words = line.replace(/[^\w+/=,]/g, '').split(',');
  const argv = words.map((word) => Buffer.from(word, 'base64').toString());
  await require('../dist/launch.js').launch(argv);
  // The module keeps the input open, which would keep this process alive.
  process.stdin.destroy();
});
process.stdin.on('end', () => process.emit('SIGINT', 'SIGINT'));
