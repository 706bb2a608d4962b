// Bundled into a program that holds an installed fastfill, on any runtime, to the known hashes.
import { createHash } from 'node:crypto';
import { fillBuffer, info } from 'fastfill';
import { KNOWN, LENGTH } from '../support/known-hashes';

async function main() {
  for (const [hash, options] of KNOWN) {
    const size = options.size ?? LENGTH;
    const bytes = await fillBuffer({ ...options, size, start: size - LENGTH });
    if (createHash('sha256').update(bytes).digest('hex').startsWith(hash)) continue;
    console.log(`wrong: ${JSON.stringify(options)}`);
    process.exitCode = 1;
  }
  const { engine, addon = '' } = info();
  console.log(`${KNOWN.length} hashes, ${engine} ${addon.split(/[\\/]/).at(-2) ?? ''}`.trim());
}

main();
