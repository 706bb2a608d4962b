// This folder is the engine that runs when the C++ addon is missing. It writes the same bytes and
// keeps the same promises with Node's own modules, but more slowly. Start reading at job.ts.
import { reflinkedBytes } from '../../system/programs';
import type { Engine } from '../engine';
import { backgroundRendererOf } from './background';
import { NodeJob } from './job';
import { rendererOf } from './render';

export const nodeEngine: Engine = {
  reflinkedBytes,
  name: 'node',
  start: (request, onHeld) => new NodeJob(request, onHeld),
  createRenderer: rendererOf,
  createBackgroundRenderer: backgroundRendererOf,
};
