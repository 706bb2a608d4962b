// The system's own programs, for what Node has no call for. No shell is involved.
import { builtin } from './builtin';

/**
 * Resolves to the program's output, or to undefined if it is missing or fails. It sees
 * `descriptors` as 3, 4 and so on.
 */
export function askTool(
  program: string,
  args: string[],
  descriptors: number[] = [],
): Promise<string | undefined> {
  const { PATH, SystemRoot } = process.env;
  // On Windows a bare name is looked for in the working folder first.
  const command = SystemRoot ? `${SystemRoot}\\System32\\${program}.exe` : program;
  return new Promise<string | undefined>((resolve) => {
    const child = builtin('node:child_process').spawn(command, args, {
      env: { SystemRoot, PATH: `${PATH}:/usr/bin:/bin:/usr/sbin:/sbin`, LC_ALL: 'C' },
      stdio: ['ignore', 'pipe', 'ignore', ...descriptors],
      windowsHide: true,
    });
    let output = '';
    child.stdout?.on('data', (piece: Buffer) => {
      output += piece.toString('latin1');
    });
    child.on('error', () => resolve(undefined));
    child.on('close', (status) => resolve(status === 0 ? output : undefined));
  }).catch(() => undefined);
}
