# The hints and notes on data.

## a table that was only sorted anew names a key that pairs it
differ 'id,v\n1,a\n2,b\n3,c' 'id,v\n3,c\n2,b\n1,a' --structure csv; warns 'only difference is the order of rows; --key id ignores it'
exits 0 bitdiff --structure csv --key id a b; silent
differ 'kind,ID\nx,1\nx,2\ny,3' 'kind,ID\ny,3\nx,1\nx,2' --structure csv; warns '; --key ID ignores'
differ 'land,year,v\na,1,5\na,2,6\nb,1,7\nb,2,8' 'land,year,v\na,1,5\nb,1,7\na,2,6\nb,2,8' --structure csv; warns '; --key land --key year ignores'
differ 'part no,v\n1,a\n2,b' 'part no,v\n2,b\n1,a' --structure csv; warns "; --key 'part no' ignores"
differ '1,a\n2,b' '2,b\n1,a' --structure csv --no-header; warns '; --key 1 ignores'

## a key that repeats far down the table is not named
{ echo id,code; seq 1000 | sed 's/.*/&,c&/'; echo 999,last; } >a; { sed -n '1p;3p' a; sed '1d;3d' a; } >b
exits 1 bitdiff --structure csv a b; warns '; --key code ignores'

## rows that were sorted anew and changed are told how many changes a key leaves
differ 'id,v\n1,a\n2,b\n3,c\n4,d\n5,e' 'id,v\n5,e\n4,d\n3,x\n2,b\n1,a' --structure csv; warns '--key id pairs them, and leaves 1 change$'

## items without a unique field name --ignore-order
differ 'v,w\na,1\na,1\nb,2' 'v,w\nb,2\na,1\na,1' --structure csv; warns '; --ignore-order ignores it'
differ '{"tags":["x","y","z"]}' '{"tags":["z","x","y"]}' --structure json; warns '; --ignore-order ignores it'

## Kubernetes objects are paired by their kind and name
object() { printf '{"apiVersion":"v1","kind":"%s","metadata":{"name":"%s"}}\n' "$1" "$2"; }
{ object Service web; object Service db; object Deployment web; } >a; tac a >b
exits 1 bitdiff --structure jsonl a b; warns '; --key kind --key /metadata/name ignores it'
exits 0 bitdiff --structure jsonl --key kind --key /metadata/name a b

## arrays at any depth get their keys
differ '{"a":{"l":[{"name":"x","n":1},{"name":"y","n":1}]}}' '{"a":{"l":[{"name":"y","n":1},{"name":"x","n":1}]}}' --structure json
warns '; --key name ignores it'

## there is no hint where nothing changed places
differ 'id,v\n1,a\n2,b\n3,c' 'id,v\n1,b\n2,c\n3,a' --structure csv; silent
differ 'id,v,w\n1,a,a\n2,b,b' 'id,v,w\n3,c,c\n4,d,d' --structure csv; silent
differ '[{"id":1,"n":1},{"id":2,"n":2}]' '[{"id":1,"n":2},{"id":2,"n":1}]' --structure json; silent

## a field that is ignored is not named as a key
differ 'id,code,v\n1,x,a\n2,y,b' 'id,code,v\n2,y,b\n1,x,a' --structure csv --ignore-field id; warns '; --key code ignores it'

## a repeated key is mentioned
differ 'id,v\n1,a\n1,b\n2,c' 'id,v\n1,b\n1,a\n2,c' --structure csv --key id; warns 'key id=1 is repeated, on lines 2 and 3 of the old file'
differ 'id,v\n1,a' 'id,v\n1,a\n5,b\n5,c' --structure csv --key id; warns 'id=5 is repeated, on lines 3 and 4 of the new file'
differ '{"l":[{"id":1},\n{"id":2}]}' '{"l":[{"id":1},\n{"id":2},\n{"id":2,"n":1}]}' --structure json --key id; warns 'id=2 is repeated, on lines 2 and 3 of the new'

## items without the key do not repeat it
differ '[{"id":1},{"n":1},{"n":2}]' '[{"id":1},{"n":1},{"n":3}]' --structure json --key id; silent

## the largest deviation is given for data too
same '[1.0]' '[1.05]' --structure json --abs-tol 0.1; warns 'largest deviation is 5.000e-2, on line 1'
same '[{"id":1,"v":[1,2]},\n{"id":2,"v":[3,4]}]' '[{"id":2,"v":[3,4.02]},\n{"id":1,"v":[1.01,2]}]' --structure json --key id --abs-tol 0.1
warns 'deviation is 2.000e-2, on line 1'
same 'id,v\n1,5\n2,6' 'id,v\n2,6.01\n1,5.03' --structure csv --key id --abs-tol v=0.1; warns 'deviation is 3.000e-2, on line 3'
differ 'id,v\n1,5\n2,6' 'id,v\n1,5.01\n2,8' --structure csv --abs-tol 0.1; warns 'deviation is 2.000e0, on line 3'

## the deviation leaves out what has no tolerance, is ignored or is equal
differ '{"a":1,"b":1,"c":1}' '{"a":1.5,"b":9,"c":7}' --structure json --abs-tol a=1 --ignore-field c; warns 'deviation is 5.000e-1'
same '[1.0]' '[1]' --structure json --abs-tol 0.1; silent

## YAML and XML get the same hints
differ 'kind: A\nmetadata: {name: x}\n---\nkind: B\nmetadata: {name: x}' 'kind: B\nmetadata: {name: x}\n---\nkind: A\nmetadata: {name: x}' --structure yaml
warns '; --key kind --key /metadata/name ignores it'
differ '<s><c name="a"/><c name="b"/></s>' '<s><c name="b"/><c name="a"/></s>' --structure xml; warns "; --key '?@name'? ignores it"
same '<s>\n<c t="1.5"/></s>' '<s>\n<c t="1.75"/></s>' --structure xml --abs-tol 1; warns 'deviation is 2.500e-1, on line 2'

## the deviation of rows in order is that of the worst
same 'id,v\n1,5\n2,6\n3,7' 'id,v\n1,5.01\n2,6.04\n3,7.02' --structure csv --abs-tol v=0.1; warns 'deviation is 4.000e-2, on line 3'

## the deviation is that of the pairs which are kept
same '[{"a":[[1,2],[3,4]]},\n{"a":[[5,6],\n[7,8]]}]' '[{"a":[[1,2.01],[3,4]]},\n{"a":[[5,6],\n[7.03,8.02]]}]' --structure json --abs-tol 0.1
warns 'deviation is 3.000e-2, on line 3'
same '[[1,5],[2,9]]' '[[5.01,1],[9,2.02]]' --structure json --ignore-order --abs-tol 0.1; warns 'deviation is 2.000e-2'
differ '[1,50,60,70]' '[50.01,60,70.02]' --structure json --abs-tol 0.1; warns 'deviation is 2.000e-2'
same '[{"n":1}]' '[{"n":9},{"n":1.01}]' --structure json --ignore-added items --abs-tol 0.1; warns 'deviation is 1.000e-2'
same 'a: 1\nb: 1\nc: 1' 'a: 1\nb: 1.5\nc: 1.5' --structure yaml --abs-tol 1; warns 'deviation is 5.000e-1, on line 2'

## lines in any order have a deviation too
same 'a 1\nb 2\nc 3' 'c 3.01\na 1\nb 2.03' --ignore-order --abs-tol 0.1; warns 'deviation is 3.000e-2, on line 3'
differ 'a 1\nthe b is 2' 'the b is 7\na 1.01' --ignore-order --abs-tol 0.1; warns 'deviation is 5.000e0, on line 1'
same 'a 1\nb 2' 'b 2.0\na 1' --ignore-order --abs-tol 0.1; silent
