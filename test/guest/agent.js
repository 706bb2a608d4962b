// Runs in the virtual machine, and calls the functions that the tests send it, one JSON line each.
// One process serves them all, because starting Node takes seconds under emulation.
const { execFileSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const { createInterface } = require('node:readline');
const { runInThisContext } = require('node:vm');
const fastfill = require('../..');

const port = fs.openSync('/dev/vport0p1', 'r+');

/** What a test's function gets: the library on one engine, and helpers for looking at files. */
function toolsFor(engine) {
  const onEngine = (name) => (path, options) => fastfill[name](path, { engine, ...options });
  const sh = (line) => execFileSync('bash', ['--norc', '-c', line], { encoding: 'utf8' }).trim();
  return {
    fs,
    sh,
    fill: onEngine('fill'),
    fillMany: onEngine('fillMany'),
    check: onEngine('check'),
    hashOf: (path) => createHash('sha256').update(fs.readFileSync(path)).digest('hex'),
    /** Every file and folder below a folder. */
    list: (folder) => fs.readdirSync(folder, { recursive: true }).sort(),
    /** The fields of the error that a job rejects with. */
    failureOf: (job) =>
      job.then(
        () => ({ code: 'none' }),
        ({ code, message, completed }) => ({ code, message, completed }),
      ),
  };
}

async function serve() {
  for await (const line of createInterface(fs.createReadStream('', { fd: port }))) {
    const { source, engine, args } = JSON.parse(line);
    let reply;
    try {
      reply = { value: await runInThisContext(`(${source})`)(toolsFor(engine), ...args) };
    } catch (error) {
      reply = { error: error.stack };
    }
    fs.writeFileSync(port, `${JSON.stringify(reply)}\n`);
  }
}

serve();
