import type { Request } from '../engine';
import type { Buffers } from './buffers';
import type { Control } from './control';
import type { RateLimiter } from './rate-limiter';
import type { RenderPool } from './render-pool';

/** The objects that all tasks of one request share. */
export interface Workspace {
  request: Request;
  control: Control;
  buffers: Buffers;
  renderPool: RenderPool;
  limiter: RateLimiter;
}
