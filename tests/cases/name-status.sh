# shellcheck shell=bash
# --name-status, with git as the judge.

# Makes the folders a and b, with every kind of change and some odd names.
trees() {
  mkdir -p a/sub b/sub
  seq 20 >a/first; seq 20 >b/second
  seq 100 199 >a/near; seq 100 198 >b/nearly
  echo x >a/gone; echo y >b/new; echo equal | tee a/same >b/same
  echo mode | tee a/run >b/run; chmod +x b/run
  echo file >a/kind; ln -s same b/kind
  printf '\0a' >a/bin; printf '\0b' >b/bin
  for name in m sub/m 'with space' $'t\tab' $'new\nline' 'q"uo\te' é $'\xff' $'del\x7f'; do
    echo "1 $name" >"a/$name"; echo "2 $name" >"b/$name"
  done
}
# Stages b in a repository whose last commit is a.
staged() {
  trees; repo; cp -a ../a/. .; commit
  git rm -qr .; cp -a ../b/. .; git add -A
}
# agrees_with COMMAND...: the last output has the lines that the command prints.
agrees_with() { diff <(LC_ALL=C sort "$LOG/out") <("$@" | LC_ALL=C sort); }

## a listing of names
mkdir a b; seq 20 >a/first; seq 20 >b/second; echo x >a/gone; echo y >b/new; echo 1 >a/m; echo 2 >b/m
exits 1 bitdiff --tree --name-status a b; test "$(sort "$LOG/out")" = "$(printf 'A\tnew\nD\tgone\nM\tm\nR100\tfirst\tsecond')"

## two trees are listed as git lists them, in its order
staged; exits 1 bitdiff --tree --name-status ../a ../b; prints '^R099'; prints '^T'
git diff --cached --name-status | cmp - "$LOG/out"

## as an external diff
staged; exits 0 git -c diff.external='bitdiff --name-status' diff --cached
git diff --cached --name-status | cmp - "$LOG/out"

## copies and rewrites have their scores
repo; seq 1000 >f; seq 2000 3000 >g; commit; cp f copy; seq 5000 6000 >g; git add -A
exits 0 git -c diff.external='bitdiff --name-status' diff --cached -C -C; prints '^C100'
git diff --cached -B -C -C >../patch; exits 0 bitdiff --patch --name-status ../patch; prints '^C100'; prints '^M100'
agrees_with git diff --cached -B -C -C --name-status

## a patch is listed as git would have listed it
staged; git rm -qf kind; git diff --cached >../patch; exits 0 bitdiff --patch --name-status ../patch
git diff --cached --name-status | cmp - "$LOG/out"

## a log keeps its messages
repo; echo 1 >f; commit first; echo 2 >f; commit second; git log -p >../patch
exits 0 bitdiff --patch --name-status ../patch; prints '^A.f$'; prints '^M.f$'; prints second; omits @@

## two files
sides '1\n' '2\n'
for pair in 'a b' '/dev/null b' 'a /dev/null'; do
  # shellcheck disable=SC2086
  { exits 1 bitdiff --name-status $pair; agrees_with git diff --no-index --name-status $pair; }
done
exits 0 bitdiff --name-status a a; omits .

## -r lists files on one side only, with or without -N
trees; rm a/run b/run a/kind b/kind
exits 1 bitdiff -r --name-status a b; agrees_with git diff --no-index --no-renames --name-status a b
exits 1 bitdiff -rN --name-status a b; agrees_with git diff --no-index --no-renames --name-status a b

## a folder on one side only is listed by its files
mkdir -p a/gone b/only/deep b/only/hollow; echo 1 >b/only/deep/f; echo 2 >b/only/g; echo 3 >a/gone/h
exits 1 bitdiff -rN --name-status a b; agrees_with git diff --no-index --no-renames --name-status a b
touch b/only/empty; ln -s .. b/only/up; mkdir a/x b/y; echo 4 | tee a/x/f b/x a/y >b/y/f
exits 1 bitdiff -r --name-status a b; agrees_with git diff --no-index --no-renames --name-status a b

## a folder on one side only obeys the filters, and is named itself if it has no file
mkdir -p a b/only/tmp b/hollow/inner; touch b/only/{f.log,g.txt,h.out,tmp/i}; printf 'tmp/ --skip\n*.out --ignore-added files\n' >rules
exits 1 bitdiff -r --name-status -x '*.txt' --rules rules a b; test "$(cat "$LOG/out")" = $'A\tb/hollow\nA\tb/only/f.log'
exits 1 bitdiff --name-status a b; test "$(cat "$LOG/out")" = $'A\tb/hollow\nA\tb/only'

## only what counts is listed
mkdir a b; echo x >a/case; echo X >b/case; echo '[1, 2]' >a/d.json; echo '[1,2]' >b/d.json; echo 1 >a/m; echo 2 >b/m
exits 1 bitdiff --tree -i --structure auto --name-status a b; test "$(cat "$LOG/out")" = $'M\tm'

## an error is no line of the list
mkdir a b; echo 1 >a/f; ln -s nowhere b/f; echo 1 >a/m; echo 2 >b/m
exits 2 bitdiff -r --name-status a b; warns b/f; test "$(cat "$LOG/out")" = $'M\ta/m'

## a skipped folder is told of
mkdir -p a/sub b/sub; exits 0 bitdiff --name-status a b; omits .; warns 'not compared'

## other formats conflict, and idle options get a note
sides '1\n' '2\n'; exits 2 bitdiff --name-status --stat a b; warns conflicting
exits 1 bitdiff --name-status -s a b; warns 'no effect'
BITDIFF_OPTIONS=--name-status exits 1 bitdiff -u a b; prints @@
