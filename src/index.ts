export { check } from './api/check';
export { fill, fillEach, fillMany } from './api/fill';
export { info } from './api/info';
export { createFillStream } from './api/stream';
export { FastfillError } from './errors';
export { parseSize } from './options/size';
export type * from './types';
