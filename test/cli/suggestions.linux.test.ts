// A suggested command keeps all that was typed, means what was meant, and works if it is pasted. If
// that cannot be known, there is no command.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { KiB, MiB, ROOT, streamed } from '../support/product';
import { lane } from '../support/reference';
import { onBothEngines, test } from '../support/scratch';

const INPUTS = {
  'line.txt': 'a\n',
  'fw.bin': 'firmware',
  'utf8.txt': 'é\n',
  'one.txt': 'apple, banana, cherry\n',
  'rows.txt': 'row\n',
  'taken.png': 'mine',
  'taken.gz': 'mine',
  'own-png': await streamed({ type: 'png', size: 9000 }),
  'own-wav': await streamed({ type: 'wav', size: 9000 }),
};

/** Types a command in a folder with the inputs. Resolves to its messages and its suggestions. */
async function typed(dir, args) {
  for (const [name, data] of Object.entries(INPUTS)) dir.write(name, data);
  const { stderr } = await dir.shell(`fastfill ${args}`);
  const commands = [...stderr.matchAll(/Try: (.*)/g)].map(([, command]) => command);
  return { stderr, commands: [...new Set(commands)] };
}

/** An expected file is its length, a pattern for its text, its bytes, or a function that judges it. */
function expectFile(bytes, wanted) {
  if (typeof wanted === 'number') expect(bytes).toHaveLength(wanted);
  else if (wanted instanceof RegExp) expect(bytes.toString('latin1')).toMatch(wanted);
  else if (typeof wanted === 'function') expect(bytes).toSatisfy(wanted);
  else expect(bytes).toBeBytes(wanted);
}

const PNG = /^\x89PNG/;
const isRandom = (length) => (bytes) => bytes.length === length && new Set(bytes).size > 200;
const unzips = (pattern) => (bytes) => pattern.test(`${gunzipSync(bytes)}`);

/** Each is what was typed, the suggested arguments, and the files that those make. */
const ERRORS = [
  [
    'if=/dev/urandom of=e.bin bs=1M count=10',
    'e.bin 10MiB --random',
    { 'e.bin': isRandom(10 * MiB) },
  ],
  ['dd of=f if=/dev/zero count=3 conv=fsync -f', 'f 1536 -f --zeros --sync', { f: 1536 }],
  ['of=f bs=1kB count=2x3 status=none', 'f 6KB --quiet', { f: 6000 }],
  ['of=f bs=2b count=100B', 'f 100', { f: 100 }],
  ['if=/dev/zero of=f bs=1K count=0 seek=4', 'f 4KiB --sparse', { f: 4096 }],
  ['if=/dev/zero bs=1 count=5', '- 5 --zeros', { '-': Buffer.alloc(5) }],
  ['file createnew f.bin 1048576', 'f.bin 1048576', { 'f.bin': MiB }],
  ['fsutil file createnew f 9 --json', 'f 9 --json', { f: 9 }],
  ['create f 9', 'f 9', { f: 9 }],
  ['check line.txt 2 --line a', 'line.txt 2 --line a --check', {}],
  ['-c 1K --random --seed 7', '- 1K --random --seed 7', { '-': lane('7', 0, KiB) }],
  ['head -c 1K /dev/urandom', '- 1K --random', { '-': isRandom(KiB) }],
  ['-n 2 --line a', '- 2rows --line a', { '-': 'a\na\n' }],
  ['-n 1MB c.bin', 'c.bin 1MB', { 'c.bin': 1e6 }],
  ['-n 1k f --line a', 'f 1k --line a', { f: 1024 }],
  ['--rows 1k f --line a', 'f 1krows --line a', { f: 2000 }],
  ['mkfile 1k f', 'f 1k', { f: 1024 }],
  ['line.txt 2 check --line a', 'line.txt 2 --check --line a', {}],
  ['line.txt 2 verify --line a', 'line.txt 2 --check --line a', {}],
  ['f 1KB /dev/urandom', 'f 1KB --random', { f: isRandom(1000) }],
  ['f 1KB --randon', 'f 1KB --random', { f: isRandom(1000) }],
  ['f 1row --columns rows.txt', 'f 1row --columns-file rows.txt', { f: 'row\n1\n' }],
  ['a/f 9', 'a/f 9 --parents', { 'a/f': 9 }],
  [
    'f 1row --columns row,b:row --delimiter tab',
    "f 1row --columns 'row,b:row' --type tsv",
    { f: 'row\tb\n1\t1\n' },
  ],
  ["-n 2 'f{n}' 9", "'f{n}' 9 --count 2", { f1: 9, f2: 9 }],
  ['-s 100K d.bin', 'd.bin 100K --sparse', { 'd.bin': 100 * KiB }],
  ['truncate -s9 f', 'f 9 --sparse', { f: 9 }],
  ['-s 1MB -o z', 'z 1MB', { z: 1e6 }],
  ['-s 2 f --text a', 'f 2 --text a', { f: 'aa' }],
  ['--size=1KB --output "it\'s a name"', "'it'\\''s a name' 1KB", { "it's a name": 1000 }],
  ['y.csv --rows 2 --csv', 'y.csv 2rows --type csv', { 'y.csv': /^(.+\n){3}$/ }],
  ['y 9KB --png', 'y 9KB --type png', { y: PNG }],
  ['y 2rows --format jsonl --overwrite', 'y 2rows --type jsonl --force', { y: /^(\{.*\n){2}$/ }],
  ["4 y --line 'a b'", "y 4 --line 'a b'", { y: 'a b\n' }],
  ['f1 f2 2 --text a', "'f{n}' 2 --text a --count 2", { f1: 'aa', f2: 'aa' }],
  ['f 4 a b -fp', "f 4 --line 'a b' -f -p", { f: 'a b\n' }],
  ['f 9 –force –p', 'f 9 --force -p', { f: 9 }],
  ['f 9 --rate 10 MB', 'f 9 --rate 10MB', { f: 9 }],
  ['f 1 48 576', 'f 1048576', { f: MiB }],
  ['a.png 9KB --strict', 'a.png 9KB --strict --type auto', { 'a.png': PNG }],
];

const columns = (spec, size = '9rows') => `f ${size} --columns '${spec}' --no-header`;
const everyLine = (source) => ({ f: new RegExp(`^((${source})\\n)+$`) });
const field = (doubtful, meant, line) => [columns(doubtful), columns(meant), everyLine(line)];

/** The suggestion is these arguments with --force. */
const WARNINGS = [
  ['report.pdf 2MB', 'report.pdf 2MB --type auto', { 'report.pdf': /^%PDF/ }],
  [
    "'f{n}.png' 9KB --count 2 --json",
    "'f{n}.png' 9KB --count 2 --json --type auto",
    { 'f2.png': PNG },
  ],
  ['a.png 9KB --type pdf --seed 1', 'a.png 9KB --type auto --seed 1', { 'a.png': PNG }],
  ['a.png 9KB --line a', 'a.png 9KB --type auto', { 'a.png': PNG }],
  ['a.xlsx 9rows --columns row', 'a.xlsx 9rows --columns row --type xlsx', { 'a.xlsx': /^PK/ }],
  ['a.jpg 10KB --from own-png', 'a.png 10KB --from own-png', { 'a.png': PNG }],
  ['f 10001 --from own-wav', 'f 10002 --from own-wav', { f: 10_002 }],
  ["'f{1..2}' 9", "'f{n}' 9 --count 2", { f1: 9, f2: 9 }],
  ["'f{n}{N}' 9 --count 2", "'f{n}{n}' 9 --count 2", { f22: 9 }],
  ['f 2b', 'f 1024', { f: 1024 }],
  ['f 1.500KB', 'f 1500KB', { f: 1.5e6 }],
  ['f 1+1KB', 'f 1KB+1KB', { f: 2000 }],
  ['f 9 --rate 8Mb/s', 'f 9 --rate 1MB/s', { f: 9 }],
  ["f 4 --text 'a\\n'", "f 4 --text 'a\\n' --escapes", { f: 'a\na\n' }],
  ['f 4 --text €', "f 4 --text '€' --tail pad", { f: '€ ' }],
  [
    'f all --sequence --width 1 --alphabet 0-9',
    "f all --sequence --width 1 --alphabet '[:digit:]'",
    { f: 20 },
  ],
  ["f 2rows --line '{{row}}'", "f 2rows --template '{{row}}'", { f: '1\n2\n' }],
  ["f 2rows --template '{row}'", "f 2rows --template '{{row}}'", { f: '1\n2\n' }],
  ['f 2 --line line.txt', 'f 2 --line-file line.txt', { f: 'a\n' }],
  ['f 8 --line “a”', 'f 8 --line a', { f: /^(a\n){4}$/ }],
  ['‘f’ 9', 'f 9', { f: 9 }],
  ['f 8KiB --random --compressible 0.07', 'f 8KiB --random --compressible 7', { f: /\0{280}$/ }],
  [
    'f 15 --line-file utf8.txt --encoding latin1',
    'f 15 --line-file utf8.txt',
    { f: 'é\n'.repeat(5) },
  ],
  [
    `f 1row --quote json --template '[{{word}},"{{word}}!"]'`,
    `f 1row --quote json --template '[{{word}},"{{word as unquoted}}!"]'`,
    { f: /^\["\w+","\w+!"\]\n$/ },
  ],
  field('decimal(0,1)', 'decimal(0.00,1.00)', '\\d\\.\\d\\d'),
  field('int(001,009)', 'int(1,9) as "%03d"', '00\\d'),
  field('pick(id=1,id=2)', 'pick("id=1","id=2")', 'id=\\d'),
  field('pick([a,b])', 'pick(a,b)', 'a|b'),
  field('pick(a|b)', 'pick(a,b)', 'a|b'),
  field('pick(1..5)', 'int(1,5)', '\\d'),
  field('pick(a:90,b:10)', 'pick(a=90,b=10)', 'a|b'),
  field('a:row?0.2,b:row?0.25', 'a:row?20,b:row?25', '\\d?,\\d?'),
  field('mask("Car#")', 'mask("C\\ar#")', 'Car\\d'),
  field('mask("??#")', 'mask("AA#")', '[A-Z]{2}\\d'),
  field('clock as "%H:%m"', 'clock as "%H:%M"', '00:00'),
  field('[a]:row,row', 'a:row,row', '\\d,\\d'),
  [columns('pick("=1")'), `${columns('pick("=1")')} --no-formula-guard`, everyLine('=1')],
  [
    "f 10KB --seed 1 --columns 'uuid,clock,pick(info=90,warn=9,error=1)'",
    "f 10KB --seed 1 --columns 'uuid,clock,pick(info=90,warn=9,error=1)' --tail drop",
    { f: /(info|warn|error)\n$/ },
  ],
  // If there is no other meaning to offer, the command is the spelling that gets no warning.
  field('pick(New York)', 'pick("New York")', 'New York'),
  ['a.gz 9', 'a.gz 9 --reserve', { 'a.gz': Buffer.alloc(9) }],
  ["'f{n}.pdf' 9 --split 5", "'f{n}.pdf' 9 --split 5 --reserve", { 'f2.pdf': 4 }],
  ['a.xml 1row --columns row', 'a.xml 1row --columns row --type csv', { 'a.xml': 'row\n1\n' }],
  ["'f{n}' 9KB --split 5KB --type csv", "'f{n}' 9KB --split 5000B --type csv", { f2: 4000 }],
  ...[`${columns('row?100')} --null '@A'`, `${columns('text(40000)')} --bom`].map((args) => [
    args,
    `${args} --no-formula-guard`,
    { f: /@A|\w{40000}/ },
  ]),
  // One command mends all slips, and keeps the spellings by which the user has insisted.
  ['a.png 20b', 'a.png 10240 --type auto', { 'a.png': PNG }],
  ['f 2b --text=line.txt', "f 1024 '--text=line.txt'", { f: /^line\.txtline/ }],
];

onBothEngines((test) => {
  async function expectToWork(dir, args, suggested, files) {
    const { stderr, commands } = await typed(dir, args);
    expect(commands, stderr).toEqual([suggested]);
    const pasted = await dir.shell(`set -o pipefail; ${suggested}`);
    expect([pasted.status, /warning/.test(pasted.stderr)], pasted.stderr).toEqual([0, false]);
    for (const [name, wanted] of Object.entries(files)) {
      expectFile(name === '-' ? pasted.data : dir.read(name), wanted);
    }
    for (const [name, data] of Object.entries(INPUTS)) expect(dir.read(name)).toBeBytes(data);
  }

  test.for(ERRORS)('the error about %s', async ([args, suggested, files], { dir }) => {
    await expectToWork(dir, args, `fastfill ${suggested}`, files);
  });

  test.for(WARNINGS)('the warning about %s', async ([args, suggested, files], { dir }) => {
    await expectToWork(dir, args, `fastfill ${suggested} --force`, files);
  });

  test.for([
    ['a.png 9KB -f', 'fastfill a.png 9KB -f --type auto', { 'a.png': PNG }],
    ['- 4 --text €', "fastfill - 4 --text '€' --tail pad", { '-': '€ ' }],
    [
      "'a b.gz' 4 --line a",
      "fastfill - 4 --line a | gzip > 'a b.gz'",
      { 'a b.gz': unzips(/^a\na\n$/) },
    ],
    [
      'a.json.gz 1row --columns row',
      'fastfill - 1row --columns row --type json | gzip > a.json.gz',
      { 'a.json.gz': unzips(/"row":1/) },
    ],
    ['f 10 --from fw.bin', 'cat fw.bin > f && truncate -s 10 f', { f: 'firmware\0\0' }],
    ['f 1KB --sparse --verify', 'fastfill f 1KB --verify --force --random', { f: isRandom(1000) }],
    [
      "'f{n}' 3..4 --count 9 --text € --seed 1",
      "fastfill 'f{n}' 3..4 --count 9 --text '€' --seed 1 --force --tail pad",
      { f9: /^\xe2\x82\xac ?$/ },
    ],
  ])('the message about %s', async ([args, suggested, files], { dir }) => {
    await expectToWork(dir, args, suggested, files);
  });

  test('the warning of --resume leads to --repair', async ({ dir }) => {
    dir.write('f', 'bb');
    await expectToWork(dir, 'f 2 --text a --resume', 'fastfill f 2 --text a --repair', { f: 'aa' });
  });

  test.for([
    ['f 9rows --template "{{word}}" --words in', 'a, b\n', 'a\nb\n', /^([ab]\n){9}$/],
    ['f 9rows --template "{{list(a)}}" --list a=in', 'a\nb\n\x1a', 'a\nb\n', /^([ab]\n){9}$/],
    ['f 4 --line-file in', 'a\n  \n', 'a\n', /^a\na\n$/],
    ['f 2rows --template-file in', '{{row}}\n  \n', '{{row}}\n', /^1\n2\n$/],
    ['f 1row --columns-file in', 'row(01)', 'row', /^row\n1\n$/],
  ])('the warning about the input of %s', async ([args, wrong, edited, wanted], { dir }) => {
    dir.write('in', wrong);
    const { stderr, commands } = await typed(dir, args);
    expect(stderr).toMatch(/Edit that input before .*\. Try: fastfill f .* --force\n/);
    dir.write('in', edited);
    expect(await dir.shell(`${commands[0]} --strict`)).toMatchObject({ status: 0 });
    expectFile(dir.read('f'), wanted);
  });

  test('a long template is corrected too', async ({ dir }) => {
    const text = 'a'.repeat(40_000);
    const argsWith = (field) => `f 1row --quote json --template '${text}"{{${field}}}!"'`;
    const suggested = `fastfill ${argsWith('word as unquoted')} --force`;
    await expectToWork(dir, argsWith('word'), suggested, { f: /^a+"\w+!"\n$/ });
  });

  test('the zeros stay until the suggestion is pasted', async ({ dir }) => {
    await typed(dir, 'report.pdf 2MB');
    expect(dir.read('report.pdf')).toBeBytes(Buffer.alloc(2e6));
  });
});

test.for([
  ['f', /Missing a size/],
  ['-s 100M', /--sparse/],
  ['--size 1MB --random', /without a flag/],
  ['f --rows 9', /would fail: .*Add --type csv/],
  ['-l 1G -o 5 f', /without a flag/],
  ['-s +1K f', /without a flag/],
  ['-c 2 line.txt -f', /without a flag/],
  ...['zero', 'randon', 'seed=7', 'name,email', 'line.txt', 'seed', 'gif'].map((word) => [
    `a.gif 9 ${word}`,
    /Only flags follow/,
  ]),
  ["f 9 --line 'C:\\new'", /keeps \\n as typed/],
  ['a.tar.gz 9 --line a', /through gzip/],
  ["'f{n}.gz' 9 --line a --count 2", /before compression\. To replace/],
  ['f 4 --text € --resume', /add --repair\.\n/],
  ['--load j.json --overwrite', /--force/],
  ['if=line.txt of=f count=1', /dd's operands/],
  ['if=/dev/zero of=f bs=1M', /dd's operands/],
  ['if=/dev/zero of=f count=1 seek=1', /dd's operands/],
  ['if=/dev/zero of=f count=1 conv=notrunc', /dd's operands/],
  ['if=/dev/zero of=taken.png count=1', /would fail: .*already exists \(EEXIST\)\.\n/],
  ['if=/dev/zero of=f bs=1P count=1', /would fail: .*not enough space/],
  ['a b c 1KB', /--count/],
  ['f1 f3 1KB', /--count/],
  ['f 9 --random --seed a b', /quotes round/],
  ['f 9 --seed a b', /quotes round/],
  ['check f 9', /would fail: .*no such file/],
  ['9 f --line-file -', /comes before the size/],
  ['f 85,5%used', /Write 85\.5%used\.\n/],
  ['s3://b/k 1MB', /an address.*\nMount .* pipe/],
  ['https://example.test/a 1MB --check', /an address.*\nMount .* pipe/],
  ['me@host:data/f 1MB', /an address/],
  ['f 1MB --from s3://b/k', /an address/],
  ['s3://b/k 1MB --parents', /warning: .*looks like an address/],
  ...['--type txt', '--line a', '--type csv', '--records', '--columns row', '--zeros'].map(
    (content) => [`f 1KB ${content} --encoding utf-16le`, /for an input file.*\n.*iconv/],
  ),
  ['f 4 --from fw.bin', /extend that with truncate/],
  ['taken.png 10 --from fw.bin -f', /unknown type/],
  ['taken.gz 9 --line a --strict', /through gzip/],
  ['taken.gz 9 --line a --strict -f', /through gzip/],
  ['a.gz 9 --line a --strict --check', /through gzip/],
  ['taken.png 9KB --strict --check', /--type auto/],
  ['fw.bin 10 --from fw.bin -f', /unknown type/],
  ["'f{n}' 10 --from fw.bin --count 2", /unknown type/],
  ['a.png 9', /would fail: .*from 5,000.* add --force\.\n/],
  ['a.png 9KB --resume --seed 1 --type pdf', /--type auto/],
  ['taken.jpg 10KB --from own-png -f', /does not convert it\.\n/],
  [
    "'f{n}' 9",
    /only with --count or --split\. To replace this file in another run, add --force\.\n/,
  ],
  ["'f{1..10}' 9", /stays in the name/],
  ["'f{n}' 10001..10001 --count 2 --from own-wav", /exiftool/],
  ['f 12KiB --part 1/3', /warning: Part 1\/3 of 'f' is empty.* only 1 part\./],
])('fastfill %s is explained, and gets no command', async ([args, explanation], { dir }) => {
  const { stderr, commands } = await typed(dir, args);
  expect([stderr, commands]).toEqual([expect.stringMatching(explanation), []]);
  expect(stderr).not.toMatch(
    /big\.bin|warning.*\.\/\.\/|--parents|--raw-file|[: ] ?fastfill [^-]\S* \d/,
  );
});

test.for(['f 12KiB --part 3/3', 'f 0 --part 1/3', 'f 192KiB --part 1/3'])(
  'fastfill %s has no empty part to warn of',
  async (args, { dir }) => {
    expect(await dir.command(`${args} --strict`)).toMatchObject({ status: 0 });
  },
);

test.for([
  ['a.jpg 9KB --type png', 'a.jpg'],
  ['out/f{n} 9 -p', 'out/f{n}'],
  ['f 99 --records --words one.txt', 'one.txt'],
])('only --strict says how to insist on %s, and that works', async ([args, path], { dir }) => {
  const { stderr } = await typed(dir, `${args} --strict`);
  const [, insisted] = /spell the same path as '(.*?)'/.exec(stderr);
  expect((await dir.command(`${args.replace(path, insisted)} --strict`)).status).toBe(0);
  expect((await dir.command(`${args} --force`)).stderr).toMatch(/^fastfill: warning(?!.*\/\.\/)/);
});

test('at a terminal, a missing name is not taken for standard output', async ({ dir }) => {
  const { stdout } = await dir.shell(`script -qec '"$NODE" "$COMMAND" -c 9 --line a' /dev/null`);
  expect([stdout.includes('standard output'), stdout.includes('Try')]).toEqual([true, false]);
});

// A message that made up its own command would escape both the rehearsal and the tables above.
test('only one file of the source words a suggestion', () => {
  const source = join(ROOT, 'src');
  const suggests = (name) => /Try:/.test(readFileSync(join(source, name), 'utf8'));
  const names = readdirSync(source, { recursive: true }).filter((name) => name.endsWith('.ts'));
  expect(names.filter(suggests)).toEqual(['cli/advice.ts']);
});
