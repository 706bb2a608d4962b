import { closest, distance } from 'fastest-levenshtein';

const LONGEST_NAME = 40;

/** The name that was most likely meant, if one is near. */
export function nearestName(typed: string, names: string[]): string | undefined {
  if (names.length === 0) return undefined;
  const bare = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, '');
  const word = bare(typed.slice(0, LONGEST_NAME));
  const words = names.map(bare);
  const best = closest(word, words);
  const mostEdits = word.length > 3 ? 2 : 1;
  return distance(word, best) <= mostEdits ? names[words.indexOf(best)] : undefined;
}
