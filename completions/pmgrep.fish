# Print an optspec for argparse to handle cmd's options that are independent of any subcommand.
function __fish_pmgrep_global_optspecs
    string join \n h/help V/version
end

function __fish_pmgrep_needs_command
    # Figure out if the current invocation already has a command.
    set -l cmd (commandline -opc)
    set -e cmd[1]
    argparse -s (__fish_pmgrep_global_optspecs) -- $cmd 2>/dev/null
    or return
    if set -q argv[1]
        # Also print the command, so this can be used to figure out what it is.
        echo $argv[1]
        return 1
    end
    return 0
end

function __fish_pmgrep_using_subcommand
    set -l cmd (__fish_pmgrep_needs_command)
    test -z "$cmd"
    and return 1
    contains -- $cmd[1] $argv
end

complete -c pmgrep -n "__fish_pmgrep_needs_command" -s h -l help -d 'Print help'
complete -c pmgrep -n "__fish_pmgrep_needs_command" -s V -l version -d 'Print version'
complete -c pmgrep -n "__fish_pmgrep_needs_command" -f -a "regex" -d 'Search for a regular expression'
complete -c pmgrep -n "__fish_pmgrep_needs_command" -f -a "approx" -d 'Search within k errors'
complete -c pmgrep -n "__fish_pmgrep_needs_command" -f -a "zgrep" -d 'Search compressed files and archives'
complete -c pmgrep -n "__fish_pmgrep_needs_command" -f -a "compress" -d 'Write or read LZ78 and LZW files'
complete -c pmgrep -n "__fish_pmgrep_needs_command" -f -a "generate" -d 'Write the man pages or a shell\'s completions'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s e -l regexp -d 'Search for this pattern; may be repeated' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s f -l file -d 'Take patterns from a file, one on each line; may be repeated' -r -F
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s m -l max-count -d 'Stop each input after this many selected lines' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s A -l after-context -d 'Show this many lines after each selected one' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s B -l before-context -d 'Show this many lines before each selected one' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s C -l context -d 'Show this many lines before and after each selected one' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l color -d 'When to colour matches; auto means on a terminal, unless NO_COLOR is set' -r -f -a "auto\t''
always\t''
never\t''"
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s g -l glob -d 'Walk only the files that match this glob, or with a leading ! skip them; may be repeated' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s t -l type -d 'Walk only the files of this type, such as rust, c or py; may be repeated' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l type-not -d 'Skip the files of this type in a walk; may be repeated' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l include -d 'Search only the files whose name matches' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l exclude -d 'Skip the files whose name matches' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l exclude-dir -d 'Skip the directories whose name matches' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l encoding -d 'The encoding of inputs that have no byte-order mark, such as latin1 or shift_jis' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l label -d 'The name to show for standard input' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l max-line-size -d 'Refuse a line that is longer than this' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l strategy -d 'Whether LZW and LZ78 are searched phrase by phrase or decoded' -r -f -a "auto\t''
phrases\t''
decode\t''"
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l tau -d 'In phrase search, keep descriptions only this many references apart: less memory, more time' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s j -l threads -d 'The number of threads; 0 means one for each core' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l progress -d 'When to show a progress bar; auto means on a terminal, after a second' -r -f -a "auto\t''
always\t''
never\t''"
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l engine -d 'The algorithm; any but auto runs with no literal filter in front' -r -f -a "auto\t''
thompson\t''
four-russians\t''
word-parallel\t''
dfa\t''
bit-streams\t''
shift-and\t''
aho-corasick\t''"
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s F -l fixed-strings -d 'Patterns are plain strings'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s E -l extended-regexp -d 'Patterns are in GNU grep\'s extended syntax'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s G -l basic-regexp -d 'Patterns are in GNU grep\'s basic syntax'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s i -l ignore-case -d 'Match letters in any case'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s S -l smart-case -d 'Match letters in any case, unless a pattern has an upper-case one'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l no-ignore-case -d 'Match letters only as written (the default)'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s w -l word-regexp -d 'Match only with no word character directly before or after'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s x -l line-regexp -d 'Match only whole lines'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s v -l invert-match -d 'Select the lines that do not match'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s n -l line-number -d 'Show line numbers'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l column -d 'Show the line number and the byte column of the first match'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s b -l byte-offset -d 'Show the byte offset of each line, or with -o of each match'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s c -l count -d 'Print only the number of selected lines'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s l -l files-with-matches -d 'Print only the names of the files with a selected line'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s L -l files-without-match -d 'Print only the names of the files with no selected line'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s o -l only-matching -d 'Print only the matches, one on each line'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s q -l quiet -d 'Print nothing, and stop at the first selected line'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s s -l no-messages -d 'Hide errors and warnings about files'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s H -l with-filename -d 'Show file names, even for one input'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s h -l no-filename -d 'Hide file names'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s 0 -s Z -l null -d 'Follow each file name with a NUL'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l heading -d 'Show each file\'s name once, above its lines'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l no-heading -d 'Show the file\'s name on each line (the default)'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l line-buffered -d 'Write results as soon as they are found'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l json -d 'Write JSON Lines, in ripgrep\'s format'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l ends -d 'Print every offset at which some match ends'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s r -l recursive -d 'With no PATH, search the current directory and not standard input'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s R -l dereference-recursive -d 'Like -r, and follow symbolic links in directories'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l hidden -d 'Walk hidden files and directories too'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l no-ignore -d 'Walk the files that .gitignore and .ignore exclude too'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s a -l text -d 'Search binary files as text'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s I -d 'Skip binary files, even named ones'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s U -l binary -d 'Read CR as an ordinary character, and decomposed letters as they are spelled'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l null-data -d 'Lines end in NUL, not in LF'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -s z -l search-zip -d 'Open the compressed files and archives in a walk too, as named ones always are'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l raw -d 'Search compressed files and archives as the bytes that they are'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l fastx -d 'Search the sequences of FASTA or FASTQ records, across line wraps and in any case; -o prints BED'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l iupac -d 'Read patterns as IUPAC nucleotide codes'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l both-strands -d 'Search for the reverse complement too'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l explain -d 'Say on standard error which engine was chosen, and why'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l stats -d 'Print counts of files, bytes and lines on standard error'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand regex" -l help -d 'Print help'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s k -l max-cost -d 'The most that a match may cost [default: 1, or no bound with --best]' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l cost-insert -d 'The price of an extra character in the text' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l cost-delete -d 'The price of a character that the text lacks' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l cost-substitute -d 'The price of a wrong character' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l min-cost -d 'Count only the occurrences that cost this much or more' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s e -l regexp -d 'Search for this pattern; may be repeated' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s f -l file -d 'Take patterns from a file, one on each line; may be repeated' -r -F
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s m -l max-count -d 'Stop each input after this many selected lines' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s A -l after-context -d 'Show this many lines after each selected one' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s B -l before-context -d 'Show this many lines before each selected one' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s C -l context -d 'Show this many lines before and after each selected one' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l color -d 'When to colour matches; auto means on a terminal, unless NO_COLOR is set' -r -f -a "auto\t''
always\t''
never\t''"
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s g -l glob -d 'Walk only the files that match this glob, or with a leading ! skip them; may be repeated' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s t -l type -d 'Walk only the files of this type, such as rust, c or py; may be repeated' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l type-not -d 'Skip the files of this type in a walk; may be repeated' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l include -d 'Search only the files whose name matches' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l exclude -d 'Skip the files whose name matches' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l exclude-dir -d 'Skip the directories whose name matches' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l encoding -d 'The encoding of inputs that have no byte-order mark, such as latin1 or shift_jis' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l label -d 'The name to show for standard input' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l max-line-size -d 'Refuse a line that is longer than this' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l strategy -d 'Whether LZW and LZ78 are searched phrase by phrase or decoded' -r -f -a "auto\t''
phrases\t''
decode\t''"
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l tau -d 'In phrase search, keep descriptions only this many references apart: less memory, more time' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s j -l threads -d 'The number of threads; 0 means one for each core' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l progress -d 'When to show a progress bar; auto means on a terminal, after a second' -r -f -a "auto\t''
always\t''
never\t''"
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l engine -d 'The algorithm; any but auto runs with no filter in front' -r -f -a "auto\t''
dp\t''
four-russians\t''
word-parallel\t''
bit-streams\t''
word-list\t''"
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l hamming -d 'Allow only substitutions'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l swaps -d 'Let two neighbours change places, for 1'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l best -d 'Select only the lines of least cost over all inputs'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l show-cost -d 'Show the least cost of each line, or with -o the cost of each occurrence'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l align -d 'Show under each occurrence how it lines up with the pattern'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s F -l fixed-strings -d 'Patterns are plain strings'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s E -l extended-regexp -d 'Patterns are in GNU grep\'s extended syntax'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s G -l basic-regexp -d 'Patterns are in GNU grep\'s basic syntax'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s i -l ignore-case -d 'Match letters in any case'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s S -l smart-case -d 'Match letters in any case, unless a pattern has an upper-case one'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l no-ignore-case -d 'Match letters only as written (the default)'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s w -l word-regexp -d 'Match only with no word character directly before or after'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s x -l line-regexp -d 'Match only whole lines'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s v -l invert-match -d 'Select the lines that do not match'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s n -l line-number -d 'Show line numbers'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l column -d 'Show the line number and the byte column of the first match'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s b -l byte-offset -d 'Show the byte offset of each line, or with -o of each match'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s c -l count -d 'Print only the number of selected lines'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s l -l files-with-matches -d 'Print only the names of the files with a selected line'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s L -l files-without-match -d 'Print only the names of the files with no selected line'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s o -l only-matching -d 'Print only the matches, one on each line'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s q -l quiet -d 'Print nothing, and stop at the first selected line'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s s -l no-messages -d 'Hide errors and warnings about files'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s H -l with-filename -d 'Show file names, even for one input'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s h -l no-filename -d 'Hide file names'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s 0 -s Z -l null -d 'Follow each file name with a NUL'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l heading -d 'Show each file\'s name once, above its lines'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l no-heading -d 'Show the file\'s name on each line (the default)'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l line-buffered -d 'Write results as soon as they are found'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l json -d 'Write JSON Lines, in ripgrep\'s format'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l ends -d 'Print every offset at which some match ends'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s r -l recursive -d 'With no PATH, search the current directory and not standard input'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s R -l dereference-recursive -d 'Like -r, and follow symbolic links in directories'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l hidden -d 'Walk hidden files and directories too'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l no-ignore -d 'Walk the files that .gitignore and .ignore exclude too'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s a -l text -d 'Search binary files as text'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s I -d 'Skip binary files, even named ones'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s U -l binary -d 'Read CR as an ordinary character, and decomposed letters as they are spelled'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l null-data -d 'Lines end in NUL, not in LF'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -s z -l search-zip -d 'Open the compressed files and archives in a walk too, as named ones always are'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l raw -d 'Search compressed files and archives as the bytes that they are'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l fastx -d 'Search the sequences of FASTA or FASTQ records, across line wraps and in any case; -o prints BED'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l iupac -d 'Read patterns as IUPAC nucleotide codes'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l both-strands -d 'Search for the reverse complement too'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l explain -d 'Say on standard error which engine was chosen, and why'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l stats -d 'Print counts of files, bytes and lines on standard error'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand approx" -l help -d 'Print help'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s k -l max-cost -d 'The most that a match may cost [default: 1, or no bound with --best]' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l cost-insert -d 'The price of an extra character in the text' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l cost-delete -d 'The price of a character that the text lacks' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l cost-substitute -d 'The price of a wrong character' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l min-cost -d 'Count only the occurrences that cost this much or more' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s e -l regexp -d 'Search for this pattern; may be repeated' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s f -l file -d 'Take patterns from a file, one on each line; may be repeated' -r -F
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s m -l max-count -d 'Stop each input after this many selected lines' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s A -l after-context -d 'Show this many lines after each selected one' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s B -l before-context -d 'Show this many lines before each selected one' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s C -l context -d 'Show this many lines before and after each selected one' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l color -d 'When to colour matches; auto means on a terminal, unless NO_COLOR is set' -r -f -a "auto\t''
always\t''
never\t''"
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s g -l glob -d 'Walk only the files that match this glob, or with a leading ! skip them; may be repeated' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s t -l type -d 'Walk only the files of this type, such as rust, c or py; may be repeated' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l type-not -d 'Skip the files of this type in a walk; may be repeated' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l include -d 'Search only the files whose name matches' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l exclude -d 'Skip the files whose name matches' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l exclude-dir -d 'Skip the directories whose name matches' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l encoding -d 'The encoding of inputs that have no byte-order mark, such as latin1 or shift_jis' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l label -d 'The name to show for standard input' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l max-line-size -d 'Refuse a line that is longer than this' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l strategy -d 'Whether LZW and LZ78 are searched phrase by phrase or decoded' -r -f -a "auto\t''
phrases\t''
decode\t''"
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l tau -d 'In phrase search, keep descriptions only this many references apart: less memory, more time' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s j -l threads -d 'The number of threads; 0 means one for each core' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l progress -d 'When to show a progress bar; auto means on a terminal, after a second' -r -f -a "auto\t''
always\t''
never\t''"
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l engine -d 'The algorithm for decoded text: one of regex\'s, or with -k one of approx\'s' -r -f -a "auto\t''
thompson\t''
four-russians\t''
word-parallel\t''
dfa\t''
bit-streams\t''
shift-and\t''
aho-corasick\t''
dp\t''
word-list\t''"
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l hamming -d 'Allow only substitutions'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l swaps -d 'Let two neighbours change places, for 1'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l best -d 'Select only the lines of least cost over all inputs'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l show-cost -d 'Show the least cost of each line, or with -o the cost of each occurrence'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l align -d 'Show under each occurrence how it lines up with the pattern'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s F -l fixed-strings -d 'Patterns are plain strings'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s E -l extended-regexp -d 'Patterns are in GNU grep\'s extended syntax'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s G -l basic-regexp -d 'Patterns are in GNU grep\'s basic syntax'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s i -l ignore-case -d 'Match letters in any case'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s S -l smart-case -d 'Match letters in any case, unless a pattern has an upper-case one'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l no-ignore-case -d 'Match letters only as written (the default)'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s w -l word-regexp -d 'Match only with no word character directly before or after'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s x -l line-regexp -d 'Match only whole lines'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s v -l invert-match -d 'Select the lines that do not match'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s n -l line-number -d 'Show line numbers'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l column -d 'Show the line number and the byte column of the first match'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s b -l byte-offset -d 'Show the byte offset of each line, or with -o of each match'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s c -l count -d 'Print only the number of selected lines'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s l -l files-with-matches -d 'Print only the names of the files with a selected line'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s L -l files-without-match -d 'Print only the names of the files with no selected line'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s o -l only-matching -d 'Print only the matches, one on each line'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s q -l quiet -d 'Print nothing, and stop at the first selected line'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s s -l no-messages -d 'Hide errors and warnings about files'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s H -l with-filename -d 'Show file names, even for one input'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s h -l no-filename -d 'Hide file names'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s 0 -s Z -l null -d 'Follow each file name with a NUL'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l heading -d 'Show each file\'s name once, above its lines'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l no-heading -d 'Show the file\'s name on each line (the default)'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l line-buffered -d 'Write results as soon as they are found'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l json -d 'Write JSON Lines, in ripgrep\'s format'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l ends -d 'Print every offset at which some match ends'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s r -l recursive -d 'With no PATH, search the current directory and not standard input'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s R -l dereference-recursive -d 'Like -r, and follow symbolic links in directories'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l hidden -d 'Walk hidden files and directories too'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l no-ignore -d 'Walk the files that .gitignore and .ignore exclude too'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s a -l text -d 'Search binary files as text'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s I -d 'Skip binary files, even named ones'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s U -l binary -d 'Read CR as an ordinary character, and decomposed letters as they are spelled'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l null-data -d 'Lines end in NUL, not in LF'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -s z -l search-zip -d 'Open the compressed files and archives in a walk too, as named ones always are'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l raw -d 'Search compressed files and archives as the bytes that they are'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l fastx -d 'Search the sequences of FASTA or FASTQ records, across line wraps and in any case; -o prints BED'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l iupac -d 'Read patterns as IUPAC nucleotide codes'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l both-strands -d 'Search for the reverse complement too'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l explain -d 'Say on standard error which engine was chosen, and why'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l stats -d 'Print counts of files, bytes and lines on standard error'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand zgrep" -l help -d 'Print help'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand compress" -s o -l output -d 'Write to this file, which appears only when it is whole, and not to standard output' -r -F
complete -c pmgrep -n "__fish_pmgrep_using_subcommand compress" -l format -d 'The format to write; lzw is that of Unix compress' -r -f -a "lz78\t''
lzw\t''"
complete -c pmgrep -n "__fish_pmgrep_using_subcommand compress" -l bits -d 'Keep at most 2^N phrases: 9 to 28 for lz78 [default: 18], 9 to 16 for lzw [default: 16]' -r
complete -c pmgrep -n "__fish_pmgrep_using_subcommand compress" -l progress -d 'When to show a progress bar; auto means on a terminal, after a second' -r -f -a "auto\t''
always\t''
never\t''"
complete -c pmgrep -n "__fish_pmgrep_using_subcommand compress" -s d -l decompress -d 'Read either format, and write the text'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand compress" -s h -l help -d 'Print help'
complete -c pmgrep -n "__fish_pmgrep_using_subcommand generate" -s o -l output -d 'Write files into this directory, with a man page for each command, not to standard output' -r -F
complete -c pmgrep -n "__fish_pmgrep_using_subcommand generate" -s h -l help -d 'Print help'
