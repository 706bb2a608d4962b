// Collects the warnings about a job that is valid, but was probably meant otherwise.
import { basename } from 'node:path';
import type { Recipe } from '../content/content';
import { type Correction, msg, option, type Text, withCorrection } from '../messages';
import { isSet, type Options } from '../options/read';
import { quote } from '../printable';
import { USE_PIPE_OR_MOUNT } from '../system/failure';
import { unlessMeant } from '../system/meant-paths';
import { isAddress } from '../system/paths';
import { FOLDER_MARK, NUMBER_MARK } from './names';

/**
 * Matches what looks like a mark of another tool, such as {i}, {} or {1..9}. A GUID in braces is
 * longer, and does not match.
 */
const OTHER_MARK = /\{[\w.:]{0,12}\}/;
/** A folder such as {id} may well exist, so in a folder only our own marks in capitals count. */
const MARK_IN_OTHER_CASE = /\{(?:n|dir)\}/i;

/** Matches a range that the shell has not expanded, such as {1..9} or {01..20}. */
const SHELL_RANGE = /^\{(0*1)\.\.(\d+)\}$/;

/** The correction is offered only if it gives the very names that the mark stands for. */
function correctionOfMark(path: string, mark: string, options: Options): Correction | undefined {
  if (MARK_IN_OTHER_CASE.test(mark)) {
    const isFilled = mark.toLowerCase() === NUMBER_MARK ? isSet(options) : options.fanout;
    return isFilled ? { values: { file: path.replaceAll(mark, mark.toLowerCase()) } } : undefined;
  }
  const [, first, last] = SHELL_RANGE.exec(mark) ?? [];
  if (!first || first.length !== last.length || isSet(options)) return undefined;
  return { values: { file: path.replace(mark, NUMBER_MARK), count: last } };
}

/** Warns about a mark in the path that no option fills. */
function aboutMarks(path: string, options: Options): Text | undefined {
  if (path.includes(NUMBER_MARK) && !isSet(options)) {
    return msg`${NUMBER_MARK} stays in the name as typed. It is a number only with ${option('count')} or ${option('split')}.`;
  }
  if (path.includes(FOLDER_MARK) && options.fanout === undefined) {
    return msg`${FOLDER_MARK} stays in the name as typed. It becomes a tree of folders only with ${option('fanout')}.`;
  }
  const firstName = path.replaceAll(NUMBER_MARK, '1').replaceAll(FOLDER_MARK, '1');
  const [mark] = MARK_IN_OTHER_CASE.exec(firstName) ?? OTHER_MARK.exec(basename(firstName)) ?? [];
  if (mark === undefined) return undefined;
  return withCorrection(
    msg`${mark} stays in the name. The only marks are ${NUMBER_MARK} for a file's number with ${option('count')} or ${option('split')}, and ${FOLDER_MARK} for its folder with ${option('fanout')}.`,
    correctionOfMark(path, mark, options),
  );
}

/** With --parents, `s3://bucket/key` would make a local folder named `s3:`. */
function aboutAddress(path: string): Text | undefined {
  if (!isAddress(path)) return undefined;
  return `${quote(path)} looks like an address, but becomes a file on this machine. ${USE_PIPE_OR_MOUNT}`;
}

function aboutPath(path: string, options: Options): Text | undefined {
  const warning = aboutAddress(path) ?? aboutMarks(path, options);
  return warning && unlessMeant(path, warning);
}

function aboutGeneration({ generation = 1, seed }: Options): Text | undefined {
  if (generation === 1 || seed !== undefined) return undefined;
  return msg`Without ${option('seed')}, every file of this generation is new. Give the seed of the earlier generations.`;
}

/** Returns the warnings about the options, the name and the input files. A stream has no path. */
export function warningsAbout(path: string | undefined, options: Options, recipe: Recipe): Text[] {
  const all = [
    ...options.warnings,
    path === undefined ? undefined : aboutPath(path, options),
    aboutGeneration(options),
    ...(recipe.warnings ?? []),
  ];
  return all.filter((warning) => warning !== undefined);
}
