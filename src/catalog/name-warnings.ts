// Warns if a file's extension promises one format, but the job will write another or cut the file
// into pieces.
import type { Maker } from '../content/content';
import {
  correctedBy,
  correctionOf,
  enable,
  msg,
  type NewValues,
  option,
  type Text,
  withCorrection,
} from '../messages';
import { quote } from '../printable';
import { unlessMeant } from '../system/meant-paths';
import type { SizedIngredients, TypedRecipe } from './definition';
import { type Promised, promiseOf } from './extensions';
import { mimeOfType } from './files/file-types';
import { extensionOf, knownTypeOf } from './types';

/** Whoever gives exact bytes knows what they are, even if they happen to be text. */
const CHOICES_OF_EXACT_BYTES = ['rawFile', 'hex', 'bytes'];

/** What a job will write under a name. */
interface Mismatch {
  holds: string;
  /** The advice for a user who means exactly that, if an option can say so. */
  howToKeep?: Text;
}

/** In `a.json.gz`, the inner extension would have chosen the type of a table. */
function withInnerType(path: string, { choice, type }: SizedIngredients): NewValues {
  const inner = knownTypeOf(extensionOf(path.replace(/\.\w+$/, '')));
  return choice.startsWith('columns') && inner ? { type: type ?? inner } : {};
}

function howToKeepThePromise(
  path: string,
  promised: Promised,
  options: SizedIngredients,
  recipe: TypedRecipe,
): Text {
  const { type, compressor, isPaddedOnly, isBinary } = promised;
  const { choice } = options;
  if (choice === 'from') {
    const file = path.replace(/\w+$/, recipe.type ?? '$&');
    return correctedBy({ file }, msg`${option('from')} pads a file, but does not convert it.`);
  }
  if (compressor) {
    const advice = `To compress it, use - as the name, and pipe the output through ${compressor}. The size is then that before compression.`;
    // Zeros would shrink to almost nothing, and no content is a tar archive.
    if (recipe.unwritten || /\.tar\.\w+$/i.test(path)) return advice;
    return withCorrection(advice, { values: withInnerType(path, options), compressor });
  }
  if (type === 'xlsx' && choice.startsWith('columns')) {
    return correctedBy({ type }, msg`Pass ${option('type', 'xlsx')} for a workbook.`);
  }
  if (type) {
    const alone = choice in options && choice !== 'type' ? msg`, without ${option(choice)},` : '';
    const advice = msg`${option('type', 'auto')}${alone} makes a real file of that format.`;
    // No piece of a --split would be such a file.
    return options.split ? advice : correctedBy({ [choice]: undefined, type: 'auto' }, advice);
  }
  if (isPaddedOnly) return msg`${option('from')} can pad your own file of that format to the size.`;
  if (isBinary || recipe.unwritten) return 'fastfill cannot make that format.';
  return msg`${option('template')} makes other forms of text.`;
}

function findMismatch(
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
    return {
      holds: 'only zeros',
      howToKeep: correctedBy({ reserve: true }, msg`Pass ${enable('reserve')} if you mean zeros.`),
    };
  }
  if (type !== undefined && promised.keptBy.includes(type)) return undefined;
  if (type === 'csv' && choice !== 'type') {
    const howToKeep = correctedBy({ type }, msg`Pass ${option('type', 'csv')} if you mean CSV.`);
    return options.type === undefined ? { holds: 'plain CSV', howToKeep } : undefined;
  }
  if (CHOICES_OF_EXACT_BYTES.includes(choice)) return undefined;
  if (type !== undefined && (choice === 'from' || mimeOfType(type))) {
    return { holds: `a ${type} file` };
  }
  // Text may well suit a name such as .xml or .sql, but never that of a binary format.
  const isMisnamedText = promised.isBinary && maker.isPlainText?.(recipe);
  return isMisnamedText ? { holds: 'plain text' } : undefined;
}

function aboutExtension(
  path: string,
  options: SizedIngredients,
  recipe: TypedRecipe,
  maker: Maker,
): Text | undefined {
  const promised = promiseOf(extensionOf(path));
  const mismatch = promised && findMismatch(promised, options, recipe, maker);
  if (!mismatch) return undefined;
  const { holds, howToKeep } = mismatch;
  const cause = `${quote(path)} will hold ${holds}, although its name ends in .${promised.extension}.`;
  const remedy = howToKeepThePromise(path, promised, options, recipe);
  if (!howToKeep) return unlessMeant(path, msg`${cause} ${remedy}`);
  // The advice that has the correction comes last, because a suggested command follows it.
  const correction = correctionOf(remedy);
  if (correction) return withCorrection(msg`${cause} ${howToKeep} ${remedy}`, correction);
  return msg`${cause} ${remedy} ${howToKeep}`;
}

function aboutCuts(
  path: string,
  { split }: SizedIngredients,
  recipe: TypedRecipe,
): Text | undefined {
  if (split === undefined || split.kind === 'rows' || split.isSpelledInBytes) return undefined;
  const bytes = split.kind === 'range' ? `${split.min}B..${split.max}B` : `${split.bytes}B`;
  const advice = correctedBy(
    { split: bytes },
    msg`${option('count')} makes whole files, and ${option('split', bytes)} says that you mean to cut it there.`,
  );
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
