// Zeros, and any bytes repeated.

import { isUtf8 } from 'node:buffer';
import { invalidContent, invalidOption } from '../../errors';
import { msg, option, type Text } from '../../messages';
import { bytes, file, flag, text } from '../../options/values';
import { choice, type Recipe } from '../content';
import { escapeWarnings, typedBytes } from '../escapes';
import { eolOf, type Ingredients } from '../modifiers';
import { LONGEST_SOURCE, sourceName, sourceTooLong } from '../source';
import { readFile, type Steps, then } from '../steps';
import { readLines } from '../text-file';
import { parseHex } from './hex';
import { type Pattern, patternRecipe } from './recipe';
import { patternRenderer } from './render';

const choices = {
  /** Zeros, allocated but not written. The default. */
  reserve: choice(flag('zeros, allocated but not written (default)')),
  /** Zeros as a hole. */
  sparse: choice(flag('zeros as a hole', { not: ['rate'] })),
  /** Zeros, really written. */
  zeros: choice(flag('zeros really written'), 'clone'),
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
  bytes: choice(bytes(), 'tail', 'clone'),
};

const modifiers = {
  /** Write one stretch of the pattern, and let the file system share it. Such a file does not fill a disk. */
  clone: flag('a pattern in shared blocks, on XFS or btrfs', { not: ['rate'] }),
};

function recipe(options: Ingredients<typeof choices>): Recipe | Steps<Recipe> {
  const { line, lineFile, text, hex, rawFile, bytes, tail } = options;
  const eol = eolOf(options);
  const repeat = (pattern: Pattern, name: Text = option(options.choice)): Recipe => {
    if (pattern.bytes.length > 0) return patternRecipe(pattern, tail);
    throw invalidContent(msg`${name} is empty.`, 'A pattern needs at least one byte.');
  };

  const typed = line ?? text;
  if (typed !== undefined) {
    const [flag, end] = [option(options.choice), line === undefined ? undefined : eol];
    const all = Buffer.concat([typedBytes(typed, flag, options.escapes), ...(end ? [end] : [])]);
    const warnings = escapeWarnings(typed, flag, options.escapes);
    return { ...repeat({ bytes: all, isText: isUtf8(all), eol: end }), warnings };
  }
  if (lineFile !== undefined) {
    return then(readLines(lineFile, eol, options), (all) =>
      repeat({ bytes: all, isText: true, eol }),
    );
  }
  if (tail === 'pad') {
    throw invalidOption(
      msg`${option('tail', 'pad')} makes valid text, and does not apply to ${option(options.choice)}.`,
      msg`Use ${option('tail', 'cut')} or ${option('tail', 'drop')}.`,
    );
  }
  if (hex !== undefined) return repeat({ bytes: parseHex(hex) });
  if (rawFile !== undefined) {
    return then(readFile(rawFile), (all) => repeat({ bytes: all }, sourceName(rawFile)));
  }
  if (bytes !== undefined) {
    if (bytes.length > LONGEST_SOURCE) throw sourceTooLong('The option bytes');
    // A copy, which the caller cannot change while the job runs.
    return repeat({ bytes: new Uint8Array(bytes) }, 'The option bytes');
  }
  const zeros = repeat({ bytes: Uint8Array.of(0) });
  return options.zeros ? zeros : { ...zeros, unwritten: options.sparse ? 'sparse' : 'reserved' };
}

export const pattern = {
  kind: 'pattern',
  choices,
  modifiers,
  recipe,
  renderer: patternRenderer,
};
