// The pages of --help TOPIC, which the man page holds too.

import { HELP_TOPICS } from '../catalog';

export const TOPICS: Record<string, string> = {
  ...HELP_TOPICS,
  sizes: `
The file gets exactly the size that you give:

  4096  0x1000  1e9  10_000         bytes
  10KB  10MB  10GB  1.5TB           powers of 1000; with --binary, of 1024
  10KiB  10GiB  10K  10G            powers of 1024
  5MB+1  5MiB-1                     one byte more or less, to test a limit
  25%                               of the free space on the file's volume
  85%used  10%free  100MBfree       whatever takes the volume to that level
  1000rows  2Mlines                 a count, for a content that has lines
  all                               every line of --sequence, once
  1KB..10MB  10rows..99rows         a random size for each file of --count
`,
};
