import { reflinkedBytes } from '../../system/programs';
import type { Engine } from '../engine';
import { NodeJob } from './job';
import { rendererOf } from './render';

export const nodeEngine: Engine = {
  reflinkedBytes,
  name: 'node',
  start: (request, onHeld) => new NodeJob(request, onHeld),
  createRenderer: rendererOf,
};
