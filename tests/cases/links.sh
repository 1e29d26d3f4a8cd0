# --hyperlink-format.
here=$(pwd -P)
export BITDIFF_OPTIONS='--color=always --hyperlink-format edit://{path}:{line}'
# links: leaves each link of the last output as "URL TEXT".
links() { grep -aoP '\e\]8;;\K[^\e]+\e\\[^\e]*' "$LOG/out" | sed 's/\x1b\\/ /' >"$LOG/links" || true; mv "$LOG/links" "$LOG/out"; }
linked() { grep -qxF -- "edit://$here/$1" "$LOG/out" || { cat "$LOG/out"; fail "no link: $1"; }; }
# only_to PATH: there are links, and all lead to this file.
only_to() { links; prints .; ! grep -vF "edit://$here/$1:" "$LOG/out" || fail "a link does not lead to $1"; }
subfolder() { repo; mkdir sub; echo top >f; echo one >sub/f; commit; echo two >sub/f; cd sub; }

## names and numbers lead to their own side
seq 20 >a; sed '1d; s/^12$/twelve/' a >b
for options in '' -y '--by word'; do
  exits 1 bitdiff $options a b; silent; links
  linked 'a:1 a'; linked 'b:1 b'; linked 'b:11 b:11'; linked 'a:13 13'; linked 'b:12 12'
done
exits 1 bitdiff --no-gutter a b; links; linked 'b:11 b:11'

## links change nothing else
seq 20 >a; sed 's/^12$/twelve/' a >b
exits 1 bitdiff -W 60 a b; sed 's/\x1b\]8;;[^\x1b]*\x1b\\//g' "$LOG/out" >with
exits 1 bitdiff -W 60 --hyperlink-format none a b; silent; cmp with "$LOG/out"

## ripgrep's names and variables
unset BITDIFF_OPTIONS; sides 'one\ntwo\n' 'one\nthree\n'
url() { exits 1 bitdiff --color=always --hyperlink-format "$1" a b; links; grep -qxF -- "$2 2" "$LOG/out" || fail "not $2"; }
url vscode "vscode://file$here/b:2:1"; url file "file://$(uname -n)$here/b"; url kitty "file://$(uname -n)$here/b#2"
url 'x:{{{path}}}' "x:{$here/b}"; WSL_DISTRO_NAME=Debian url 'file://{wslprefix}{path}' "file://wsl\$/Debian$here/b"
exits 1 bitdiff --color=always a b; omits $'\e\\]8;'
exits 1 bitdiff --hyperlink-format vscode a b; omits $'\e'; warns 'no effect'
exits 1 bitdiff --view always --hyperlink-format vscode a b; omits $'\e'; warns 'no effect'

## a wrong format is refused
sides 'one\n' 'two\n'
refused() { exits 2 bitdiff --hyperlink-format "$1" a b; warns "$2"; omits .; }
refused vscod "did you mean 'vscode'"; refused '{path}' URL; refused 'file://{line}' 'lacks \{path\}'
refused 'x:{path}{row}' 'has \{row\}'; refused 'x:{path' brace; refused 'x:{path}}' brace; refused $'x:{path}\a' control

## no name breaks out of its link
mkdir a b; name=$'é #?%\e\\\a\n{line};x'; echo 1 >"a/$name"; echo 2 >"b/$name"
exits 1 bitdiff --tree a b; omits $'\a'; links; linked 'b/%C3%A9%20%23%3F%25%1B%5C%07%0A%7Bline%7D%3Bx:1 1'

## a tree links below its roots, and not to a file that is missing
mkdir -p a/sub b/sub; echo 1 >a/sub/f; echo 2 >b/sub/f; echo 3 >b/fresh
for options in --tree -rN; do exits 1 bitdiff $options a b; links; linked 'a/sub/f:1 1'; linked 'b/sub/f:1 1'; linked 'b/fresh:1 1'; omits a/fresh; done
exits 1 bitdiff -r a b; links; linked 'b/fresh:1 fresh'

## pipes and members of archives have no links
sides 'one\n' 'two\n'; echo other >./-
exits 1 bitdiff <(cat a) b; only_to b
exits 1 bitdiff - b <a; only_to b
mkdir x y; cp a x/f; cp b y/f; tar cf x.tar x; exits 1 bitdiff --unpack x.tar y; only_to y/f

## a patch links to the work tree, from any folder
subfolder
for options in '' --relative; do
  git diff $options | exits 0 bitdiff --patch; only_to r/sub/f
  terminal "git -c core.pager=bitdiff diff $options" >"$LOG/out"; only_to r/sub/f
done
commit; git rm -q f; cd "$here/r"; git log -p -1 | exits 0 bitdiff --patch; links; omits .

## the external diff links to the work tree, and never to git's copies
subfolder
for options in '' --relative; do exits 0 ours diff $options; only_to r/sub/f; done
commit
for options in '' --relative; do exits 0 ours diff $options HEAD~ HEAD; only_to r/sub/f; done

## so does git difftool
subfolder
tool() { git -c difftool.t.cmd='bitdiff -rN "$LOCAL" "$REMOTE"' difftool -y -t t "$@" >"$LOG/out" || true; prints two; }
for options in '' --dir-diff '--dir-diff --no-symlinks'; do tool $options; only_to r/sub/f; done
commit
tool --dir-diff HEAD~ HEAD; only_to r/sub/f
git difftool -y -x bitdiff HEAD~ HEAD >"$LOG/out"; only_to r/sub/f
tool HEAD~ HEAD; links; omits git-blob
