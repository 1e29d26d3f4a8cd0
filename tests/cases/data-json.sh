# shellcheck shell=bash
# JSON and JSON Lines compared as data.

## key order, layout and spelling do not count
same '{"p":1,"h":[2,"é"]}' '{\n "h": [2.0, "\\u00e9"],\n "p": 1e0\n}' --structure json; silent
same '{"\\u0061/":"\\/\\ud83d\\ude00"}' '{"a\\/":"/😀"}' --structure json
same '[-0, 1E3]' '\xef\xbb\xbf[0.0,\r\n1000]\r' --structure json; silent
printf '{"a":"é"}' >a; iconv -f utf-8 -t utf-16 a >b; exits 0 bitdiff --structure json a b

## a change is named by its path
differ '{"items":[{"n":1},{"n":2}]}' '{"items":[{"n":1},\n{"n":3}]}' --structure json
prints '^~ /items/1/n: 2 -> 3  \(line 1 -> 2\)$'
exits 1 bitdiff --structure json --json a b
holds '.changes == [{op:"change",path:"/items/1/n",old:{line:1,bytes:[23,24],text:"2"},new:{line:2,bytes:[24,25],text:"3"}}]'
holds '.distance == 1 and .structure == "json" and (has("edits") | not)'
differ '{"a/b":{"~":1}}' '{"a/b":{"~":[1]}}' --structure json; prints '^~ /a~1b/~0: 1 -> \[1\]'
differ '1' '"1"' --structure json --json; holds '.changes[0].path == ""'

## an addition points into NEW, and all else into OLD
differ '[{"a":1},{"a":2},{"a":3}]' '[{"a":0},{"a":1},{"a":2},{"a":3}]' --structure json --json
holds '.changes | length == 1 and .[0].op == "add" and .[0].path == "/0" and (.[0] | has("old") | not)'
differ '[{"n":"x","v":1,"w":1}]' '[{"n":"y","v":5,"w":6},{"n":"x","v":1,"z":1}]' --structure json --json
holds '[.changes[] | .op + .path] == ["add/0", "remove/0/w", "add/1/z"]'

## values that repeat are changed in place
differ '[0,1,0,1,0,1,1,0]' '[1,1,0,1,0,1,0,0]' --structure json --json; holds '[.changes[] | .op + .path] == ["change/0", "change/6"]'

## nothing is lost in parsing
differ '[9007199254740993]' '[9007199254740992]' --structure json
differ '[0.10000000000000000001]' '[0.1]' --structure json
differ '[1e999]' '[2e999]' --structure json --abs-tol 1
differ '{"a":1,"a":2}' '{"a":2}' --structure json
differ '{"a":1,"a":2}' '{"a":2,"a":1}' --structure json --ignore-order
differ '{"a":"1"}' '{"a":1}' --structure json --abs-tol 1
differ '["1.0"]' '["1.1"]' --structure json --abs-tol 1
differ '["\\ud800"]' '["\\ud801"]' --structure json
differ '{"a":null}' '{}' --structure json
differ '[[]]' '[{}]' --structure json

## bad JSON is an error with its place
bad() { sides '{}' "$1"; exits 2 bitdiff --structure json a b; warns "$2"; omits .; }
bad '{\n"é":}\n' "b:2:5: expected a value, but found '}'"
bad '[1,]' 'b:1:3.*no comma after the last'
bad '' 'b:1:1'
bad '[01]' 'leading zero'
bad '[NaN]' "found 'NaN'"
bad '{ // why\n}' 'b:1:3.*comment'
bad '["a\n"]' 'b:1:2.*not closed'
bad '["\\x"]' 'escape'
bad '["\xe9"]' 'b:1:3.*not UTF-8.*--encoding'
bad '{}\n{}\n' 'b:2:1.*--structure jsonl'
exits 2 bitdiff --structure json b b
head -c 300000 /dev/zero | tr '\0' '[' >b; exits 2 bitdiff --structure json a b; warns 'b:1:257.*256 deep'

## JSON Lines is an array of records
same '{"a":1,"b":2}\n\n[1]' '{"b":2,"a":1}\r\n[1.0]\r' --structure jsonl
differ '{"id":1}\n{"id":2,"v":1}' '{"id":2,"v":3}\n{"id":1}' --structure jsonl --key id; prints '^~ /1/v: 1 -> 3  \(line 2 -> 1, id=2\)$'
sides '1\n' '1\n{"a":\n2\n'; exits 2 bitdiff --structure jsonl a b; warns 'b:2:6'
sides '1\n' '{\n}\n'; exits 2 bitdiff --structure jsonl a b; warns 'structure json '
printf '[1]' >a.json; printf '1\n' >b.jsonl; exits 0 bitdiff --structure auto a.json b.jsonl
printf '[1]' >b.jsonl; exits 1 bitdiff --structure auto a.json b.jsonl

## fields left out
same '{"id":"x","rows":[{"at":1,"v":1.0}]}' '{"id":"y","rows":[{"at":2,"v":1.004}]}' --structure json --ignore-field /id --ignore-field at --abs-tol v=0.01
differ '{"id":1,"r":{"id":1}}' '{"id":2,"r":{"id":2}}' --structure json --ignore-field /id; prints /r/id; omits ' /id'
same '{"r":[{"t":1},{"t":2}]}' '{"r":[{"t":3},{}]}' --structure json --ignore-field '/r/*/t'
differ '[{"t":1},{"t":2}]' '[{"t":3},{"t":4}]' --structure json --ignore-field /0/t --distance; prints '^1$'
same '{"a":{"b":1}}' '{}' --structure json --ignore-field a --ignore-field b

## a tolerance for one field takes the place of the general one
differ '{"id":100001,"v":1}' '{"id":100002,"v":1.00001}' --structure json --rel-tol 1e-4 --abs-tol id=0 --distance; prints '^1$'
same '{"p":[1,{"x":2}],"q":5}' '{"p":[1.4,{"x":2.4}],"q":5.05}' --structure json --abs-tol p=0.5 --abs-tol 0.1
differ '{"v":1}' '{"v":1.5}' --structure json --abs-tol v=1 --abs-tol v=0.1
differ '{"v":1}' '{"v":2}' --structure json --abs-tol v=1 --exact-integers
same '[1.5]' '[1.6]' --structure json --abs-tol 0.2 --decimal-comma
same 1.0 1.5 --abs-tol 0.1 --abs-tol 1
BITDIFF_OPTIONS='--abs-tol 1' differ 1.0 1.5 --abs-tol 0.1
exits 2 bitdiff --abs-tol v=1 a b; warns 'needs --structure'

## masks and case apply inside strings, and not to names
same '{"m":"Done at 12:30"}' '{"m":"done at 13:45"}' --structure json -i --mask '\d\d:\d\d'
differ '{"A":1}' '{"a":1}' --structure json -i
differ '[12]' '[13]' --structure json --mask '\d+'

## elements in any order, and by key
same '[[1,2],{"a":[3,4]},1]' '[1,{"a":[4,3]},[2,1]]' --structure json --ignore-order
differ '[1,1,2]' '[1,2,2]' --structure json --ignore-order
same '[{"v":1.1},{"v":0.9}]' '[{"v":1.0},{"v":1.2}]' --structure json --ignore-order --abs-tol v=0.15
differ '[{"id":1,"l":[1,2]}]' '[{"id":1,"l":[2,1]}]' --structure json --key id
differ '[{"id":1}]' '[{"id":2}]' --structure json --key id --abs-tol 5 --json; holds '[.changes[].op] == ["remove", "add"]'
same '[{"m":{"n":"a"}},{"m":{"n":"b"}}]' '[{"m":{"n":"b"}},{"m":{"n":"a"}}]' --structure json --key /m/n

## a field that is not there is an error that names the near ones
sides '{"rows":[{"time":1}]}' '{"rows":[]}'
exits 2 bitdiff --structure json --ignore-field tiem a b; warns "tiem.*did you mean 'time'"
exits 2 bitdiff --structure json --abs-tol /time=1 a b; warns /time
exits 2 bitdiff --structure json --key rows a b
exits 2 bitdiff --structure json --key time --ignore-field time a b

## an RFC 6902 patch
differ '{"a":1,"b":[1,2]}' '{"b":[1,2],"a":3}' --structure json --json-patch; holds '. == [{"op":"replace","path":"/a","value":3}]'
same '[1]' '[1.0]' --json-patch; holds '. == []'
differ '[]' '[0.10000000000000000001]' --json-patch; prints '0.10000000000000000001'
sides '{"a":1,"a":2}' '{"a":1}'; exits 2 bitdiff --json-patch a b; warns 'a:1:8.*repeated'; omits .
sides '[1]' '[2]'
exits 2 bitdiff --json-patch --structure csv a b
exits 2 bitdiff --json-patch --max-hunks 1 a b
exits 2 bitdiff --json-patch -N a nothing
mkdir x y; cp a x/f; cp b y/f; exits 2 bitdiff --json-patch x y; omits .
cp a x/g; rm x/f y/f; exits 2 bitdiff --json-patch x y
