import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, openSync, writeSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { buffer, text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { createFillStream, MiB, rejection, streamed } from '../support/product';
import { CONTENTS, flagsOf, lane, reference, sha256 } from '../support/reference';
import { onBothEngines } from '../support/scratch';

async function serve(handler, onTestFinished) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return `http://127.0.0.1:${server.address().port}/`;
}

onBothEngines((test, engine) => {
  test.for([['the default', {}], ...CONTENTS])(
    '%s as a stream and on standard output',
    async ([, content], { dir }) => {
      const size = MiB + 4099;
      const expected = reference({ ...content, size });
      expect(await streamed({ ...content, size, engine })).toBeBytes(expected);
      const { data, status } = await dir.cli(['-', `${size}`, ...flagsOf(content)]);
      expect(data).toBeBytes(expected);
      expect(status).toBe(0);
    },
  );

  test('standard output may be a file at any offset, or open for appending', async ({ dir }) => {
    for (const flags of ['w', 'a']) {
      const fd = openSync(dir.path('file'), flags);
      writeSync(fd, '[');
      const { stderr } = await dir.cli('- 3 --text x --sync --json', {
        stdio: ['ignore', fd, 'pipe'],
      });
      writeSync(fd, ']');
      closeSync(fd);
      expect(JSON.parse(stderr)).toMatchObject({ path: '-', bytes: 3, synced: true });
    }
    expect(dir.read('file')).toBeBytes('[xxx][xxx]');
  });

  test.for([
    [{ start: 2, end: 4 }, '234'],
    [{ start: 8 }, '89'],
    [{ end: 0 }, '0'],
    [{ start: 8, end: 99 }, '89'],
    [{ start: 10, end: Infinity }, ''],
    [{ size: 0 }, ''],
  ])('the range %j is as in fs.createReadStream', async ([range, expected]) => {
    expect(await streamed({ engine, size: 10, text: '0123456789', ...range })).toBeBytes(expected);
  });

  test('a stream tells its drawn seed', async () => {
    const stream = createFillStream({ engine, size: 50, random: true });
    expect(await buffer(stream)).toBeBytes(lane(stream.seed, 0, 50));
  });

  test('an unread stream holds little, and an abort ends it', async () => {
    const controller = new AbortController();
    const stream = createFillStream({
      engine,
      size: '1PB',
      zeros: true,
      signal: controller.signal,
    });
    await once(stream, 'readable');
    await sleep(100);
    expect(stream.readableLength).toBeLessThanOrEqual(MiB);
    controller.abort();
    expect((await once(stream, 'error'))[0].name).toBe('AbortError');
  });

  test('bad options throw, and a missing file is an error event', async ({ dir }) => {
    expect(() => createFillStream({ engine, size: 9, start: 5, end: 4 })).toThrow(/past the end/);
    const error = await rejection(streamed({ engine, size: 9, lineFile: dir.path('missing') }));
    expect(error.code).toBe('ENOENT');
  });

  test('an HTTP upload arrives whole', async ({ onTestFinished }) => {
    const url = await serve(async (incoming, response) => {
      const hash = createHash('sha256');
      for await (const piece of incoming) hash.update(piece);
      response.end(hash.digest('hex'));
    }, onTestFinished);
    const size = 5 * MiB + 1;
    const upload = request(url, { method: 'PUT', headers: { 'content-length': size } });
    const [[response]] = await Promise.all([
      once(upload, 'response'),
      pipeline(createFillStream({ engine, size, random: true, seed: '7' }), upload),
    ]);
    expect(await text(response)).toBe(sha256(lane('7', 0, size)));
  });

  test('a handler serves a range of a terabyte', async ({ onTestFinished }) => {
    const url = await serve(({ headers }, response) => {
      const [start, end] = headers.range.match(/\d+/g).map(Number);
      response.writeHead(206, { 'content-range': `bytes ${start}-${end}/${1e12}` });
      createFillStream({ engine, size: 1e12, random: true, seed: '7', start, end }).pipe(response);
    }, onTestFinished);
    const asking = request(url, { headers: { range: 'bytes=800000000000-800000000999' } }).end();
    const [response] = await once(asking, 'response');
    expect(await buffer(response)).toBeBytes(lane('7', 0, 1000, 8e11));
  });
});
