# What PowerShell users write today, at its best: a FileStream and a buffer of whole lines.
param([string] $Path, [long] $Size, [string] $LineFile)
$line = [IO.File]::ReadAllText($LineFile)
$buffer = [Text.Encoding]::UTF8.GetBytes($line * [Math]::Ceiling(4mb / $line.Length))
$stream = [IO.File]::Create($Path)
for ($left = $Size; $left -gt 0; $left -= $buffer.Length) {
    $stream.Write($buffer, 0, [Math]::Min([long] $buffer.Length, $left))
}
$stream.Close()
