import { parentPort, workerData } from 'node:worker_threads';
import type { Content } from '../../content/format';
import { prepareRenderer } from '../../content/renderer';
import type { Order } from './painter';

const rendererFor = prepareRenderer(workerData as Content);

parentPort?.on('message', ({ key, offset, out }: Order) => {
  rendererFor(key)(offset, out);
  parentPort?.postMessage(null);
});
