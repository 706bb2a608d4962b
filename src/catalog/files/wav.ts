// Writes a WAV with a quiet tone and the label as its title. The filler is a JUNK chunk, which
// readers skip.
import { PLAIN_RANDOM } from '../random';
import { type BytesOrText, join, struct, u16le, u32le } from './binary';
import type { FileWriter } from './file-writer';

/** The bytes of a chunk's id and length. */
export const RIFF_HEADER = 8;
export const LARGEST_WAV = 2 ** 32;
const PCM = 1;
const SAMPLE_BYTES = 2;
const SAMPLES_A_SECOND = 8000;
const TONE_BYTES = 4000;
/**
 * Half a period of a 500 Hz sine at a tenth of full scale. It is a table because Math.sin may
 * differ between versions of Node.
 */
const HALF_WAVE = [0, 1254, 2317, 3027, 3277, 3027, 2317, 1254];

function riffChunk(id: string, ...data: BytesOrText[]): Buffer {
  const body = join(...data);
  const padding = body.length % 2 === 1 ? '\0' : '';
  return join(id, u32le(body.length), body, padding);
}

export const wav: FileWriter = {
  least: 5000,
  most: LARGEST_WAV,
  filler: PLAIN_RANDOM,
  wrap({ size, lines }) {
    const lowerHalf = HALF_WAVE.map((sample) => -sample & 0xffff);
    const wave = join([...HALF_WAVE, ...lowerHalf].flatMap(u16le));
    const format = struct({
      formatTag: u16le(PCM),
      channels: u16le(1),
      samplesPerSec: u32le(SAMPLES_A_SECOND),
      avgBytesPerSec: u32le(SAMPLE_BYTES * SAMPLES_A_SECOND),
      blockAlign: u16le(SAMPLE_BYTES),
      bitsPerSample: u16le(8 * SAMPLE_BYTES),
    });
    const sound = join(
      join('RIFF', u32le(size - RIFF_HEADER), 'WAVE'),
      riffChunk('fmt ', format),
      riffChunk('data', Buffer.alloc(TONE_BYTES, wave)),
      riffChunk('LIST', 'INFO', riffChunk('INAM', `${lines.join('. ')}\0`)),
    );
    return { head: join(sound, 'JUNK', u32le(size - sound.length - RIFF_HEADER)) };
  },
};
