import type { Content } from '../content/format';

export interface Fitted extends Content {
  warning?: string;
}

/** A content whose input has been read, but whose size is still open. */
export interface Recipe {
  /** The size that comes back may be smaller: `--tail drop` rounds down. */
  fit(size: number): Fitted;
  /** The nearest size at or below this one that `fit` accepts. Absent if it accepts any. */
  roundDown?(size: number): number;
  /** What the size `all` means. */
  fullPass?: number;
  /** Whether a terminal can show it without taking any of it as a command. */
  isPlainText(): boolean;
}

export function isPlainText(bytes: Uint8Array): boolean {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
  return !/[^\P{Cc}\t\n\r]|\ufffd/u.test(text);
}
