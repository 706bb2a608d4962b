// The options of --records. Editors show the comment above each one to users.
import { flag, integer } from '../../values/option';
import { choice } from '../definition';

export const choices = {
  /** Lines such as `347. Yellow bus`. */
  records: choice(
    flag('lines such as "347. Yellow bus"'),
    'seed',
    'maxNumber',
    'words',
    'distinct',
    'eol',
    'encoding',
  ),
};

export const modifiers = {
  /** The largest number that starts a record. */
  maxNumber: integer(
    1,
    Number.MAX_SAFE_INTEGER,
    '--records: the largest number (default 99999999)',
  ),
  /** About this many different texts among the records. */
  distinct: integer(1, Number.MAX_SAFE_INTEGER, '--records: use only n different texts'),
};
