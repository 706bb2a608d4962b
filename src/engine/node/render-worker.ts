// The worker thread that render-pool.ts starts. It renders chunks into shared memory.
import { parentPort } from 'node:worker_threads';
import { rendererOf } from './render';
import type { RenderRequest } from './render-pool';

let content: RenderRequest['content'];

// A request includes the content only if it differs from that of the request before.
parentPort?.on('message', (request: Omit<RenderRequest, 'content'> & Partial<RenderRequest>) => {
  content = request.content ?? content;
  rendererOf(content, request.key)(request.offset, request.out);
  parentPort?.postMessage(null);
});
