interface Details {
  syscall?: string;
  path?: string;
  badInput?: boolean;
}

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

  constructor(code: string, message: string, { syscall, path, badInput = false }: Details = {}) {
    super(message);
    this.code = code;
    this.badInput = badInput;
    if (syscall !== undefined) this.syscall = syscall;
    if (path !== undefined) this.path = path;
  }
}

export class AbortError extends Error {
  override readonly name = 'AbortError';
  readonly code = 'ABORT_ERR';
  declare completed?: number;

  constructor(signal: AbortSignal | undefined) {
    super('The job was cancelled.', { cause: signal?.reason });
  }
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new AbortError(signal);
}

type Refusal = (cause: string, remedy?: string) => FastfillError;

function refusal(code: string): Refusal {
  return (cause, remedy) =>
    new FastfillError(code, remedy ? `${cause}\n${remedy}` : cause, { badInput: true });
}

export const invalidOption: Refusal = refusal('ERR_INVALID_OPTION');
export const invalidSize: Refusal = refusal('ERR_INVALID_SIZE');
export const invalidContent: Refusal = refusal('ERR_INVALID_CONTENT');
export const invalidEncoding: Refusal = refusal('ERR_INVALID_ENCODING');

/** Adds a sentence to the remedy line, so that a message never grows past two lines. */
export function appendNote(error: Error, note: string): void {
  error.message += `${error.message.includes('\n') ? ' ' : '\n'}${note}`;
}
