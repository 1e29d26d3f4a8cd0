# No run passes in silence, and no option that is typed is idle in silence.

## every filter says when it left nothing to compare
mkdir -p a/src b/src; echo one >a/src/m.py; echo two >b/src/m.py; echo '*.py' >list
exits 0 bitdiff -r -x '*.py' a b; warns 'nothing was compared.* -x$'
exits 0 bitdiff -rq -X list a b; warns 'nothing was compared.* -X$'
exits 0 bitdiff -r --json -S z a b; warns 'nothing was compared.* -S$'
exits 0 bitdiff --tree --exclude-path '*' --exclude-path '!*.py' a b; warns 'nothing was compared.* --exclude-path$'
BITDIFF_OPTIONS='-x src' exits 0 bitdiff -r a b; warns 'nothing was compared'
echo '*' | tee a/.gitignore >b/.gitignore
exits 0 bitdiff --tree --gitignore --stat a b; warns 'nothing was compared.* --gitignore$'

## a filter is silent if it left a file, or had none to leave out
mkdir a b c d; echo one | tee a/f a/g >b/f
exits 0 bitdiff -r -x g a b; silent
exits 0 bitdiff -r -x '*' c d; silent
exits 0 bitdiff -r -x '*' a a; silent

## under the name diff, only the filters that GNU lacks say that they left nothing
mkdir a b; echo one >a/f; echo two >b/f; ln -s "$(command -v bitdiff)" diff
exits 0 ./diff -r -x f a b; silent
exits 0 ./diff -r --exclude-path f a b; warns 'nothing was compared'

## a search says when the filters left nothing
mkdir d; echo pear >d/f; echo plum >d/g
exits 1 bitdiff --search pear -r -x '*' d; warns 'nothing was searched.* -x$'
exits 1 bitdiff --search pear -r -x f d; silent

## formats that are not GNU's say on standard error that subdirectories were skipped
mkdir -p v1/s v2/s; echo one >v1/s/f; echo two >v2/s/f
for format in --json --stat --distance --html --annotate=github --by=word --view=always; do
  exits 0 bitdiff "$format" v1 v2; warns 'subdirectory v1/s was not compared; -r'
done
for format in -u -c -q -y -e --normal; do
  exits 0 bitdiff "$format" v1 v2; prints '^Common subdirectories'; silent
done
mkdir v2/t; exits 0 bitdiff -N --json v1 v2; warns '2 subdirectories, such as v1/s,'
exits 1 bitdiff -r --json v1 v2; silent

## JUnit lists what was skipped
mkdir -p v1/s v2/s; echo one >v1/s/f; echo two >v2/s/f; echo same | tee v1/g >v2/g
exits 0 bitdiff --junit report.xml v1 v2
exits 0 cat report.xml; prints 'tests="2" failures="0" errors="0" skipped="1"'; prints 'v2/s"><skipped message=".*-r"/>'
exits 0 bitdiff -r -x '[fg]' --junit report.xml v1 v2
exits 0 cat report.xml; prints 'tests="1" .* skipped="1"'; prints '<skipped message="every file was left out by -x"/>'
exits 1 bitdiff -r --junit report.xml v1 v2
exits 0 cat report.xml; omits skipped

## --tree -s names equal files
mkdir a b; echo x | tee a/f >b/f; echo 1 >a/g; echo 2 >b/g
exits 1 bitdiff --tree -s a b; prints '^Files a/f and b/f are identical$'; silent
cp "$LOG/out" p; (cd a; git apply ../p); cmp a/g b/g

## an option that the format cannot use gets one note, and changes nothing else
sides 'f()\n\tone\n' 'f()\n\ttwo\n'
idle() {
  local option=$1; shift
  local status=0; bitdiff "$@" >usual || status=$?
  exits "$status" bitdiff "$option" "$@"; cmp usual "$LOG/out"
  warns "^bitdiff: ${option%%=*}.* has no effect"; test "$(wc -l <"$LOG/err")" = 1
}
idle -p --normal a b; idle -T --json a b; idle --width=50 a b; idle --left-column a b; idle --tabsize=4 a b
idle --json -q a b; idle --refine a b; idle --max-hunks=1 --distance a b; idle --label=x -e a b; idle -1 -e a b
idle --layout=two a b; idle --palette=dark a b; idle --syntax=c a b; idle --color=always --json a b
idle --view=always -c a b; idle --palette=colorblind -c --color=always a b; idle --color=never --html a b
idle --by=word -u a b; idle --metric=damerau -q a b; idle --algorithm=patience --distance a b; idle --explain -q a b
idle --horizon-lines=4 a b; idle --inhibit-hunk-merge a b; idle -p --ignore-order a b

## the options of a walk say that they do not apply to two files
sides 'one\n' 'two\n'; echo a >list
for option in --exclude=a --exclude-from=list --exclude-path=a --starting-file=z --gitignore --ignore-file-name-case; do
  exits 1 bitdiff "$option" a b; warns "^bitdiff: ${option%%=*} has no effect"
done
exits 1 bitdiff --tree --no-renames a b; warns 'no-renames has no effect'
mkdir d; echo one >d/f; exits 0 bitdiff -N -x f d missing; warns 'nothing was compared'; test "$(wc -l <"$LOG/err")" = 1

## a context length that loses to a longer one says so
seq 20 >a; seq 20 | sed s/10/x/ >b
exits 1 bitdiff -u -U1 a b; prints '^ 7'; warns '^bitdiff: -U has no effect.*longest'
exits 1 bitdiff -u1 a b; omits '^ 7'; silent
BITDIFF_OPTIONS=-5 exits 1 bitdiff -U1 a b; omits '^ 8'; silent
BITDIFF_OPTIONS=-U5 exits 1 bitdiff -1 a b; omits '^ 8'; silent

## options that have their effect, or ask for what holds anyway, get no note
sides 'one\n' 'two\n'; mkdir c d; cp a c/f; cp b d/f
for options in '' -ruN -up '-y -W 40 -t' '--color=never' '--color --json' '-q -w' '-d --threads 2' '--html -U1' '--by word'; do
  # shellcheck disable=SC2086
  { exits 1 bitdiff $options a b; silent; exits 1 bitdiff $options c d; silent; }
done

## a patch and a search say which options had no effect
sides 'one\n' 'two\n'; diff -u a b >p || true
exits 0 bitdiff --patch -1 --view always p; warns '^bitdiff: -1 has no effect'
exits 0 bitdiff --patch -y p; cmp p "$LOG/out"; warns 'side-by-side. has no effect'
exits 0 bitdiff --color-only -W 40 p; warns 'width. has no effect'
exits 0 bitdiff --search one -3 a; warns '^bitdiff: -3 has no effect'
exits 0 bitdiff --search one -x a a; warns 'exclude. has no effect'
exits 0 bitdiff --search one --ends -q a; warns 'ends has no effect'

## under git, a note comes once for all files
repo; echo 1 | tee f >g; commit; echo 2 | tee f >g
exits 0 git -c diff.external='bitdiff -x f' diff; prints 'b/f'; warns 'has no effect under git'; test "$(wc -l <"$LOG/err")" = 1
BITDIFF_OPTIONS='--tree --exclude-path f --paging always' exits 0 ours diff; prints 'b/f'; silent

## under the name diff, only the options that GNU lacks get notes
sides 'one\n' 'two\n'; ln -s "$(command -v bitdiff)" diff
exits 1 ./diff -q -u -p -W 40 -x a -5 --left-column --color=always a b; silent
exits 1 ./diff --refine a b; warns '^diff: --refine has no effect'

## a default that does not apply is neither noted nor refused
sides 'one\n' 'two\n'; bitdiff a b >usual || true
for default in '--layout two' '-W 40' '-x a' --refine --no-renames --exact-integers --ignore-wrapping '--pre-glob x' \
  '--key id' --no-header --multiline --git '--abs-tol v=1'; do
  BITDIFF_OPTIONS=$default exits 1 bitdiff a b; silent; cmp usual "$LOG/out"
done

## a default gives way to a typed option that it would spoil
sides 'f()\n\t1\n\t2\n\t3\n\t4\n\tone\n' 'f()\n\t1\n\t2\n\t3\n\t4\n\ttwo\n'; mkdir c d; cp a c/f; cp b d/f
BITDIFF_OPTIONS=-q exits 1 bitdiff --json a b; prints '"status":"changed"'; silent
BITDIFF_OPTIONS=-q exits 1 bitdiff -U0 a b; prints '^@@'; silent
BITDIFF_OPTIONS=-q exits 1 bitdiff -p a b; prints '@@ f\(\)'; silent
BITDIFF_OPTIONS=--stat exits 1 bitdiff --annotate github a b; prints '^::error'; silent
BITDIFF_OPTIONS='--max-hunks 1' exits 1 bitdiff -e a b; prints '^6c'; silent
BITDIFF_OPTIONS=--tree exits 1 bitdiff -S e c d; prints two; silent
BITDIFF_OPTIONS=--ignore-order exits 1 bitdiff --by word a b; prints two; silent
BITDIFF_OPTIONS='--structure auto --key id' exits 1 bitdiff -c a b; prints '^! .two'; silent

## the defaults that are not in the way stay, in whatever order they need each other
sides 'ONE two\n' 'one\ntwo\n'
BITDIFF_OPTIONS='--ignore-wrapping --no-renames -i --by word' exits 0 bitdiff a b; silent
sides '{"a":1,"b":2}\n' '{"b":2,"a":1}\n'
BITDIFF_OPTIONS='--structure json' exits 0 bitdiff -p a b

## a page takes the theme and the size of a tab
sides 'red\n' 'grey\n'
exits 1 bitdiff --html a b; prints 'prefers-color-scheme'; omits ffd3a1
exits 1 bitdiff --html --palette colorblind a b; prints 'old-mark: #ffd3a1'; silent
exits 1 bitdiff --html --palette dark a b; omits 'prefers-color-scheme'; prints '^@media all'; prints 'color-scheme: dark }'; silent
exits 1 bitdiff --html --palette light a b; omits 'prefers-color-scheme'; prints '^@media not all'; silent
exits 1 bitdiff --html --tabsize 2 a b; prints 'tab-size: 2'; silent
exits 1 bitdiff --html --palette ad=34 a b; warns 'palette has no effect'

## a default format for single files gives way on directories
mkdir c d; echo 1 > c/f; echo 2 > d/f
for default in '-D X' --json-patch --line-format=%L; do
  BITDIFF_OPTIONS=$default exits 1 bitdiff c d; prints '^[+]2'; silent
  exits 2 bitdiff $default c d; warns 'do not take directories'
done
BITDIFF_OPTIONS='-D X' exits 1 bitdiff c/f d; prints '^#ifndef X'

## of two defaults, a format for lines stays and --structure gives way
echo 1 > a.json; echo 2 > b.json
for defaults in '--structure auto -c' '-c --structure auto'; do
  BITDIFF_OPTIONS=$defaults exits 1 bitdiff a.json b.json; prints '^! 2'; silent
done
