// The values of --type, each with the extensions that mean it.
import { files } from './files';
import { rows } from './rows';
import { typeOfExtension } from './types';

export const KNOWN_TYPES = { ...rows.types, ...files.types };

/** For example, `jpeg` for `JPG`. Undefined if no type has this extension. */
export function knownTypeOf(extension: string): string | undefined {
  return typeOfExtension(KNOWN_TYPES, extension);
}
