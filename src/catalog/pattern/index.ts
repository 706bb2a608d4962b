// This folder makes zeros and repeated patterns. `--line abc` at a size of 10 gives "abc\nabc\nab".

import { isUtf8 } from 'node:buffer';
import type { Maker } from '../../content/content';
import { escapeWarnings, typedBytes } from '../../content/escapes';
import { isPlainText } from '../../content/lines';
import { eolOf, type Ingredients } from '../../content/modifiers';
import { LONGEST_SOURCE, sourceName, sourceTooLong } from '../../content/source';
import { readFile, type Steps } from '../../content/steps';
import { LF, readLines, strayEndOf } from '../../content/text-file';
import { invalidContent, invalidOption } from '../../errors';
import { correctedInFile, msg, option, type Text } from '../../messages';
import { bytes, file, flag, text } from '../../values/option';
import { choice } from '../definition';
import { warningsAboutFieldsInText } from '../rows/fields/field-in-text';
import { parseHex } from './hex';
import {
  fitPattern,
  fitPatternLines,
  nearestPatternSizes,
  type Pattern,
  type PatternRecipe,
  patternRecipe,
} from './recipe';
import { type PatternFormat, patternRenderer } from './render';

export const choices = {
  /** Zeros, for which space is allocated without writing them. This is the default content. */
  reserve: choice(flag('zeros, allocated but not written (default)')),
  /** Zeros as a hole in a sparse file, which takes no space. */
  sparse: choice(flag('zeros in a sparse file, which takes no space', { not: ['rate'] })),
  /** Zeros that are really written. */
  zeros: choice(flag('zeros that are really written'), 'clone'),
  /** This text and a line end, repeated. */
  line: choice(
    text('text', 'a line, repeated, like yes | head -c'),
    'eol',
    'tail',
    'escapes',
    'clone',
  ),
  /** The lines of this text file, repeated. */
  lineFile: choice(file('the lines of a text file, repeated'), 'eol', 'tail', 'encoding', 'clone'),
  /** This text, repeated. */
  text: choice(text('text', 'text, repeated with nothing added'), 'tail', 'escapes', 'clone'),
  /** The bytes that these hex digits spell, repeated. */
  hex: choice(text('digits', 'these bytes, repeated'), 'tail', 'clone'),
  /** This file's exact bytes, repeated. */
  rawFile: choice(file("a file's exact bytes, repeated"), 'tail', 'clone'),
  /** These bytes, repeated. */
  bytes: choice(bytes({ savedAsHex: 'hex' }), 'tail', 'clone'),
};

export const modifiers = {
  /** Write the start of the pattern, and let the file system reflink it for the rest. Such a file does not fill a disk. */
  clone: flag('store a repeated pattern once, on XFS or btrfs', {
    not: ['rate'],
    shapesNothing: true,
  }),
};

type Options = Ingredients<typeof choices>;

/**
 * Builds the recipe for a pattern. `name` says where it came from, for the error if it is empty.
 */
function repeat(pattern: Pattern, options: Options, name: Text): PatternRecipe {
  if (pattern.bytes.length > 0) return patternRecipe(pattern, options.tail);
  throw invalidContent(msg`${name} is empty.`, 'A pattern needs at least one byte.');
}

function ofTypedText(typed: string, options: Options): PatternRecipe {
  const name = option(options.choice);
  const eol = options.line === undefined ? undefined : eolOf(options);
  const encoded = typedBytes(typed, name, options.escapes);
  const all = eol ? Buffer.concat([encoded, eol]) : encoded;
  const recipe = repeat({ bytes: all, isText: isUtf8(all), eol }, options, name);
  const warnings = [
    ...escapeWarnings(typed, name, options.escapes),
    ...warningsAboutFieldsInText(typed, options.choice),
  ];
  return { ...recipe, warnings };
}

function* ofLineFile(path: string, options: Options): Steps<PatternRecipe> {
  const eol = eolOf(options);
  const lines = yield* readLines(path, eol, options);
  const recipe = repeat({ bytes: lines, isText: true, eol }, options, sourceName(path));
  const stray = strayEndOf(lines);
  if (stray === undefined) return recipe;
  const warning = msg`${sourceName(path)} ends in ${stray}, which is repeated too. Remove that, or use ${option('rawFile')} if you mean it.`;
  return { ...recipe, warnings: [correctedInFile(warning)] };
}

function* ofRawFile(path: string, options: Options): Steps<PatternRecipe> {
  return repeat({ bytes: yield* readFile(path) }, options, sourceName(path));
}

function ofBytes(given: Uint8Array, options: Options): PatternRecipe {
  const name = 'The option bytes';
  if (given.length > LONGEST_SOURCE) throw sourceTooLong(name);
  // The bytes are copied, because the caller may change them while the job runs.
  return repeat({ bytes: new Uint8Array(given) }, options, name);
}

function prepare(options: Options): PatternRecipe | Steps<PatternRecipe> {
  if (options.tail === 'fit') {
    throw invalidOption(
      msg`${option('tail', 'fit')} is for rows, and does not apply to ${option(options.choice)}.`,
      msg`Use ${option('tail', 'cut')} or ${option('tail', 'drop')}.`,
    );
  }
  const typed = options.line ?? options.text;
  if (typed !== undefined) return ofTypedText(typed, options);
  if (options.lineFile !== undefined) return ofLineFile(options.lineFile, options);
  if (options.tail === 'pad') {
    throw invalidOption(
      msg`${option('tail', 'pad')} makes valid text, and does not apply to ${option(options.choice)}.`,
      msg`Use ${option('tail', 'cut')} or ${option('tail', 'drop')}.`,
    );
  }
  if (options.hex !== undefined)
    return patternRecipe({ bytes: parseHex(options.hex) }, options.tail);
  if (options.rawFile !== undefined) return ofRawFile(options.rawFile, options);
  if (options.bytes !== undefined) return ofBytes(options.bytes, options);
  const zeros = patternRecipe({ bytes: Uint8Array.of(0) });
  if (options.zeros) return zeros;
  return { ...zeros, unwritten: options.sparse ? 'sparse' : 'reserved' };
}

export const kind = 'pattern';

export const maker: Maker<Options, PatternRecipe, PatternFormat> = {
  prepare,
  fit: fitPattern,
  fitRows: fitPatternLines,
  nearest: nearestPatternSizes,
  hasLines: ({ format }) => format.bytes.includes(LF),
  isPlainText: ({ format }) => isPlainText(format.bytes),
  renderer: patternRenderer,
};
