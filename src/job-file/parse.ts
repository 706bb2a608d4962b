// Reads a job file, and checks its syntax and its shape. It does not look at the options.
import { statSync } from 'node:fs';
import { toUtf8 } from '../content/encoding';
import { readSource } from '../content/source';
import { runSteps } from '../content/steps';
import { type FastfillError, invalidJobFile } from '../errors';
import { excerpt, grouped, quote } from '../printable';
import { attempt } from '../system/fs';
import { loadJsonParser } from '../system/package';
import { isObject } from '../values/option';
import {
  DEEPEST_NESTING,
  FORMAT,
  LONGEST_JOB_FILE,
  MOST_JOBS,
  MOST_OF_EACH,
  type SavedJob,
  TOP_FIELDS,
} from './format';

const SHAPE = `A job file looks like { "fastfill": ${FORMAT}, "jobs": [{ "path": "a.bin", "size": "1MB" }] }.`;
const FORMAT_FIELD = /"fastfill"\s*:\s*(\d+)\s*[,}]/;
const SHA256 = /^[0-9a-f]{64}$/i;
/** Editors and the `copy` command of Windows may leave these at the end of a file. */
const STRAY_END = ['\x1a', '\r', '\n', ' '];

/** The wording for the parser's names of faults. Any other is an unexpected character. */
const SYNTAX_FAULTS: Record<string, string> = {
  CloseBraceExpected: 'a } is missing',
  CloseBracketExpected: 'a ] is missing',
  ColonExpected: 'a colon is missing',
  CommaExpected: 'a comma is missing',
  EndOfFileExpected: 'there is more text after the last }',
  InvalidCharacter: 'a text holds a tab or another control character; write a tab as \\t',
  InvalidCommentToken: 'JSON has no comments',
  InvalidEscapeCharacter: 'a backslash must be doubled; in a path, write / instead',
  InvalidSymbol: 'a name or a text needs straight double quotes',
  InvalidUnicode: '\\u needs four hexadecimal digits; in a path, write / for a backslash',
  PropertyNameExpected: 'a name in double quotes is missing, or a comma is left over',
  UnexpectedEndOfString: 'a text has no closing quote',
  ValueExpected: 'a value is missing, or a comma is left over',
};

export interface PlacedJob {
  job: SavedJob;
  /** Says where the job stands, as in `'jobs.json', line 4, job 2`. */
  place: string;
}

export interface ParsedFile {
  /** All fields at the top of the file, in their order. */
  top: Record<string, unknown>;
  jobs: PlacedJob[];
}

function isPlainObject(value: unknown): value is Record<string, unknown> {
  return isObject(value) && !Array.isArray(value);
}

/**
 * Throws at the first fault of syntax, which JSON.parse would not always locate, and at a repeated
 * name, which it would ignore. It also throws before JSON.parse could run out of memory. Returns the
 * line on which each job starts.
 */
function scan(text: string, file: string): number[] {
  const { visit, printParseErrorCode } = loadJsonParser();
  const faultAt = (line: number, cause: string): FastfillError =>
    invalidJobFile(`${quote(file)}, line ${line + 1}: ${cause}.`);
  const jobLines: number[] = [];
  // This has an entry for each object or array that is still open.
  const namesSeen: Array<Set<string>> = [];
  let topField = '';
  const left = { ...MOST_OF_EACH };
  const count = (kind: keyof typeof left, line: number): void => {
    if (left[kind]-- > 0) return;
    throw faultAt(line, `the file is past the limit of ${grouped(MOST_OF_EACH[kind])} ${kind}`);
  };
  const onValue = (line: number): void => {
    count('values', line);
    if (namesSeen.length !== 2 || topField !== 'jobs') return;
    if (jobLines.push(line + 1) <= MOST_JOBS) return;
    throw faultAt(line, `the file is past the limit of ${grouped(MOST_JOBS)} jobs`);
  };
  const onBegin = (_offset: number, _length: number, line: number): void => {
    onValue(line);
    count('objects and lists', line);
    if (namesSeen.push(new Set()) <= DEEPEST_NESTING) return;
    throw faultAt(line, `the values are nested more than ${DEEPEST_NESTING} deep`);
  };
  const onEnd = (): void => void namesSeen.pop();
  const end = text.trimEnd().length;
  visit(
    text,
    {
      onObjectBegin: onBegin,
      onArrayBegin: onBegin,
      onObjectEnd: onEnd,
      onArrayEnd: onEnd,
      onLiteralValue: (_value, _offset, _length, line) => onValue(line),
      onObjectProperty(name, _offset, _length, line) {
        const names = namesSeen[namesSeen.length - 1];
        if (names.has(name)) throw faultAt(line, `${excerpt(name)} is given twice`);
        names.add(name);
        count('names', line);
        if (namesSeen.length === 1) topField = name;
      },
      onError(code, offset, _length, line) {
        const cause = SYNTAX_FAULTS[printParseErrorCode(code)] ?? 'this is not valid JSON';
        throw faultAt(line, offset >= end ? 'the file ends too early' : cause);
      },
    },
    { disallowComments: true },
  );
  return jobLines;
}

function checkedJob(job: unknown, place: string): SavedJob {
  if (!isPlainObject(job)) throw invalidJobFile(`${place}: a job must be an object in { }.`, SHAPE);
  const { path, sha256 = {} } = job;
  if (typeof path !== 'string')
    throw invalidJobFile(`${place}: it needs a "path" in quotes.`, SHAPE);
  const isHash = (hash: unknown): boolean => typeof hash === 'string' && SHA256.test(hash);
  if (!isPlainObject(sha256) || !Object.values(sha256).every(isHash)) {
    throw invalidJobFile(
      `${place}: "sha256" must give 64 hexadecimal digits for each input file.`,
      'Write it like "sha256": { "line.txt": "5891b5..." }, or leave it out.',
    );
  }
  return { ...job, path };
}

function refuseNewerFormat(format: unknown, file: string): void {
  if (!Number.isInteger(format) || Number(format) <= FORMAT) return;
  throw invalidJobFile(
    `${quote(file)} has format ${format}, from a newer fastfill. This one reads up to format ${FORMAT}.`,
    'Upgrade fastfill.',
  );
}

export function parseJobFile(text: string, file: string): ParsedFile {
  let jobLines: number[];
  try {
    jobLines = scan(text, file);
  } catch (error) {
    // A later format may allow what this one does not, so its number is the better message.
    refuseNewerFormat(Number(FORMAT_FIELD.exec(text)?.[1]), file);
    throw error;
  }
  const whole: unknown = attempt(() => JSON.parse(text));
  if (isObject(whole)) refuseNewerFormat(whole.fastfill, file);
  if (!isPlainObject(whole) || whole.fastfill !== FORMAT || !Array.isArray(whole.jobs)) {
    const cause = `it needs "fastfill": ${FORMAT} and a list of "jobs"`;
    throw invalidJobFile(
      `${quote(file)}, line 1: this is not a job file, because ${cause}.`,
      SHAPE,
    );
  }
  const stray = Object.keys(whole).find((name) => !TOP_FIELDS.includes(name));
  if (stray !== undefined) {
    throw invalidJobFile(
      `${quote(file)}: ${excerpt(stray)} is unknown outside a job.`,
      'Put an option into each job that needs it.',
    );
  }
  const jobs = whole.jobs.map((job, index) => {
    const place = `${quote(file)}, line ${jobLines[index]}, job ${index + 1}`;
    return { job: checkedJob(job, place), place };
  });
  return { top: whole, jobs };
}

export function refuseTooLong(length: number, file: string): void {
  if (length <= LONGEST_JOB_FILE) return;
  throw invalidJobFile(
    `${quote(file)} is past the limit of 16 MiB for a job file.`,
    'Move long texts and lists into input files.',
  );
}

/** JSON starts with an ASCII character, which reveals UTF-16 even without a byte-order mark. */
function unmarkedEncodingOf([first, second]: Buffer): string | undefined {
  if (first > 0 && second === 0) return 'utf-16le';
  return first === 0 && second > 0 ? 'utf-16be' : undefined;
}

export async function readJobFile(
  file: string,
  encoding?: string,
  signal?: AbortSignal,
): Promise<ParsedFile> {
  refuseTooLong(attempt(() => statSync(file).size) ?? 0, file);
  const bytes = await readSource(file, signal);
  refuseTooLong(bytes.length, file);
  const name = `The job file ${quote(file)}`;
  const utf8 = await runSteps(toUtf8(bytes, encoding ?? unmarkedEncodingOf(bytes), name), signal);
  const text = utf8.toString();
  let end = text.length;
  while (STRAY_END.includes(text[end - 1])) end--;
  return parseJobFile(text.slice(0, end), file);
}
