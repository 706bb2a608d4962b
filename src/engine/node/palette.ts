import type { Content, Format, Renderer } from '../../content/content';
import { prepareRenderer } from '../../content/list';

export interface Order {
  content: Content;
  key: Uint8Array;
  offset: number;
  out: Uint8Array;
}

/** Keeps a format's tables for as long as the tasks share it. */
export class Palette {
  private last?: { format: Format; rendererOf: ReturnType<typeof prepareRenderer> };

  rendererOf(content: Content, key: Uint8Array): Renderer {
    const { format } = content;
    if (this.last?.format !== format) this.last = { format, rendererOf: prepareRenderer(format) };
    return this.last.rendererOf(content, key);
  }
}
