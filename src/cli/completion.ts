// Generates the scripts of --completion for bash, zsh, fish and PowerShell.
import { join } from 'node:path';
import { inAscii } from '../printable';
import { packageRoot } from '../system/package';
import { allFlags, type Flag } from './flags';

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

const isPath = (placeholder?: string): boolean => placeholder === 'file' || placeholder === 'dir';

function bash(flags: Flag[]): string[] {
  const cases = flags
    .filter(({ placeholder }) => placeholder)
    .map(({ long, placeholder, choices = [] }) =>
      isPath(placeholder)
        ? `    ${long}) return ;;`
        : `    ${long}) words='${choices.join(' ')}' ;;`,
    );
  return [
    '_fastfill() {',
    '  local words',
    '  case $3 in',
    ...cases,
    `    *) [[ $2 == -* ]] || return; words='${flags.map(({ long }) => long).join(' ')}' ;;`,
    '  esac',
    '  compopt +o default 2>/dev/null',
    '  COMPREPLY=($(compgen -W "$words" -- "$2"))',
    '}',
    'complete -o default -F _fastfill fastfill',
  ];
}

function zshValueOf({ placeholder, choices }: Flag): string {
  if (!placeholder) return '';
  if (isPath(placeholder)) return ':file:_files';
  return `:${placeholder}:${choices ? `(${choices.join(' ')})` : ' '}`;
}

function zsh(flags: Flag[]): string[] {
  const specifications = flags.flatMap((flag) => {
    const names = [flag.placeholder ? `${flag.long}=` : flag.long];
    if (flag.short) names.push(`-${flag.short}`);
    const help = flag.help.replace(/[[\]\\]/g, '\\$&');
    return names.map((name) => `    ${quoted(`${name}[${help}]${zshValueOf(flag)}`)} \\`);
  });
  return [
    '#compdef fastfill',
    '_fastfill() {',
    '  _arguments -s \\',
    ...specifications,
    "    '1:file:_files' '2:size: '",
    '}',
    '# Either loaded from $fpath, or sourced.',
    'if [[ $funcstack[1] == _fastfill ]]; then _fastfill "$@"; else compdef _fastfill fastfill; fi',
  ];
}

function fishValueOf({ placeholder, choices }: Flag): string {
  if (!placeholder) return '';
  if (isPath(placeholder)) return ' -r -F';
  return choices ? ` -x -a '${choices.join(' ')}'` : ' -x';
}

function fish(flags: Flag[]): string[] {
  return flags.map((flag) => {
    const short = flag.short ? ` -s ${flag.short}` : '';
    const help = flag.help.replace(/['\\]/g, '\\$&');
    return `complete -c fastfill${short} -l ${flag.long.slice(2)}${fishValueOf(flag)} -d '${help}'`;
  });
}

/**
 * The PowerShell script also imports fastfill's module. It is pure ASCII, to survive any code page.
 */
function powershell(flags: Flag[]): string[] {
  const module = join(packageRoot() ?? '', 'bin', 'fastfill.psm1');
  const escaped = inAscii(module.replaceAll('\\', '\\\\')).replaceAll("'", "''");
  const list = (words: readonly string[]): string =>
    `@(${words.map((word) => `'${word}'`).join(', ')})`;
  const values = flags.filter(({ placeholder }) => placeholder);
  return [
    `Import-Module ([regex]::Unescape('${escaped}'));`,
    'Register-ArgumentCompleter -Native -CommandName fastfill -ScriptBlock {',
    '  param($word, $command, $cursor);',
    '  $before = @($command.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor })[-1];',
    '  $words = switch ("$before") {',
    ...values.map(({ long, choices = [] }) => `    '${long}' { ${list(choices)} }`),
    `    default { if ($word -like '-*') { ${list(flags.map(({ long }) => long))} } }`,
    '  };',
    '  $words | Where-Object { $_ -and $_.StartsWith($word) }',
    '}',
  ];
}

const SHELLS = { bash, zsh, fish, powershell };

export function completionScript(shell: keyof typeof SHELLS): string {
  return `${SHELLS[shell](allFlags()).join('\n')}\n`;
}
