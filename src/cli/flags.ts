// Lists the command's flags. The parser, the help, the completions and the man page all use this
// list.
import { flagOf } from '../messages';
import { FILE_OPTIONS } from '../options/read';
import { file, flag, type Option, oneOf } from '../values/option';

/** The flags that only the command has. All others come from the library's options. */
export const OWN_FLAGS = {
  check: flag('check an existing file instead of writing it', { group: 'common' }),
  load: file('make or check the jobs of a job file', { group: 'placing' }),
  root: {
    ...file('with --load: make or check the files here', { group: 'placing' }),
    placeholder: 'dir',
  },
  json: flag('print the result as JSON', { group: 'common' }),
  quiet: flag('print only errors', { group: 'common', short: 'q' }),
  progress: flag('show progress without a terminal too', { group: 'tuning' }),
  noProgress: flag('no progress bar', { group: 'tuning' }),
  info: flag('show the engine in use, and why', { group: 'tuning' }),
  buildAddon: flag('compile the addon for this install', { group: 'tuning' }),
  completion: oneOf(
    ['bash', 'zsh', 'fish', 'powershell'],
    'Tab completion for bash, zsh, fish or powershell',
    {
      group: 'tuning',
    },
  ),
  version: flag('show the version', { group: 'tuning', short: 'V' }),
  help: flag('show this help; or --help rows, types or sizes', { group: 'tuning', short: 'h' }),
};

export const HEADINGS = {
  common: 'Common',
  content: 'Content (choose one)',
  shaping: 'Options for the content',
  placing: 'Options for the files',
  tuning: 'Tuning and reporting',
};

export interface Flag extends Option {
  name: string;
  long: string;
  help: string;
  heading: string;
}

export function allFlags(): Flag[] {
  // The options are reordered so that the help shows --all after --check, and --save before --load.
  const { all, save, resume, repair, root, ...others } = FILE_OPTIONS;
  const { check, ...own } = OWN_FLAGS;
  const options: Record<string, Option> = { ...others, check, all, resume, repair, save, ...own };
  return Object.entries(options).flatMap(([name, option]) => {
    const { help, group } = option;
    const heading = HEADINGS[group ?? ('takes' in option ? 'content' : 'shaping')];
    return help ? [{ ...option, name, help, heading, long: flagOf(name) }] : [];
  });
}

/** Whether an argument is a flag that takes the next argument as its value. */
export function takesValue(argument: string | undefined): boolean {
  return allFlags().some(({ long, placeholder }) => placeholder && long === argument);
}

export function usageOf({ short, long, placeholder }: Flag): string {
  return `${short ? `-${short}, ` : ''}${long}${placeholder ? ` <${placeholder}>` : ''}`;
}
