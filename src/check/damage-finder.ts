// For --all: reads a file again in which the engine has found a fault, and records all of its
// damage.

import type { Engine, Outcome, ReadFault, Task } from '../engine/engine';
import { Control } from '../engine/node/control';
import { File } from '../engine/node/file';
import { openSource } from '../engine/node/streams';
import type { Watcher } from '../job/watcher';
import type { PlannedFile } from '../plan/files';
import type { Work } from '../preflight/preflight';
import { codeOf, explaining, failureOf, isShortage } from '../system/failure';
import { hasCode } from '../system/fs';
import { Expected, SLICE } from './expected';
import { judge } from './judge';
import type { FoundRange } from './range-finder';
import { type FailedRead, FileReader } from './read-file';
import { Scanner } from './scanner';
import type { Tally } from './tally';

/** A file to examine. `place` is the offset of its first byte among all bytes of the check. */
export interface Suspect {
  file: PlannedFile;
  task: Task;
  place: number;
  /** The length that the whole file should have. */
  expectedBytes: number;
  /** The error code, if preflight has found that the file cannot be opened. */
  refusal?: string;
}

/** Returns the faults that the engine saw, with their offsets converted to offsets in the file. */
function faultsOf({ task, expectedBytes }: Suspect, outcome: Outcome): ReadFault[] {
  const { faults = [], fileLength = 0 } = outcome;
  const inFile = faults
    .filter(({ error }) => !(error && isShortage(error)))
    .map((fault) => ({ ...fault, offset: task.position + fault.offset }));
  if (fileLength <= expectedBytes) return inFile;
  return [...inFile, { offset: expectedBytes, length: fileLength - expectedBytes }];
}

export class DamageFinder {
  private readonly reader: FileReader;
  /** The offset of the first damaged byte in the file that is being examined. */
  private firstOffset?: number;

  constructor(
    private readonly work: Work,
    private readonly engine: Engine,
    private readonly watcher: Watcher,
    private readonly tally: Tally,
    engineReadLength: number,
  ) {
    this.reader = new FileReader(engineReadLength, (bytes) => watcher.advance(bytes));
  }

  /**
   * Examines a regular file. `outcome` is what the engine found before it stopped at the first
   * fault.
   */
  examineFile(suspect: Suspect, outcome: Outcome): Promise<void> {
    return explaining(suspect.file.path, 'check', async () => {
      const file = await File.open(suspect.task).catch((error: unknown) =>
        this.noteUnopened(suspect, error),
      );
      if (file) await this.scanFile(suspect, file, outcome).finally(() => file.discard());
    });
  }

  examineStream(suspect: Suspect, signal: AbortSignal | undefined): Promise<void> {
    return explaining(suspect.file.path, 'check', async () => {
      const control = new Control();
      const cancel = (): void => control.cancel();
      const scanner = await this.scannerFor(suspect, 0);
      const source = await openSource(suspect.task, control);
      const buffer = Buffer.allocUnsafeSlow(SLICE);
      let length = 0;
      signal?.addEventListener('abort', cancel);
      try {
        for (
          let count = await source.read(0, buffer);
          count > 0;
          count = await source.read(0, buffer)
        ) {
          scanner.add(buffer.subarray(0, count));
          length += count;
          this.watcher.advance(count);
        }
      } finally {
        signal?.removeEventListener('abort', cancel);
        await source.discard();
        this.watcher.throwIfCancelled();
      }
      scanner.finish();
      this.noteFault(suspect, length);
    });
  }

  /** Records a whole file as unreadable, because it cannot be opened. */
  noteUnreadable(suspect: Suspect, errorCode: string): void {
    const { file, task, place, expectedBytes } = suspect;
    const { position: offset, length } = task;
    this.firstOffset = offset;
    this.tally.addRange(file.path, { offset, length, kind: 'unreadable', errorCode }, place);
    this.noteFault(suspect, expectedBytes);
  }

  private async scanFile(suspect: Suspect, file: File, outcome: Outcome): Promise<void> {
    const { start, position, length } = suspect.task;
    if (this.work.plan.tuning.io !== 'buffered') await file.goDirect(false);
    const { size } = await file.status();
    const end = Math.min(size, position + length);
    const known = Math.max(0, Math.min(outcome.difference ?? length, end - position));
    const skipped = known - (known % this.reader.chunkLength);
    const scanner = await this.scannerFor(suspect, skipped);
    const failedReads: FailedRead[] = [];
    for (const fault of faultsOf(suspect, outcome)) {
      if (fault.error?.syscall === 'read') failedReads.push(fault);
      else scanner.addEarlierFault(fault);
    }
    await this.reader.scan(file, position + skipped, end, failedReads, scanner);
    scanner.addExtra(Math.max(0, size - suspect.expectedBytes));
    scanner.finish(start - position + suspect.expectedBytes);
    this.noteFault(suspect, size);
  }

  private noteUnopened(suspect: Suspect, error: unknown): undefined {
    const { file, task, place, expectedBytes } = suspect;
    if (isShortage(failureOf(error))) throw error;
    if (!this.work.files.isSet && !hasCode(error, 'EIO')) throw error;
    if (hasCode(error, 'ENOENT', 'ENOTDIR')) {
      this.tally.noteFault({ offset: 0, expectedBytes, path: file.path });
      this.tally.addMissing(file.path, place, task.length);
    } else {
      this.noteUnreadable(suspect, codeOf(failureOf(error)));
    }
    return undefined;
  }

  private async scannerFor({ file, task, place }: Suspect, known: number): Promise<Scanner> {
    this.firstOffset = undefined;
    const onRange = (range: FoundRange): void => {
      if (range.kind !== 'extra') this.firstOffset ??= range.offset;
      this.tally.addRange(file.path, range, place + range.offset - task.position);
    };
    const content = await this.watcher.closedContentOf(task);
    return new Scanner(new Expected(this.engine, content, file.seed), task, onRange, known);
  }

  private noteFault({ file, task, expectedBytes }: Suspect, actualBytes: number): void {
    const { position, length } = task;
    const difference = this.firstOffset === undefined ? undefined : this.firstOffset - position;
    const { ok, ...fault } = judge({
      position,
      end: position + length,
      expectedBytes,
      difference,
      actualBytes,
    });
    if (!ok) this.tally.noteFault(this.work.files.isSet ? { ...fault, path: file.path } : fault);
  }
}
