// The list of the valid files that --type makes.

import { docx } from './docx';
import type { FileWriter } from './file-writer';
import { jpeg } from './jpeg';
import { mp4 } from './mp4';
import { pdf } from './pdf';
import { png } from './png';
import { wav } from './wav';
import { xlsx } from './xlsx';
import { zip } from './zip';

interface FileType {
  /** The extensions that mean this type, in lower case. One of them is the type's name. */
  extensions: string[];
  mime: string;
  writer: FileWriter;
}

export const FILE_TYPES = {
  png: { extensions: ['png'], mime: 'image/png', writer: png },
  jpeg: { extensions: ['jpg', 'jpeg'], mime: 'image/jpeg', writer: jpeg },
  pdf: { extensions: ['pdf'], mime: 'application/pdf', writer: pdf },
  zip: { extensions: ['zip'], mime: 'application/zip', writer: zip },
  docx: {
    extensions: ['docx'],
    mime: 'application/vnd.openxmlformats-officedocument.wordprocessingml.document',
    writer: docx,
  },
  xlsx: {
    extensions: ['xlsx'],
    mime: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
    writer: xlsx,
  },
  mp4: { extensions: ['mp4'], mime: 'video/mp4', writer: mp4 },
  wav: { extensions: ['wav'], mime: 'audio/wav', writer: wav },
};

export const TYPES_BY_NAME: Record<string, FileType> = FILE_TYPES;

export function mimeOfType(type: string): string | undefined {
  return TYPES_BY_NAME[type]?.mime;
}
