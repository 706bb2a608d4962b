// An archive of stored entries, of which the filler is the last.
import { join, littleEndian, zeros } from './binary';
import { crc32, joined, repeated, selfChecked } from './crc';
import type { FileType, Wrapping } from './file-type';
import { CHECKSUM, frames, lastFrame } from './frames';

/** In a field of 32 bits: the value is in a ZIP64 record. */
const SEE_ZIP64 = 0xffffffff;
const VERSIONS = { plain: 20, zip64: 45 };
/** 1 January 2025. */
const DATE = ((2025 - 1980) << 9) | (1 << 5) | 1;

// Each frame ends in its own CRC, so that of the whole entry follows from its length.
export const ZIP_FILLER = frames({ checksum: CHECKSUM.littleEndian });

function fillerCrc(length: number): number {
  const { frameLength } = ZIP_FILLER;
  const before = lastFrame(ZIP_FILLER, length);
  const last = selfChecked(length - before * frameLength);
  return joined(repeated(selfChecked(frameLength), before), last).crc;
}

interface Headers {
  local: Buffer;
  central: Buffer;
}

function headersOf(name: string, length: number, crc: number, at: number, isWide = false): Headers {
  const version = isWide ? VERSIONS.zip64 : VERSIONS.plain;
  const extra = isWide ? join(littleEndian(2, 1, 16), littleEndian(8, length, length)) : zeros(0);
  const shown = isWide ? SEE_ZIP64 : length;
  const common = join(
    littleEndian(2, version, 0, 0, 0, DATE),
    littleEndian(4, crc, shown, shown),
    littleEndian(2, name.length, extra.length),
  );
  const place = join(zeros(10), littleEndian(4, at));
  return {
    local: join('PK\x03\x04', common, name, extra),
    central: join('PK\x01\x02', littleEndian(2, version), common, place, name, extra),
  };
}

function directoryOf(entries: Buffer[], at: number, isWide: boolean): Buffer {
  const [list, count] = [join(...entries), entries.length];
  const zip64 = join(
    join('PK\x06\x06', littleEndian(8, 44), littleEndian(2, VERSIONS.zip64, VERSIONS.zip64)),
    littleEndian(8, 0, count, count, list.length, at),
    join('PK\x06\x07', zeros(4), littleEndian(8, at + list.length), littleEndian(4, 1)),
  );
  return join(
    list,
    isWide ? zip64 : '',
    join('PK\x05\x06', littleEndian(2, 0, 0, count, count)),
    join(littleEndian(4, list.length, isWide ? SEE_ZIP64 : at), zeros(2)),
  );
}

/** `texts` maps each entry's name to its text. */
export function archive(texts: Record<string, string>, size: number): Wrapping {
  let before: Buffer = Buffer.alloc(0);
  const entries = Object.entries(texts).map(([name, text]) => {
    const { local, central } = headersOf(name, text.length, crc32(join(text)), before.length);
    before = join(before, local, text);
    return central;
  });
  const isWide = size >= SEE_ZIP64;
  const around = (length: number, crc: number): Required<Wrapping> => {
    const { local, central } = headersOf('filler.dat', length, crc, before.length, isWide);
    const head = join(before, local);
    return { head, tail: directoryOf([...entries, central], head.length + length, isWide) };
  };
  const { head, tail } = around(0, 0);
  const length = size - head.length - tail.length;
  return around(length, fillerCrc(length));
}

export const zip: FileType = {
  least: 500,
  filler: ZIP_FILLER,
  wrap: ({ size, lines }) => archive({ 'label.txt': `${lines.join('\n')}\n` }, size),
};
