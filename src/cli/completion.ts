import { allFlags, type Flag } from './flags';

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

function bash(flags: Flag[]): string[] {
  const cases = flags
    .filter(({ placeholder }) => placeholder)
    .map(({ long, placeholder, choices = [] }) =>
      placeholder === 'file'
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

function zsh(flags: Flag[]): string[] {
  const specifications = flags.flatMap(({ short, long, help, placeholder, choices }) => {
    const action = placeholder === 'file' ? '_files' : choices ? `(${choices.join(' ')})` : ' ';
    const rest = `[${help.replace(/[[\]\\]/g, '\\$&')}]${placeholder ? `:${placeholder}:${action}` : ''}`;
    const names = [placeholder ? `${long}=` : long, ...(short ? [`-${short}`] : [])];
    return names.map((name) => `    ${quoted(name + rest)} \\`);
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

function fish(flags: Flag[]): string[] {
  return flags.map(({ short, long, help, placeholder, choices }) => {
    const value =
      placeholder === 'file' ? ' -r -F' : choices ? ` -x -a '${choices.join(' ')}'` : ' -x';
    return `complete -c fastfill${short ? ` -s ${short}` : ''} -l ${long.slice(2)}${placeholder ? value : ''} -d '${help.replace(/['\\]/g, '\\$&')}'`;
  });
}

export function completionScript(shell: 'bash' | 'zsh' | 'fish'): string {
  return `${{ bash, zsh, fish }[shell](allFlags()).join('\n')}\n`;
}
