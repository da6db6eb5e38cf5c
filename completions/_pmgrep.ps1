
using namespace System.Management.Automation
using namespace System.Management.Automation.Language

Register-ArgumentCompleter -Native -CommandName 'pmgrep' -ScriptBlock {
    param($wordToComplete, $commandAst, $cursorPosition)

    $commandElements = $commandAst.CommandElements
    $command = @(
        'pmgrep'
        for ($i = 1; $i -lt $commandElements.Count; $i++) {
            $element = $commandElements[$i]
            if ($element -isnot [StringConstantExpressionAst] -or
                $element.StringConstantType -ne [StringConstantType]::BareWord -or
                $element.Value.StartsWith('-') -or
                $element.Value -eq $wordToComplete) {
                break
        }
        $element.Value
    }) -join ';'

    $completions = @(switch ($command) {
        'pmgrep' {
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('-V', '-V ', [CompletionResultType]::ParameterName, 'Print version')
            [CompletionResult]::new('--version', '--version', [CompletionResultType]::ParameterName, 'Print version')
            [CompletionResult]::new('regex', 'regex', [CompletionResultType]::ParameterValue, 'Search for a regular expression')
            [CompletionResult]::new('generate', 'generate', [CompletionResultType]::ParameterValue, 'Write the man pages or a shell''s completions')
            break
        }
        'pmgrep;regex' {
            [CompletionResult]::new('-e', '-e', [CompletionResultType]::ParameterName, 'Search for this pattern; may be repeated')
            [CompletionResult]::new('--regexp', '--regexp', [CompletionResultType]::ParameterName, 'Search for this pattern; may be repeated')
            [CompletionResult]::new('-f', '-f', [CompletionResultType]::ParameterName, 'Take patterns from a file, one on each line; may be repeated')
            [CompletionResult]::new('--file', '--file', [CompletionResultType]::ParameterName, 'Take patterns from a file, one on each line; may be repeated')
            [CompletionResult]::new('-m', '-m', [CompletionResultType]::ParameterName, 'Stop each input after this many selected lines')
            [CompletionResult]::new('--max-count', '--max-count', [CompletionResultType]::ParameterName, 'Stop each input after this many selected lines')
            [CompletionResult]::new('-A', '-A ', [CompletionResultType]::ParameterName, 'Show this many lines after each selected one')
            [CompletionResult]::new('--after-context', '--after-context', [CompletionResultType]::ParameterName, 'Show this many lines after each selected one')
            [CompletionResult]::new('-B', '-B ', [CompletionResultType]::ParameterName, 'Show this many lines before each selected one')
            [CompletionResult]::new('--before-context', '--before-context', [CompletionResultType]::ParameterName, 'Show this many lines before each selected one')
            [CompletionResult]::new('-C', '-C ', [CompletionResultType]::ParameterName, 'Show this many lines before and after each selected one')
            [CompletionResult]::new('--context', '--context', [CompletionResultType]::ParameterName, 'Show this many lines before and after each selected one')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to colour matches; auto means on a terminal, unless NO_COLOR is set')
            [CompletionResult]::new('-g', '-g', [CompletionResultType]::ParameterName, 'Walk only the files that match this glob, or with a leading ! skip them; may be repeated')
            [CompletionResult]::new('--glob', '--glob', [CompletionResultType]::ParameterName, 'Walk only the files that match this glob, or with a leading ! skip them; may be repeated')
            [CompletionResult]::new('-t', '-t', [CompletionResultType]::ParameterName, 'Walk only the files of this type, such as rust, c or py; may be repeated')
            [CompletionResult]::new('--type', '--type', [CompletionResultType]::ParameterName, 'Walk only the files of this type, such as rust, c or py; may be repeated')
            [CompletionResult]::new('--type-not', '--type-not', [CompletionResultType]::ParameterName, 'Skip the files of this type in a walk; may be repeated')
            [CompletionResult]::new('--include', '--include', [CompletionResultType]::ParameterName, 'Search only the files whose name matches')
            [CompletionResult]::new('--exclude', '--exclude', [CompletionResultType]::ParameterName, 'Skip the files whose name matches')
            [CompletionResult]::new('--exclude-dir', '--exclude-dir', [CompletionResultType]::ParameterName, 'Skip the directories whose name matches')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'The encoding of inputs that have no byte-order mark, such as latin1 or shift_jis')
            [CompletionResult]::new('--label', '--label', [CompletionResultType]::ParameterName, 'The name to show for standard input')
            [CompletionResult]::new('--max-line-size', '--max-line-size', [CompletionResultType]::ParameterName, 'Refuse a line that is longer than this')
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'The number of threads; 0 means one for each core')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'The number of threads; 0 means one for each core')
            [CompletionResult]::new('--progress', '--progress', [CompletionResultType]::ParameterName, 'When to show a progress bar; auto means on a terminal, after a second')
            [CompletionResult]::new('--engine', '--engine', [CompletionResultType]::ParameterName, 'The algorithm; any but auto runs with no literal filter in front')
            [CompletionResult]::new('-F', '-F ', [CompletionResultType]::ParameterName, 'Patterns are plain strings')
            [CompletionResult]::new('--fixed-strings', '--fixed-strings', [CompletionResultType]::ParameterName, 'Patterns are plain strings')
            [CompletionResult]::new('-E', '-E ', [CompletionResultType]::ParameterName, 'Patterns are in GNU grep''s extended syntax')
            [CompletionResult]::new('--extended-regexp', '--extended-regexp', [CompletionResultType]::ParameterName, 'Patterns are in GNU grep''s extended syntax')
            [CompletionResult]::new('-G', '-G ', [CompletionResultType]::ParameterName, 'Patterns are in GNU grep''s basic syntax')
            [CompletionResult]::new('--basic-regexp', '--basic-regexp', [CompletionResultType]::ParameterName, 'Patterns are in GNU grep''s basic syntax')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Match letters in any case')
            [CompletionResult]::new('--ignore-case', '--ignore-case', [CompletionResultType]::ParameterName, 'Match letters in any case')
            [CompletionResult]::new('-S', '-S ', [CompletionResultType]::ParameterName, 'Match letters in any case, unless a pattern has an upper-case one')
            [CompletionResult]::new('--smart-case', '--smart-case', [CompletionResultType]::ParameterName, 'Match letters in any case, unless a pattern has an upper-case one')
            [CompletionResult]::new('--no-ignore-case', '--no-ignore-case', [CompletionResultType]::ParameterName, 'Match letters only as written (the default)')
            [CompletionResult]::new('-w', '-w', [CompletionResultType]::ParameterName, 'Match only with no word character directly before or after')
            [CompletionResult]::new('--word-regexp', '--word-regexp', [CompletionResultType]::ParameterName, 'Match only with no word character directly before or after')
            [CompletionResult]::new('-x', '-x', [CompletionResultType]::ParameterName, 'Match only whole lines')
            [CompletionResult]::new('--line-regexp', '--line-regexp', [CompletionResultType]::ParameterName, 'Match only whole lines')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Select the lines that do not match')
            [CompletionResult]::new('--invert-match', '--invert-match', [CompletionResultType]::ParameterName, 'Select the lines that do not match')
            [CompletionResult]::new('-n', '-n', [CompletionResultType]::ParameterName, 'Show line numbers')
            [CompletionResult]::new('--line-number', '--line-number', [CompletionResultType]::ParameterName, 'Show line numbers')
            [CompletionResult]::new('--column', '--column', [CompletionResultType]::ParameterName, 'Show the line number and the byte column of the first match')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'Show the byte offset of each line, or with -o of each match')
            [CompletionResult]::new('--byte-offset', '--byte-offset', [CompletionResultType]::ParameterName, 'Show the byte offset of each line, or with -o of each match')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Print only the number of selected lines')
            [CompletionResult]::new('--count', '--count', [CompletionResultType]::ParameterName, 'Print only the number of selected lines')
            [CompletionResult]::new('-l', '-l', [CompletionResultType]::ParameterName, 'Print only the names of the files with a selected line')
            [CompletionResult]::new('--files-with-matches', '--files-with-matches', [CompletionResultType]::ParameterName, 'Print only the names of the files with a selected line')
            [CompletionResult]::new('-L', '-L ', [CompletionResultType]::ParameterName, 'Print only the names of the files with no selected line')
            [CompletionResult]::new('--files-without-match', '--files-without-match', [CompletionResultType]::ParameterName, 'Print only the names of the files with no selected line')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Print only the matches, one on each line')
            [CompletionResult]::new('--only-matching', '--only-matching', [CompletionResultType]::ParameterName, 'Print only the matches, one on each line')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print nothing, and stop at the first selected line')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print nothing, and stop at the first selected line')
            [CompletionResult]::new('-s', '-s', [CompletionResultType]::ParameterName, 'Hide errors and warnings about files')
            [CompletionResult]::new('--no-messages', '--no-messages', [CompletionResultType]::ParameterName, 'Hide errors and warnings about files')
            [CompletionResult]::new('-H', '-H ', [CompletionResultType]::ParameterName, 'Show file names, even for one input')
            [CompletionResult]::new('--with-filename', '--with-filename', [CompletionResultType]::ParameterName, 'Show file names, even for one input')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Hide file names')
            [CompletionResult]::new('--no-filename', '--no-filename', [CompletionResultType]::ParameterName, 'Hide file names')
            [CompletionResult]::new('-0', '-0', [CompletionResultType]::ParameterName, 'Follow each file name with a NUL')
            [CompletionResult]::new('-Z', '-Z ', [CompletionResultType]::ParameterName, 'Follow each file name with a NUL')
            [CompletionResult]::new('--null', '--null', [CompletionResultType]::ParameterName, 'Follow each file name with a NUL')
            [CompletionResult]::new('--heading', '--heading', [CompletionResultType]::ParameterName, 'Show each file''s name once, above its lines')
            [CompletionResult]::new('--no-heading', '--no-heading', [CompletionResultType]::ParameterName, 'Show the file''s name on each line (the default)')
            [CompletionResult]::new('--line-buffered', '--line-buffered', [CompletionResultType]::ParameterName, 'Write results as soon as they are found')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write JSON Lines, in ripgrep''s format')
            [CompletionResult]::new('--ends', '--ends', [CompletionResultType]::ParameterName, 'Print every offset at which some match ends')
            [CompletionResult]::new('-r', '-r', [CompletionResultType]::ParameterName, 'With no PATH, search the current directory and not standard input')
            [CompletionResult]::new('--recursive', '--recursive', [CompletionResultType]::ParameterName, 'With no PATH, search the current directory and not standard input')
            [CompletionResult]::new('-R', '-R ', [CompletionResultType]::ParameterName, 'Like -r, and follow symbolic links in directories')
            [CompletionResult]::new('--dereference-recursive', '--dereference-recursive', [CompletionResultType]::ParameterName, 'Like -r, and follow symbolic links in directories')
            [CompletionResult]::new('--hidden', '--hidden', [CompletionResultType]::ParameterName, 'Walk hidden files and directories too')
            [CompletionResult]::new('--no-ignore', '--no-ignore', [CompletionResultType]::ParameterName, 'Walk the files that .gitignore and .ignore exclude too')
            [CompletionResult]::new('-a', '-a', [CompletionResultType]::ParameterName, 'Search binary files as text')
            [CompletionResult]::new('--text', '--text', [CompletionResultType]::ParameterName, 'Search binary files as text')
            [CompletionResult]::new('-I', '-I ', [CompletionResultType]::ParameterName, 'Skip binary files, even named ones')
            [CompletionResult]::new('-U', '-U ', [CompletionResultType]::ParameterName, 'Read CR as an ordinary character, and decomposed letters as they are spelled')
            [CompletionResult]::new('--binary', '--binary', [CompletionResultType]::ParameterName, 'Read CR as an ordinary character, and decomposed letters as they are spelled')
            [CompletionResult]::new('--null-data', '--null-data', [CompletionResultType]::ParameterName, 'Lines end in NUL, not in LF')
            [CompletionResult]::new('--explain', '--explain', [CompletionResultType]::ParameterName, 'Say on standard error which engine was chosen, and why')
            [CompletionResult]::new('--stats', '--stats', [CompletionResultType]::ParameterName, 'Print counts of files, bytes and lines on standard error')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'pmgrep;generate' {
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Write files into this directory, with a man page for each command, not to standard output')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'Write files into this directory, with a man page for each command, not to standard output')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
    })

    $completions.Where{ $_.CompletionText -like "$wordToComplete*" } |
        Sort-Object -Property ListItemText
}
