// The public interface of the library. docs/internals/architecture.md maps the code behind it.
export { check } from './api/check';
export { fill, fillEach, fillMany } from './api/fill';
export { info } from './api/info';
export { checkJobs, fillJobs, loadJobs } from './api/load';
export { createFillStream, fillBuffer, openContent } from './api/stream';
export { fillTemp } from './api/temp';
export { FastfillError } from './errors';
export type * from './types';
export { parseSize } from './values/size';
