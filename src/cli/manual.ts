// Generates the text of --help and the man page.
import { VERSION } from '../system/package';
import { allFlags, type Flag, HEADINGS, usageOf } from './flags';
import { TOPICS } from './topics';

const USAGES = [
  'fastfill <file> <size> [content] [options]',
  'fastfill --load <job file> [options]',
];
const EXAMPLES = [
  'fastfill notes.txt 1MB --type txt',
  'fastfill big.txt 10GB --line-file line.txt',
  'fastfill noise.bin 1TB --random --verify',
  "fastfill people.csv 1000rows --columns 'id:row, name, email unique'",
  'fastfill photo.png 5MB --type png',
];
const DESCRIPTION = [
  'Creates a file of an exact size, fast. Without a content, it holds zeros.',
  '<file> may be - for standard output. <size> is like 4096, 10GB (10^10),',
  '10GiB or 10G (10 x 2^30), 5MB+1, 25% of the free space, or 85%used.',
];
const STATUSES = 'Exit status: 0 done, 1 failed or differs, 2 wrong command, 128+N signal N.';

function sections(render: (heading: string, flags: Flag[]) => string[]): string[] {
  const flags = allFlags();
  return Object.values(HEADINGS).flatMap((heading) =>
    render(
      heading,
      flags.filter((flag) => flag.heading === heading),
    ),
  );
}

export function helpText(topic?: string): string {
  if (topic !== undefined && Object.hasOwn(TOPICS, topic)) return TOPICS[topic].trimStart();
  const width = Math.max(...allFlags().map((flag) => usageOf(flag).length));
  const options = sections((heading, flags) => [
    '',
    `${heading}:`,
    ...flags.map((flag) => `  ${usageOf(flag).padEnd(width)}  ${flag.help}`),
  ]);
  const examples = EXAMPLES.map((example) => `  ${example}`);
  return [
    `Usage: ${USAGES.join('\n       ')}`,
    '',
    'Examples:',
    ...examples,
    '',
    ...DESCRIPTION,
    ...options,
    '',
    'More: fastfill --help rows, --help types, --help sizes.',
    STATUSES,
    '',
  ].join('\n');
}

export function manPage(): string {
  const escapes: Record<string, string> = { '\\': '\\e', '-': '\\-', "'": '\\(aq', '^': '\\(ha' };
  const roff = (text: string): string => `\\&${text.replace(/[\\\-'^]/g, (mark) => escapes[mark])}`;
  return [
    `.TH FASTFILL 1 "" "fastfill ${VERSION}"`,
    '.SH NAME',
    'fastfill \\- create a file of an exact size, fast',
    '.SH SYNOPSIS',
    USAGES.map(roff).join('\n.br\n'),
    '.SH DESCRIPTION',
    ...[...DESCRIPTION, STATUSES].map(roff),
    '.SH EXAMPLES',
    '.nf',
    ...EXAMPLES.map(roff),
    '.fi',
    '.SH OPTIONS',
    ...sections((heading, flags) => [
      `.SS ${heading}`,
      ...flags.flatMap((flag) => ['.TP', `\\fB${roff(usageOf(flag))}\\fR`, roff(flag.help)]),
    ]),
    ...Object.entries(TOPICS).flatMap(([topic, text]) => [
      `.SH ${topic.toUpperCase()}`,
      '.nf',
      ...text.trim().split('\n').map(roff),
      '.fi',
    ]),
    '.SH SEE ALSO',
    'The full manual is in the folder docs of the package.',
    '',
  ].join('\n');
}
