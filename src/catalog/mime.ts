// The media type of each type of file.
import type { Recipe } from '../content/content';

const OFFICE = 'application/vnd.openxmlformats-officedocument';

const MEDIA_TYPES: Record<string, string> = {
  csv: 'text/csv',
  tsv: 'text/tab-separated-values',
  jsonl: 'application/x-ndjson',
  json: 'application/json',
  png: 'image/png',
  jpeg: 'image/jpeg',
  pdf: 'application/pdf',
  zip: 'application/zip',
  docx: `${OFFICE}.wordprocessingml.document`,
  xlsx: `${OFFICE}.spreadsheetml.sheet`,
  pptx: `${OFFICE}.presentationml.presentation`,
  mp4: 'video/mp4',
  mov: 'video/quicktime',
  wav: 'audio/wav',
};

export function mimeOf({ type, mime }: Recipe): string | undefined {
  return mime ?? (type === undefined ? undefined : MEDIA_TYPES[type]);
}
