// Refuses a kind of size that the chosen content does not accept, and names the contents that do.

import { invalidOption, invalidSize } from '../errors';
import { msg, option } from '../messages';
import type { SizedIngredients, TypedRecipe } from './definition';

export function refuseUnsuitableSize(options: SizedIngredients, recipe: TypedRecipe): void {
  const { size, choice } = options;
  const isInRows = size.kind === 'rows' || (size.kind === 'range' && size.unit === 'rows');
  if (isInRows && !(choice in options)) {
    throw invalidSize(
      'A size in rows or lines needs a content that has them, and none is chosen.',
      msg`Add ${option('type', 'csv')} for a table of people, ${option('type', 'txt')} for text, or one of ${option('columns')}, ${option('template')} and ${option('line')}.`,
    );
  }
  if (isInRows && recipe.shortestRow === undefined) {
    throw invalidSize(
      msg`A size in rows or lines does not apply to this ${option(choice)}.`,
      recipe.type === 'xlsx' && choice === 'type'
        ? msg`Give it in bytes, or add ${option('columns')}.`
        : 'Give it in bytes, or use a content that is made of lines.',
    );
  }
  if (size.kind !== 'all') return;
  if (recipe.fullPass === undefined) {
    throw invalidOption(
      msg`The size 'all' does not apply to ${option(choice)}.`,
      msg`It goes with ${option('sequence')}.`,
    );
  }
  if (recipe.fullPass <= Number.MAX_SAFE_INTEGER) return;
  throw invalidSize(
    "The size 'all' of this sequence is past the limit of 2^53-1 bytes.",
    msg`Lower ${option('width')}, or give a size.`,
  );
}
