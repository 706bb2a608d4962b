// Warns if a file's extension promises one format, but the job will write another or cut the file
// into pieces.
import type { Maker } from '../content/content';
import { enable, msg, option, type Text } from '../messages';
import { quote } from '../printable';
import { isMarkedAsMeant } from '../system/paths';
import type { SizedIngredients, TypedRecipe } from './definition';
import { type Promised, promiseOf } from './extensions';
import { mimeOfType } from './files/file-types';
import { extensionOf } from './types';

/** Whoever gives exact bytes knows what they are, even if they happen to be text. */
const CHOICES_OF_EXACT_BYTES = ['rawFile', 'hex', 'bytes'];
const MARK_THE_PATH = 'If you mean it, put /./ in the path, as in ././NAME.';

/** What a job will write under a name, and the advice for a user who means exactly that. */
interface Mismatch {
  holds: string;
  howToKeep: Text;
}

function howToKeepThePromise(
  promised: Promised,
  { choice }: SizedIngredients,
  recipe: TypedRecipe,
): Text {
  const { type, compressor, isPaddedOnly, isBinary } = promised;
  if (choice === 'from') return msg`${option('from')} pads a file, but does not convert it.`;
  if (compressor)
    return `To compress it, use - as the name, and pipe the output through ${compressor}.`;
  if (type === 'xlsx' && choice.startsWith('columns')) {
    return msg`Pass ${option('type', 'xlsx')} for a workbook.`;
  }
  if (type)
    return msg`${option('type', 'auto')}, with no other content, makes a real file of that format.`;
  if (isPaddedOnly) return msg`${option('from')} can pad your own file of that format to the size.`;
  if (isBinary || recipe.unwritten) return 'fastfill cannot make that format.';
  return msg`${option('template')} makes other forms of text.`;
}

function findMismatch(
  path: string,
  promised: Promised,
  options: SizedIngredients,
  recipe: TypedRecipe,
  maker: Maker,
): Mismatch | undefined {
  const { choice, size } = options;
  const { type } = recipe;
  // An empty file under any name is a common test.
  if (size.kind === 'bytes' && size.bytes === 0) return undefined;
  if (!(choice in options)) {
    return { holds: 'zeros', howToKeep: msg`Pass ${enable('reserve')} if you mean zeros.` };
  }
  if (type !== undefined && promised.keptBy.includes(type)) return undefined;
  if (type === 'csv' && choice !== 'type') {
    const howToKeep = msg`Pass ${option('type', 'csv')} if you mean CSV.`;
    return options.type === undefined ? { holds: 'plain CSV', howToKeep } : undefined;
  }
  if (isMarkedAsMeant(path) || CHOICES_OF_EXACT_BYTES.includes(choice)) return undefined;
  if (type !== undefined && (choice === 'from' || mimeOfType(type))) {
    return { holds: `a ${type} file`, howToKeep: MARK_THE_PATH };
  }
  // Text may well suit a name such as .xml or .sql, but never that of a binary format.
  const isMisnamedText = promised.isBinary && maker.isPlainText?.(recipe);
  return isMisnamedText ? { holds: 'plain text', howToKeep: MARK_THE_PATH } : undefined;
}

function aboutExtension(
  path: string,
  options: SizedIngredients,
  recipe: TypedRecipe,
  maker: Maker,
): Text | undefined {
  const promised = promiseOf(extensionOf(path));
  const mismatch = promised && findMismatch(path, promised, options, recipe, maker);
  if (!mismatch) return undefined;
  const remedy = howToKeepThePromise(promised, options, recipe);
  return msg`${quote(path)} will hold ${mismatch.holds}, which is not what .${promised.extension} promises. ${remedy} ${mismatch.howToKeep}`;
}

function aboutCuts(
  path: string,
  { split }: SizedIngredients,
  recipe: TypedRecipe,
): Text | undefined {
  if (split === undefined || split.kind === 'rows' || split.isSpelledInBytes) return undefined;
  const bytes = split.kind === 'range' ? `${split.min}B..${split.max}B` : `${split.bytes}B`;
  const advice = msg`${option('count')} makes whole files, and ${option('split', bytes)} says that you mean to cut it there.`;
  if (recipe.kind === 'rows') {
    return msg`${option('split')} cuts within rows, and only the first piece gets the header. A size in rows with ${option('split', '100000rows')} gives pieces that are each valid. ${advice}`;
  }
  const isNamedAsWhole = recipe.type && promiseOf(extensionOf(path))?.type === recipe.type;
  if (!isNamedAsWhole) return undefined;
  return msg`${option('split')} cuts one large file into pieces, so no piece is a valid ${recipe.type ?? ''} file by itself. ${advice}`;
}

export function warningsAboutName(
  path: string,
  options: SizedIngredients,
  recipe: TypedRecipe,
  maker: Maker,
): Text[] {
  const all = [aboutExtension(path, options, recipe, maker), aboutCuts(path, options, recipe)];
  return all.filter((warning) => warning !== undefined);
}
