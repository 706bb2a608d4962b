// Tells apart the formats that are made of MP4's boxes: movies, sound, HEIC and AVIF.
import type { Layout } from './padder';

type FileType = Pick<Layout, 'type' | 'mime'>;

/** The formats that a brand in the `ftyp` box settles. */
const TYPES_BY_BRAND: Array<[RegExp, FileType]> = [
  [/^qt {2}/, { type: 'mov', mime: 'video/quicktime' }],
  [/^(M4[ABP]|F4[ABP]) /, { type: 'mp4', mime: 'audio/mp4' }],
  [/^3g[p-s]/, { type: 'mp4', mime: 'video/3gpp' }],
  [/^3g2/, { type: 'mp4', mime: 'video/3gpp2' }],
  [/^avi[fs]/, { type: 'avif', mime: 'image/avif' }],
  [/^hei[cxms]/, { type: 'heic', mime: 'image/heic' }],
  [/^hev[cxms]/, { type: 'heic', mime: 'image/heic-sequence' }],
];
/** These brands say only that the file holds pictures. A compatible brand then names their codec. */
const ANY_PICTURE = /^m[is]f\d/;
/** These brands are used for both movies and sound. */
const ANY_MP4 = /^(iso|mp4|avc1|dash|cmf|M4V|f4v|mmp4|MSNV|XAVC)/;

function typeOfBrand(brand: string): FileType | undefined {
  return TYPES_BY_BRAND.find(([pattern]) => pattern.test(brand))?.[1];
}

/**
 * `brands` are those of the `ftyp` box, the major one first. Old QuickTime files have none. `tracks`
 * has the handler of each track, such as `vide` or `soun`.
 */
export function typeOfBoxes(brands: string[], tracks: Set<string>): FileType {
  const [major = 'qt  '] = brands;
  if (ANY_PICTURE.test(major)) {
    const named = brands.map(typeOfBrand).find((found) => found?.mime?.startsWith('image/'));
    return named ?? { type: 'heic', mime: 'image/heif' };
  }
  if (!ANY_MP4.test(major)) return typeOfBrand(major) ?? { type: 'mp4' };
  const isSound = tracks.has('soun') && !tracks.has('vide');
  return { type: 'mp4', mime: isSound ? 'audio/mp4' : 'video/mp4' };
}
