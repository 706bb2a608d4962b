// This folder makes --from: a copy of the user's own file, padded to the size with filler that the
// format's readers skip. A PNG, for example, gets extra chunks before its last one. Each format has
// a Padder (padder.ts), which finds the place for the filler.

export { maker } from './maker';
export { choices } from './options';

export const kind = 'own';
