// This folder saves and loads job files. A job file records what decides the names and bytes of one
// or more jobs, so that they can be made or checked later without typing their options again:
//
//   { "fastfill": 1, "jobs": [{ "path": "users.csv", "size": "1000rows", "type": "csv" }] }
//
// parse.ts reads the JSON, load.ts turns each job into a path and options, and save.ts does the
// reverse. run.ts runs all jobs of a file.
// docs/job-files.md defines the format. This file has its constants.

/** The number after `"fastfill"`. Every later release must go on reading this format. */
export const FORMAT = 1;

export const LONGEST_JOB_FILE = 16 << 20;
export const MOST_JOBS = 10_000;
/** The deepest value is an entry of a list: file, jobs, job, lists, entries. */
export const DEEPEST_NESTING = 5;
/** No useful file reaches these limits. They keep any other from taking much memory. */
export const MOST_OF_EACH = { 'objects and lists': 100_000, names: 400_000, values: 4_200_000 };

/** `$schema` is for editors. It is ignored like `comment`, which a job may have too. */
export const TOP_FIELDS = ['$schema', 'comment', 'fastfill', 'jobs'];

/** A job as it stands in the file: a path, the hashes of its input files, and its options. */
export interface SavedJob {
  path: string;
  /** The SHA-256 of each input file in hexadecimal, by the path that an option gives for it. */
  sha256?: Record<string, string>;
  [option: string]: unknown;
}
