import { closest, distance } from 'fastest-levenshtein';

const LONGEST_NAME = 40;

/** The name that was most likely meant, if one is near. */
export function nearestName(typed: string, names: string[]): string | undefined {
  const bare = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, '');
  const [word, words] = [bare(typed.slice(0, LONGEST_NAME)), names.map(bare)];
  const best = closest(word, words);
  return distance(word, best) <= (word.length > 3 ? 2 : 1) ? names[words.indexOf(best)] : undefined;
}
