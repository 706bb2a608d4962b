// A quiet tone with the label as its title, and then a chunk that readers skip.
import { PLAIN_RANDOM } from '../random';
import { join, littleEndian, type Piece } from './binary';
import type { FileType } from './file-type';

const SAMPLES_A_SECOND = 8000;
const TONE_BYTES = 4000;
/** A sine of 500 Hz at a tenth of full scale. Math.sin may differ between versions of Node. */
const HALF_WAVE = [0, 1254, 2317, 3027, 3277, 3027, 2317, 1254];

function chunk(name: string, ...data: Piece[]): Buffer {
  const body = join(...data);
  return join(name, littleEndian(4, body.length), body, body.length % 2 === 1 ? '\0' : '');
}

export const wav: FileType = {
  least: 5000,
  most: 2 ** 32,
  filler: PLAIN_RANDOM,
  wrap({ size, lines }) {
    const wave = littleEndian(2, ...HALF_WAVE, ...HALF_WAVE.map((sample) => -sample & 0xffff));
    const monoPcm = [
      littleEndian(2, 1, 1),
      littleEndian(4, SAMPLES_A_SECOND, 2 * SAMPLES_A_SECOND),
      littleEndian(2, 2, 16),
    ];
    const sound = join(
      join('RIFF', littleEndian(4, size - 8), 'WAVE'),
      chunk('fmt ', ...monoPcm),
      chunk('data', Buffer.alloc(TONE_BYTES, join(wave))),
      chunk('LIST', 'INFO', chunk('INAM', `${lines.join('. ')}\0`)),
    );
    return { head: join(sound, 'JUNK', littleEndian(4, size - sound.length - 8)) };
  },
};
