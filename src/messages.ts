// Errors and warnings name options, which are spelled `--line-file` in the command and `lineFile`
// in the library. So a message holds both wordings. A user's own text is inserted as it is.

export interface Message {
  command: string;
  library: string;
}

/** Who reads a message: a user of the command or of the library. */
export type Audience = keyof Message;

/** A message, or a plain string that is the same for both audiences. */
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

/** A template tag that builds a message, as in msg`Pass ${enable('force')} to replace it.` */
export function msg(prose: TemplateStringsArray, ...parts: Array<Text | number>): Message {
  const texts: Text[] = [prose[0]];
  for (const [i, part] of parts.entries()) {
    texts.push(typeof part === 'number' ? String(part) : part, prose[i + 1]);
  }
  return joinTexts(texts, '');
}

/** Converts an option's name to its flag: `lineFile` becomes `--line-file`. */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** Names an option in a message, with an optional value: `--tail pad`, or `tail: 'pad'`. */
export function option(name: string, value?: string | number): Message {
  if (value === undefined) return { command: flagOf(name), library: name };
  const literal = typeof value === 'number' ? value : `'${value}'`;
  return { command: `${flagOf(name)} ${value}`, library: `${name}: ${literal}` };
}

/** Names an option that is turned on: `--force`, or `force: true`. */
export function enable(name: string): Message {
  return { command: flagOf(name), library: `${name}: true` };
}

export const CHECKING: Message = { command: '--check', library: 'check()' };
