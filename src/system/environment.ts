import { attempt } from './fs';

/**
 * Returns an environment variable. It is empty if unset, or if the runtime denies access, as Deno
 * may.
 */
export function environment(name: string): string {
  return attempt(() => process.env[name]) ?? '';
}
