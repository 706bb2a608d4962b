// What is legal, but was probably meant otherwise.
import type { Options } from '../options/read';
import { NUMBER_MARK } from './names';

export function doubtsAbout(path: string, options: Options): string[] {
  const doubts: string[] = [];
  const blocks = /^(\d{1,12})b$/.exec(String(options.size).trim())?.[1];
  if (blocks) {
    doubts.push(
      `${blocks}b is ${blocks} bytes here. For the 512-byte blocks of dd, write ${Number(blocks) * 512}.`,
    );
  }
  if (path.includes(NUMBER_MARK) && options.count === undefined && options.split === undefined) {
    doubts.push(
      `${NUMBER_MARK} stays in the name as typed. It is a number only with --count or --split.`,
    );
  }
  return doubts;
}
