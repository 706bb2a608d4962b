import { streamed } from './product';
import { reference } from './reference';
import { EVERY_FIELD } from './rows';

/** Contents that reference.ts lacks. Known hashes and other programs' readers vouch for them. */
export const BEYOND_REFERENCE = [
  { columns: EVERY_FIELD, type: 'json', seed: '7' },
  { type: 'png', seed: '7' },
  { type: 'zip', seed: '7' },
];

/** For a build of the addon that is under test. */
export function expectedBytes(options) {
  return options.type ? streamed({ ...options, engine: 'node' }) : reference(options);
}
