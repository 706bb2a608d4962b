export { check } from './api/check';
export { fill, fillEach, fillMany } from './api/fill';
export { info } from './api/info';
export { createFillStream, fillBuffer } from './api/stream';
export { fillTemp } from './api/temp';
export { FastfillError } from './errors';
export { parseSize } from './options/size';
export type * from './types';
