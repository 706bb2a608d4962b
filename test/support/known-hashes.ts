// Users keep files and check them with later releases. Add to these hashes; never change one.

export const EVERY_FIELD = `a:row(7), b:int(-50,5000), c:decimal(-1.5,20.125)?10, d:bool, e:uuid, f:ipv4,
  g:pick(x=9,"y,""z"=1), h:hex(5), i:text(0,9), j:word, k:words(0,3)?5, l:firstName, m:lastName,
  n:name, o:email, p:date, q:datetime, r:clock(1999-12-31,10ms), s:int(0,9007199254740991), t:row?50`;

export const NEWER_FIELDS = `a:row(7,13) as "%04d"?20, b:email unique, c:mask("AA-##a*") unique, d:mask(A-#)?5,
  e:normal(0.0,25.5), f:zipf(1,50000,1.1), g:clock(1999-12-31,250ms) as apache, h:clock as epoch,
  i:date as "%a %e %b %y", j:datetime as epochms, k:int(-50,5000) as "%6d", l:int(100000,999999) unique,
  m:datetime, n:date?10, o:bool, p:words(1,3)`;

export const LENGTH = 1_000_003;
export const LARGEST = 2 ** 53 - 1;
export const seed = 'known';

// The first half of SHA-256 of each content's last LENGTH bytes.
export const KNOWN = [
  ['2d2a20a4f32ce6f8bd5572d48a546d4d', { line: 'héllo', eol: 'crlf', tail: 'pad' }],
  ['34afb94c5a3e77d3ed9b85ebbbff3a33', { text: '€uro', tail: 'drop' }],
  ['3ee52ce1ee339b37f315440ae3d8c81d', { random: true, seed }],
  ['cf02183c54b0f9d0397190b9c4413fd0', { random: true, seed, compressible: 33.33, dedupe: 25 }],
  ['b8f3d600edbae6da4c1eaa854df2d2d3', { random: true, seed, dedupe: 50, size: LARGEST }],
  ['6aeea4bd3cfb12734f4e890bf1a05e06', { randomText: true, seed }],
  ['f5aa559ea25d41c1386507ec7f6ba763', { randomText: true, seed, alphabet: '01' }],
  [
    '875f6b63fbf7a6ecf15f5aec3581ec46',
    { randomText: true, seed, alphabet: 'aé€😀', width: 7, eol: 'crlf' },
  ],
  ['ea933dd011c191c7270dad181b198734', { randomText: true, seed, width: 80, size: LARGEST }],
  ['93ca181e0638b42d79d4f954031039ec', { sequence: true }],
  ['af0be5adcf3768b8c30c728a78adee83', { sequence: true, alphabet: 'aé€', width: 9, eol: 'crlf' }],
  ['542ad76a7cac1c9bcdfc1b0cfc646b27', { sequence: true, size: LARGEST }],
  ['2aa143a015b525da8ff4911aac6ddd2f', { records: true, seed }],
  [
    'e6f51d466fa19151cc07a8f43b925405',
    { records: true, seed, maxNumber: 1000, distinct: 500, eol: 'crlf' },
  ],
  [
    '705b1e5d7c496ba341aa69b40b0fdf74',
    { records: true, seed, maxNumber: LARGEST, distinct: 1000000000 },
  ],
  ['1ed6fccaa627c33a86eb8a1f1c12e877', { records: true, seed, size: LARGEST }],
  ['32b296925616da4b995ebb99c12fae55', { type: 'csv', seed }],
  ['0f423b23ebaca9b708e65f87b518d3d1', { columns: EVERY_FIELD, seed }],
  ['da03da363f57fa4febfa5145c60bc1b5', { columns: EVERY_FIELD, type: 'tsv', eol: 'crlf', seed }],
  ['d30f4dfce77494f1e77162c3530fdb2a', { columns: EVERY_FIELD, type: 'jsonl', seed }],
  ['c578f42b5bcbc1b05508099991b6d86a', { columns: EVERY_FIELD, type: 'json', seed }],
  ['d570a0683463bcd914f94c55273ff1f3', { columns: 'a:uuid', type: 'json', seed }],
  ['addca1b5966c88f3084c298b6152c1d3', { columns: 'a:text(1,5000), b:words(0,300)', seed }],
  [
    'd86e6540ba71d15e19e4ee154ab15f42',
    { template: '{{row}} {{email}} {{words}}', header: 'h', footer: 'f', seed, size: LARGEST },
  ],
  ['d9c3535128d46ad6bb0cd777940f1142', { type: 'png', seed }],
  ['e76dfc4cc29817493d1015eff3611e9b', { type: 'jpeg', seed }],
  ['587fa3a817fe0b7d26232126061bc224', { type: 'pdf', seed }],
  ['1d046ef859467af5bd3224638a0b2947', { type: 'zip', seed }],
  ['33a648e403709bd3b81fb6ef5dd6f9a5', { type: 'docx', seed }],
  ['9888fc0b76b860fb9d2279ce5f87714c', { type: 'xlsx', seed }],
  ['69621a024a027c19479f0baa37c11ff9', { type: 'mp4', seed }],
  ['105433d866ce0cb2a2fc6381040d4b3a', { type: 'wav', seed }],
  ['2fa4007efb62c0f5669407311265ce61', { type: 'png', seed, size: LARGEST }],
  ['d23891d046a6c6f82287783c6b379b8f', { type: 'jpeg', seed, size: LARGEST }],
  ['489ff5423f189e68424320c007586672', { type: 'pdf', seed, size: LARGEST }],
  ['d219c03a0ca5d3e61d1f7ee05865c7f7', { type: 'zip', seed, size: LARGEST }],
  ['8920d32b57d4a7b1e9be110e488e6fb1', { columns: NEWER_FIELDS, seed }],
  [
    '7e483e081b354aa217e24d53c272c1cb',
    { columns: NEWER_FIELDS, delimiter: ';', bom: true, null: 'NULL', seed },
  ],
  ['136e742491d8e5b863e80ad9ca6bd8d4', { columns: NEWER_FIELDS, type: 'json', seed }],
  ['02c8fe97a7139a6658ad753bf59391fa', { columns: NEWER_FIELDS, type: 'xlsx', seed }],
  [
    '5dfccad1a19b8ad8a625ed6601b96f82',
    {
      template: '({{list(a)?9}}, {{zipf(1,9007199254740991,0.7)}})',
      list: { a: ["O'B", 'é', 'x'] },
      quote: 'sql',
      separator: ',',
      seed,
    },
  ],
  ['5a49c762c45c05122f6588a6332a2bd0', { type: 'png', pixels: '333x251', seed }],
  ['19cfea3329467ab6e9eb235bced212bb', { type: 'jpeg', pixels: '333x251', seed }],
  ['6aa3145b4044c709a0ae76b72d328d11', { type: 'jpeg', pixels: '2001x999', seed }],
  ['dc7b9ec0b1db1b415dd6c0f435a694b6', { type: 'txt', seed }],
  ['3d68b2246ac666034c68e94ef670855f', { type: 'txt', seed, eol: 'crlf', size: LARGEST }],
];
