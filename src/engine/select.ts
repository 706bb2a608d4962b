import { FastfillError, invalidOption, withRemedy } from '../errors';
import { msg, option } from '../messages';
import { excerpt } from '../printable';
import { environment } from '../system/environment';
import type { Engine } from './engine';
import { loadAddon } from './native/addon';
import { nativeEngine } from './native/engine';
import { nodeEngine } from './node/engine';

export function requestedEngine(given?: string): string {
  const choice = given ?? (environment('FASTFILL_ENGINE') || 'auto');
  if (['auto', 'native', 'node'].includes(choice)) return choice;
  const asker = given === undefined ? 'FASTFILL_ENGINE' : option('engine');
  throw invalidOption(
    msg`Expected auto, native or node for ${asker}, but received ${excerpt(String(choice))}.`,
  );
}

export function selectEngine(given?: string): Engine {
  const choice = requestedEngine(given);
  if (choice !== 'node') {
    const loaded = loadAddon();
    if ('addon' in loaded) return nativeEngine(loaded.addon);
    if (choice === 'native') {
      throw new FastfillError(
        'ERR_NATIVE_UNAVAILABLE',
        withRemedy(`The native engine is unavailable: ${loaded.reason}.`, loaded.remedy),
      );
    }
  }
  return nodeEngine;
}
