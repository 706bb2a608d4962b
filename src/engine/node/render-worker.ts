import { parentPort } from 'node:worker_threads';
import { rendererOf } from '../../content/list';
import type { RenderRequest } from './render-pool';

let content: RenderRequest['content'];

// An order names its content only when that has changed.
parentPort?.on('message', (order: Omit<RenderRequest, 'content'> & Partial<RenderRequest>) => {
  content = order.content ?? content;
  rendererOf(content, order.key)(order.offset, order.out);
  parentPort?.postMessage(null);
});
