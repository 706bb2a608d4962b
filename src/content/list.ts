// The one list of contents. The first choice of the first is the default.
import type { Checked, Option } from '../options/values';
import {
  type BodyRenderer,
  type Choice,
  type Content,
  choice,
  type Definition,
  type Format,
  type Recipe,
  type Renderer,
} from './content';
import { files } from './files';
import { type Key, KeyStream } from './key-stream';
import { SHARED_MODIFIERS } from './modifiers';
import { pattern } from './pattern';
import { random } from './random';
import { randomText } from './random-text';
import { records } from './records';
import { rows } from './rows';
import { sequence } from './sequence';
import type { Steps } from './steps';
import { resolveType, typeOption } from './types';

const CONTENTS = [pattern, random, randomText, records, sequence, rows, files] as const;

const BY_TYPE = {
  /** A file that this format's readers accept. `auto` goes by the extension. */
  type: choice(
    typeOption({ ...rows.types, ...files.types }),
    ...rows.typeTakes,
    ...files.typeTakes,
  ),
};

type Merged<List, Table extends keyof Definition> = List extends readonly [
  infer First extends Definition,
  ...infer Rest,
]
  ? First[Table] & Merged<Rest, Table>
  : unknown;
export type Choices = Merged<typeof CONTENTS, 'choices'> & typeof BY_TYPE;
export type Modifiers = Merged<typeof CONTENTS, 'modifiers'> & typeof SHARED_MODIFIERS;
export type ContentChecked = Checked<Choices & Modifiers>;

export const CHOICES: Record<string, Choice> = Object.assign(
  {},
  ...CONTENTS.map(({ choices }) => choices),
  BY_TYPE,
);
export const MODIFIERS: Record<string, Option> = Object.assign(
  {},
  SHARED_MODIFIERS,
  ...CONTENTS.map(({ modifiers }) => modifiers),
);

/** `path` is the target's name, whose extension may choose a type. */
export function recipeOf(
  options: { choice: string; type?: string },
  path?: string,
): Recipe | Steps<Recipe> {
  const [definition, type] = resolveType(CONTENTS, options, path);
  return definition.recipe({ ...options, type } as never);
}

/** A format's tables are built once, for any number of sizes and keys. */
const prepared = new WeakMap<Format, { keys: KeyStream; renderBody: BodyRenderer }>();

function prepare(format: Format): { keys: KeyStream; renderBody: BodyRenderer } {
  const keys = new KeyStream();
  const definition = CONTENTS.find(({ kind }) => kind === format.kind) as Definition;
  const renderBody = definition.renderer(format as never, keys);
  prepared.set(format, { keys, renderBody });
  return { keys, renderBody };
}

export function rendererOf({ format, size, head, tail }: Content, key: Key): Renderer {
  const { keys, renderBody } = prepared.get(format) ?? prepare(format);
  return (offset, out) => {
    const [bodyStart, bodyEnd] = [head?.length ?? 0, size - (tail?.length ?? 0)];
    const end = offset + out.length;
    const [from, to] = [Math.max(offset, bodyStart), Math.min(end, bodyEnd)];
    keys.use(key);
    if (head && offset < bodyStart) out.set(head.subarray(offset, end));
    if (from < to)
      renderBody(from - bodyStart, out.subarray(from - offset, to - offset), bodyEnd - bodyStart);
    const tailFrom = Math.max(offset, bodyEnd);
    if (tail && end > bodyEnd)
      out.set(tail.subarray(tailFrom - bodyEnd, end - bodyEnd), tailFrom - offset);
  };
}
