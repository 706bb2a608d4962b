// The hash of all that a small job makes. A job is the library's options as plain data, except that:
// - `path` makes it write files, and their names count too;
// - `words` and `lineFile` hold the text of the file;
// - `from` holds the options of the file to be padded.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';

export async function hashOfJob({ fill, fillBuffer, fillMany }, { path, ...job }, folder) {
  const hash = createHash('sha256');
  for (const name of ['words', 'lineFile'].filter((each) => each in job)) {
    writeFileSync(join(folder, name), job[name]);
    job[name] = join(folder, name);
  }
  if (job.from) job.from = await fillBuffer({ ...job.from, engine: job.engine });
  if (path === undefined) {
    hash.update(await fillBuffer(job));
  } else {
    const output = join(folder, 'output');
    rmSync(output, { recursive: true, force: true });
    mkdirSync(output);
    const make = job.count || job.split ? fillMany : fill;
    for (const result of [await make(join(output, path), job)].flat()) {
      hash.update(`${relative(output, result.path).replaceAll('\\', '/')} ${result.bytes}\n`);
      // A hole may be of any size, and only its length tells anything.
      if (!job.sparse) hash.update(readFileSync(result.path));
    }
  }
  return hash.digest('hex').slice(0, 16);
}
