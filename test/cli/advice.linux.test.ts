// A refusal names the true cause, and its advice works when it is followed.
import { expect } from 'vitest';
import { test } from '../support/scratch';

test.for([
  ['--template', '{{person.firstName}}', 'person.firstName', 'firstName'],
  ['--template', '{{faker.internet.email}}', 'faker.internet.email', 'email'],
  ['--template', '{{$guid}}', '$guid', 'uuid'],
  ['--template', '{{.Name}}', '.Name', 'name'],
  ['--template', '{{first_name}}', 'first_name', 'firstName'],
  ['--template', 'x {{pick "a" "b"}}', '{{pick "a" "b"}}', '{{pick("a","b")}}'],
  ['--template', '{{int 1 9}}', '{{int 1 9}}', '{{int(1,9)}}'],
  ['--columns', 'a:decimal(10,2)', 'decimal(10,2)', 'decimal(0.00,99999999.99)'],
  ['--columns', 'a:decimal(18,4)', 'decimal(18,4)', 'decimal(0.0000,99999999999.9999)'],
  ['--columns', 'a:decimal(100,1)', 'decimal(100,1)', 'decimal(1.00,100.00)'],
  ['--columns', 'a:time', 'time', 'datetime'],
  ['--columns', 'a:varchar(20)', 'varchar', 'text'],
  ['--columns', 'age integer', 'age integer', 'age:int'],
  ['--columns', 'name varchar', 'name varchar', 'name:text'],
  ['--columns', 'age=int', 'age=int', 'age:int'],
  ['--columns', 'a:phone', 'phone', 'mask("###-####")'],
  ['--columns', 'a:bothify("A#")', 'bothify', 'mask'],
  ['--columns', 'a:enum', 'enum', 'pick(a,b)'],
  ['--columns', 'a:gauss', 'gauss', 'normal(170,10)'],
  ['--template', '{{pareto}}', 'pareto', 'zipf(1,1000)'],
  ['--columns', 'id, name', 'id', 'id:row'],
])('%s %s gets a suggestion that works', async ([flag, typed, wrong, right], { dir }) => {
  const { status, stderr } = await dir.command(['f', '3rows', flag, typed]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(`\nDid you mean ${right}?`)]);
  const mended = typed.replace(wrong, () => right);
  expect(await dir.command(['f', '3rows', flag, mended, '--strict'])).toMatchObject({ status: 0 });
});

test.for([
  ['f 1K-1M', 'A range is written 1K..1M, and goes with --count', 'f{n} 1K..1M --count 2'],
  ['f 1K to 1M', 'A range is written 1K..1M', 'f{n} 1K..1M --count 2'],
  ['f 1K–1M', 'A range is written 1K..1M', 'f{n} 1K..1M --count 2'],
  ['f 1 48 576', 'Write 1048576.', 'f 1048576'],
  ['f 9 –force', 'Write --force.', 'f 9 --force'],
  ['y.csv 10rows', 'Add --type csv', 'y.csv 10rows --type csv'],
  ['y.pdf 9KB --type auto --columns row', 'or leave --columns out', 'y.pdf 9KB --type auto'],
  ['no/f 9', 'Pass --parents', 'no/f 9 --parents'],
])('fastfill %s is told what works', async ([args, advice, mended], { dir }) => {
  expect((await dir.command(args)).stderr).toContain(advice);
  expect(await dir.command(mended)).toMatchObject({ status: 0 });
});

test.for(['help', '-?', '/?', 'help rows', '--help rows', '--help types', '--help sizes'])(
  'fastfill %s gives help that fits 80 columns, and whose examples run',
  async (args, { dir }) => {
    const { status, stdout } = await dir.command(args);
    expect([status, stdout.length > 300]).toEqual([0, true]);
    expect(stdout.split('\n').filter((line) => line.length > 80)).toEqual([]);
    dir.write('line.txt', 'a');
    const examples = stdout.match(/^ {2}fastfill (.*\\\n)*.*/gm) ?? [];
    const script = examples.join('\n').replace(/(\d)[GT]B/g, '$1MB');
    expect(await dir.shell(`set -e\n${script}`)).toMatchObject({ status: 0 });
  },
);

test.for([
  ['f 1KB --corrupt', /Unknown option '--corrupt'.\nRun fastfill --help/],
  ['f 1KB --cuont=3', /Did you mean --count\?/],
  ['f 1KB --columns a:bool(10)', /pick\(true=10,false=90\)/],
  ...['100%-10MB', '10MB+5%', '50%+10%', '10%..20%'].map((size) => [
    `f ${size}`,
    /only as the whole size/,
  ]),
])('%s gets advice that is true', async ([args, advice], { dir }) => {
  expect(await dir.command(args)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(advice),
  });
});

test('an empty file gets no warning, whatever its name', async ({ dir }) => {
  for (const name of ['e.png', 'e.gz', 'e.gif']) {
    expect(await dir.command(`${name} 0 --strict -q`)).toMatchObject({ status: 0, stderr: '' });
  }
});

test('the sign of an exponent does not make a percentage a sum', async ({ dir }) => {
  for (const size of ['1e-7%', '10e-8%', '0.0000001e+0%']) {
    expect(await dir.command(`f ${size} --sparse -f -q`)).toMatchObject({ status: 0, stderr: '' });
  }
});
