import { prepareRenderer } from '../../content/renderer';
import type { Engine } from '../engine';
import { NodeJob } from './job';

export const nodeEngine: Engine = {
  name: 'node',
  start: (request) => new NodeJob(request),
  createRenderer: (content, key) => prepareRenderer(content)(key),
};
