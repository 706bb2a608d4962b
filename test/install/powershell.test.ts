// The module and the command in real PowerShell 7, under its own rules for arguments and under 5.1's.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, inject } from 'vitest';
import { windowsCommands } from '../../src/cli/shell';
import { wordsOfFlag } from '../../src/cli/typed-command';
import { AWKWARD_TEXTS } from '../support/awkward';
import { load, ROOT } from '../support/product';
import { recipeIn } from '../support/recipes';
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
      const job = [`file ${i}`, '99', ...wordsOfFlag({ flag: '--line', value: text })];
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

  test('lines may come from the pipeline', async ({ dir }) => {
    dir.write('lines', 'one\n\n"two"\n');
    const lines = await powershell(
      dir,
      `Get-Content lines | New-FileOfSize piped 22 | Out-Null
      Get-Content lines -ReadCount 2 | Test-FileOfSize piped 22
      1..3 | New-FileOfSize numbers 6 | Out-Null
      $ErrorActionPreference = 'SilentlyContinue'
      try { Get-Content missing | New-FileOfSize never 9 } catch { "$_" }
      try { Get-Item lines | New-FileOfSize never 9 } catch { "$_" }
      try { 'a' | New-FileOfSize never 9 b } catch { "$_" }
      try { 'a' | New-FileOfSize never 9 -Random } catch { "$_" }`,
    );
    expect(lines.join('\n')).toMatch(
      /^True\n.*gave no lines.*\nOnly lines.*\n.*both -Line.*\n-Line and -Random cannot/,
    );
    expect(dir.list()).toEqual(['lines', 'numbers', 'piped']);
    expect(`${dir.read('piped')}${dir.read('numbers')}`).toBe(
      `${'one\n\n"two"\n'.repeat(2)}1\n2\n3\n`,
    );
  });

  test('sets, folders and seeds', async ({ dir }) => {
    mkdirSync(dir.path('run{n}/sub'), { recursive: true });
    const lines = await powershell(
      dir,
      `$file = New-FileOfSize new/f 1kb -Random -Parents -Verify
      Test-FileOfSize new/f 1kb -Random -Seed $file.Seed
      (New-FileOfSize dated 9 -Random -Seed 2025-01-01T00:00:00Z).Seed
      $null -eq (New-FileOfSize plain 9).PSObject.Properties['Seed']
      $parts = foreach ($k in 1..3) { @(New-FileOfSize 'p{n}' 1 -Count 1 -ArgumentList --part, "$k/3").Count }
      ($parts | Sort-Object) -join ' '
      Set-Location 'run{n}/sub'
      (New-FileOfSize 'f{n}' 1 -Count 2).Name -join ' '
      Test-FileOfSize 'f{n}' 1 -Count 2
      (New-FileOfSize ../one 1 -ArgumentList --strict).Name
      (New-FileOfSize ././a.gz 9 a -ArgumentList --strict).Name`,
    );
    const expected = [
      'True',
      '2025-01-01T00:00:00Z',
      'True',
      '0 0 1',
      'f1 f2',
      'True',
      'one',
      'a.gz',
    ];
    expect(lines).toEqual(expected);
    expect(dir.list('run{n}/sub')).toEqual(['a.gz', 'f1', 'f2']);
  });

  test('a drive of the calling script or function is found', async ({ dir }) => {
    mkdirSync(dir.path('data/inner'), { recursive: true });
    dir.write(
      'caller.ps1',
      `New-PSDrive data FileSystem "$PWD/data" | Out-Null
      (New-FileOfSize data:/a 3).Length
      function Use-OwnDrive {
        New-PSDrive inner FileSystem "$PWD/data/inner" | Out-Null
        (New-FileOfSize inner:\\b 4).Length; Test-FileOfSize inner:/b 4
      }
      Use-OwnDrive
      Set-Content data:/line x
      New-FileOfSize c 4 -ArgumentList --line-file, data:/line, --save=data:/job.json | Out-Null`,
    );
    expect(await powershell(dir, '& ./caller.ps1')).toEqual(['3', '4', 'True']);
    expect([dir.length('data/a'), dir.length('data/inner/b')]).toEqual([3, 4]);
    expect([`${dir.read('c')}`, dir.list('data')]).toEqual([
      'x\nx\n',
      ['a', 'inner', 'job.json', 'line'],
    ]);
  });

  test('the scheduled script makes its file once, and mends it', async ({ dir }) => {
    symlinkSync(join(home, 'node_modules'), dir.path('node_modules'));
    const script = recipeIn('recipes.md', 'A scheduled PowerShell script');
    dir.write('task.ps1', script.replace('1gb', '1mb'));
    const task = '& (Get-Process -Id $PID).Path -NoProfile -NonInteractive -File task.ps1';
    const lines = await powershell(
      dir,
      `${task}; 'again'; ${task}; 'damaged'; Set-Content test.bin x; ${task}; $LASTEXITCODE`,
    );
    expect(lines).toEqual(['Made test.bin', 'again', 'damaged', 'Made test.bin', '0']);
    expect(dir.read('test.bin')).toBeBytes(lane('7', 0, 2 ** 20));
  });

  test('messages name parameters', async ({ dir }) => {
    dir.write('a --force', 'old');
    const lines = await powershell(
      dir,
      `$attempts = { New-FileOfSize 'a --force' 1 }, { New-FileOfSize no/f 1 }, { New-FileOfSize f 1 -Columns row }
      foreach ($attempt in $attempts) { try { & $attempt } catch { "$_" -replace '\\n', ' ' } }
      New-FileOfSize a.png 1 -WarningVariable seen -WarningAction SilentlyContinue | Out-Null; "$seen"`,
    );
    expect(lines).toEqual([
      expect.stringMatching(/a --force': .* -Force(?!.*ArgumentList)/),
      expect.stringMatching(/ -Parents/),
      expect.stringMatching(/--tail goes in -ArgumentList/),
      expect.stringMatching(/ -Type auto.*--reserve goes in -ArgumentList/),
    ]);
  });

  test('constrained language mode gets advice that works', async ({ dir }) => {
    dir.write('line.txt', 'a\n');
    const lines = await powershell(
      dir,
      `$module = (Get-Module fastfill).Path
      $restricted = [InitialSessionState]::CreateDefault2()
      $restricted.LanguageMode = 'ConstrainedLanguage'
      [PowerShell]::Create($restricted).AddScript({
        param($module, $folder)
        Import-Module $module; Set-Location $folder
        try { New-FileOfSize never 1 } catch { "$_" }
        fastfill big.txt 10 --line-file line.txt --quiet
      }).AddArgument($module).AddArgument("$PWD").Invoke()`,
    );
    expect(lines).toEqual([expect.stringMatching(/ConstrainedLanguage mode.*Use the command/)]);
    expect(dir.list()).toEqual(['big.txt', 'line.txt']);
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
    const [page, readme] = ['docs/windows.md', 'README.md'].map((name) =>
      readFileSync(join(ROOT, name), 'utf8'),
    );
    const blocks = [...page.matchAll(/```powershell\n(.*?)```/gs)].map(([, block]) => block);
    const inTables = [
      ...page.matchAll(/\| `(fastfill .*?)` +\|$/gm),
      ...readme.matchAll(/`(New-FileOfSize .*?)`/g),
    ].map(([, command]) => command);
    expect([blocks.length > 0, inTables.length > 4]).toEqual([true, true]);
    const steps = [...blocks, ...inTables].map(
      (step) => `Copy-Item $env:LINE_FILE line.txt
      ${step.replace(/(\d)[gt](i?b)/gi, '$1M$2')}
      if ($LASTEXITCODE) { exit 1 }; Remove-Item * -Recurse`,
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
