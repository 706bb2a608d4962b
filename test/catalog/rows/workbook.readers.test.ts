// A workbook of rows has the right cells and types in each of its readers.
import ExcelJS from 'exceljs';
import { expect } from 'vitest';
import XlsxPopulate from 'xlsx-populate';
import { PYTHON, READERS } from '../../support/readers';
import { onBothEngines } from '../../support/scratch';

const TEXT = ' =1+é & <"x">';
const COLUMNS = `id:row, "a&b":pick("${TEXT.replaceAll('"', '""')}"), price:decimal(-1.50,-1.50), yes:pick(true),
  day:date(2024-02-29,2024-02-29), at:clock(2025-01-01T12:00:01Z,1s), none:name?100, code:row as "%03d"`;
const HEADER = ['id', 'a&b', 'price', 'yes', 'day', 'at', 'none', 'code'];
const OPENPYXL = `import sys, json, openpyxl
for read_only in (False, True):
  sheet = openpyxl.load_workbook(sys.argv[1], read_only=read_only).active
  print(json.dumps([sheet.max_row, *list(sheet.values)[:2]], default=repr))`;

onBothEngines((test) => {
  test.for(['1rows', '700rows', 100_001])('of %s', async (size, { dir }) => {
    const { rows, bytes, mime } = await dir.fill('t.xlsx', {
      columns: COLUMNS,
      type: 'xlsx',
      size,
    });
    expect([typeof size === 'number' ? bytes : `${rows}rows`, mime]).toEqual([
      size,
      expect.stringMatching(/sheet$/),
    ]);
    for (const reader of ['unzip', '7-Zip'])
      expect(await READERS[reader](dir, ['t.xlsx'])).toEqual([]);

    const python = await dir.run(PYTHON, ['-Werror', '-c', OPENPYXL, 't.xlsx']);
    const times = [
      'datetime.datetime(2024, 2, 29, 0, 0)',
      'datetime.datetime(2025, 1, 1, 12, 0, 1)',
    ];
    const seen = [rows + 1, HEADER, [1, TEXT, -1.5, true, ...times, null, '001']];
    expect(python.stdout.trim().split('\n').map(JSON.parse), python.stderr).toEqual([seen, seen]);

    const [sheet] = (await new ExcelJS.Workbook().xlsx.readFile(dir.path('t.xlsx'))).worksheets;
    const dates = [new Date('2024-02-29'), new Date('2025-01-01T12:00:01Z')];
    expect([...sheet.getRow(2).values].slice(1)).toEqual([
      1,
      TEXT,
      -1.5,
      true,
      ...dates,
      undefined,
      '001',
    ]);
    expect(sheet.rowCount).toBe(rows + 1);

    const cells = (await XlsxPopulate.fromFileAsync(dir.path('t.xlsx')))
      .sheet(0)
      .usedRange()
      .value();
    expect(cells[1]).toEqual([
      1,
      TEXT,
      -1.5,
      true,
      45_351,
      expect.closeTo(45_658.500_011_6, 6),
      undefined,
      '001',
    ]);
    expect(cells.at(-1)[0]).toBe(rows);
  });

  test('LibreOffice reads each piece of a split', async ({ dir }) => {
    await dir.fillMany('{n}.xlsx', {
      columns: COLUMNS,
      type: 'xlsx',
      size: '1205rows',
      split: '1000rows',
    });
    const filter = 'csv:Text - txt - csv (StarCalc):44,34,76';
    await dir.run('soffice', [
      `-env:UserInstallation=file://${dir.path('profile')}`,
      '--headless',
      '--convert-to',
      filter,
      '1.xlsx',
      '2.xlsx',
    ]);
    const [first, second] = ['1.csv', '2.csv'].map((name) =>
      `${dir.read(name)}`.trim().split('\n'),
    );
    expect([first.length, second.length, second[0]]).toEqual([1001, 206, HEADER.join()]);
    expect(second[1]).toBe('1001," =1+é & <""x"">",-1.5,TRUE,2024-02-29,2025-01-01 12:16:41,,1001');
  });
});
