// This folder makes valid files, such as `--type png`: a small real document that shows the file's
// size, and filler that the format's readers skip. The document is the content's head and tail, and
// the filler is its body. docs/files.md is the manual, and file-types.ts lists the formats.
export { FILE_TYPES as types } from './file-types';
export { maker } from './maker';
export { modifiers, typeTakes } from './options';

export const kind = 'frames';
