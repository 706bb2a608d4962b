#Requires -Version 5.1
Set-StrictMode -Version 3

# The command's arguments for a function's parameters. Paths are the provider's.
function ConvertTo-Argument($Cmdlet, $Given) {
    $provider = $drive = $null
    $path = $Cmdlet.SessionState.Path.GetUnresolvedProviderPathFromPSPath($Given['Path'], [ref] $provider, [ref] $drive)
    if ($provider.Name -ne 'FileSystem') { throw "'$($Given['Path'])' is not in a file system." }
    $size = $Given['Size']
    if ($size -is [ValueType]) { $size = [long] [Math]::Floor([decimal] $size) }
    $path; "$size"; '--binary'; '--json'

    $lineEnd = if ($Given['Eol'] -eq 'crlf') { "`r`n" } else { "`n" }
    foreach ($name in 'Line', 'Text', 'Columns', 'Template', 'Type', 'Seed', 'Eol') {
        if (-not $Given.ContainsKey($name)) { continue }
        $value = $Given[$name] -join $(if ($name -eq 'Columns') { ",`n" } else { $lineEnd })
        if ($name -eq 'Eol') { $value = $value.ToLowerInvariant() }
        "--$($name.ToLowerInvariant())=$value"
    }
    foreach ($name in 'Random', 'Records', 'Zeros', 'Sparse', 'Force') {
        if ($Given[$name]) { "--$($name.ToLowerInvariant())" }
    }
    foreach ($argument in $Given['ArgumentList']) {
        if ($argument -match '^(--[\w-]+=)?-$') { throw 'There is no standard input here. Name a file.' }
        $argument
    }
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
            if ($next.Result -match '^fastfill: warning: (.*)') { $Cmdlet.WriteWarning($Matches[1]) }
            elseif ($next.Result) { $Cmdlet.WriteVerbose($next.Result); $next.Result }
        } while ($null -ne $next.Result)
        if (-not $output.Result) { throw "fastfill gave no result. $messages" }
        $process.WaitForExit()
        foreach ($json in $output.Result.Trim() -split "`n") {
            ConvertFrom-Json $json | Add-Member -PassThru exitCode $process.ExitCode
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
    $exception = New-Object IO.IOException $Result.error.message
    $Cmdlet.ThrowTerminatingError((New-Object Management.Automation.ErrorRecord $exception, $Result.error.code, 'NotSpecified', $null))
}

<#
.SYNOPSIS
Creates a file of an exact size, and returns its FileInfo.
.DESCRIPTION
Sizes are PowerShell's own numbers, so 10gb is 10,737,418,240 bytes. A size may also be text, such as
'25%' or '1000rows'. Without a content the file holds zeros. -ArgumentList passes any flag of
fastfill --help. The file appears only when it is complete.
.EXAMPLE
New-FileOfSize file.txt 10gb (Get-Content line.txt)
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
        [switch] $Force,
        [string[]] $ArgumentList
    )
    $arguments = ConvertTo-Argument $PSCmdlet $PSBoundParameters
    if (-not $PSCmdlet.ShouldProcess($arguments[0], "Create a file of size $($arguments[1])")) { return }
    foreach ($result in Invoke-Fastfill $PSCmdlet $arguments) {
        Assert-Success $PSCmdlet $result
        Get-Item -LiteralPath $result.path -Force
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
        [string[]] $ArgumentList
    )
    $result = Invoke-Fastfill $PSCmdlet ((ConvertTo-Argument $PSCmdlet $PSBoundParameters) + '--check')
    # A missing input file is bad usage, which has the exit code 2.
    if ($result.exitCode -eq 1 -and $result.PSObject.Properties['error'] -and $result.error.code -eq 'ENOENT') {
        return $false
    }
    Assert-Success $PSCmdlet $result
    $result.ok
}

Export-ModuleMember -Function New-FileOfSize, Test-FileOfSize
