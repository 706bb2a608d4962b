// The pages of --help TOPIC, which the man page holds too.

import { HELP_TOPICS } from '../catalog';

export const TOPICS: Record<string, string> = {
  ...HELP_TOPICS,
  sizes: `
A size is exact:

  4096  0x1000  1e9  10_000         bytes
  10KB  10MB  10GB  1.5TB           powers of 1000, unless with --binary
  10KiB  10GiB  10K  10G            powers of 1024
  5MB+1  5MiB-1                     a sum, for the two sides of a limit
  25%                               of the free space on the file's volume
  1000rows  2Mlines                 a count, for a content that has lines
  all                               one full pass of --sequence
  1KB..10MB  10rows..99rows         a range, for the files of a set
`,
};
