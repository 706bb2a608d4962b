// The recipes that move gigabytes over the network, with servers on the loopback address.
import { createCipheriv } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { GetObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { expect } from 'vitest';
import { runRecipe } from '../support/recipes';
import { lane, sha256 } from '../support/reference';
import { onBothEngines } from '../support/scratch';
import { freePort, S3_PASSWORD, S3_USER, startS3 } from '../support/servers';

const SIZE = 2e9;
/** The recipes take about half of this. A copy of the body would take seven times as much. */
const MOST_MEMORY = 280e6;

/** Runs a recipe that must succeed in little memory. Resolves to its output. */
async function runInLittleMemory(dir, heading, { env, edit = (source) => source }) {
  const printPeak = '\nconsole.error(process.resourceUsage().maxRSS * 1024);';
  const run = await runRecipe(dir, heading, { env, edit: (source) => edit(source) + printPeak });
  expect(run.status, run.stderr).toBe(0);
  const peak = Number(run.stderr.trim().split('\n').at(-1));
  expect(peak).toBeLessThan(MOST_MEMORY);
  return run.stdout;
}

/** Counts the bytes of `pieces` that are OpenSSL's key stream for the seed 7, and keeps the rest. */
async function readFile(pieces, isForm) {
  const key = Buffer.from(sha256('7').slice(0, 32), 'hex');
  const cipher = createCipheriv('aes-128-ctr', key, Buffer.alloc(16));
  let [head, tail, length, rightBytes] = ['', '', 0, 0];
  for await (let piece of pieces) {
    while (isForm && piece.length > 0 && !head.endsWith('\r\n\r\n')) {
      head += String.fromCharCode(piece[0]);
      piece = piece.subarray(1);
    }
    const ofFile = piece.subarray(0, SIZE - length);
    if (cipher.update(ofFile).equals(Buffer.alloc(ofFile.length))) rightBytes += ofFile.length;
    length += ofFile.length;
    tail += piece.subarray(ofFile.length);
  }
  return { head, tail, rightBytes };
}

onBothEngines((test) => {
  test('a multipart upload', async ({ dir, onTestFinished }) => {
    const server = createServer(async (request, response) => {
      const { head, tail, rightBytes } = await readFile(request, true);
      // Node's parser of forms judges all that surrounds the file.
      const form = await new Response(`${head}x${tail}`, { headers: request.headers }).formData();
      const isRight = rightBytes === SIZE && (await form.get('file').text()) === 'x';
      response.writeHead(isRight ? 200 : 400).end();
    }).listen(0, '127.0.0.1');
    onTestFinished(() => server.close().closeAllConnections());
    await once(server, 'listening');
    const env = { UPLOAD_URL: `http://127.0.0.1:${server.address().port}/` };
    expect(await runInLittleMemory(dir, 'A multipart upload', { env })).toBe('200\n');
  });

  test('an upload to S3', async ({ dir, onTestFinished }) => {
    const { url, stop } = await startS3(dir.folder);
    onTestFinished(stop);
    const env = {
      BUCKET: 'bucket',
      AWS_ENDPOINT_URL: url,
      AWS_REGION: 'us-east-1',
      AWS_ACCESS_KEY_ID: S3_USER,
      AWS_SECRET_ACCESS_KEY: S3_PASSWORD,
      AWS_EC2_METADATA_DISABLED: 'true',
      AWS_PROFILE: undefined,
      HOME: dir.folder,
    };
    await runInLittleMemory(dir, 'An upload to S3', { env });
    const credentials = { accessKeyId: S3_USER, secretAccessKey: S3_PASSWORD };
    const client = new S3Client({ endpoint: url, region: env.AWS_REGION, credentials });
    const { Body } = await client.send(new GetObjectCommand({ Bucket: 'bucket', Key: 'data.bin' }));
    expect(await readFile(Body, false)).toEqual({ head: '', tail: '', rightBytes: SIZE });
    await stop();
  });

  test('ranges are served and checked, and a wrong one is found', async ({
    dir,
    onTestFinished,
  }) => {
    const port = await freePort();
    const edit = (source) => source.replace('8080', port);
    const serving = runRecipe(dir, 'Serve ranges of a terabyte', { edit });
    onTestFinished(() => serving.child.kill());
    const ask = () => fetch(`http://127.0.0.1:${port}/`, { headers: { range: 'bytes=32-99' } });
    await expect.poll(async () => (await ask()).status).toBe(206);
    expect(await buffer((await ask()).body)).toBeBytes(lane('7', 0, 68, 32));

    await runInLittleMemory(dir, 'Check downloaded ranges', { edit });
    const withOtherSeed = (source) => edit(source).replace('seed: 7', 'seed: 8');
    const { stderr } = await runRecipe(dir, 'Check downloaded ranges', { edit: withOtherSeed });
    expect(stderr).toMatch(/The range at \d+ is wrong/);
  });
});
