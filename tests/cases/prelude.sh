# shellcheck shell=bash
# What every case can use.

unset LC_ALL
export HOME=$PWD LOG=$PWD/log LANG=C.UTF-8 PAGER=cat GIT_CONFIG_NOSYSTEM=1
export GIT_AUTHOR_NAME=test GIT_AUTHOR_EMAIL=test@example.invalid
export GIT_COMMITTER_NAME=test GIT_COMMITTER_EMAIL=test@example.invalid
mkdir log run
cd run || exit

fail() { echo "$1"; return 1; }

# exits STATUS COMMAND...: runs the command, and keeps its output for the checks below.
exits() {
  local want=$1 got=0
  shift
  "$@" >"$LOG/out" 2>"$LOG/err" || got=$?
  cat "$LOG/out" "$LOG/err"
  test "$got" = "$want" || fail "exit $got, not $want: $*"
}
prints() { grep -qE -- "$1" "$LOG/out" || fail "not printed: $1"; }
omits() { ! grep -qE -- "$1" "$LOG/out" || fail "printed: $1"; }
warns() { grep -qiE -- "$1" "$LOG/err" || fail "not on standard error: $1"; }
silent() { test ! -s "$LOG/err" || fail "standard error is not empty"; }
# With no input, jq 1.6 finds every condition true.
holds() { { test -s "$LOG/out" && jq -e "$1" "$LOG/out" >/dev/null; } || fail "not true: $1"; }

# sides OLD NEW: writes the files a and b from two printf formats.
# shellcheck disable=SC2059
sides() { printf -- "$1" >a; printf -- "$2" >b; }
# same OLD NEW OPTION... and differ OLD NEW OPTION...: check the verdict on two texts.
same() { sides "$1\n" "$2\n"; shift 2; exits 0 bitdiff "$@" a b; }
differ() { sides "$1\n" "$2\n"; shift 2; exits 1 bitdiff "$@" a b; prints .; }
view() { exits 1 bitdiff --view always --color=never -W 200 "$@"; prints .; }
paged() { exits 0 bitdiff --patch --view always --color=never -W 200 "$@"; }
terminal() { TERM=xterm-256color timeout 20 script -qec "stty cols 120 rows 40; $1" /dev/null </dev/null; }

repo() { git init -q r; cd r || return; }
commit() { git add -A; git commit -qm "${1:-change}"; }
# conflict STYLE BASE OURS THEIRS: leaves a repository in a merge of three printf formats of the file f.
# shellcheck disable=SC2059
conflict() {
  repo; printf -- "$2" >f; commit; git checkout -qb o; printf -- "$4" >f; commit; git checkout -q -; printf -- "$3" >f; commit
  ! git -c merge.conflictStyle="$1" merge o >/dev/null
}

# Git with bitdiff as its external diff: for a patch, and for the view.
ours() { git -c diff.external=bitdiff "$@"; }
shown() { git -c diff.external='bitdiff --view always' "$@"; }
# applies_like_gits FILE: our patch of the work tree stages what git add would, and can be taken back.
applies_like_gits() {
  ours diff -- "$1" >"$LOG/patch"
  git add -- "$1"
  local staged; staged=$(git write-tree)
  git reset -q --hard; git update-index -q --refresh
  for place in --cached --index; do
    git apply "$place" "$LOG/patch"; test "$(git write-tree)" = "$staged" || fail "$place stages other bytes"
    git apply -R "$place" "$LOG/patch"; git diff --cached --quiet; git update-index -q --refresh
  done
}

# The options that the first hint of the last command names.
hinted() { cat "$LOG/err" "$LOG/out" | grep -aoE -m1 '[;.] (--[a-z-]+ ([a-z0-9_,-]+ )?)+(ignores|reads|finds|makes)' | sed -E 's/^..//; s/ [a-z]+$//'; }
