// Errors and warnings name options, which the command and the library spell differently. So a
// message is built from parts, and holds its wording for both. A user's text goes in as it is.

export interface Message {
  command: string;
  library: string;
}

/** Who reads a message. */
export type Audience = keyof Message;

/** A plain string reads the same to everyone. */
export type Text = string | Message;

export function renderText(text: Text, audience: Audience): string {
  return typeof text === 'string' ? text : text[audience];
}

export function joinTexts(texts: Text[], separator: string): Message {
  return {
    command: texts.map((text) => renderText(text, 'command')).join(separator),
    library: texts.map((text) => renderText(text, 'library')).join(separator),
  };
}

/** A template tag, as in msg`Pass ${enable('force')} to replace it.` */
export function msg(prose: TemplateStringsArray, ...parts: Array<Text | number>): Message {
  const texts: Text[] = [prose[0]];
  for (const [i, part] of parts.entries()) {
    texts.push(typeof part === 'number' ? String(part) : part, prose[i + 1]);
  }
  return joinTexts(texts, '');
}

/** `lineFile` as `--line-file`. */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** An option's name, perhaps with a value: `--tail pad`, or `tail: 'pad'`. */
export function option(name: string, value?: string | number): Message {
  if (value === undefined) return { command: flagOf(name), library: name };
  const literal = typeof value === 'number' ? value : `'${value}'`;
  return { command: `${flagOf(name)} ${value}`, library: `${name}: ${literal}` };
}

/** An option that is turned on: `--force`, or `force: true`. */
export function enable(name: string): Message {
  return { command: flagOf(name), library: `${name}: true` };
}

export const CHECKING: Message = { command: '--check', library: 'check()' };
