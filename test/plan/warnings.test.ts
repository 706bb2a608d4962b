// What is legal but probably meant otherwise keeps its bytes and gets a warning, and there is
// always a spelling that gives the same bytes without one.
import { rmSync } from 'node:fs';
import { expect } from 'vitest';
import { createFillStream, rejection, streamed } from '../support/product';
import { onBothEngines, test } from '../support/scratch';

const ROWS = { size: '20rows', seed: 1 };
const column = (field, more) => ({ ...ROWS, columns: `a:${field}`, ...more });
const cell = (field, more) => column(field, { type: 'xlsx', ...more });
const LONG_ENTRY = { list: { a: ['a'.repeat(32_768)] } };
const template = (text) => ({ ...ROWS, template: text });
const SKEWED = { size: '10KB', seed: 1, columns: 'id:uuid,t:clock,l:pick(info=90,warn=9,error=1)' };

/** Each is a doubtful content, a part of its warning, and the spelling that means it. */
const DOUBTFUL = [
  [column('decimal(0,1)'), 'decimal(0.00,1.00)', column('int(0,1)')],
  [column('int(00501,09999)'), 'zeros in front', column('int(501,9999)')],
  [column('row(001)'), 'zeros in front', column('row(1)')],
  [
    column('pick(/a?id=1001,/a?id=2002)'),
    '"/a?id=1001"',
    column('pick("/a?id"=1001,"/a?id"=2002)'),
  ],
  [column('pick(id=1,id=2)'), 'as a weight', column('pick("id"=1,"id"=2)')],
  [column('pick(x>=1,y<=2)'), 'as a weight', column('pick("x>"=1,"y<"=2)')],
  [column("pick('a','b')"), 'keeps the quotes', column(`pick("'a'","'b'")`)],
  [column('pick(“a”,“b”)'), 'keeps the quotes', column('pick("“a”","“b”")')],
  [column('pick([a,b])'), 'brackets', column('pick("[a","b]")')],
  [column('pick(a|b)'), 'pick(a,b)', column('pick("a|b")')],
  [column('pick(a; b)'), 'pick(a,b)', column('pick("a; b")')],
  [column('pick(yes/no)'), 'pick(yes,no)', column('pick("yes/no")')],
  [column('pick(1..5)'), 'int(1,5)', column('pick("1..5")')],
  [column('pick(a:90,b:10)'), 'pick(a=90,b=10)', column('pick("a:90","b:10")')],
  [column('pick(1,000,2,000)'), 'each comma', column('pick("1","000","2","000")')],
  [
    column('pick(a,null)', { type: 'json' }),
    'as a string',
    column('pick(a,"null")', { type: 'json' }),
  ],
  [column('mask("??-###")'), 'mask("AA-###")', column('mask("\\?\\?-###")')],
  [column('mask("##-?")'), 'mask("##-A")', column('mask("##-\\?")')],
  [column('mask("#@@")'), 'mask("#AA")', column('mask("#\\@\\@")')],
  [column('mask("AA-999")'), 'mask("AA-###")', column('mask("AA-\\9\\9\\9")')],
  [column('mask("#{3}")'), 'mask("###")', column('mask("#\\{3}")')],
  [column('mask("A-\\d\\d")'), 'mask("A-##")', column('mask("A-dd")')],
  [column('mask("[A-Z]{2}-[0-9]")'), 'mask("AA-#")', column('mask("\\[A-Z]{2}-\\[0-9]")')],
  [cell('text(40000)'), '32,767', cell('text("40000")')],
  [cell('hex(32768)'), '32,767', cell('hex("32768")')],
  [cell('words(1,9000)'), '32,767', cell('words(1,"9000")')],
  [cell('list(a)', LONG_ENTRY), '32,767', cell('list("a")', LONG_ENTRY)],
  [cell('int(0,1234567890123456)'), '16 digits', cell('int(0,"1234567890123456")')],
  [cell('row(1000000000000000)'), 'as "%d"', cell('row("1000000000000000")')],
  [cell('decimal(0,12345678901234.56)'), '16 digits', cell('decimal(0,"12345678901234.56")')],
  [cell('pick(a_x0041_,b)'), '_x005F_x0041_', cell('pick("a_x0041_",b)')],
  ...[
    ['text(40000)', '32,767', { bom: true }],
    ['mask("4###############")', '16 digits', { bom: true }],
    ['int(0,1234567890123456) as "%016d"', '16 digits', { bom: true }],
    ['pick(4111111111111111,1)', '16 digits', { bom: true }],
    ['int?50', 'as a formula', { null: '=1+1' }],
    ['int?50', 'as a formula', { null: '@SUM(A1)', type: 'tsv' }],
  ].map(([field, advice, more]) => [
    column(field, more),
    advice,
    column(field, { ...more, noFormulaGuard: true }),
  ]),
  [column('int?0.2'), '?20', column('int?0.2%')],
  [column('row, # note\nb:int'), 'line end in its name', column('row, "# note\nb":int')],
  [column("row, 'b':int"), 'keeps the quotes', column(`row, "'b'":int`)],
  [template('{clock}'), '{{clock}}', template('{{"{clock}"}}')],
  [template('{{row}} <%= int(1,9) %>'), '{{int(1,9)}}', template('{{row}} {{"<%= int(1,9) %>"}}')],
  [template('clock'), 'every row is the same', { size: '20rows', line: 'clock' }],
  [{ size: 99, line: '{{row}}' }, 'has fields', { size: 99, line: '\\x7b{row}}', escapes: true }],
  [{ size: '1.500KB', text: 'a' }, '1500KB', { size: '1.5KB', text: 'a' }],
  [{ size: '1+1KB', text: 'a' }, '1KB+1KB', { size: '1B+1KB', text: 'a' }],
  [{ size: 4, text: '€' }, 'in two', { size: 4, text: '€', tail: 'cut' }],
  [SKEWED, "tail: 'drop' or a size in rows", { ...SKEWED, tail: 'fit' }],
];

const PLAIN = [
  ...[
    'decimal(0,1.5)',
    'decimal',
    'int(0,9)',
    'int(-10,10)',
    'row(0)',
    'int?5',
    'int?0',
    'pick(007,042)',
  ],
  ...[
    'pick(/home=90,/login=10)',
    'pick(a)',
    'pick(/api/v1)',
    'pick(New York,Los Angeles)',
    "pick(it's,O'Brien)",
  ],
  ...[
    'pick(db:5432,web:80)',
    'pick(a,null)',
    'pick(what?=1,why?=2)',
    'pick([x],[ ])',
    'row,\n  b:int',
  ],
  ...[
    'mask("/p?id=###")',
    'mask("Is it #?")',
    'mask("999-###")',
    'mask("XXXX-####")',
    'mask("a@b")',
  ],
].map((field) => column(field));

test.for(DOUBTFUL)('doubt %# gets a warning', async ([doubtful, advice, meant]) => {
  expect(createFillStream(doubtful).warning).toContain(advice);
  expect(createFillStream(meant).warning).toBeUndefined();
  expect(await streamed(doubtful)).toBeBytes(await streamed({ ...meant, strict: true }));
  expect(() => createFillStream({ ...doubtful, strict: true })).toThrow(advice);
});

test.for([
  ...PLAIN,
  ...[
    'text(32767)',
    'words(1,100)',
    'int(-999999999999999,999999999999999)',
    'int(0,1234567890123456) as "%d"',
    'mask("################")',
    'pick(_x005F_x0041_,b)',
  ].map((field) => cell(field)),
  column('text(40000)'),
  column('int(0,1234567890123456)'),
  column('int(0,1234567890123456) as "ID%d"', { bom: true }),
  ...['-', '-1', '--', '\\N'].map((text) => column('int?50', { null: text })),
  template('{"id":{{row}},"tags":{}}'),
  template('GET /users/{id} {{row}}'),
  { size: 99, line: '{{not a field}} {name}' },
  ...['5MB+1', '1.125KB', '1.5KB', '10Mb'].map((size) => ({ size })),
  ...['drop', 'pad'].map((tail) => ({ ...SKEWED, type: 'jsonl', tail })),
  { size: '1MB', type: 'csv', seed: 1 },
])('%j gets none', (options) => {
  expect(createFillStream(options).warning).toBeUndefined();
});

test.for([
  ['f 9 --line --force', '--line=--force', 'f 9 --line=--force'],
  ['f 9 --random --seed -q', 'not as a flag', 'f 9 --random --seed=-q'],
  ['f 8 --line “a”', 'straight quotes', 'f 8 --line=“a”'],
  ['‘f’ 9', 'keeps its quotes', './‘f’ 9'],
  ['f 9 --line line.txt', '--line-file reads', 'f 9 --line=line.txt'],
  [
    'f 9 --random --seed 1 --dedupe 0.5',
    'not as a fraction',
    'f 9 --random --seed 1 --dedupe 0.5%',
  ],
  ['f 9 --rate 8Mb/s', '1MB for bits', 'f 9 --rate 8MB/s'],
  ['f{n} 9', '--count', '././f{n} 9'],
  ['{dir}-{n} 9 --count 2', '--fanout', '././{dir}-{n} 9 --count 2'],
  ...[
    ['f{1..3} 9', '{1..3} stays'],
    ['f{} 9', '{} stays'],
    ['f{N} 9', '{N} stays'],
    ['{date}-{n} 9 --count 2', '{date} stays'],
    ['f{{n}} 9 --count 2', '{1} stays'],
  ].map(([doubtful, advice]) => [doubtful, advice, `././${doubtful}`]),
  ['a.png 9', '--type auto', 'a.png 9 --reserve'],
  ['a.GIF 9', 'zeros', 'a.GIF 9 --zeros'],
  ['a.heic 9', '--from', 'a.heic 9 --reserve'],
  ...[
    ['a.log.gz 9rows --template {{row}} --seed 1', 'through gzip'],
    ['a.zst 99 --records --seed 1', 'through zstd'],
    ['a.pdf 99 --line hello', '--type auto'],
    ['a.mp3 99 --sequence', 'plain text'],
    ['a.parquet 99 --random-text --seed 1', 'cannot make'],
    ['a.xlsx 9rows --columns row --type jsonl --seed 1', '--type xlsx'],
    ['a.json.gz 9rows --type json --seed 1', 'through gzip'],
    ['a.csv.gz 9rows --type csv --seed 1', 'through gzip'],
    ['a.jpg 9KB --type png --seed 1', 'a png file'],
    ['a.csv 999 --type zip --seed 1', 'a zip file'],
    ['a.docx 999 --type zip --seed 1', 'a zip file'],
  ].map(([args, advice]) => [args, advice, `././${args}`]),
  [
    'a.csv.gz 9rows --columns row --seed 1',
    'gzip',
    'a.csv.gz 9rows --columns row --seed 1 --type csv',
  ],
  [
    'a.xml 9rows --columns row --seed 1',
    '--template',
    'a.xml 9rows --columns row --seed 1 --type csv',
  ],
  [
    'p{n} 9KB --split 5KB --columns name --seed 1',
    'within rows',
    'p{n} 9KB --split 5000B --columns name --seed 1',
  ],
  [
    'p{n}.pdf 9KB --split 5KB --type pdf --seed 1',
    '--count',
    'p{n}.pdf 9KB --split 5000B --type pdf --seed 1',
  ],
  ['f{n} 1..2KB --count 3 --seed 1', '1KB..2KB', 'f{n} 1B..2KB --count 3 --seed 1'],
  [
    'f 2rows --template-file spaces.txt --seed 1',
    'line of spaces',
    'f 2rows --template-file quoted.txt --seed 1',
  ],
  ['f 99 --line-file spaces.txt', 'line of spaces', 'f 99 --raw-file spaces.txt'],
  ...(process.platform === 'win32' ? [["'f' 9", 'cmd removes only', "./'f' 9"]] : []),
])(
  'fastfill %s warns once, and --strict refuses it',
  async ([doubtful, advice, meant], { dir }) => {
    const inputs = {
      'line.txt': 'a',
      'spaces.txt': '{{row}}\n  \n',
      'quoted.txt': '{{row}}\n{{"  "}}\n',
    };
    for (const [name, text] of Object.entries(inputs)) dir.write(name, text);
    const takeFiles = () =>
      dir
        .list()
        .filter((name) => !(name in inputs))
        .map((name) => {
          const file = [name, dir.read(name).toString('hex')];
          rmSync(dir.path(name));
          return file;
        });
    const strict = await dir.command(`${doubtful} --strict --json`);
    expect([strict.status, JSON.parse(strict.stdout).error.code, takeFiles()]).toEqual([
      2,
      'ERR_STRICT',
      [],
    ]);
    const { status, stderr } = await dir.command(doubtful);
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(/^fastfill: warning: .*\n[^\n]*\n$/),
    ]);
    expect(stderr).toContain(advice);
    const files = takeFiles();
    expect(await dir.command(`${meant} --strict`)).toMatchObject({ status: 0 });
    expect(takeFiles()).toEqual(files);
  },
);

test.for([
  'big.txt 9',
  'disk.img 9',
  'a.png 9 --random',
  'a.gz 9 --random',
  'a.png 0 --line a',
  'a.pdf 9 --hex 255044462d',
  'a.xml 9rows --template {{row}}',
  'a.csv 9 --line a,b',
  'a.log 9rows --type jsonl',
  'a.zip 9KB --type docx',
  'a.jar 9KB --type zip',
  'a.JPG 9KB --type jpeg',
  'f 9 --line -5',
  'f 9 --line ---',
  'f 9 --line example.com',
  'a.txt 1row --columns row',
  'p{n} 9 --split 5 --line a',
  'f{n} 0..2KB --count 2',
  'users/{id}/f 9 -p',
  '{3F2504E0-4F89-41D3-9A0C-0305E82C3301}.bin 9',
])('fastfill %s gets no warning', async (args, { dir }) => {
  expect(await dir.command(`${args} --strict`)).toMatchObject({ status: 0 });
});

test('a folder with a mark in capitals gets a warning', async ({ dir }) => {
  const { stderr } = await dir.command('{DIR}/f{n} 9 --count 2 -p');
  expect([stderr, dir.list()]).toEqual([expect.stringContaining('{DIR} stays'), ['{DIR}']]);
});

test.for(['a.png 1MB', 'a 1MB+1 --text é'])(
  'the warning about %s comes before the first byte',
  async (job, { dir }) => {
    const run = dir.cli(`${job} --rate 1`);
    const [first] = await Promise.all([
      new Promise((resolve) => run.child.stderr.once('data', resolve)).finally(() =>
        run.child.kill(),
      ),
      run,
    ]);
    expect(`${first}`).toMatch(/^fastfill: warning/);
  },
);

onBothEngines((test) => {
  test('strict looks at every file of a set', async ({ dir }) => {
    const error = await rejection(
      dir.fillMany('f{n}', { size: '3..4', count: 50, text: '€', seed: 1, strict: true }),
    );
    expect([error.code, error.badInput, dir.list()]).toEqual(['ERR_STRICT', true, []]);
  });

  test.for([
    [{ columns: 'a:int,b:email?20', type: 'jsonl' }, /\} +\n$/],
    [{ columns: 'a:int,b:email?20', type: 'json' }, /\} +\n\]\n$/],
    [{ template: '{{name}};', eol: 'crlf', footer: 'end' }, /; +\r\nend\r\n$/],
  ])(
    '--tail pad gives the rows of %j as drawn, and then spaces',
    async ([content, end], { dir }) => {
      const padded = `${await dir.made({ ...content, size: 1001, seed: 1, tail: 'pad' })}`;
      const dropped = `${await dir.made({ ...content, size: 1001, seed: 1, tail: 'drop' })}`;
      expect([padded.length, padded]).toEqual([1001, expect.stringMatching(end)]);
      expect(padded.replace(/ +(?=\r?\n)/, '')).toBe(dropped);
    },
  );

  test.for(['name,email', 'name\nemail\n', 'name:name\r\nemail', 'name,\nemail:email'])(
    'the columns %j are named by their fields',
    async (columns, { dir }) => {
      const expected = await dir.made({ ...ROWS, columns: 'name:name, email:email' });
      expect(await dir.made({ ...ROWS, columns })).toBeBytes(expected);
    },
  );
});
