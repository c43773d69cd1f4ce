# SPDX-License-Identifier: MIT
# Completion for edidflash and edidflash-line. Options and operands are taken from --help.

function __edidflash_files -a token
    set token (string escape --no-quoted -- "$token" | string replace -r '^\\\\~' '~')
    complete --do-complete "__edidflash_any_file $token"
end

# Prints what may stand where --help says $placeholder.
function __edidflash_values -a lister placeholder token
    switch $placeholder:$token
        case 'BUS:mock:*' 'IMAGE:mock:*'
            printf 'mock:%s\n' (__edidflash_files (string sub -s 6 -- $token))
        case 'BUS:*'
            $lister complete buses
            echo mock:
        case 'IMAGE:panel:*'
            printf 'panel:%s\n' ($lister complete panels)
        case 'IMAGE:*'
            $lister complete connectors
            printf '%s\n' mock: panel:
            __edidflash_files $token
        case 'PANEL:*/*'
            __edidflash_files $token
        case 'PANEL:*'
            $lister complete panels
        case 'NAME|FILE:*'
            $lister complete panels
            __edidflash_files $token
        case 'FILE*' 'BACKUP:*'
            __edidflash_files $token
        case 'DIR:*'
            __edidflash_files $token | string match -- '*/'
        case 'FORMAT:*'
            $lister complete formats
        case 'SUBCOMMAND:*'
            $lister complete commands
        case 'KEY=VALUE:*'
            printf '%s=\n' manufacturer product serial serial-text name week year extensions give-up
        case '*'
            # Literal choices, as in "serial,date" or "text|csv|json".
            set -l chosen (string replace -r '[^,]*$' '' -- $token)
            string join \n -- "$chosen"(string match -ra -- '(?<![^,|])[a-z0-9]+(?![^,|])' $placeholder)
    end
end

# Prints the placeholder of $option, given the lines of --help after it.
function __edidflash_takes -a option
    set option (string escape --style=regex -- $option)
    string replace -rf -- "^ {2,6}(?:$option, --\S+|(?:-., )?$option) (\S+) .*" '$1' $argv[2..]
end

function __edidflash_arguments -a lister token program command
    set -l help ($program $command --help 2>/dev/null | sed '/^Example/,$d')
    set -l operands (string replace -rf -- '^Usage: \S+ [a-z]+((?: \[?[A-Z]+\]?(?:\.\.\.)?)*).*' '$1' $help |
        tr -d '[]' | string split -n ' ' | string match -v OPTION... |
        string replace NAME PANEL | string replace COMMAND SUBCOMMAND)
    set -l pending

    for word in $argv[5..]
        if string match -qr -- '^-.' $word
            set pending (__edidflash_takes $word $help)
        else if set -q pending[1]
            string match -q -- '*...' $pending; or set pending
        else if not string match -q -- '*...' "$operands[1]"
            set operands $operands[2..]
        end
    end

    set -l wanted $pending $operands
    if set -l parts (string match -r -- '^(--[^=]+)=(.*)' $token)
        set wanted (__edidflash_takes $parts[2] $help | string replace ... '')
        string join \n -- $parts[2]=(__edidflash_values $lister "$wanted" $parts[3])
    else if string match -q -- '-*' $token; or not set -q wanted[1]
        string replace -rf -- '^ {2,6}(?:-., )?(--[a-z0-9-]+)(?: \S+)? +(.*)' '$1\t$2' $help
    else
        __edidflash_values $lister (string replace ... '' $wanted[1]) $token
    end
end

function __edidflash_complete
    set -l words (commandline --current-process --cut-at-cursor --tokenize)
    set -l token (commandline --current-token --cut-at-cursor | string unescape)
    set -l lister (string replace -r -- '-line$' '' $words[1])

    command -q $words[1]; or return
    command -q $lister; or set lister true
    while string match -q -- '-*' "$words[2]"
        set --erase words[2]
    end
    if set -q words[2]
        __edidflash_arguments $lister "$token" $words
    else if string match -q -- '-*' "$token"
        printf '%s\n' --help --version
    else if string match -q -- '*-line' $words[1]
        printf '%s\n' run report
    else
        $lister complete commands
    end
end

for program in edidflash edidflash-line
    complete --erase $program
    complete $program --no-files --arguments '(__edidflash_complete)'
end
