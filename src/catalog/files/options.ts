// The options of valid files. Editors show the comment above each one to users.
import { invalidOption } from '../../errors';
import { msg, option } from '../../messages';
import { excerpt, grouped } from '../../printable';
import { type Option, toText } from '../../values/option';
import type { Pixels } from './file-writer';

const LONGEST_SIDE = 16_384;

const pixels: Option<string, Pixels> = {
  placeholder: 'WxH',
  help: 'png and jpeg: the size in pixels, as in 4000x3000',
  read(value, name) {
    const typed = toText(value, name);
    const [width, height] = /^\s*(\d+)\s*[x\xd7]\s*(\d+)\s*$/i
      .exec(typed)
      ?.slice(1)
      .map(Number) ?? [0, 0];
    if (Math.min(width, height) >= 1 && Math.max(width, height) <= LONGEST_SIDE)
      return { width, height };
    throw invalidOption(
      msg`Expected WxH for ${option(name)}, but received ${excerpt(typed)}.`,
      `Write it like 4000x3000, with 1 to ${grouped(LONGEST_SIDE)} pixels on each side.`,
    );
  },
};

export const modifiers = {
  /** For `png` and `jpeg`: the size in pixels, such as `4000x3000`. */
  pixels,
};

export const typeTakes = ['seed', 'pixels'] as const;
