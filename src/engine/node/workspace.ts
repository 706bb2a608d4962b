import type { Request } from '../engine';
import type { Buffers } from './buffers';
import type { Control } from './control';
import type { Painter } from './painter';
import type { RateLimiter } from './rate-limiter';

/** What the files of one job share. */
export interface Workspace {
  request: Request;
  control: Control;
  buffers: Buffers;
  painter: Painter;
  limiter: RateLimiter;
}
