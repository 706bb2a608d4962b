import { attempt } from './fs';

/** Empty if it is not set, or if the runtime forbids a look, as Deno may. */
export function environment(name: string): string {
  return attempt(() => process.env[name]) ?? '';
}
