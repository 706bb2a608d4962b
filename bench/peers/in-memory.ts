// fastfill's content in memory, and what a Node programmer would write instead. Each program prints
// the share of its time for which the event loop was busy.
//   node build-bench/in-memory.js PROGRAM BYTES [OPTIONS_AS_JSON]
import crypto from 'node:crypto';
import type { FillStreamOptions } from 'fastfill';

const [program, sizeText, optionsText = '{}'] = process.argv.slice(2);
const size = Number(sizeText);
const job: FillStreamOptions & { line?: string } = { size, ...JSON.parse(optionsText) };
/** Node's cipher is fastest with pieces of this length. */
const CIPHER_PIECE = 64 << 10;
const READ_PIECE = 256 << 10;
const CHECKED_BYTES = 4096;
const SMALL_BUFFERS = 20_000;

// FASTFILL_PACKAGE names another build to measure.
const library = (): typeof import('fastfill') =>
  require(process.env.FASTFILL_PACKAGE ?? 'fastfill');

/** Compares the last bytes of the content with those that the other engine makes. */
async function checkEnd(lastPiece: Uint8Array): Promise<void> {
  const end = lastPiece.subarray(-CHECKED_BYTES);
  const expected = await library().fillBuffer({ ...job, start: size - end.length, engine: 'node' });
  if (!expected.equals(end)) throw new Error('The last bytes are wrong.');
}

/** Each resolves to the last bytes that it made, if they are fastfill's content. */
const programs: Record<string, () => Promise<Uint8Array | undefined>> = {
  async stream() {
    let length = 0;
    let last: Buffer | undefined;
    for await (last of library().createFillStream(job)) length += last?.length ?? 0;
    if (length !== size) throw new Error(`The stream gave ${length} bytes.`);
    return last;
  },
  async read() {
    const content = await library().openContent(job);
    const buffer = Buffer.alloc(READ_PIECE);
    let length = 0;
    for (let position = 0; position < size; position += length) {
      length = content.read(buffer, position);
    }
    return buffer.subarray(0, length);
  },
  async cipher() {
    const cipher = crypto.createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16));
    const zeros = Buffer.alloc(CIPHER_PIECE);
    for (let done = 0; done < size; ) done += cipher.update(zeros).length;
    return undefined;
  },
  buffer: () => library().fillBuffer(job),
  async smallBuffers() {
    const { fillBuffer } = library();
    for (let made = 1; made < SMALL_BUFFERS; made++) await fillBuffer(job);
    return fillBuffer(job);
  },
  async alloc() {
    Buffer.alloc(size, `${job.line}\n`);
    return undefined;
  },
};

async function main(): Promise<void> {
  const lastPiece = await programs[program]();
  console.log(performance.eventLoopUtilization().utilization);
  if (lastPiece) await checkEnd(lastPiece);
}

void main();
