// The list of contents. Its order is that of the help, and its first option is the default content.
//
// Each content is imported as a namespace, so that the published types refer to its options, with
// their comments. The compiler would otherwise copy the types, and leave the comments out.
import * as files from './files';
import * as ownFile from './own-file';
import * as pattern from './pattern';
import * as random from './random';
import * as randomText from './random-text';
import * as records from './records';
import * as rows from './rows';
import * as sentences from './sentences';
import * as sequence from './sequence';

export const CONTENTS = [
  pattern,
  random,
  randomText,
  records,
  sequence,
  sentences,
  rows,
  files,
  ownFile,
] as const;

type Merged<List, Table extends string> = List extends readonly [infer First, ...infer Rest]
  ? (First extends Record<Table, infer Own> ? Own : unknown) & Merged<Rest, Table>
  : unknown;

/** The type of one table, such as `choices`, with the entries of all contents in it. */
export type OfAllContents<Table extends string> = Merged<typeof CONTENTS, Table>;
