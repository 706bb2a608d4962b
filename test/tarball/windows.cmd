@rem For a global install. The GitHub workflow runs it.
call fastfill cmd-{n}.txt 1MB --count 2 --line "costs $5, or so" || exit /b 1
findstr /b /c:"costs $5, or so" cmd-2.txt >NUL || exit /b 1
call fastfill 'quoted.bin' 1 --strict && exit /b 1
exit /b 0
