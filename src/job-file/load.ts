// Turns the jobs of a job file into paths and options. It refuses what a job file may not ask for.
import { statSync } from 'node:fs';
import { dirname, isAbsolute, relative } from 'node:path';
import { FastfillError, invalidJobFile, messageOf, prependNote, throwIfAborted } from '../errors';
import { flagOf, type Text } from '../messages';
import {
  FILE_OPTIONS,
  isSet,
  isShaping,
  parseByTable,
  readFileOptions,
  withoutNegation,
} from '../options/read';
import { needsSeed } from '../plan/plan';
import { excerpt, quote } from '../printable';
import { attempt, statfs, succeeds } from '../system/fs';
import { within } from '../system/paths';
import { TimeSlicer } from '../system/wait';
import type { SavedJob } from './format';
import { hashOfInput, inputChanged, mapInputs } from './inputs';
import { type PlacedJob, readJobFile } from './parse';
import { leavesFolder, locate, type Roots, realFolder, realPlaceOf } from './paths';

type Given = Record<string, unknown>;

export interface ParsedJob {
  path: string;
  options: Given;
  /** Set if the path is absolute, and no root was given. The job may then only be checked. */
  needsRoot: boolean;
  /** The paths of the job's input files. */
  inputs: string[];
  /** Says where the job stands in its file, for messages. */
  place: string;
  warnings: Text[];
}

export interface LoadSettings {
  root?: string;
  encoding?: string;
  signal?: AbortSignal;
}

/**
 * Puts a job's place before an error. A fault in the job names its options as the file does, unless
 * it is about one of the command's `flags`.
 */
export function placeError(error: unknown, place: string, flags: string[] = []): unknown {
  if (!(error instanceof FastfillError)) return error;
  const forCommand = messageOf(error, 'command');
  const isAboutFlag = [...flags, 'root'].some((name) => forCommand.includes(flagOf(name)));
  prependNote(error, `${place}: `, error.badInput && !isAboutFlag ? 'library' : undefined);
  return error;
}

/** Checks one option by itself, so that a fault can be named by its option. */
function checkedOption(typedName: string, typedValue: unknown): [string, unknown] {
  const [name, value] = withoutNegation(typedName, typedValue, FILE_OPTIONS);
  if (Object.hasOwn(FILE_OPTIONS, name) && !isShaping(name)) {
    const asFlag = FILE_OPTIONS[name].help && `Pass ${flagOf(name)} with --load instead.`;
    throw invalidJobFile('A job file holds only the options that decide names and bytes.', asFlag);
  }
  parseByTable([[name, value]], FILE_OPTIONS, { binary: false, warnings: [] });
  return [name, value];
}

function optionsOf({ path, sha256, comment, ...typed }: SavedJob, place: string): Given {
  const entries = Object.entries(typed).map(([name, value]) => {
    try {
      return checkedOption(name, value);
    } catch (error) {
      throw placeError(error, `${place}, option ${excerpt(name)}`);
    }
  });
  return Object.fromEntries(entries);
}

export class Loader {
  /** Each input file is read only once here, however many jobs use it. */
  private readonly hashes = new Map<string, string>();

  constructor(
    private readonly roots: Roots,
    private readonly signal?: AbortSignal,
  ) {}

  async load({ job, place: position }: PlacedJob): Promise<ParsedJob> {
    const place = `${position} (${excerpt(job.path)})`;
    const given = optionsOf(job, place);
    try {
      const parsed = readFileOptions(given);
      if (parsed.size.kind === 'percent') {
        throw invalidJobFile(
          'The "size" cannot be in percent, or a level, since free space changes.',
          'Give it in bytes.',
        );
      }
      const { path, root, needsRoot } = locate(job.path, this.roots, isSet(parsed));
      const inputs = new Map<string, string>();
      const located = mapInputs(given, (saved) => {
        const input = saved === '-' || isAbsolute(saved) ? saved : within(this.roots.home, saved);
        inputs.set(saved, input);
        return input;
      });
      const warnings = await this.checkInputs(inputs, job.sha256 ?? {});
      const seed = parsed.seed === undefined && needsSeed(parsed) ? { seed: job.path } : {};
      const options = { ...located, ...seed, parents: true, root };
      return { path, options, needsRoot, inputs: [...inputs.values()], place, warnings };
    } catch (error) {
      throw placeError(error, place);
    }
  }

  /** `inputs` maps each path in the job to the path on this system. Resolves to warnings. */
  private async checkInputs(
    inputs: Map<string, string>,
    expected: Record<string, string>,
  ): Promise<string[]> {
    const unused = Object.keys(expected).find((saved) => !inputs.has(saved));
    if (unused !== undefined) {
      throw invalidJobFile(`"sha256" names ${excerpt(unused)}, which is not an input of this job.`);
    }
    const warnings: string[] = [];
    for (const [saved, input] of inputs) {
      const hash = await this.hashOf(input);
      if (Object.hasOwn(expected, saved)) {
        if (expected[saved].toLowerCase() !== hash) throw inputChanged(input);
      } else if (this.liesOutside(input)) {
        // An author who knows a file's hash has seen the file. Without one, it may be a private file.
        warnings.push(
          `The job file copies from ${quote(input)}, which lies outside its folder. If you mean that, give the job its "sha256".`,
        );
      }
    }
    return warnings;
  }

  private liesOutside(input: string): boolean {
    return leavesFolder(relative(realFolder(this.roots.home), realFolder(realPlaceOf(input))));
  }

  private async hashOf(input: string): Promise<string> {
    let hash = this.hashes.get(input);
    if (hash === undefined) {
      hash = await hashOfInput(input, this.signal);
      this.hashes.set(input, hash);
    }
    return hash;
  }
}

export async function loadJobFile(file: string, settings: LoadSettings): Promise<ParsedJob[]> {
  const { root, encoding, signal } = settings;
  throwIfAborted(signal);
  const { jobs: placed } = await readJobFile(file, encoding, signal);
  // A pipe has no folder of its own.
  const home = file !== '-' && attempt(() => statSync(file).isFile()) ? dirname(file) : '.';
  // If the root's mount hangs, the job waits here, where it can still be cancelled.
  await succeeds(statfs(root ?? home));
  const loader = new Loader({ home, root }, signal);
  const slicer = new TimeSlicer(signal);
  const jobs: ParsedJob[] = [];
  for (const each of placed) {
    if (slicer.isDue) await slicer.pause();
    jobs.push(await loader.load(each));
  }
  return jobs;
}
