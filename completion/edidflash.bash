# SPDX-License-Identifier: MIT
# shellcheck shell=bash
# Completion for edidflash and edidflash-line. Options and operands are taken from --help.

# Offers those of the words in $1 that begin with $cur, in any case, after the prefix $2.
_edidflash_offer() {
	local word

	for word in $1; do
		word=${2-}$word
		[[ ${word,,} == "${cur,,}"* ]] && COMPREPLY+=("$word")
	done
}

_edidflash_offer_list() {
	_edidflash_offer "$("$lister" complete "$1" 2>/dev/null)" "${2-}"
}

# Completes what --help calls $1.
_edidflash_complete() {
	case $1:$cur in
	BUS:mock:* | IMAGE:mock:*)
		cur=${cur#mock:}
		_filedir
		;;
	BUS:*)
		_edidflash_offer_list buses
		_edidflash_offer mock:
		;;
	IMAGE:panel:*) _edidflash_offer_list panels panel: ;;
	IMAGE:*)
		_filedir
		_edidflash_offer_list connectors
		_edidflash_offer 'mock: panel:'
		;;
	PANEL:*/*) _filedir ;;
	PANEL:*) _edidflash_offer_list panels ;;
	'NAME|FILE':*)
		_filedir
		_edidflash_offer_list panels
		;;
	FILE* | BACKUP:*) _filedir ;;
	DIR:*) _filedir -d ;;
	FORMAT:*) _edidflash_offer_list formats ;;
	SUBCOMMAND:*) _edidflash_offer_list commands ;;
	KEY=VALUE:*)
		_edidflash_offer 'manufacturer= product= serial= serial-text= name= week= year=
			extensions= give-up='
		;;
	*)
		# Literal choices, as in "serial,date" or "text|csv|json".
		_edidflash_offer "$(tr ',|' '\n' <<<"$1" | LC_ALL=C grep -x '[a-z0-9]*')" \
			"${cur%"${cur##*,}"}"
		;;
	esac
}

# Fills the caller's "takes" (option to placeholder) and "operands" from the help of command $1.
_edidflash_read_help() {
	local line usage='^Usage: [^ ]+ [a-z]+(( \[?[A-Z]+\]?(\.\.\.)?)*)'
	local option='^ {2,6}((-.), )?(--[a-z0-9-]+)( ([^ ]+))? '

	while IFS= read -r line && [[ $line != Example* ]]; do
		if [[ $line =~ $usage ]]; then
			line=$(tr -d "[]" <<<"${BASH_REMATCH[1]}")
			line=${line/NAME/PANEL}
			line=${line/COMMAND/SUBCOMMAND}
			read -ra operands <<<"${line% OPTION...}"
		elif [[ $line =~ $option ]]; then
			takes[${BASH_REMATCH[3]}]=${BASH_REMATCH[5]}
			[[ ${BASH_REMATCH[2]} ]] && takes[${BASH_REMATCH[2]}]=${BASH_REMATCH[5]}
		fi
	done <<<"$("$program" "$1" --help 2>/dev/null)"
}

_edidflash_arguments() {
	local -A takes=()
	local word pending='' operands=()

	_edidflash_read_help "${words[1]}"
	for word in "${words[@]:2:cword-2}"; do
		if [[ $word == -?* ]]; then
			pending=${takes[$word]-}
		elif [[ $pending ]]; then
			[[ $pending == *... ]] || pending=
		elif [[ ${operands[0]-} != *... ]]; then
			operands=("${operands[@]:1}")
		fi
	done

	if [[ $cur == --*=* ]]; then
		pending=${takes[${cur%%=*}]-}
		cur=${cur#*=}
	elif [[ $cur == -* || ! $pending${operands[0]-} ]]; then
		_edidflash_offer "$(printf '%s\n' "${!takes[@]}" | grep -e ^--)"
		return
	else
		pending=${pending:-${operands[0]}}
	fi
	_edidflash_complete "${pending%...}"
}

_edidflash() {
	# shellcheck disable=SC2034 # _init_completion sets prev.
	local cur prev words cword program=${1/#\~/$HOME} lister=edidflash

	_init_completion -n := || return
	[[ $program == *-line ]] || lister=$program
	while ((cword > 1)) && [[ ${words[1]} == -* ]]; do
		words=("${words[0]}" "${words[@]:2}")
		((cword--))
	done
	if ((cword > 1)); then
		_edidflash_arguments
	elif [[ $cur == -* ]]; then
		_edidflash_offer '--help --version'
	elif [[ $program == *-line ]]; then
		_edidflash_offer 'run report'
	else
		_edidflash_offer_list commands
	fi

	[[ ${COMPREPLY[0]-} == *[:=] ]] && compopt -o nospace
	# Readline replaces only what follows the last colon.
	if [[ $cur == *:* && $COMP_WORDBREAKS == *:* ]]; then
		cur=${cur%:*}
		COMPREPLY=("${COMPREPLY[@]/#${cur//?/?}:/}")
	fi
}

complete -F _edidflash edidflash edidflash-line
