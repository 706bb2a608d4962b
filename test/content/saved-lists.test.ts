// A list as a spreadsheet or an editor saves it keeps its bytes, and gets a warning.
import { expect } from 'vitest';
import { onBothEngines } from '../support/scratch';

const ROWS = { size: '64rows', seed: 1, template: '{{list(cities)}}' };
const linesOf = (text) => new Set(`${text}`.split(/\r?\n/).filter((line) => line !== ''));

onBothEngines((test) => {
  test.for([
    ['a.txt', 'City\nOslo\nRome\n', 'like a header'],
    ['towns.txt', 'town\nOslo\nRome\n', 'like a header'],
    ['a.csv', 'Name\r\nOslo\r\nRome\r\n', 'like a header'],
    ['a.CSV', 'postcode\n1010\n2020\n', 'like a header'],
    ['a.txt', 'sep=;\nOslo\n', 'like a header'],
    ['a.txt', '#TYPE Selected.System.String\nOslo\n', 'like a header'],
    ['a.csv', 'Oslo\n"Washington, D.C."\n', 'has quotes'],
    ['a.txt', '# Exported on Monday\nOslo\n', 'like a header'],
    ['a.txt', '```\nOslo\n```\n', 'like a header'],
    ['a.csv', 'Oslo\n"New\nYork"\n', 'has quotes'],
    ['a.txt', '"Oslo"\n"Rome"\n', 'has quotes'],
    ['a.csv', '"city"\n"Oslo"\n', 'Remove that line. It also has quotes'],
    ['a.csv', 'Oslo,NO\nRome,IT\n', 'several columns'],
    ['a.csv', 'Oslo;NO\nRome;IT\n', 'several columns'],
    ['a.txt', 'Oslo\tNO\nRome\tIT\n', 'several columns'],
    ['a.txt', 'Oslo\nRome \n', "as in 'Rome '"],
    ['a.txt', 'Oslo, Rome, Paris\n', 'only one entry'],
    ['a.csv', '\nOslo;Rome\n\n', 'only one entry'],
    ['a.txt', 'city\n', 'only one entry'],
    ['a.txt', '\tOslo\nRome\n', 'has spaces'],
    ['a.txt', 'Oslo\u00a0\nRome\n', 'has spaces'],
  ])('the list %s with %j gets a warning', async ([name, text, advice], { dir }) => {
    dir.write(name, text);
    const { warning } = await dir.fill('doubtful', { ...ROWS, list: { cities: dir.path(name) } });
    expect(warning).toContain(advice);
    expect(linesOf(dir.read('doubtful'))).toEqual(linesOf(text));
    const list = { cities: `${dir.path('.')}/./${name}` };
    expect(await dir.made({ ...ROWS, list, strict: true })).toBeBytes(dir.read('doubtful'));
  });

  test.for([
    ['a.txt', 'Oslo\nRome\n'],
    ['a.txt', 'Oslo\nOslo\n'],
    ['a.csv', 'Oslo\r\nNew York\r\n\r\n'],
    ['a.csv', '1010\n2020\n'],
    ['a.txt', 'name\nvalue\n'],
    ['a.txt', 'Paris, France\nRome, Italy\n'],
    ['a.txt', '"Heroes"\nLow\n'],
    ['a.txt', '#ff0000\n#00ff00\n'],
    ['a.txt', '\ufeffOslo\n  \nRome\n'],
  ])('the list %s with %j gets none', async ([name, text], { dir }) => {
    dir.write(name, text);
    const { warning } = await dir.fill('f', { ...ROWS, list: { cities: dir.path(name) } });
    expect(warning).toBeUndefined();
  });

  test.for([{ records: true }, { template: '{{word}}' }])(
    'the words of %j get a warning too, but not for spaces, which are removed',
    async (content, { dir }) => {
      const warningFor = async (text) => {
        dir.write('w.csv', text);
        const options = { ...content, size: 1000, words: dir.path('w.csv') };
        return (await dir.fill(`f${text.length}`, options)).warning;
      };
      expect(await warningFor('Word\nfig\npear\n')).toContain('like a header');
      expect(await warningFor('"fig"\n"pear"\n')).toContain('has quotes');
      expect(await warningFor('fig, pear')).toContain('only one entry');
      expect(await warningFor(' fig \npear\n')).toBeUndefined();
    },
  );

  test.for([
    ['UTF-8', Buffer.from('Malmö\n'), 'MalmÃ¶', /second.* looks like UTF-8/],
    ['UTF-8 with a mark', Buffer.from('\ufeffMalmö\n'), 'Malmö'],
    ['ASCII', Buffer.from('Lund\n'), 'Lund'],
  ])('one encoding, and a second list in %s', async ([, bytes, value, advice], { dir }) => {
    dir.write('first', Buffer.from('Köln\nKöln\n', 'latin1'));
    dir.write('second', Buffer.concat([bytes, Buffer.from(`${`${bytes}`.trim()}\n`)]));
    const { warning = '' } = await dir.fill('f', {
      size: '1row',
      template: '{{list(a)}} {{list(b)}}',
      list: { a: dir.path('first'), b: dir.path('second') },
      encoding: 'windows-1252',
    });
    expect(`${dir.read('f')}`).toBe(`Köln ${value}\n`);
    expect(warning).toMatch(advice ?? /^$/);
  });

  test.for([
    ['utf-16le', Buffer.from('Да\n', 'utf16le'), 'Да\n'],
    ['utf-8', Buffer.from('Да\n'), 'Да\n'],
  ])('a file that really is %s gets no warning', async ([encoding, bytes, text], { dir }) => {
    dir.write('line', bytes);
    const options = { size: '1line', lineFile: dir.path('line'), encoding, strict: true };
    expect(`${await dir.made(options)}`).toBe(text);
  });
});
