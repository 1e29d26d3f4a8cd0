# shellcheck shell=bash
# Lines in any order, and every output of a comparison as data.

## the order of lines
same 'x\ny\ny' 'y\nx\ny' --ignore-order; omits .
differ 'x\ny\ny' 'y\nx\nx' --ignore-order; prints '^-[23]: y$'; prints '^\+[23]: x$'; omits '^(---|@@)'
sides 'x\ny' 'y\nx\n'; exits 0 bitdiff --ignore-order a b; exits 0 bitdiff --ignore-order -q a b
sides 'x\r\ny' 'y\r\nx'; exits 0 bitdiff --ignore-order a b
sides 'x\r\ny' 'y\nx'; exits 1 bitdiff --ignore-order a b
same '\xef\xbb\xbfx\ny' '\xef\xbb\xbfy\nx' --ignore-order

## lines in any order take the ignore options, masks and tolerances
same 'A  b\nat 12:30\n\n# c' 'at 13:45\na b' --ignore-order -i -b -B -I '^#' --mask '\d\d:\d\d'
differ 'x\r\ny\r' 'y\nx' --ignore-order; exits 0 bitdiff --ignore-order --strip-trailing-cr a b
same 'v 1.1\nv 0.9' 'v 1.0\nv 1.2' --ignore-order --abs-tol 0.15
same '1.0\n1.1' '1.1\n1.2' --ignore-order --abs-tol 0.15
differ '1.0\n1.0' '1.1\n1.2' --ignore-order --abs-tol 0.15 --distance; prints '^2$'

## lines that are left over in every format
differ 'a\ntook 12 ms in all\nb' 'b\na\nz\ntook 13 ms in all' --ignore-order --json
holds '.distance == 3 and [.edits[] | [.op, .old.line, .new.line]] == [["delete",2,1],["insert",4,3],["insert",4,4]]'
view --ignore-order a b; prints '^2 +- took \[-12-\] ms'; prints '^ +4 \+ took \{\+13\+\} ms'
exits 1 bitdiff --ignore-order --stat a b; prints '2 insertions.*1 deletion'
exits 1 bitdiff --ignore-order --html a b; prints '<th>4</th>.*<ins>13</ins>'
exits 1 bitdiff --ignore-order --annotate github a b; prints '^::error file=b,line=3,endLine=3'
exits 0 bitdiff --ignore-order --max-distance 3 a b

## one verdict in every format
sides '{"a":1,"b":[1,2]}' '{"b":[1,2],"a":1.0}'; printf '{"a":2,\n"b":[1,2,\n"<i>"]}' >c
for format in -u -q --distance --stat --json --html --json-patch --view=always --annotate=github --junit=j.xml; do
  exits 0 bitdiff --structure json "$format" a b
  exits 1 bitdiff --structure json "$format" a c
  exits 0 bitdiff --structure json "$format" --max-distance 2 a c
  exits 1 bitdiff --structure json "$format" --max-distance 1 a c
done
exits 0 bitdiff --structure json --max-distance 50% a c; exits 1 bitdiff --structure json --max-distance 49% a c
exits 0 bitdiff --structure json --json a b; holds '.status == "same" and .changes == [] and .distance == 0'
exits 1 bitdiff --structure json --distance a c; prints '^2$'
exits 1 bitdiff --structure json --stat a c; prints '2 insertions.*1 deletion'
exits 1 bitdiff --structure json --html a c; prints 'b\[2\]:.*&lt;i&gt;'
exits 1 bitdiff --structure json --junit j.xml a c; grep -q '/a: 1 -&gt; 2' j.xml
exits 1 bitdiff --structure json --annotate github a c; prints '^::error file=c,line=3,endLine=3,.*/b/2'
exits 1 bitdiff --structure json --max-hunks 1 a c; omits /b/2; warns '1 more change'
view --structure json a c; prints ' a: \[-1-\]'

## the view of a table marks the cells, and hides the columns that do not fit
sides 'id,long name,v\n1,a long unchanged cell,5\n' 'id,long name,v\n1,a long unchanged cell,\033[2J\n'
view --structure csv a b; prints 'id │ long name +│ v'; prints 'cell │ \[-5-\]'; prints '<ESC>'
exits 1 bitdiff --view always -W 39 --color=never --structure csv a b; omits unchanged; prints 'not fit: long'
exits 1 bitdiff --html --structure csv a b; prints '<th>long name</th>'; prints '<del>5</del>'

## what cannot express or apply is refused
sides '[1]' '[2]'
for format in -e -f -n -c --sdiff-merge-assist --normal -DX; do
  exits 2 bitdiff --structure json "$format" a b; warns 'cannot express'
  exits 2 bitdiff --ignore-order "$format" a b; warns ignore-order
done
for option in --by=word --metric=damerau -B -Ix; do exits 2 bitdiff --structure json "$option" a b; done
exits 2 bitdiff --ignore-order --by word a b
exits 2 bitdiff --key id a b; warns 'needs --structure'
exits 2 bitdiff --structure json --search x a

## -y gives the view, also in a pipe, and leaves other files side by side
mkdir a b; echo '{"n":1}' >a/x.json; echo '{"n":2}' >b/x.json; echo one >a/t; echo two >b/t
for view in auto always; do
  exits 1 bitdiff -y --view "$view" --structure json a/x.json b/x.json; prints '1 \+ n: '
  exits 1 bitdiff -y --view "$view" --ignore-order a/t b/t; prints '1 \+ .*two'
  exits 0 bitdiff -y --view "$view" --structure json a/x.json a/x.json
  exits 0 bitdiff -y --view "$view" --ignore-order a/t a/t
done
exits 1 bitdiff -yr --structure auto a b; prints '^one.*\|.*two'; prints '1 \+ n: '

## -y as git's difftool
repo; echo '{"n":1}' >x.json; commit; echo '{"n":2}' >x.json
exits 0 git difftool --no-prompt --extcmd 'bitdiff -y --structure auto'; prints '1 \+ n: '

## under git, a mistyped name is exit 2 for the only file, and a warning for each of several
repo; printf 'id,v\n1,2\n' >x.csv; echo '{"n":1}' >y.json; echo one >z.txt; commit
printf 'id,v\n1,3\n' >x.csv; echo '{"n":2}' >y.json; echo two >z.txt
git config diff.external 'bitdiff --git --structure auto --key idd'
exits 128 git diff x.csv; warns "idd matches no field; did you mean 'id'"; prints '/0/v: 2 -> 3'
exits 0 git diff; warns "x.csv.*idd matches no field; did you mean 'id'"; prints '/n: 1 -> 2'; prints '^\+two'
exits 0 git diff z.txt
git config diff.external 'bitdiff --git --structure auto --key id'
exits 0 git diff x.csv; test ! -s "$LOG/err"

## by the name's ending, in a tree
mkdir a b; echo '{"a":1,"b":2}' >a/x.json; echo '{"b":2,"a":1}' >b/x.json; echo t | tee a/t >b/t
echo '// unchanged, and no JSON' | tee a/y.json >b/y.json
exits 0 bitdiff -r --structure auto a b
echo u >b/t; printf 'id,v\n1,2\n2,3\n' >a/z.csv; printf 'id,v\n2,3\n1,4\n' >b/z.csv
exits 1 bitdiff -r --structure auto --key id a b; prints '^\+u$'; prints '^\+\+\+ b/z.csv'; prints '/0/v: 2 -> 4'
exits 2 bitdiff -r --structure auto --key idd a b; warns "did you mean 'id'"
cp a/z.csv b; exits 1 bitdiff -r --structure auto --key id a b
echo '[' >b/x.json; exits 1 bitdiff -r --structure auto a b; warns 'as text.*b/x.json:2:1'; prints '^\+u$'

## a side that is not there is no bad input
mkdir a b; echo '{"a":1}' >b/x.json; printf 'id\n7\n' >a/y.csv; printf '1\n2\n' >b/z.jsonl
for option in -rN --tree; do
  exits 1 bitdiff "$option" --structure auto --json a b
  test "$(jq -c '[.status, .changes[].path]' "$LOG/out" | tr -d '\n')" = '["added",""]["removed","/*/id","/0"]["added","/0","/1"]'
done

## under git, a saved list is no patch, and stops those that would skip it
repo; echo '{"a":1,"b":2}' | tee x.json >y.json; echo one >a.txt; ln -s x.json link.json; commit
echo '{"b":2,"a":1}' >x.json; echo '{"a":1,"b":3}' >y.json; echo two >a.txt; ln -sf y.json link.json
echo '[]' >new.json; git add -N new.json
git config diff.external 'bitdiff --git --structure auto --ignore-field other'
exits 0 git diff; omits 'a/x.json'; prints '^~ /b: 2 -> 3'; prints '^\+two'; prints '^\+y.json'; prints 'new file: new.json'
cp "$LOG/out" ../saved; git reset -q --hard
exits 128 git apply ../saved; test "$(cat a.txt)" = one
exits 2 patch -p1 --dry-run -i ../saved

## the view hides no cell of a row that is added or removed
long=xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx
sides "k,s,p\nA,$long,1\n" "k,s,p\nA,$long,1\nA,$long,777\n"
exits 1 bitdiff --view always -W 47 --structure csv a b; prints 777; omits 'not fit'

## one row with stray cells does not widen the others
{ echo a,b; yes 1,2 | head -500; seq -s, 500; } >a; echo a,b >b
for format in --html --view=always; do
  exits 1 bitdiff $format --structure csv a b; test "$(wc -c <"$LOG/out")" -lt 200000; prints 499
done

## a change that is only a CR or an odd space can be seen
sides 'a\r\nb c\r\n' 'a\r\nb c\n'
view --ignore-order a b; prints '<CR>'
sides 'v\na\302\240b\n' 'v\na b\n'
exits 1 bitdiff --structure csv a b; prints 'a<NBSP>b -> a b'

## a key that lies deeper is not offered in place of itself
sides '[{"m":{"n":1}}]' '[{"m":{"n":2}}]'
exits 2 bitdiff --structure json --key n a b; warns 'give a pointer'
