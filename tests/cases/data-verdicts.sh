# shellcheck shell=bash
# No option gives data a wrong verdict, passes it in silence, or makes it differ more.

# distance OPTION...: prints the distance of the files a and b.
distance() { bitdiff --distance "$@" a b || test $? = 1; }
# weighs PERCENT OPTION...: the changes from a to b, and back, are just within that share.
weighs() {
  local share=$1; shift
  for pair in 'a b' 'b a'; do
    # shellcheck disable=SC2086
    { exits 0 bitdiff --max-distance "$share%" "$@" $pair; exits 1 bitdiff --max-distance "$((share - 1)).9%" "$@" $pair; }
  done
}

## a percentage does not excuse the loss of nearly a whole JSON document
{ printf '{"ok":true,"rows":['; seq -s, 999; echo ']}'; } >a; echo '{"ok":true}' >b
exits 1 bitdiff --structure json --max-distance 99% a b
exits 0 bitdiff --structure json --max-distance 1 a b; test "$(distance --structure json)" = 1

## a subtree weighs its values, whether it is lost or replaced
sides '{"a":[1,2,{"b":"x,y","c":[]}],"d":1}' '{"d":1}'; weighs 80 --structure json
sides '{"a":[1,2,{"b":"x,y","c":[]}],"d":1}' '{"a":null,"d":1}'; weighs 80 --structure json
sides '[1,2,3,4]' '{"a":1}'; weighs 100 --structure json
sides '{"a":1,"b":2,"c":3}\n7\n' '7\n'; weighs 75 --structure jsonl
mkdir x y; echo '[1,2,3]' >x/f.json
for walk in -rN --tree; do exits 1 bitdiff $walk --structure auto --max-distance 99% x y; done

## a row and a column weigh their cells, and no cell counts twice
sides 'a,b\n1,2\n3,4\n5,6\n7,8\n' 'a,b\n1,2\n'; weighs 75 --structure csv
sides 'a\tb\n1\t2\n3\t4\n' 'a\n1\n3\n'; weighs 50 --structure tsv
sides 'a,b\n1,2\n3,4\n' 'a\n1\n'; weighs 75 --structure csv
sides '1,2,3,4,5,6,7,8\n1\n2\n' '1,2,3,4,5,6,7,8\n'; weighs 20 --structure csv --no-header

## ignoring a field does not raise the share of a change
sides '{"a":1,"log":[1,2,3,4,5,6,7,8,9]}' '{"a":2,"log":[1,2,3,4,5,6,7,8,9]}'
weighs 10 --structure json; weighs 10 --structure json --ignore-field log

## a mask does not undo a key: values that changed owners
differ 'day,v\n2024-01-01,5\n2024-01-02,7' 'day,v\n2024-01-02,5\n2024-01-01,7' --structure csv --key day --mask-preset timestamp
same 'day,v\n2024-01-01,5\n2024-01-02,7' 'day,v\n2024-01-02,7\n2024-01-01,5' --structure csv --key day --mask-preset timestamp
differ 'a\tb\tv\nx\t1\tp\nx\t2\tq' 'a\tb\tv\nx\t2\tp\nx\t1\tq' --structure tsv --key a --key b --mask '\d' --ignore-order
differ '{"id":"u1"}' '{"id":"u2"}' --structure jsonl --key id --mask '\d'
differ '[[{"m":{"n":"u1"}}],0]' '[0,[{"m":{"n":"u2"}}]]' --structure json --key /m/n --mask '\d' --ignore-order
differ '[{"id":["u1"]}]' '[{"id":["u2"]}]' --structure json --key id --mask '\d'
differ '[{"id":"é"}]' '[{"id":"e\\u0301"}]' --structure json --key id --ignore-normalization

## a key that is an array has an order, unless all order is ignored
same '[{"id":[1,2],"v":1},{"id":[2,1],"v":2}]' '[{"id":[2,1],"v":2},{"id":[1,2],"v":1}]' --structure json --key id
same '[{"id":[1,2]}]' '[{"id":[2,1]}]' --structure json --key id --ignore-order

## no rule for a field undoes a key
differ '[{"id":{"a":1}}]' '[{"id":{"a":2}}]' --structure json --key id --ignore-field a
differ '[{"id":{"a":1}}]' '[{"id":{"a":2}}]' --structure json --key id --abs-tol a=5
differ '[{"m":{"n":1}}]' '[{"m":{"n":2}}]' --structure json --key /m/n --ignore-field m
differ 'id,v\n1,5\n2,7' 'id,v\n2,5\n1,7' --structure csv --key id --ignore-field '/*/id'

## case and blanks apply to a key, and a mask to its namesakes that are no key
same 'id,v\nAb,1\nc d,2' 'id,v\ncd,2\naB,1' --structure csv --key id -i -w
same '{"id":"r1","l":[{"id":"a","o":{"id":"u1"}}]}' '{"id":"r2","l":[{"id":"A","o":{"id":"u2"}}]}' --structure json --key id -i --mask '\d'

## a column stays with its exact namesake
differ 'd1,d2\nx,y' 'd2,d1\nx,y' --structure csv --mask '\d'
same 'd1,d2\nx,y' 'd2,d1\ny,x' --structure csv --mask '\d'
same 'a,A\nx,y' 'A,a\ny,x' --structure csv -i
same 'a1,a2\nx,y' 'A2,A1\ny,x' --structure csv -i --mask '\d'
same 'run 1,v\nx,y' 'run 2,v\nx,y' --structure csv --mask '\d'

## keys that become equal do not make their order count
for options in '' -i -w -iw; do
  same 'id,v\na,1\nA,2\na ,3' 'id,v\na ,3\nA,2\na,1' --structure csv --key id $options
done
same '[{"id":"a","v":1},{"id":"A","v":2}]' '[{"id":"A ","v":2},{"id":"a ","v":1}]' --structure json --key id -iw
differ 'id,v\na,1\nA,2' 'id,v\nA,3\na,1' --structure csv --key id -i

## an ignored index does not make items differ that only moved
same '[1,2]' '[2,1]' --structure json --ignore-order --ignore-field /0
same 'id,v\n1,5\n2,7' 'id,v\n2,7\n1,5' --structure csv --key id --ignore-field /0/v

## ignoring the order does not split a changed value into two changes
sides '[1,2,3]' '[4,2,5]'; test "$(distance --structure json --ignore-order)" = 2
sides 'v\nx\ny\n' 'v\np\nq\n'; test "$(distance --structure csv --ignore-order)" = 2

## a name that matches nothing is an error only if the files differ
for option in --key=id --ignore-field=id --abs-tol=id=1; do
  same '{"items":[]}' '{"items": []}' --structure json "$option"; warns 'id matches no field'
  same 'v\n1' 'v\n2' --structure csv --max-distance 1 "$option"; warns 'id matches no field'
  exits 2 bitdiff --structure csv "$option" a b
done
mkdir x y; echo '[1]' >x/f.json; echo '[1.0]' >y/f.json
for walk in -r --tree; do exits 0 bitdiff $walk --structure auto --key id x y; warns 'id matches no field'; done
echo '[2]' >y/f.json
for walk in -r --tree; do exits 2 bitdiff $walk --structure auto --key id x y; done
repo; echo '[]' >f.json; commit; echo '[ ]' >f.json
exits 0 git -c diff.external='bitdiff --git --structure auto --key id' diff

## a field option that applies to no file is mentioned
mkdir x y; echo 'at = 1' >x/f.conf; echo 'at = 2' >y/f.conf
exits 1 bitdiff --structure auto --ignore-field at x/f.conf y/f.conf; warns 'ignore-field at had no effect'
exits 0 bitdiff --structure auto --abs-tol at=1 x/f.conf x/f.conf; warns 'at had no effect'
for walk in -r --tree; do exits 1 bitdiff $walk --structure auto --key at x y; warns 'key at had no effect'; done
echo '[{"at":1}]' | tee x/f.json >y/f.json
for walk in -r --tree; do exits 1 bitdiff $walk --structure auto --key at x y; silent; done

## a default field gives way in silence
export BITDIFF_OPTIONS='--structure auto --ignore-field at'
differ 1 2; silent
cp a a.json; cp b b.json; exits 1 bitdiff a.json b.json; silent
exits 2 bitdiff --ignore-field other a.json b.json; warns 'other matches no'

## auto compares as text what it cannot read as data
fallback() {
  sides "$2" "$3"; mv a "a.$1"; mv b "b.$1"
  exits 1 bitdiff --structure auto "a.$1" "b.$1"; prints '^@@ '; warns "compared as text.*b.$1:"
  exits 1 bitdiff --structure auto --json "a.$1" "b.$1"; holds 'has("edits") and (has("structure") | not)'
  exits 0 bitdiff --structure auto "b.$1" "b.$1"
  exits 2 bitdiff --structure "$1" "a.$1" "b.$1"
}
fallback json '{}\n' '{} // why\n'
fallback jsonl '1\n' '{\n'
fallback csv 'a,b\n' 'a,"b\n'
fallback tsv 'a\tb\n' 'a,b\n'
printf '\xef\xbb\xbf{,}\n' >a.json; printf '{,}\n' >b.json; exits 1 bitdiff --structure auto a.json b.json
printf '\xff\xfe\0\xd8' >b.json; exits 1 bitdiff --structure auto a.json b.json; warns 'compared as text'

## auto does not stop a git diff at a JSON file with comments
repo; printf '{\n// why\n"a":1}\n' | tee hidden.json >tsconfig.json; echo 1 >z.txt; echo 'hidden.json -diff' >.gitattributes; commit
printf '{\n// why\n"a":2}\n' | tee hidden.json >tsconfig.json; echo 2 >z.txt
exits 0 git -c diff.external='bitdiff --git --structure auto' diff; prints z.txt; warns 'compared as text'
git apply -R --check "$LOG/out"
exits 0 git -c diff.external='bitdiff --git --structure auto --view always' diff hidden.json; omits why

## a default --structure gives way to a format for lines
export BITDIFF_OPTIONS='--structure auto --key id'
differ 1 2 -c; prints '^! 2'; silent
cp a a.json; cp b b.json; exits 1 bitdiff -e a.json b.json; prints '^1c'; silent
exits 1 bitdiff --json-patch a b; holds '.[0].op == "replace"'
exits 2 bitdiff -c --ignore-field at a.json b.json

## a table with a rare separator is not read as one column
for sign in '|' '^' : $'\x1f'; do
  differ "id${sign}v\n1${sign}a,b" "id${sign}v\n1${sign}c" --structure csv; prints '^~ /0/v: '
  exits 2 bitdiff --structure tsv a b; warns separator
done
differ 'a, b|v\n1|2\n3|4' 'a, b|v\n1|2\n3|5' --structure csv; prints '^~ /1/v: 4 -> 5'
differ 'a|b\n1|2\n3' 'a|b\n1|5\n3' --structure csv; prints '^~ /0/b: 2 -> 5'
differ 'a|b,c\n1|2,3' 'a|b,c\n1|5,3' --structure csv; prints '^~ /0/a\|b: '
differ '12:30' '12:45' --structure csv --no-header; prints '12:30 -> 12:45'

## --explain says how data was read and weighed
differ '[1,[2,3]]' '[1]' --structure json --explain; warns 'structure=json order=counts distance=1 weight=2 size=3$'
same 'id,v\n1,2' 'id;v\n1;2' --structure csv --key id --explain; warns "separator=',',';' order=counts key=\"id\" distance=0"
differ 'x\ny' 'y\nz\nx' --ignore-order --explain; warns 'structure=lines order=ignored distance=1 weight=1 size=3$'

## beside JSON Lines, a JSON value that is no array is one record
printf '{\n"a": [1]\n}\n' >a.json; printf '{"a":[1]}\n' >b.jsonl; exits 0 bitdiff --structure auto a.json b.jsonl
printf '{"a":[2]}\n7\n' >b.jsonl; exits 1 bitdiff --structure auto a.json b.jsonl
prints '^~ /0/a/0: 1 -> 2  \(line 2 -> 1\)$'; prints '^\+ /1: 7'
echo 7 >a.json; exits 1 bitdiff --structure auto b.jsonl a.json; prints '^- /0: '; omits '^[~+]'
