// Keeps track of what a job has left in the storage besides its complete files, so that its error
// or its last result can name that.
import { toNamespacedPath } from 'node:path';
import type { Report, Task } from '../engine/engine';
import { quoteSome } from '../printable';
import { shownPath } from '../system/paths';

/** Matches a path up to the end of its temporary name, which may be that of a whole folder. */
const TEMPORARY = /^.*fastfill-\d+-\w+\.partial(?=$|[/\\])/;

export class Leftovers {
  private readonly temporary = new Set<string>();
  /** The files that were begun under their final names. The addon gives namespaced paths. */
  private readonly begun = new Set<string>();

  add(tasks: Task[], { outcomes, leftovers }: Report): void {
    const completed = this.hasBegunFiles ? tasks.slice(0, outcomes.length) : [];
    for (const { path } of completed) this.begun.delete(toNamespacedPath(path));
    for (const path of leftovers) {
      const temporary = TEMPORARY.exec(path)?.[0];
      if (temporary) this.temporary.add(temporary);
      else this.begun.add(toNamespacedPath(path));
    }
  }

  /** Lets tasks that are tried again overwrite what their first try has begun. */
  allowOverwriting(tasks: Task[]): void {
    for (const task of this.hasBegunFiles ? tasks : []) {
      task.replace ||= task.access === 'inPlace' && this.begun.has(toNamespacedPath(task.path));
    }
  }

  get hasBegunFiles(): boolean {
    return this.begun.size > 0;
  }

  /** Returns a sentence for each kind of leftover. `explained` is one that is described already. */
  describe(explained?: Task): string[] {
    const skipped = explained && toNamespacedPath(explained.path);
    const begun = [...this.begun].filter((path) => path !== skipped).map(shownPath);
    const temporary = [...this.temporary].map(shownPath);
    const sentences: string[] = [];
    if (begun.length > 0) sentences.push(`Begun, and perhaps incomplete: ${quoteSome(begun)}.`);
    if (temporary.length > 0) {
      sentences.push(`The file system refused to remove the temporary ${quoteSome(temporary)}.`);
    }
    return sentences;
  }
}
