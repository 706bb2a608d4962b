import type { Content, Renderer } from './format';
import { KeyStream } from './key-stream';
import { patternRenderer } from './pattern';
import { randomRenderer } from './random';
import { randomTextRenderer } from './random-text';
import { recordsRenderer } from './records';
import { sequenceRenderer } from './sequence';
import { withWholeLastCharacter } from './utf8';

/** Builds the content's tables once, for any number of keys. */
export function prepareRenderer({ format, size }: Content): (key: Uint8Array) => Renderer {
  const keys = new KeyStream();
  const render = ((): Renderer => {
    switch (format.kind) {
      case 'pattern':
        return patternRenderer(format, size);
      case 'random':
        return randomRenderer(format, keys);
      case 'randomText':
        return withWholeLastCharacter(randomTextRenderer(format, keys), size);
      case 'sequence':
        return withWholeLastCharacter(sequenceRenderer(format), size);
      case 'records':
        return recordsRenderer(format, size, keys);
    }
  })();
  return (key) => (offset, out) => {
    keys.use(key);
    render(offset, out);
  };
}
