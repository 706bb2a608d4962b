import { parentPort } from 'node:worker_threads';
import { rendererOf } from './render';
import type { RenderRequest } from './render-pool';

let content: RenderRequest['content'];

// A request names its content only when that has changed.
parentPort?.on('message', (request: Omit<RenderRequest, 'content'> & Partial<RenderRequest>) => {
  content = request.content ?? content;
  rendererOf(content, request.key)(request.offset, request.out);
  parentPort?.postMessage(null);
});
