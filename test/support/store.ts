import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';

/** Gives back what was last sent. From /faulty, a stretch comes back as zeros. */
export async function withStore(use) {
  let stored = Buffer.alloc(0);
  const server = createServer(async (request, response) => {
    if (request.method !== 'GET') stored = await buffer(request);
    if (request.url === '/faulty') stored.fill(0, 409_600, 421_888);
    response.end(request.method === 'GET' ? stored : '');
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return use(`http://127.0.0.1:${server.address().port}`).finally(() => server.close());
}
