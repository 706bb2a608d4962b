// Collects the warnings about a job that is valid, but was probably meant otherwise.
import type { Recipe } from '../content/content';
import { msg, option, type Text } from '../messages';
import { isSet, type Options } from '../options/read';
import { isMarkedAsMeant } from '../system/paths';
import { FOLDER_MARK, NUMBER_MARK } from './names';

/** Warns about a {n} or {dir} in the path that no option fills. */
function aboutMarks(path: string, options: Options): Text | undefined {
  if (isMarkedAsMeant(path)) return undefined;
  const confirm = 'If you mean it, put /./ in the path, as in ././NAME.';
  if (path.includes(NUMBER_MARK) && !isSet(options)) {
    return msg`${NUMBER_MARK} stays in the name as typed. It is a number only with ${option('count')} or ${option('split')}. ${confirm}`;
  }
  if (!path.includes(FOLDER_MARK) || options.fanout !== undefined) return undefined;
  return msg`${FOLDER_MARK} stays in the name as typed. It becomes a tree of folders only with ${option('fanout')}. ${confirm}`;
}

/** Returns the warnings about the options, the name and the input files. A stream has no path. */
export function warningsAbout(path: string | undefined, options: Options, recipe: Recipe): Text[] {
  const aboutPath = path === undefined ? undefined : aboutMarks(path, options);
  const all = [...options.warnings, aboutPath, ...(recipe.warnings ?? [])];
  return all.filter((warning) => warning !== undefined);
}
