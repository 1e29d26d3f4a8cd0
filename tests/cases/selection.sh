# Which files take part: --include and --ignore-added files.

## --include reaches any depth, and can be repeated
mkdir -p {a,b}/src/deep; echo one | tee a/top.py a/src/deep/m.py a/src/n.c >a/x.h; echo two | tee b/top.py b/src/deep/m.py b/src/n.c >b/x.h
for walk in -r --tree; do
  exits 1 bitdiff $walk --include '*.py' a b; prints top.py; prints m.py; omits 'n\.c|x\.h'; silent
  exits 1 bitdiff $walk --include '*.c' --include '*.h' a b; prints n.c; prints x.h; omits 'top|m\.py'
  exits 1 bitdiff $walk --include 'deep/*.py' a b; prints m.py; omits top
  exits 1 bitdiff $walk --include '/*.py' a b; prints top; omits m.py
  exits 1 bitdiff $walk --include src/ --include '!*.c' a b; prints m.py; omits 'top|n\.c'
  exits 1 bitdiff $walk --include '!*.py' a b; prints n.c; omits 'top|m\.py'
  exits 1 bitdiff $walk --include '*.py' -x deep a b; prints top; omits m.py
done

## an --include that matches nothing is an error, and one of several gets a warning
mkdir a b; exits 2 bitdiff -r --include '*.pie' a b; warns pie
echo x | tee a/m.py >b/m.py
exits 2 bitdiff --tree --include '*.pie' a b; warns pie
exits 0 bitdiff -r --include '*.py' --include '*.pie' a b; warns "'\*\.pie' matches no file"
exits 2 bitdiff -r --include '[' a b; warns 'include: invalid pattern'
BITDIFF_OPTIONS='--include *.pie' exits 0 bitdiff -r a b; warns 'nothing was compared'
exits 0 bitdiff --include '*.pie' a/m.py b/m.py; warns 'no effect'

## under --include, a directory on one side counts only for the files that match
mkdir -p a/docs b/lib/deep b/empty; echo x | tee a/m.py b/m.py a/docs/d.md >b/lib/deep/n.c
exits 0 bitdiff -r --include '*.py' a b; omits .
echo x >b/lib/deep/n.py; exits 1 bitdiff -r --include '*.py' a b; prints 'Only in b: lib'; omits 'docs|empty'

## --include follows a link to a directory, as -r does
mkdir a b one two; echo 1 >one/m.py; echo 2 >two/m.py; ln -s ../one a/l; ln -s ../two b/l
exits 1 bitdiff -r --include '*.py' a b; prints l/m.py

## --include in a search
mkdir -p d/src; echo needle | tee d/src/m.py >d/n.c
exits 0 bitdiff -r --search needle --include '*.py' d; prints m.py; omits n.c
exits 2 bitdiff -r --search needle --include '*.pie' d; warns pie

## files that only NEW has
mkdir -p a b/fresh; seq 20 | tee a/f b/f >b/fresh/copy; echo x >b/new
for walk in -r -rN --tree; do exits 0 bitdiff $walk --ignore-added files a b; omits .; silent; exits 1 bitdiff $walk --ignore-added files b a; done
mv b/f b/renamed; exits 1 bitdiff --tree --ignore-added files a b; omits 'b/new'
rm a/f; exits 0 bitdiff -r --ignore-added files a b; warns 'nothing was compared.*ignore-added'
exits 0 bitdiff --ignore-added files b/new b/new; warns 'no effect'

## files that only NEW has, under git
repo; echo 1 >kept; commit; echo 2 >kept; echo x >fresh; git add -A
exits 0 git -c diff.external='bitdiff --ignore-added files' diff --cached; prints kept; omits fresh; silent
