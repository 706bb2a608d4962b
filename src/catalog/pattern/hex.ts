import { invalidContent } from '../../errors';
import { msg, option } from '../../messages';
import { excerpt } from '../../printable';

const EXAMPLE = 'Write two digits for each byte, as in deadbeef, 0xDEAD or de:ad:be:ef.';

export function parseHex(text: string): Buffer {
  const groups = text.split(/[\s:]+/).filter((group) => group !== '');
  if (groups.length === 0) throw invalidContent(msg`${option('hex')} is empty.`, EXAMPLE);
  const digits = groups.map((group) => {
    const bare = group.replace(/^0x(?=.)/i, '');
    const stranger = /[^\da-f]/iu.exec(bare);
    if (stranger) {
      throw invalidContent(
        msg`${option('hex')} holds ${excerpt(stranger[0])}, which is not a hex digit.`,
        EXAMPLE,
      );
    }
    if (bare.length % 2 !== 0) {
      throw invalidContent(
        msg`${option('hex')} has an odd number of digits in ${excerpt(group)}.`,
        EXAMPLE,
      );
    }
    return bare;
  });
  return Buffer.from(digits.join(''), 'hex');
}
