import fs from 'node:fs';
import path from 'node:path';

export const packageRoot: string = path.join(__dirname, '..', '..');

export function packageVersion(): string {
  const manifest = fs.readFileSync(path.join(packageRoot, 'package.json'), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}
