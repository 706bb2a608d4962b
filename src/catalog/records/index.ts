// This folder makes --records: lines such as "347. Yellow bus", each a random number and a few
// random words, which are the usual input for testing an external sort. recipe.ts explains how a
// file of any size comes to end with a whole line.

export { maker } from './maker';
export { choices, modifiers } from './options';

export const kind = 'records';
