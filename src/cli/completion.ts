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

function zshValueOf({ placeholder, choices }: Flag): string {
  if (!placeholder) return '';
  if (placeholder === 'file') return ':file:_files';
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
  if (placeholder === 'file') return ' -r -F';
  return choices ? ` -x -a '${choices.join(' ')}'` : ' -x';
}

function fish(flags: Flag[]): string[] {
  return flags.map((flag) => {
    const short = flag.short ? ` -s ${flag.short}` : '';
    const help = flag.help.replace(/['\\]/g, '\\$&');
    return `complete -c fastfill${short} -l ${flag.long.slice(2)}${fishValueOf(flag)} -d '${help}'`;
  });
}

export function completionScript(shell: 'bash' | 'zsh' | 'fish'): string {
  return `${{ bash, zsh, fish }[shell](allFlags()).join('\n')}\n`;
}
