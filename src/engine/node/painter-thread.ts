import { parentPort } from 'node:worker_threads';
import { type Order, Palette } from './palette';

const palette = new Palette();
let content: Order['content'];

// An order names its content only when that has changed.
parentPort?.on('message', (order: Omit<Order, 'content'> & Partial<Order>) => {
  content = order.content ?? content;
  palette.rendererOf(content, order.key)(order.offset, order.out);
  parentPort?.postMessage(null);
});
