// Names that are legal, but were probably meant otherwise.
import { msg, option, type Text } from '../messages';
import { isSet, type Options } from '../options/read';
import { NUMBER_MARK } from './names';

export function warningsAboutName(path: string, options: Options): Text[] {
  if (!path.includes(NUMBER_MARK) || isSet(options)) return [];
  return [
    msg`${NUMBER_MARK} stays in the name as typed. It is a number only with ${option('count')} or ${option('split')}.`,
  ];
}
