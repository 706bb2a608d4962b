// Jobs that are legal, but whose name or layout says that something else was meant.
import { warningsAboutName } from '../catalog/list';
import type { Recipe } from '../content/content';
import { msg, option, type Text } from '../messages';
import { isSet, type Options } from '../options/read';
import { isMarkedAsMeant } from '../system/paths';
import { NUMBER_MARK } from './names';

function aboutNumberMark(path: string, options: Options): Text | undefined {
  if (!path.includes(NUMBER_MARK) || isSet(options) || isMarkedAsMeant(path)) return undefined;
  return msg`${NUMBER_MARK} stays in the name as typed. It is a number only with ${option('count')} or ${option('split')}. A /./ in the path says that you mean it.`;
}

/** All that the options and input files show. A stream has no path. */
export function warningsAbout(path: string | undefined, options: Options, recipe: Recipe): Text[] {
  const aboutPath =
    path === undefined
      ? []
      : [aboutNumberMark(path, options), ...warningsAboutName(path, options, recipe)];
  const all = [...options.warnings, ...aboutPath, ...(recipe.warnings ?? [])];
  return all.filter((warning) => warning !== undefined);
}
