import { parentPort } from 'node:worker_threads';
import { rendererOf } from '../../content/list';
import type { Order } from './painter';

let content: Order['content'];

// An order names its content only when that has changed.
parentPort?.on('message', (order: Omit<Order, 'content'> & Partial<Order>) => {
  content = order.content ?? content;
  rendererOf(content, order.key)(order.offset, order.out);
  parentPort?.postMessage(null);
});
