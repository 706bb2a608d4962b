import { closest, distance } from 'fastest-levenshtein';

const LONGEST_NAME = 40;

function lettersOf(word: string): string {
  return [...word].sort().join('');
}

/** Returns the name that was most likely meant, if one is close enough to the typed text. */
export function nearestName(typed: string, names: string[]): string | undefined {
  if (names.length === 0) return undefined;
  const bare = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, '');
  const word = bare(typed.slice(0, LONGEST_NAME));
  const words = names.map(bare);
  // Two swapped letters count as two edits, but are the likelier slip: `cuont` is nearer to `count`
  // than to `clone`.
  const reordered = words.find(
    (each) => lettersOf(each) === lettersOf(word) && distance(word, each) <= 2,
  );
  const best = reordered ?? closest(word, words);
  const mostEdits = word.length > 3 ? 2 : 1;
  return distance(word, best) <= mostEdits ? names[words.indexOf(best)] : undefined;
}
