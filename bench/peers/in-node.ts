// What a Node programmer would write without fastfill, and fastfill's own stream.
//   node build-bench/in-node.js PROGRAM FILE BYTES
import crypto from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { ContentOptions } from 'fastfill';

const [program, file, sizeText] = process.argv.slice(2);
const size = Number(sizeText);
const BLOCK = 4096;

function writeAll(next: () => Buffer): void {
  const fd = fs.openSync(file, 'w');
  for (let done = 0; done < size; ) {
    const piece = next();
    done += fs.writeSync(fd, piece, 0, Math.min(piece.length, size - done));
  }
}

/** Prints the median seconds of one call. */
async function timeCalls(call: (path: string) => Promise<unknown>): Promise<void> {
  const times: number[] = [];
  while (times.length < 3000) {
    fs.rmSync(file, { force: true });
    const started = performance.now();
    await call(file);
    times.push(performance.now() - started);
  }
  console.log(times.sort((a, b) => a - b)[times.length / 2] / 1000);
}

async function timeFills(content: ContentOptions): Promise<void> {
  const { fill } = await import('fastfill');
  return timeCalls((path) => fill(path, { size, ...content }));
}

const programs: Record<string, () => unknown> = {
  writeFile() {
    const data = Buffer.alloc(size, 'a');
    return timeCalls((path) => fs.promises.writeFile(path, data));
  },
  writeFileAtomic() {
    const write = require('write-file-atomic');
    const data = Buffer.alloc(size, 'a');
    return timeCalls((path) => write(path, data, { fsync: false }));
  },
  async everyOtherBlock() {
    const { createFillStream } = await import('fastfill');
    const fd = fs.openSync(file, 'w');
    for await (const piece of createFillStream({ size, random: true, seed: 7 })) {
      for (let at = 0; at < piece.length; at += 2 * BLOCK) piece.subarray(at, at + BLOCK).fill(0);
      fs.writeSync(fd, piece);
    }
  },
  async checkStream() {
    const { check, createFillStream } = await import('fastfill');
    const job = { size, random: true, seed: 7 } as const;
    if (!(await check(createFillStream(job), job)).ok) throw new Error('The stream differs.');
  },
  /** The size is in rows. */
  async exceljs() {
    const { stream } = require('exceljs');
    const book = new stream.xlsx.WorkbookWriter({ filename: file, useStyles: true });
    const sheet = book.addWorksheet('Sheet1');
    for (let id = 1; id <= size; id++) {
      const day = new Date((10_957 + (id % 10_958)) * 86_400_000);
      sheet
        .addRow([id, crypto.randomUUID(), 'Priya Novak', id % 90, id / 100, day, 'paid'])
        .commit();
    }
    await book.commit();
  },
  fillLine: () => timeFills({ line: 'a' }),
  fillRandom: () => timeFills({ random: true, seed: 7 }),
  fillRecords: () => timeFills({ records: true, seed: 7 }),
  pattern() {
    const line = fs.readFileSync(path.join(__dirname, '..', 'bench', 'line.txt'));
    const buffer = Buffer.alloc(line.length * 10240, line);
    writeAll(() => buffer);
  },
  cipher() {
    const cipher = crypto.createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16));
    const zeros = Buffer.alloc(64 << 10);
    writeAll(() => cipher.update(zeros));
  },
  records() {
    const words = ['yellow', 'bus', 'apple', 'river', 'mountain', 'cat', 'window', 'green'];
    const below = (count: number): number => Math.floor(Math.random() * count);
    const out = fs.createWriteStream(file);
    let done = 0;
    const writeLines = (): void => {
      while (done < size) {
        const text = Array.from({ length: 1 + below(4) }, () => words[below(8)]).join(' ');
        const line = `${1 + below(99999999)}. ${text[0].toUpperCase()}${text.slice(1)}\n`;
        done += line.length;
        if (!out.write(line)) return;
      }
      out.end();
    };
    out.on('drain', writeLines);
    writeLines();
  },
  async faker() {
    const { faker } = await import('@faker-js/faker/locale/en');
    const days = { from: '2000-01-01', to: '2029-12-31' };
    const fd = fs.openSync(file, 'w');
    for (let done = 0, id = 1; done < size; ) {
      const rows = Array.from({ length: 1000 }, () =>
        [
          id++,
          faker.string.uuid(),
          `${faker.person.firstName()} ${faker.person.lastName()}`,
          faker.number.int({ min: 18, max: 90 }),
          faker.number.float({ max: 999.99, fractionDigits: 2 }),
          faker.date.between(days).toISOString().slice(0, 10),
          faker.helpers.arrayElement(['new', 'paid', 'sent']),
        ].join(),
      );
      done += fs.writeSync(fd, `${rows.join('\n')}\n`);
    }
  },
  async duckdb() {
    const { DuckDBInstance } = await import('@duckdb/node-api');
    const instance = await DuckDBInstance.create(':memory:', { preserve_insertion_order: 'false' });
    const below = (count: number): string => `floor(random() * ${count})::INTEGER`;
    const oneOf = (list: string): string =>
      `['${list.split(' ').join("','")}'][1 + ${below(list.split(' ').length)}]`;
    await (await instance.connect()).run(`COPY (SELECT range + 1 AS id, uuid() AS key,
      ${oneOf('Ava Daniel Priya Mohammed')} || ' ' || ${oneOf('Kim Garcia Novak Anderson')} AS name,
      18 + ${below(73)} AS age, (random() * 999.99)::DECIMAL(5, 2) AS price,
      DATE '2000-01-01' + ${below(10958)} AS day, ${oneOf('new paid sent')} AS state
      FROM range(${Math.ceil(size / 84)})) TO '${file.replaceAll("'", "''")}' (FORMAT csv)`);
  },
};

programs[program]();
