// The schema for editors must agree with fastfill itself about a job file.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect } from 'vitest';
import { fillJobs, load, ROOT } from '../support/product';
import { test } from '../support/scratch';

const schema = load('fastfill/job-file.schema.json');
const isValid = new Ajv({ strict: true, strictTypes: false }).compile(schema);
const fileOf = (job) => ({ fastfill: 1, jobs: [{ path: 'a{n}', size: 999, count: 1, ...job }] });

test("the manual's examples and the first release's file are valid", () => {
  const manual = readFileSync(join(ROOT, 'docs', 'job-files.md'), 'utf8');
  const examples = manual.match(/^\{$.*?^\}$/gms);
  const released = readFileSync(
    join(ROOT, 'test', 'support', 'job-files', 'format-1.json'),
    'utf8',
  );
  expect(examples.length).toBeGreaterThan(1);
  for (const text of [...examples, released])
    expect([isValid(JSON.parse(text)), isValid.errors]).toEqual([true, null]);
});

test('every field has a description', () => {
  const fields = Object.entries({
    ...schema.properties,
    ...schema.properties.jobs.items.properties,
  });
  expect(fields.length).toBeGreaterThan(45);
  expect(fields.filter(([, { description }]) => !description)).toEqual([]);
});

test.for([
  [true, fileOf({ random: true, seed: 7, generation: 3, churn: 0.5, comment: 'x' })],
  [true, fileOf({ columns: { id: 'row' }, header: false, formulaGuard: false, size: '9rows' })],
  [true, fileOf({ template: '{{list(a)}}', header: 'x', list: { a: ['b'] }, size: '9rows' })],
  [true, fileOf({ type: 'TEXT' })],
  [true, { $schema: 'x', comment: ['a'], fastfill: 1, jobs: [] }],
  [false, { fastfill: 2, jobs: [] }],
  [false, { jobs: [] }],
  [false, { fastfill: 1, jobs: [], seed: 1 }],
  ...[
    { path: undefined },
    { size: undefined },
    { size: -1 },
    { size: '5%' },
    { count: '3' },
    { count: 0 },
    { randon: true },
    { random: 'yes' },
    { force: true },
    { repair: true },
    { root: '/' },
    { type: 'gif' },
    { line: 'a', eol: 'cr' },
    { split: 9 },
    { random: true, generation: 1001 },
    { random: true, churn: 5 },
    { sha256: { a: 'ab' } },
    { columns: ['row'] },
  ].map((job) => [false, fileOf(job)]),
])('the schema and fastfill both say %s of %j', async ([expected, file], { dir }) => {
  const text = JSON.stringify(file);
  const [{ status }] = await Promise.allSettled([fillJobs(dir.write('j.json', text))]);
  expect([isValid(JSON.parse(text)), status === 'fulfilled']).toEqual([expected, expected]);
});
