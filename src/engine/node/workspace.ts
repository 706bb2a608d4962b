import type { Request } from '../engine';
import type { Buffers } from './buffers';
import type { Control } from './control';
import type { RateLimiter } from './rate-limiter';
import type { RenderPool } from './render-pool';

/** What the files of one job share. */
export interface Workspace {
  request: Request;
  control: Control;
  buffers: Buffers;
  renderPool: RenderPool;
  limiter: RateLimiter;
}
