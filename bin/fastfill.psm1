#Requires -Version 5.1
Set-StrictMode -Version 3

# Each of these parameters becomes the flag of the same name, such as --force for -Force.
$ValueParameters = 'Line', 'Text', 'Columns', 'Template', 'Type', 'Seed', 'Eol', 'Count'
$SwitchParameters = 'Random', 'Records', 'Zeros', 'Sparse', 'Force', 'Parents', 'Verify'

# AppLocker and WDAC set a mode in which the .NET calls below would fail with an obscure error.
function Assert-FullLanguage {
    $mode = $ExecutionContext.SessionState.LanguageMode
    if ($mode -eq 'FullLanguage') { return }
    throw "The fastfill module cannot run in PowerShell's $mode mode, which AppLocker or WDAC may have set. Use the command instead, as in: fastfill big.txt 10GiB --line-file line.txt"
}

# Returns the text of one object from the pipeline. Any other object would give its type or its name.
function ConvertTo-Line($Object) {
    foreach ($each in @($Object)) {
        if ($each -isnot [string] -and $each -isnot [ValueType]) {
            throw 'Only lines of text can come from the pipeline. To pass the lines of a file, use Get-Content.'
        }
        "$each"
    }
}

# Returns a function's parameters, with the lines from the pipeline as -Line.
function Merge-PipelineLine($Cmdlet, $Bound, $Lines) {
    $given = @{}
    foreach ($name in $Bound.Keys) { $given[$name] = $Bound[$name] }
    if (-not $Cmdlet.MyInvocation.ExpectingInput -and $Lines.Count -eq 0) { return $given }
    if ($given.ContainsKey('Line')) { throw 'Lines come from both -Line and the pipeline. Use one of them.' }
    # This happens after Get-Content has failed, and a file of zeros would then be wrong.
    if ($Lines.Count -eq 0) { throw 'The pipeline gave no lines, so there is nothing to repeat.' }
    $given['Line'] = $Lines
    $given
}

# Resolves a path as PowerShell does, so that its drives and ~ work.
function Resolve-Target($Cmdlet, [string] $Typed) {
    # This block runs in the caller's scope, since the module cannot see a drive that a script has made.
    $resolve = {
        $provider = $drive = $null
        $ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($args[0], [ref] $provider, [ref] $drive)
        $provider
    }.Ast.GetScriptBlock()
    $caller = New-Object Management.Automation.PSModuleInfo $false
    $caller.SessionState = $Cmdlet.SessionState
    $path, $provider = & $caller $resolve $Typed
    if ($provider.Name -ne 'FileSystem') { throw "'$Typed' is not in a file system." }
    # PowerShell has removed any /./, by which a user confirms a doubtful name.
    if ($Typed -match '[\\/]\.[\\/]') { $path -replace '([\\/])([^\\/]*)$', '$1.$1$2' } else { $path }
}

# Converts a function's parameters to the command's arguments.
function ConvertTo-Argument($Cmdlet, $Given) {
    $size = $Given['Size']
    if ($size -is [ValueType]) { $size = [long] [Math]::Floor([decimal] $size) }
    Resolve-Target $Cmdlet $Given['Path']
    "$size"; '--binary'; '--json'

    $lineEnd = if ($Given['Eol'] -eq 'crlf') { "`r`n" } else { "`n" }
    foreach ($name in $ValueParameters) {
        if (-not $Given.ContainsKey($name)) { continue }
        $value = $Given[$name] -join $(if ($name -eq 'Columns') { ",`n" } else { $lineEnd })
        if ($name -eq 'Eol') { $value = $value.ToLowerInvariant() }
        "--$($name.ToLowerInvariant())=$value"
    }
    foreach ($name in $SwitchParameters) {
        if ($Given[$name]) { "--$($name.ToLowerInvariant())" }
    }
    $flag = ''
    foreach ($argument in $Given['ArgumentList']) {
        if ($argument -match '^(--[\w-]+=)?-$') { throw 'There is no standard input here. Name a file.' }
        # The command knows nothing of PowerShell's drives, so a flag's path on one is resolved here.
        $withFlag = if ($argument -like '--*') { $argument } else { "$flag=$argument" }
        $flag = $argument
        if ($withFlag -match '^--([a-z]+-file|save|from|words|list=[^=]*)=(?<path>\w+:[\\/].*)$') {
            $typed = $Matches['path']
            $argument = $argument.Substring(0, $argument.Length - $typed.Length) + (Resolve-Target $Cmdlet $typed)
        }
        $argument
    }
}

# Rewords one of the command's messages, so that it advises -Force instead of --force.
function ConvertTo-ModuleWording($Cmdlet, [string] $Message) {
    $own = $Cmdlet.MyInvocation.MyCommand.Parameters
    $parameters = @($ValueParameters + $SwitchParameters | Where-Object { $own.ContainsKey($_) })
    $otherFlags = New-Object Collections.Generic.List[string]
    # The user's own text stays as it is. It is in quotes, on an indented line, or in a whole command.
    $ownText = "(?<!\w)'.*?'(?!\w)|^  .*|(?<=: )fastfill .*"
    $reworded = [regex]::Replace($Message, "(?m)$ownText|(?<![\w-])--(?<flag>[a-z][a-z-]*)", {
            param($found)
            if (-not $found.Groups['flag'].Success) { return $found.Value }
            $parameter = @($parameters -eq $found.Groups['flag'].Value)
            if ($parameter) { return "-$($parameter[0])" }
            $otherFlags.Add($found.Value)
            $found.Value
        })
    if ($otherFlags.Count -eq 0) { return $reworded }
    # A command to paste must stay alone on its line.
    $gap = if ($reworded -match '\n  .*$') { "`n" } else { ' ' }
    "$reworded${gap}A flag such as $($otherFlags[0]) goes in -ArgumentList."
}

# Runs the command, and returns its lines of JSON as objects.
function Invoke-Fastfill($Cmdlet, [string[]] $Arguments) {
    $node = @(Get-Command node -CommandType Application -ErrorAction Stop)[0].Path
    $start = New-Object Diagnostics.ProcessStartInfo $node, "`"$(Join-Path $PSScriptRoot from-powershell.js)`""
    $start.WorkingDirectory = $Cmdlet.SessionState.Path.CurrentFileSystemLocation.ProviderPath
    $start.UseShellExecute = $false
    $start.RedirectStandardInput = $start.RedirectStandardOutput = $start.RedirectStandardError = $true
    $start.StandardErrorEncoding = [Text.Encoding]::UTF8
    $process = [Diagnostics.Process]::Start($start)
    try {
        $output = $process.StandardOutput.ReadToEndAsync()
        $words = foreach ($word in $Arguments) { [Convert]::ToBase64String([Text.Encoding]::UTF8.GetBytes($word)) }
        $process.StandardInput.Write(($words -join ',') + "`n")
        $process.StandardInput.Flush()
        $messages = do {
            # In short waits, between which PowerShell can act on Ctrl+C.
            $next = $process.StandardError.ReadLineAsync()
            while (-not $next.Wait(50)) { }
            if ($next.Result -match '^fastfill: warning: (.*)') {
                $Cmdlet.WriteWarning((ConvertTo-ModuleWording $Cmdlet $Matches[1]))
            }
            elseif ($next.Result) { $Cmdlet.WriteVerbose($next.Result); $next.Result }
        } while ($null -ne $next.Result)
        $process.WaitForExit()
        if (-not $output.Result) {
            # A --part of a small set may have none of its files.
            if ($process.ExitCode -eq 0) { return }
            throw "fastfill gave no result. $messages"
        }
        foreach ($json in $output.Result.Trim() -split "`n") {
            # PowerShell 7 would turn a seed that looks like a time into a DateTime, so it gets a prefix.
            ConvertFrom-Json $json.Replace('"seed":"', '"seed":"=') | Add-Member -PassThru exitCode $process.ExitCode
        }
    }
    finally {
        $process.StandardInput.Close()
        $process.WaitForExit()
        $process.Dispose()
    }
}

# The error's id starts with fastfill's code, such as EEXIST.
function Assert-Success($Cmdlet, $Result) {
    if (-not $Result.PSObject.Properties['error']) { return }
    $exception = New-Object IO.IOException (ConvertTo-ModuleWording $Cmdlet $Result.error.message)
    $Cmdlet.ThrowTerminatingError((New-Object Management.Automation.ErrorRecord $exception, $Result.error.code, 'NotSpecified', $null))
}

function Get-MadeFile($Cmdlet, $Result) {
    $folder = $Cmdlet.SessionState.Path.CurrentFileSystemLocation.ProviderPath
    $file = Get-Item -LiteralPath ([IO.Path]::Combine($folder, $Result.path)) -Force
    # Invoke-Fastfill has put one character before the seed.
    if ($Result.PSObject.Properties['seed']) { Add-Member -InputObject $file Seed $Result.seed.Substring(1) }
    $file
}

<#
.SYNOPSIS
Creates a file of an exact size, and returns its FileInfo.
.DESCRIPTION
Sizes are PowerShell's own numbers, so 10gb is 10,737,418,240 bytes. A size may also be text, such as
'25%' or '1000rows'. If you choose no content, the file holds zeros. Lines from the pipeline mean
-Line. -ArgumentList passes any flag of fastfill --help. The file appears only when it is complete.
For random content, the property Seed of the result has the seed that makes the same file again.
.EXAMPLE
New-FileOfSize notes.txt 1mb -Type txt
.EXAMPLE
Get-Content line.txt | New-FileOfSize file.txt 10gb
.EXAMPLE
New-FileOfSize noise.bin 1tb -Random -Seed 7 -ArgumentList '--sync'
#>
function New-FileOfSize {
    [CmdletBinding(SupportsShouldProcess)]
    [OutputType([IO.FileInfo])]
    param(
        [Parameter(Mandatory, Position = 0)] [string] $Path,
        [Parameter(Mandatory, Position = 1)] [object] $Size,
        [Parameter(Position = 2)] [ValidateNotNull()] [string[]] $Line,
        [ValidateNotNull()] [string] $Text,
        [ValidateNotNull()] [string[]] $Columns,
        [ValidateNotNull()] [string[]] $Template,
        [string] $Type,
        [switch] $Random,
        [switch] $Records,
        [switch] $Zeros,
        [switch] $Sparse,
        [ValidateNotNullOrEmpty()] [string] $Seed,
        [ValidateSet('lf', 'crlf')] [string] $Eol,
        [long] $Count,
        [switch] $Force,
        [switch] $Parents,
        [switch] $Verify,
        [string[]] $ArgumentList,
        [Parameter(ValueFromPipeline)] [object] $InputObject
    )
    begin {
        Assert-FullLanguage
        $lines = New-Object Collections.Generic.List[string]
    }
    process {
        if ($null -ne $InputObject) { $lines.AddRange([string[]] (ConvertTo-Line $InputObject)) }
    }
    end {
        $arguments = ConvertTo-Argument $PSCmdlet (Merge-PipelineLine $PSCmdlet $PSBoundParameters $lines)
        if (-not $PSCmdlet.ShouldProcess($arguments[0], "Create a file of size $($arguments[1])")) { return }
        foreach ($result in Invoke-Fastfill $PSCmdlet $arguments) {
            Assert-Success $PSCmdlet $result
            Get-MadeFile $PSCmdlet $result
        }
    }
}

<#
.SYNOPSIS
Says whether a file is what New-FileOfSize makes with the same parameters.
.DESCRIPTION
A missing file gives $false. -Verbose shows where the file differs.
.EXAMPLE
Test-FileOfSize noise.bin 1tb -Random -Seed 7
#>
function Test-FileOfSize {
    [CmdletBinding()]
    [OutputType([bool])]
    param(
        [Parameter(Mandatory, Position = 0)] [string] $Path,
        [Parameter(Mandatory, Position = 1)] [object] $Size,
        [Parameter(Position = 2)] [ValidateNotNull()] [string[]] $Line,
        [ValidateNotNull()] [string] $Text,
        [ValidateNotNull()] [string[]] $Columns,
        [ValidateNotNull()] [string[]] $Template,
        [string] $Type,
        [switch] $Random,
        [switch] $Records,
        [switch] $Zeros,
        [switch] $Sparse,
        [ValidateNotNullOrEmpty()] [string] $Seed,
        [ValidateSet('lf', 'crlf')] [string] $Eol,
        [long] $Count,
        [string[]] $ArgumentList,
        [Parameter(ValueFromPipeline)] [object] $InputObject
    )
    begin {
        Assert-FullLanguage
        $lines = New-Object Collections.Generic.List[string]
    }
    process {
        if ($null -ne $InputObject) { $lines.AddRange([string[]] (ConvertTo-Line $InputObject)) }
    }
    end {
        $arguments = ConvertTo-Argument $PSCmdlet (Merge-PipelineLine $PSCmdlet $PSBoundParameters $lines)
        $result = Invoke-Fastfill $PSCmdlet ($arguments + '--check')
        # A missing input file is bad usage, which has the exit code 2.
        if ($result.exitCode -eq 1 -and $result.PSObject.Properties['error'] -and $result.error.code -eq 'ENOENT') {
            return $false
        }
        Assert-Success $PSCmdlet $result
        $result.ok
    }
}

Export-ModuleMember -Function New-FileOfSize, Test-FileOfSize
