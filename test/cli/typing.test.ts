// What people type, and what they are told when it was probably meant otherwise.
import { expect } from 'vitest';
import { onBothEngines, test } from '../support/scratch';

test.for([
  ['10 KB', 10_000],
  ['1 000 000', 1_000_000],
  ['--line 9 9 KB', 9000],
  ['1.5 kilobytes', 1500],
  ['5KB + 1', 5001],
  ['5KiB-1 --zeros --rate 10MB/s', 5119],
])('the size %s', async ([words, bytes], { dir }) => {
  expect([(await dir.command(`file ${words}`)).status, dir.length('file')]).toEqual([0, bytes]);
});

test.for([
  ['f --size 10GB --random', 'Try: fastfill f 10GB --random'],
  ['--size=10GB f', 'Try: fastfill f 10GB'],
  ['-l 10G f', 'Try: fastfill f 10G'],
  ['a.txt 1KB hello', 'Try: fastfill a.txt 1KB --line hello'],
  ['a.txt 1KB hello -f', 'Try: fastfill a.txt 1KB --line hello -f'],
  ['f 1KB random', 'Try: fastfill f 1KB --random'],
  ['f 1KB csv', 'Try: fastfill f 1KB --type csv'],
  ['f 1KB 2KB', 'quotes round a name'],
  ['f 9 --line vitamin k', "Too many arguments, from 'k' on"],
  ['f 9 --line 9 MB', "Too many arguments, from 'MB' on"],
  ['f 1 --seed 1 000', "Too many arguments, from '000' on"],
  ['f1 f2 f3 1MB', `fastfill ${process.platform === 'win32' ? '"f{n}"' : "'f{n}'"} 1MB --count 3`],
  ['of=f bs=1M count=4', "dd's operands"],
  ['f 1 --raw-file /dev/urandom', 'Use --random'],
  ['f 1 --line-file /dev/zero', 'Use --zeros'],
  ['f 1 -e --text a\\q', "unknown escape '\\q'"],
  ['f 1 -e --text a\\', "unknown escape '\\'"],
  ['f 1 -e --line \\ud800', 'half a surrogate pair'],
  ['f 1 -e --random', '--escapes does not apply'],
  ['f 1 -e --sequence --alphabet \\xff', 'not valid UTF-8'],
  ['f 1 --sequence --alphabet [:lowr:]', 'The classes are lower'],
  ['f 1 --progress --no-progress', 'cannot go together'],
  ['--completion csh', 'bash, zsh, fish or powershell'],
])('fastfill %s gets the form that works', async ([args, advice], { dir }) => {
  const { status, stderr } = await dir.command(args);
  expect([status, stderr, dir.list()]).toEqual([2, expect.stringContaining(advice), []]);
});

onBothEngines((test) => {
  test('escapes give their bytes', async ({ dir }) => {
    const text = String.raw`a\n\r\t\0\\n\xff\u20ac\ud83d\ude00`;
    const bytes = Buffer.from('610a0d09005c6effe282acf09f9880', 'hex');
    expect(await dir.made({ size: 15, text, escapes: true })).toBeBytes(bytes);
    expect(await dir.made({ size: 4, line: 'a\\tb', escapes: true })).toBeBytes('a\tb\n');
    const counting = { size: 4, sequence: true, width: 1, alphabet: '\\t\\x41', escapes: true };
    expect(await dir.made(counting)).toBeBytes('\t\nA\n');
  });

  test.for([
    ['[:lower:][:digit:]_', 'abcdefghijklmnopqrstuvwxyz0123456789_'],
    ['[:xdigit:]', '0123456789ABCDEFabcdef'],
    ['[:punct:]', '!"#$%&\'()*+,-./:;<=>?@[\\]^_`{|}~'],
    ['[:print:]', String.fromCharCode(...Array.from({ length: 95 }, (_, i) => 32 + i))],
  ])('the alphabet %s', async ([alphabet, characters], { dir }) => {
    const made = await dir.made({ size: 'all', sequence: true, width: 1, alphabet });
    expect(`${made}`.replaceAll('\n', '')).toBe(characters);
  });

  test.for([
    ['f', '6 --sequence --width 1 --alphabet a-z', '[:lower:]', 'a\n-\nz\n'],
    ['f', '3 --text a\\n', '--escapes', 'a\\n'],
    ['f', '2b --text a', '1024', 'aa'],
    ['f{n}', '1 --text a', '--count', 'a'],
  ])('%s %s keeps its bytes, with a warning', async ([name, args, advice, bytes], { dir }) => {
    const { status, stderr } = await dir.command(`${name} ${args}`);
    expect([status, stderr.split('\n')[0]]).toEqual([
      0,
      expect.stringMatching(/^fastfill: warning/),
    ]);
    expect(stderr).toContain(advice);
    expect(dir.read(name)).toBeBytes(bytes);
  });

  test('--split warns of the pieces of an earlier run', async ({ dir }) => {
    const split = async (name, size) =>
      (await dir.command(`${name}{n} ${size} --split 1 -f --in-place`)).stderr;
    expect((await split('a', 5)) + (await split('a', 5)) + (await split('b', 12))).not.toContain(
      'warning',
    );
    expect(await split('a', 3)).toContain("'a4' is left from an earlier run");
    expect(await split('b', 3)).toContain("'b01' is left from an earlier run");
  });

  test('--progress prints plain lines without a terminal', async ({ dir }) => {
    const { stderr } = await dir.cli('file 1.5MB --zeros --rate 1MB --progress');
    expect(stderr).toMatch(/^( +\d+% .*\n)+file: 1,500,000 bytes/);
  });
});

test('the help fits 80 columns', async ({ dir }) => {
  const lines = (await dir.command('--help')).stdout.split('\n');
  expect(lines.filter((line) => line.length > 80)).toEqual([]);
});
