# With bitdiff as git's external diff, a saved patch does what git's own would.

## GNU patch and quilt take a patch of uncommitted work
repo; seq 3 >f; : >gone; commit; seq 4 >f; echo new >n; : >empty; rm gone; git add -N n empty
ours diff --no-renames >../p; git reset -q --hard; rm -f n empty
exits 0 patch -p1 -i ../p; test "$(cat n)" = new; test -e empty; test ! -e gone
exits 0 patch -R -p1 -i ../p; git diff --quiet; test ! -e n
export QUILT_PATCHES=../patches; quilt import ../p; exits 0 quilt push; cmp f <(seq 4); test ! -e gone

## the ids are git's own, so that a three-way merge works
repo; seq 9 >f; commit; sed -i s/9/nine/ f
cmp <(ours diff | grep ^index) <(git diff --abbrev=12 | grep ^index)
ours diff >../p; git checkout -q f; sed -i s/6/six/ f; commit; exits 0 git apply --3way ../p; grep -q nine f

## a work tree in a legacy encoding
repo; echo '*.c working-tree-encoding=windows-1252' >.gitattributes; printf 'caf\351\nx=1\n' >u.c; commit; printf 'caf\351\nx=2\n' >u.c
ours diff | grep -q café; applies_like_gits u.c

## a work tree in UTF-16
repo; echo 'f working-tree-encoding=UTF-16LE-BOM' >.gitattributes; printf '\xff\xfea\0\n\0' >f; commit; printf '\xff\xfeb\0\n\0' >f
applies_like_gits f

## eol=crlf, also without a last newline
repo; echo 'f text eol=crlf' >.gitattributes; printf 'a\r\nb\r\n' >f; commit; printf 'a\r\n+c\r\n\\d' >f
applies_like_gits f

## core.autocrlf shows one changed line
repo; git config core.autocrlf true; seq 20 >f; commit; sed -i s/^9$/nine/ f
test "$(ours diff | grep -c '^-[0-9]')" = 1; applies_like_gits f

## CRLF that the index already has stays
repo; printf 'a\r\nb\r\n' >f; commit; git config core.autocrlf true; printf 'a\r\nc\r\n' >f
applies_like_gits f

## ident
repo; echo 'f ident' >.gitattributes; printf '$Id$\na\n' >f; commit; rm f; git checkout -q f; echo b >>f
applies_like_gits f

## a filter, wherever its attribute is set
for place in .gitattributes d/.gitattributes .git/info/attributes ../.config/git/attributes ../elsewhere; do (
  mkdir -p "case-${place//\//}"; cd "case-${place//\//}"; HOME=$PWD; repo; mkdir -p d ../.config/git
  git config filter.upper.clean 'tr a-z A-Z'; echo '*.txt filter=upper' >$place
  if test $place = ../elsewhere; then git config --global include.path more; git config -f ../more core.attributesFile "$HOME/elsewhere"; fi
  echo one >d/f.txt; commit; echo two >d/f.txt; ours diff | grep -q '^+TWO'; applies_like_gits d/f.txt
) done

## a new file that git converts
repo; echo '* text' >.gitattributes; commit; printf 'a\r\n' >n; git add -N n 2>/dev/null
cmp <(ours diff) <(git diff --abbrev=12)

## a usual file starts no git
repo; printf '* text=auto\n*.png binary\n*.bin filter=lfs diff=lfs\n' >.gitattributes; echo a >f; commit; echo b >f
mkdir ../spy; printf '#!/bin/sh\ntouch %s/asked\n' "$LOG" >../spy/git; chmod +x ../spy/git
for face in '' '--view always'; do exits 0 git -c diff.external="PATH=../spy:\$PATH bitdiff $face" diff; prints b; done
test ! -e "$LOG/asked"

## a file marked -diff or binary is not shown, and its patch applies
repo; printf '*.lock -diff\n*.map binary\n*.x diff=x\n' >.gitattributes; git config diff.x.binary true
echo aaa | tee d.lock d.map >d.x; commit; echo bbb | tee d.lock d.map >d.x
exits 0 shown diff; omits bbb; prints d.lock; prints d.map; prints d.x; applies_like_gits d.lock

## a file marked diff is shown as text
repo; echo 'f diff' >.gitattributes; printf 'a\0\nold\n' >f; commit; printf 'a\0\nnew\n' >f
exits 0 shown diff; prints new

## textconv is for the view alone
repo; echo '* diff=loud' >.gitattributes; git config diff.loud.textconv 'tr -d "\\0" <'; name='-f; touch owned'
printf 'o\0ld\n' >"./$name"; commit; printf 'n\0ew\n' >"./$name"
exits 0 shown diff; prints '\+ new'; test ! -e owned; ours diff | git apply -R; git diff --quiet

## a textconv that hides the change leaves the verdict alone, and one that fails is trouble
repo; echo 'f diff=mute' >.gitattributes; git config diff.mute.textconv true; echo a >f; commit; echo b >f
exits 1 git -c diff.trustExitCode=true -c diff.external='bitdiff --exit-code --view always' diff --exit-code; prints differ
git config diff.mute.textconv false; exits 128 shown diff; warns 'f: textconv'

## CLICOLOR_FORCE does not spoil a saved patch
repo; echo a >f; commit; echo b >f; CLICOLOR_FORCE=1 ours diff | git apply -R

## a file whose lines are all excused still comes with them
repo; echo a >f; commit; printf '\n\n' >n; git add n
git -c diff.external='bitdiff -B' diff --cached >../p; git rm -qf n; git apply --whitespace=nowarn ../p; cmp n <(printf '\n\n')

## a submodule in the work tree has its commit for an id
repo; git init -q sub; git -C sub commit -q --allow-empty -m one; git add sub 2>/dev/null; git commit -qm sub; git -C sub commit -q --allow-empty -m two
cmp <(ours diff) <(git diff --abbrev=12)

## --junit never overwrites a file of the work tree
repo; echo a | tee f >g; commit; echo b | tee f >g; ln -s r/g ../link
for report in f g ./g ../link; do
  exits 128 git -c diff.external="bitdiff --git --junit $report" diff; warns 'overwrite an input'; test "$(cat f g)" = $'b\nb'
done
cd ..; mkdir x y; echo 1 >x/a; echo 2 | tee y/a >y/z
exits 128 git -c diff.external='bitdiff --junit y/z' diff --no-index x y; test "$(cat y/z)" = 2

## --junit keeps a case for every file, and none from the run before
repo; echo a | tee f g >h; commit; echo b | tee f g >h
for _ in 1 2; do git -c diff.external='bitdiff --junit ../r.xml' diff >/dev/null; done
test "$(grep -c '<testcase' ../r.xml)" = 3; grep -q 'tests="3" failures="3" errors="0"' ../r.xml

## an option with a value, and an unmerged path
repo; echo a >f; commit; git checkout -qb o; echo o >f; commit; git checkout -q -; echo t >f; commit; git merge o >/dev/null || true
GIT_EXTERNAL_DIFF='bitdiff -U 5' exits 0 git diff --cached; prints Unmerged
GIT_EXTERNAL_DIFF='bitdiff --json' exits 0 git diff --cached; holds '.status == "changed"'

## a pipe that closes early does not turn a difference into exit 0
repo; seq 200000 >f; commit; seq 200001 400000 >f
set -o pipefail
checked() { git -c diff.external='bitdiff --exit-code' -c diff.trustExitCode=true diff --exit-code | head -1; }
exits 1 checked; prints '^diff --git'

## a relative name is not taken for its namesake at the top
repo; mkdir sub; printf 'one\r\ntwo\r\n' | tee f >sub/f; commit; printf 'one\r\nthree\r\n' >sub/f
checked() { git -c diff.trustExitCode=true -c diff.external='bitdiff --git --exit-code' "$@" --exit-code; }
exits 1 checked -C sub -c diff.relative=true diff; prints '^\+three'
for options in --relative '--relative -R' '--relative HEAD' --relative=sub --relative=sub/ --relative=su; do
  exits 1 checked -C sub diff $options; cmp <(grep -A9 ^@@ "$LOG/out") <(git -C sub diff $options | grep -A9 ^@@)
done

## a relative name keeps its filter
repo; mkdir sub; git config filter.upper.clean 'tr a-z A-Z'; echo 'f filter=upper' >sub/.gitattributes; echo one >sub/f; commit; echo two >sub/f
exits 0 ours diff --relative=sub; prints '^\+TWO'

## a relative name has its own attributes, and not those of a namesake
repo; mkdir sub other; printf '/shown -diff\nsub/hidden -diff\n' >.gitattributes
echo before | tee hidden shown sub/hidden sub/shown >other/f; commit; echo secret >sub/hidden; echo public >sub/shown
each_way() {
  for way in "-C sub $1 --relative" "-C sub -c diff.relative=true $1" "$1 --relative=sub" "-C other $1 --relative=sub/" "$1 --relative=su" \
    "-C sub $1" "-C sub -c diff.relative=true $1 --no-relative"; do
    exits 0 shown $way; prints hidden; prints public; omits secret
  done
}
each_way diff; git add -A; each_way 'diff --cached'; commit; rm sub/shown; echo later >sub/hidden; each_way 'show --ext-diff'
git checkout -q .; echo secret >shown; echo public >hidden; commit; rm shown hidden
exits 0 shown -C sub show --ext-diff; prints public; omits secret

## attributes that only the index holds
repo; mkdir d; echo 'f -diff' >.gitattributes; echo 'g filter=upper' >d/.gitattributes; git config filter.upper.clean 'tr a-z A-Z'
echo before | tee f >d/g; commit; rm .gitattributes d/.gitattributes; echo after | tee f >d/g
for form in --index-version=2 --index-version=4 '--index-version=2 --split-index'; do
  git update-index $form
  exits 0 shown diff f; prints binary; omits after
  exits 0 ours diff d/g; prints '^\+AFTER'
done
