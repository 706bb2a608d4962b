// `as unquoted` puts a value inside a string that the template itself opens and closes.
import { expect } from 'vitest';
import { createFillStream } from '../../support/product';
import { onBothEngines, test } from '../../support/scratch';

const AWKWARD = `a"b'c\\d<é`;
const job = (quote, template) => ({ size: '3rows', seed: 1, quote, template });

onBothEngines((test) => {
  test.for([
    ['json', '{"m":"{{list(x) as unquoted}}@a.test"}', JSON.stringify({ m: `${AWKWARD}@a.test` })],
    ['sql', "('{{list(x) as unquoted}}!')", `('a"b''c\\d<é!')`],
    ['xml', '<a>{{list(x) as unquoted}}</a>', '<a>a&quot;b&#39;c\\d&lt;é</a>'],
    ['json', '[{{list(x)}},"{{list(x) as unquoted}}"]', JSON.stringify([AWKWARD, AWKWARD])],
    ['json', '"-{{list(x)?100 as unquoted}}-"', '"--"'],
  ])('in %s, %s is escaped but not quoted', async ([quote, template, row], { dir }) => {
    const options = { ...job(quote, template), list: { x: [AWKWARD] }, strict: true };
    expect(await dir.made(options)).toBeBytes(`${row}\n`.repeat(3));
  });

  test.for(['word', 'words', 'email unique', 'uuid', 'date as sql', 'row as "%05d"', 'mask("A#")'])(
    '%s has the same values with its own quotes and with those of the template',
    async (field, { dir }) => {
      const quoted = await dir.made(job('json', `{{${field}}}`));
      const unquoted = await dir.made(job('json', `{{${field} as unquoted}}`));
      expect(`${unquoted}`.replace(/.+/g, '"$&"')).toBe(`${quoted}`);
    },
  );
});

test.for([
  ['json', '{"m":"{{word}}@a.test"}', '{{word as unquoted}}'],
  ['json', '{"m":"id {{int}} on {{date}}."}', '{{date as unquoted}}'],
  ['json', '{"m":"\\"{{name}}"}', '{{name as unquoted}}'],
  ['sql', "VALUES ('Dear {{name}},')", '{{name as unquoted}}'],
])('in %s, %s gets a warning', ([quote, template, advice]) => {
  expect(createFillStream(job(quote, template)).warning).toContain(advice);
});

test.for([
  ['json', '{"a":"x","m":{{word}},"b":"y"}'],
  ['json', '{"m":"item-{{int}}-{{pick(1,2)}}"}'],
  ['sql', "VALUES ('it''s', {{name}}) -- isn't"],
  ['xml', '<a b="{{name}}"/>'],
])('in %s, %s gets none', ([quote, template]) => {
  expect(createFillStream(job(quote, template)).warning).toBeUndefined();
});

test.for([
  [{ columns: 'word as unquoted' }, 'a column cannot be unquoted'],
  [{ template: '{{word as raw}}', quote: 'json' }, 'Did you mean as unquoted?'],
  [{ template: '{{date as sql as epoch}}' }, 'takes one format'],
])('%j is refused', ([options, message]) => {
  expect(() => createFillStream({ size: '1row', ...options })).toThrow(message);
});
