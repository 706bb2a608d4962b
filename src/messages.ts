// Errors and warnings name options, which are spelled `--line-file` in the command and `lineFile`
// in the library. So a message holds both wordings. A user's own text is inserted as it is.

/** New values by the option's name, or for `file` and `size`. `undefined` removes an option. */
export type NewValues = Record<string, string | number | true | undefined>;

/**
 * How to change a command, so that it does what the user probably meant. Only the command reads
 * this: src/cli/advice.ts tries the result, and offers it if it works.
 */
export type Correction =
  /** Other values for some options. With `compressor`, the output is piped through that program. */
  | { values: NewValues; compressor?: string }
  /** Another spelling for a piece of text, in whichever of the options `within` has it. */
  | { within: string[]; typed: string; meant: string }
  /** The same command, once the user has edited an input file. */
  | { needsEdit: true }
  /** A whole new command line. */
  | { words: string[] }
  /** A copy of the input of --from, to which other programs add zeros. */
  | { addsZeros: true };

/** Who reads a message: a user of the command or of the library. */
export type Audience = 'command' | 'library';

export interface Message extends Record<Audience, string> {
  correction?: Correction;
  /** For a warning: a sentence that is added only if `strict` turns it into an error. */
  underStrict?: string;
}

/** A message, or a plain string that is the same for both audiences. */
export type Text = string | Message;

export function renderText(text: Text, audience: Audience): string {
  return typeof text === 'string' ? text : text[audience];
}

/** The result has the first correction that any of the texts has. */
export function joinTexts(texts: Text[], separator: string): Message {
  return {
    command: texts.map((text) => renderText(text, 'command')).join(separator),
    library: texts.map((text) => renderText(text, 'library')).join(separator),
    correction: texts.map(correctionOf).find((correction) => correction !== undefined),
  };
}

export function correctionOf(text: Text): Correction | undefined {
  return typeof text === 'string' ? undefined : text.correction;
}

export function withCorrection(text: Text, correction: Correction | undefined): Message {
  return { ...joinTexts([text], ''), correction };
}

/** For a warning whose remedy is to edit an input file. */
export function correctedInFile(text: Text): Message {
  return withCorrection(text, { needsEdit: true });
}

/** For the usual correction, which gives some options other values. */
export function correctedBy(values: NewValues, text: Text): Message {
  return withCorrection(text, { values });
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
