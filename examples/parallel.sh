#!/usr/bin/env bash
# Spreads a search over GNU parallel's jobs, with the output and exit status of one process.
#
#   parallel.sh files LIST COMMAND [OPTION...] PATTERN   the paths in LIST, $FILES_PER_JOB to a job
#   parallel.sh huge FILE COMMAND [OPTION...] PATTERN    one plain file, $BLOCK bytes to a job
#
# GNU parallel takes further options, such as --jobs or --sshlogin, from $PARALLEL.
set -uo pipefail

fail() {
    echo "parallel.sh: $1" >&2
    exit 2
}

(($# >= 4)) || fail "usage: parallel.sh files|huge INPUT COMMAND [OPTION...] PATTERN"
mode=$1 input=$2
shift 2
[[ -r $input && ! -d $input ]] || fail "cannot read $input"
log=$(mktemp) || exit 2
trap 'rm -f "$log"' EXIT

# The command travels in the environment, as parallel would replace the {2} of a pattern like a{2}.
# Each job has one thread, as parallel starts a job for each core.
run() {
    # shellcheck disable=SC2016
    PMGREP_JOB=$(printf '%q ' pmgrep "${search[@]}" --threads 1) \
        parallel --keep-order --joblog "$log" --env PMGREP_JOB "$@" 'bash -c "$PMGREP_JOB"'
}

case $mode in
files)
    search=("$@" --files-from -)
    run --pipe -N "${FILES_PER_JOB:-100}" <"$input"
    ;;
huge)
    search=("$@")
    run --pipepart --arg-file "$input" --block "${BLOCK:-256M}"
    ;;
*) fail "the mode is files or huge, not $mode" ;;
esac

# Up to 101, parallel's status counts the jobs that did not exit with 0, which includes "no match".
# Only the log tells those from errors: column 7 is a job's status, and 8 the signal that ended it.
(($? <= 101)) || exit 2
awk -F '\t' '
    NR == 1 { next }
    $8 != 0 || ($7 != 0 && $7 != 1) { failed = 1 }
    $7 == 0 { matched = 1 }
    END { exit failed ? 2 : matched ? 0 : 1 }
' "$log"
