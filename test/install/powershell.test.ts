// The module and the command in real PowerShell 7, under its own rules for arguments and under 5.1's.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, inject } from 'vitest';
import { wordsOfOption } from '../../src/cli/check-again';
import { windowsCommands } from '../../src/cli/shell';
import { AWKWARD_TEXTS } from '../support/awkward';
import { load, ROOT } from '../support/product';
import { lane } from '../support/reference';
import { test } from '../support/scratch';
import { npm } from './package';

const { tarball } = inject('package');
const { needCondaPackage } = load('../../scripts/conda.js');
const LINE_FILE = join(ROOT, 'bench', 'line.txt');
let home = '';

beforeAll(async () => {
  home = mkdtempSync("/var/tmp/fastfill it's é-");
  await npm(home, ['install', '--prefix', '.', tarball.path, 'cmd-shim@7']);
  // The script that npm writes on Windows. Only it may be found under the command's name.
  await load(join(home, 'node_modules/cmd-shim'))(
    join(home, 'node_modules/fastfill/bin/fastfill.js'),
    join(home, 'bin/fastfill'),
  );
  rmSync(join(home, 'bin/fastfill'));
  return () => rmSync(home, { recursive: true });
});

describe.for([
  ['7', ''],
  ['5.1', "$PSNativeCommandArgumentPassing = 'Legacy'; $OutputEncoding = [Text.Encoding]::ASCII"],
])('under the rules of PowerShell %s', ([, rules]) => {
  async function powershell(dir, script) {
    const start = `$ErrorActionPreference = 'Stop'; ${rules}
      fastfill --completion powershell | Out-String | Invoke-Expression`;
    const prefix = needCondaPackage('powershell');
    const env = {
      PATH: `${join(home, 'bin')}:${process.env.PATH}`,
      LINE_FILE,
      POWERSHELL_TELEMETRY_OPTOUT: '1',
      POWERSHELL_UPDATECHECK: 'Off',
      DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: '1',
      NO_COLOR: '1',
    };
    const file = join(mkdtempSync(join(home, 'script-')), 'script.ps1');
    writeFileSync(file, `${start}\n${script}`);
    const { stdout, stderr, status } = await dir.run(
      `${prefix}/bin/pwsh`,
      ['-NoProfile', '-File', file],
      { env },
    );
    expect(status, stderr).toBe(0);
    return stdout.trim().split('\n');
  }

  test('text arrives unchanged', async ({ dir }) => {
    const texts = [
      'say "hi", it\'s $5 \\ & `x` \\"',
      '--force',
      'é猫😀',
      '',
      ' a,b ',
      'a\r\nb\n',
      'é"'.repeat(50_000),
    ];
    for (const [i, text] of texts.entries()) dir.write(`text${i}`, text);
    dir.write('lines', 'one\n\n"two"\n');
    await powershell(
      dir,
      `New-FileOfSize main 1mb (Get-Content $env:LINE_FILE)
      New-FileOfSize several 22 (Get-Content lines)
      New-FileOfSize crlf 6 a, b -Eol CRLF
      New-FileOfSize rows 1rows -Template '{"n":{{row}}}'
      New-FileOfSize table 1rows -Columns id:row, 'n:int(7,7)'
      foreach ($i in 0..${texts.length - 1}) {
        New-FileOfSize "line$i" 300kb ([IO.File]::ReadAllText("$PWD/text$i")) -ArgumentList --tail, cut
      }`,
    );
    const yes = await dir.shell(`yes "$(cat '${LINE_FILE}')" | head -c 1048576`);
    expect(dir.read('main')).toBeBytes(yes.data);
    expect(['several', 'crlf', 'rows', 'table'].map((name) => `${dir.read(name)}`)).toEqual([
      'one\n\n"two"\n'.repeat(2),
      'a\r\nb\r\n',
      '{"n":1}\n',
      'id,n\n1,7\n',
    ]);
    for (const [i, text] of texts.entries())
      expect(dir.read(`line${i}`)).toBeBytes(Buffer.alloc(307_200, `${text}\n`));
  });

  // Each line is for Windows, but PowerShell reads it in the same way here.
  test('the command that --verify prints passes', async ({ dir }) => {
    const steps = [];
    for (const [i, text] of AWKWARD_TEXTS.entries()) {
      const job = [`file ${i}`, '99', ...wordsOfOption(['line', text])];
      await dir.cli(job);
      const [command] = windowsCommands([...job, '--check']);
      if (rules === '' || !command.shell?.includes('7.3')) steps.push(command.line);
    }
    const script = steps.map((step) => `${step}; if ($LASTEXITCODE) { exit 1 }`);
    await powershell(dir, script.join('\n'));
  });

  test('on Linux too, --verify prints its command for PowerShell', async ({ dir }) => {
    const script = `fastfill "it's" 99 --line "a\`tb" --verify 2> printed
      Invoke-Expression (Get-Content printed)[-1]; $LASTEXITCODE`;
    expect(await powershell(dir, script)).toEqual(['0']);
  });

  test('it behaves as a cmdlet', async ({ dir }) => {
    mkdirSync(dir.path('sub'));
    const lines = await powershell(
      dir,
      `New-PSDrive Data FileSystem $PWD/sub | Out-Null
      $file = New-FileOfSize 'Data:/é [1].bin' 1.5kb -Random -Seed 7
      "$($file.GetType().Name) $($file.Length)"
      Set-Location sub
      Test-FileOfSize 'é [1].bin' '1.5kb' -Random -Seed 7
      Test-FileOfSize 'é [1].bin' 1.5kb -Random -Seed 8
      Test-FileOfSize missing 1
      try { New-FileOfSize 'é [1].bin' 1 } catch { $_.FullyQualifiedErrorId }
      try { New-FileOfSize f nonsense } catch { $_.FullyQualifiedErrorId }
      try { New-FileOfSize Env:/f 1 } catch { 'no file system' }
      try { New-FileOfSize f 1 -Line $unset } catch { 'no line' }
      New-FileOfSize never 1 -WhatIf
      New-FileOfSize ../a.png 1 -WarningVariable seen -WarningAction SilentlyContinue | Out-Null; "$seen".Contains('zeros')
      (New-FileOfSize '../f{n}' 1 -ArgumentList --count, 2).Name -join ' '
      (Get-Help New-FileOfSize).Synopsis
      (TabExpansion2 'fastfill f 1 --rand' 19).CompletionMatches.CompletionText -join ' '
      (TabExpansion2 'fastfill f 1 --eol c' 20).CompletionMatches.CompletionText -join ' '`,
    );
    expect(lines).toEqual([
      'FileInfo 1536',
      'True',
      'False',
      'False',
      'EEXIST,New-FileOfSize',
      'ERR_INVALID_SIZE,New-FileOfSize',
      'no file system',
      'no line',
      expect.stringMatching(/^What if: .*never/),
      'True',
      'f1 f2',
      'Creates a file of an exact size, and returns its FileInfo.',
      '--random --random-text',
      'crlf',
    ]);
    expect(dir.list('sub')).toEqual(['é [1].bin']);
    expect(dir.read('sub/é [1].bin')).toBeBytes(lane('7', 0, 1536));
  });

  // Stopping a pipeline is what Ctrl+C does.
  test('a stopped pipeline leaves no file', async ({ dir }) => {
    const lines = await powershell(
      dir,
      `$job = [PowerShell]::Create().AddScript({
        param($module, $folder)
        Import-Module $module; Set-Location $folder
        New-FileOfSize f 1gb -Zeros -ArgumentList --rate, 1kb, --engine, node
      }).AddArgument((Get-Module fastfill).Path).AddArgument("$PWD")
      $job.BeginInvoke() | Out-Null
      foreach ($try in 1..600) { if (Get-ChildItem) { break }; Start-Sleep -Milliseconds 50 }
      @(Get-ChildItem).Count; $job.Stop(); @(Get-ChildItem).Count`,
    );
    expect(lines).toEqual(['1', '0']);
  });

  test('the examples of the docs run, in megabytes', async ({ dir }) => {
    const pages = ['docs/windows.md', 'README.md'].map((name) =>
      readFileSync(join(ROOT, name), 'utf8'),
    );
    const blocks = [...pages.join('\n').matchAll(/```powershell\n(.*?)```/gs)].map(
      ([, block]) => block,
    );
    const inTables = [...pages[0].matchAll(/\| `(fastfill .*?)` +\|$/gm)].map(
      ([, command]) => command,
    );
    expect([blocks.length > 1, inTables.length > 3]).toEqual([true, true]);
    const steps = [...blocks, ...inTables].map(
      (step) => `Copy-Item $env:LINE_FILE line.txt
      ${step.replace(/(\d)[gt](i?b)/gi, '$1M$2')}
      if ($LASTEXITCODE) { exit 1 }; Remove-Item *`,
    );
    await powershell(dir, steps.join('\n'));
  });

  test("a bare 10MB is decimal, and through a variable it is PowerShell's number", async ({
    dir,
  }) => {
    await powershell(dir, 'fastfill bare 10MB; $size = 10MB; fastfill held $size');
    expect([dir.length('bare'), dir.length('held')]).toEqual([10_000_000, 10_485_760]);
  });
});
