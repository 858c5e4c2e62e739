#!/usr/bin/env bash
# Writes the man page and the bash completion from what the command says about itself.
# Usage: from_help.sh CAMSIM FOLDER
set -euo pipefail
camsim=$1 folder=$2

# The rows of the tables under a heading of the help, without their indent.
rows() { awk -v heading="$1" '/^[^ ]/ { on = $0 ~ heading } on && sub(/^  /, "")'; }
first_words() { awk '/^[^ ]/ { print $1 }' | tr ',\n' '  '; }
escaped() { sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" -e 's/^\./\\\&./'; }

# A row is a term, two blanks or more, and its meaning. After a long term, that is on the next line.
definitions() {
  escaped | awk '
    sub(/^ +/, "") { print; next }
    match($0, /  +/) { print ".TP\n\\fB" substr($0, 1, RSTART - 1) "\\fR"
                       print "\\&" substr($0, RSTART + RLENGTH); next }
    { print ".TP\n\\fB" $0 "\\fR" }'
}

# Where a term fills its column, one blank is all that parts it from the meaning.
arguments() { rows '^(Positionals|Options)' | sed -E 's/^([^ ].{26}) ([A-Z][a-z ])/\1  \2/'; }

man_page() {
  local command help
  cat <<END
.TH CAMSIM 1 "" "$("$camsim" --version)" "User Commands"
.nh
.ad l
.SH NAME
camsim \\- $("$camsim" --help | sed -n '1{s/^A/a/;s/\.$//;p}' | escaped)
.SH SYNOPSIS
\\fBcamsim\\fR \\fICOMMAND\\fR [\\fIOPTIONS\\fR] [\\fIARGUMENTS\\fR]
.SH OPTIONS
$("$camsim" --help | arguments | definitions)
.SH BOARDS
$("$camsim" list | definitions)
.SH COMMANDS
END
  for command in $commands; do
    help=$("$camsim" "$command" --help)
    echo ".SS \"$(sed -n 's/^Usage: //p' <<<"$help" | escaped)\""
    sed -n '1s/$/./p' <<<"$help" | escaped
    arguments <<<"$help" | sed '/^-h,/d' | definitions
    printf '.PP\n.EX\n%s\n.EE\n' "$(rows '^Example' <<<"$help" | escaped)"
  done
  cat <<'END'
.SH EXIT STATUS
0 for success, 1 for a failed check or a difference, and 2 for bad input.
\fBexec\fR exits with the status of its command.
.SH FILES
Under the prefix of the installation, \fIshare/doc/camsim\fR has the manual and examples, and
\fIshare/camsim\fR the scenarios, lessons and schemas.
END
}

completion() {
  local command help names
  cat <<END
# Completion for camsim, generated from its help.
_camsim() {
  local current=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD - 1]}
  local options='' valued='' names='' word
  case \${COMP_WORDS[1]} in
END
  for command in $commands; do
    help=$("$camsim" "$command" --help)
    names=$(sed -n 's/^  ACTION REQUIRED *//p' <<<"$help" | sed -E 's/, | or /\n/g' | first_words)
    [[ $command != doctor ]] ||
      names=$(sed -n 's/^  ABILITY [^a-z]*\([^;]*\);.*/\1/p' <<<"$help" |
        sed -E 's/, | or /\n/g' | first_words)
    [[ $help != *$'\n  BOARD '* ]] || names=$("$camsim" list | first_words)
    echo "    $command)"
    echo "      options='$(rows '^Options' <<<"$help" | first_words)'"
    echo "      valued='$(rows '^Options' <<<"$help" | sed -n '/^[^ ]\+ [^ ]/p' | first_words)'"
    echo "      names='$names' ;;"
  done
  cat <<END
  esac
  if ((COMP_CWORD == 1)); then
    options='$("$camsim" --help | rows '^Options' | first_words)' valued='' names='$commands'
  fi
END
  cat <<'END'
  # Where this offers nothing, bash offers files.
  COMPREPLY=()
  if [[ $previous == -- ]]; then
    mapfile -t COMPREPLY < <(compgen -c -- "$current")
    return
  fi
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    [[ $word != -- ]] || return 0
    [[ " $names" != *" $word "* ]] || names=''
  done
  [[ " $valued" != *" $previous "* && $previous != = ]] || return 0
  [[ $current != -* ]] || names=$options
  mapfile -t COMPREPLY < <(compgen -W "$names" -- "$current")
}
complete -o default -F _camsim camsim
END
}

commands=$("$camsim" --help | rows '^Subcommands' | first_words)
man_page | gzip -9n >"$folder/camsim.1.gz"
completion >"$folder/camsim.bash"
