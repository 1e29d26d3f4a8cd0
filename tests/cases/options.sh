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
