// The option --from. Editors show the comment above it to users.
import { types } from 'node:util';
import { file, type Option, type Path, toPath } from '../../values/option';
import { choice } from '../definition';

const from: Option<Path | Uint8Array, string | Uint8Array> = {
  ...file('your own picture, document, ZIP or clip, padded'),
  read: (value, name) => (types.isUint8Array(value) ? value : toPath(value, name)),
};

export const choices = {
  /** Your own picture, PDF, ZIP, Office file, movie or WAV, with filler that its readers skip. */
  from: choice(from, 'seed'),
};
