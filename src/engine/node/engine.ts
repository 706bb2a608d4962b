import { rendererOf } from '../../content/list';
import { askTool } from '../../system/tool';
import type { Engine } from '../engine';
import { NodeJob } from './job';

async function reflinkedBytes(path: string): Promise<number | undefined> {
  const extents = await askTool('filefrag', ['-e', '-b512', '--', path]);
  if (extents === undefined) return undefined;
  const shared = extents.matchAll(/^ *\d+: *\d+\.\. *\d+: *\d+\.\. *\d+: *(\d+):.*shared/gm);
  return [...shared].reduce((sum, [, sectors]) => sum + Number(sectors) * 512, 0);
}

export const nodeEngine: Engine = {
  reflinkedBytes,
  name: 'node',
  start: (request, onHeld) => new NodeJob(request, onHeld),
  createRenderer: rendererOf,
};
