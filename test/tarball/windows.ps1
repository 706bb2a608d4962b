# What only real Windows can show, for a global install. The GitHub workflow runs it in 5.1 and 7.
$ErrorActionPreference = 'Stop'
function Assert($Condition, $What) { if (-not $Condition) { throw "Failed: $What" } }
Set-Location (New-Item -ItemType Directory "test-$PID")
fastfill --completion powershell | Out-String | Invoke-Expression

$line = 'say "hi", ' + [char] 0xe9 + [char] 0x732b
$file = New-FileOfSize 'a [b].txt' 1gb $line
Assert ($file.Length -eq 1gb) 'the size'
Assert ((Get-Content -LiteralPath $file.FullName -Encoding UTF8 -TotalCount 1) -ceq $line) 'the text'
Assert (Test-FileOfSize 'a [b].txt' 1gb $line) 'the check'

New-FileOfSize sparse.bin 1tb -Sparse | Out-Null
Assert ((Get-Item sparse.bin).Attributes -band [IO.FileAttributes]::SparseFile) 'a sparse file'

New-FileOfSize private.bin 1 | Out-Null
icacls private.bin /inheritance:r /grant "$($env:USERNAME):F" | Out-Null
$before = "$(icacls private.bin)"
New-FileOfSize private.bin 100mb -Random -Force | Out-Null
Assert ("$(icacls private.bin)" -eq $before) 'the access list of a replaced file'

fastfill plain.txt 10MB --line hello --quiet
Assert ((Get-Item plain.txt).Length -eq 10000000) 'a bare size through the shim'
