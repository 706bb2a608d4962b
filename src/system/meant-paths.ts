// A /./ in a path changes nothing, so a user can confirm a doubtful name or input file with it. That
// reads like a typing mistake, and so it is mentioned only where a warning stops a job.
import { joinTexts, type Message, type Text } from '../messages';
import { quote } from '../printable';

function isMarkedAsMeant(path: string): boolean {
  return /[\\/]\.[\\/]/.test(path);
}

function markedAsMeant(path: string): string {
  const marked = path.replace(/([\\/])([^\\/]*)$/, '$1.$1$2');
  return marked === path ? `././${path}` : marked;
}

/** Returns a warning about a file, or undefined if the user has confirmed its path. */
export function unlessMeant(path: string, warning: Text): Message | undefined {
  if (isMarkedAsMeant(path)) return undefined;
  const underStrict = `To say that you mean it, spell the same path as ${quote(markedAsMeant(path))}.`;
  return { ...joinTexts([warning], ''), underStrict: path === '-' ? undefined : underStrict };
}
