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

/** An error's `message` is worded for the library. This keeps the command's wording beside it. */
const wordings = new WeakMap<Error, Message>();

/** Every failure but an abort. The message gives the cause, and a second line any remedy. */
export class FastfillError extends Error {
  override readonly name = 'FastfillError';
  /** A system code such as `ENOSPC`, or one of fastfill's, which start with `ERR_`. */
  readonly code: string;
  declare readonly syscall?: string;
  declare readonly path?: string;
  /** Whether the options or an input file are at fault, rather than the target. */
  readonly badInput: boolean;
  /** In a set: files 1 to `completed` are whole. */
  declare completed?: number;
  /** The seed that was drawn, if the job leaves files that were made with it. */
  declare seed?: string;
  /** With `ERR_VERIFY_FAILED`: all the damage. */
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

/** Whether fastfill made this error, rather than the caller's code or a defect. */
export function isOwnError(error: unknown): error is FastfillError | AbortError {
  return error instanceof FastfillError || error instanceof AbortError;
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new AbortError(signal);
}

export function messageOf(error: Error, audience: Audience): string {
  return renderText(wordings.get(error) ?? error.message, audience);
}

/** The cause on the first line, and any remedy on the second. */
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

/** Adds a sentence to the remedy line, so that a message never grows past two lines. */
export function appendNote(error: Error, note: Text): void {
  const separator = error.message.includes('\n') ? ' ' : '\n';
  const longer = joinTexts([wordings.get(error) ?? error.message, note], separator);
  wordings.set(error, longer);
  error.message = longer.library;
}

/** For `strict`, under which the first warning ends the job before it starts. */
export function refuseWarnings([first]: Text[]): void {
  if (first === undefined) return;
  const note = msg`Nothing was written, because of ${enable('strict')}.`;
  throw refusal('ERR_STRICT')(first, note);
}
