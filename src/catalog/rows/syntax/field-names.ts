// Looks up a typed name among the fields, and suggests the right one for a name that is unknown.
import { nearestName } from '../../../suggest';

/** For each field, what other tools call it: words in lower case, separated by spaces. */
type OtherNames = Record<string, { otherNames?: string; sampleArguments?: string }>;

export class FieldNames {
  readonly all: string[];

  constructor(private readonly fields: OtherNames) {
    this.all = Object.keys(fields);
  }

  /** Returns a sentence that lists every field, for an error that has nothing to suggest. */
  listing(): string {
    return `The fields are ${this.all.join(', ')}.`;
  }

  /** Returns the field's own spelling of a typed name. Letter case does not matter. */
  find(typed: string): string | undefined {
    return this.all.find((name) => name.toLowerCase() === typed.toLowerCase());
  }

  /**
   * Returns the field that was most likely meant. Of `person.firstName`, the last part counts. If
   * the user gave no arguments and the field needs some, it comes with a sample of them.
   */
  suggest(typed: string, hasArguments: boolean): string | undefined {
    const lastPart = typed.slice(typed.lastIndexOf('.') + 1);
    const bare = lastPart.toLowerCase().replace(/[^a-z\d]/g, '');
    const elsewhere = this.all.find((name) =>
      this.fields[name].otherNames?.split(' ').includes(bare),
    );
    const name = this.find(bare) ?? elsewhere ?? nearestName(bare, this.all);
    const sample = name && !hasArguments && this.fields[name].sampleArguments;
    return sample ? `${name}(${sample})` : name;
  }
}
