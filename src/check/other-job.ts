// Recognises files that are probably healthy, but were written with another seed or other options.
import type { FoundRange } from './range-finder';

const NEARLY_ALL = 0.9;

export class OtherJobSigns {
  /** The expected bytes, without those of missing files and truncated ends. */
  private presentBytes: number;
  private presentFiles: number;
  private foreignBytes = 0;
  private filesOfWrongLength = 0;

  constructor(totalBytes: number, totalFiles: number) {
    this.presentBytes = totalBytes;
    this.presentFiles = totalFiles;
  }

  addRange({ kind, length, zerosAfter = 0 }: FoundRange): void {
    // The zeros of --compressible match with any seed. So they are counted with the wrong bytes
    // before them.
    if (kind === 'changed') this.foreignBytes += length + zerosAfter;
    if (kind === 'truncated') this.presentBytes -= length;
    if (kind === 'truncated' || kind === 'extra') this.filesOfWrongLength++;
  }

  addMissing(length: number): void {
    this.presentBytes -= length;
    this.presentFiles--;
  }

  get areStrong(): boolean {
    const { presentBytes, presentFiles, foreignBytes, filesOfWrongLength } = this;
    const hasOtherBytes = foreignBytes > 0 && foreignBytes >= NEARLY_ALL * presentBytes;
    // Sizes from a range depend on the seed, even if the content does not.
    const hasOtherSizes = presentFiles > 1 && filesOfWrongLength >= NEARLY_ALL * presentFiles;
    return hasOtherBytes || hasOtherSizes;
  }
}
