import type { CheckResult } from './check-result';
import {
  type Audience,
  enable,
  joinTexts,
  type Message,
  msg,
  renderText,
  type Text,
} from './messages';

interface Details {
  syscall?: string;
  path?: string;
  badInput?: boolean;
  report?: CheckResult;
}

/**
 * An error's `message` names options as the library does. This map keeps the command's wording too.
 */
const wordings = new WeakMap<Error, Message>();

/**
 * The error for every failure except a cancellation. The first line of the message gives the cause,
 * and a second line may give a remedy.
 */
export class FastfillError extends Error {
  override readonly name = 'FastfillError';
  /** A system code such as `ENOSPC`, or one of fastfill's, which start with `ERR_`. */
  readonly code: string;
  declare readonly syscall?: string;
  declare readonly path?: string;
  /** Whether the options or an input file are at fault, rather than the target. */
  readonly badInput: boolean;
  /** For a set: how many of its first files are complete. */
  declare completed?: number;
  /** The random seed, if the job had to draw one and leaves files that were made with it. */
  declare seed?: string;
  /** For `ERR_VERIFY_FAILED`: the report of all damage. */
  declare readonly report?: CheckResult;

  constructor(
    code: string,
    message: Text,
    { syscall, path, badInput = false, report }: Details = {},
  ) {
    super(typeof message === 'object' ? message.library : message);
    if (typeof message === 'object') wordings.set(this, message);
    this.code = code;
    this.badInput = badInput;
    if (syscall !== undefined) this.syscall = syscall;
    if (path !== undefined) this.path = path;
    if (report !== undefined) this.report = report;
  }
}

export class AbortError extends Error {
  override readonly name = 'AbortError';
  readonly code = 'ABORT_ERR';
  declare completed?: number;
  declare seed?: string;

  constructor(signal: AbortSignal | undefined) {
    super('The job was cancelled.', { cause: signal?.reason });
  }
}

/**
 * Whether fastfill raised this error on purpose. Others come from the caller's code or from a bug.
 */
export function isOwnError(error: unknown): error is FastfillError | AbortError {
  return error instanceof FastfillError || error instanceof AbortError;
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new AbortError(signal);
}

export function textOfError(error: Error): Text {
  return wordings.get(error) ?? error.message;
}

export function messageOf(error: Error, audience: Audience): string {
  return renderText(textOfError(error), audience);
}

/** Joins a cause and an optional remedy into a message of up to two lines. */
export function withRemedy(cause: Text, remedy: Text | undefined): Text {
  return remedy ? msg`${cause}\n${remedy}` : cause;
}

type Refusal = (cause: Text, remedy?: Text) => FastfillError;

function refusal(code: string): Refusal {
  return (cause, remedy) => new FastfillError(code, withRemedy(cause, remedy), { badInput: true });
}

export const invalidOption: Refusal = refusal('ERR_INVALID_OPTION');
export const invalidSize: Refusal = refusal('ERR_INVALID_SIZE');
export const invalidContent: Refusal = refusal('ERR_INVALID_CONTENT');
export const invalidEncoding: Refusal = refusal('ERR_INVALID_ENCODING');
export const invalidJobFile: Refusal = refusal('ERR_INVALID_JOB_FILE');

/** Adds a sentence to an error's second line, or below an indented line that has to stay alone. */
export function appendNote(error: Error, note: Text): void {
  const separator = /\n(?! {2}).*$/.test(error.message) ? ' ' : '\n';
  const longer = joinTexts([textOfError(error), note], separator);
  wordings.set(error, longer);
  error.message = longer.library;
}

/** Puts a text before an error's message, such as the place in a file that the error is about. */
export function prependNote(error: Error, note: string, audience?: Audience): void {
  const rest = audience ? messageOf(error, audience) : textOfError(error);
  const longer = msg`${note}${rest}`;
  wordings.set(error, longer);
  error.message = longer.library;
}

/** Throws the first warning as an error, for the option `strict`. */
export function refuseWarnings([first]: Text[]): void {
  if (first === undefined) return;
  const note = msg`Nothing was written, because of ${enable('strict')}.`;
  const more = typeof first === 'string' ? undefined : first.underStrict;
  throw refusal('ERR_STRICT')(first, more ? msg`${note} ${more}` : note);
}
