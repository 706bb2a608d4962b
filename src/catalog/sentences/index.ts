// This folder makes `--type txt`: readable text, with one sentence on each line, such as "The quiet
// baker carried a wooden box across the bridge at dawn."
//
// It has no generator of its own. A sentence is a row whose fields are tables of phrases, so the
// code in ../rows generates it, and chooses last sentences that end exactly at the size.

export { maker } from './maker';

export const kind = 'sentences';

export const types = { txt: { extensions: ['txt', 'text'] } };

export const typeTakes = ['seed', 'eol', 'words', 'encoding'] as const;
