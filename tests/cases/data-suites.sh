# Data as expected output: the order and key of one array, wildcards, and what only NEW has.

## one array is in any order, and the others are in theirs
same '{"tags":[1,2],"at":[5,6]}' '{"tags":[2,1],"at":[5,6]}' --structure json --ignore-order=tags; silent
differ '{"tags":[1,2],"at":[5,6]}' '{"tags":[1,2],"at":[6,5]}' --structure json --ignore-order=tags
same '{"tags":[1,2],"at":[5,6]}' '{"tags":[2,1],"at":[6,5]}' --structure json --ignore-order=tags --ignore-order=/at
same '{"tags":[1,2],"at":[5,6]}' '{"tags":[2,1],"at":[6,5]}' --structure json --ignore-order=tags --ignore-order
same '[{"t":[1,2]},{"t":[3,4]}]' '[{"t":[2,1]},{"t":[4,3]}]' --structure json '--ignore-order=/*/t'
same '[{"t":[1,5]},{"t":[3,8]}]' '[{"t":[5.1,1]},{"t":[8,3.1]}]' --structure json --ignore-order=t --abs-tol 0.2

## the arrays inside one in any order keep theirs
same '{"p":[[1,2],[3,4]]}' '{"p":[[3,4],[1,2]]}' --structure json --ignore-order=p
differ '{"p":[[1,2],[3,4]]}' '{"p":[[3,4],[2,1]]}' --structure json --ignore-order=p
same '{"p":[[1,2],[3,4],0]}' '{"p":[0,[2,1],[3,4]]}' --structure json --ignore-order=p --ignore-order=/p/0

## the empty pointer is the outermost array
same '[1,2]\n[3,4]' '[3,4]\n[1,2]' --structure jsonl --ignore-order=
differ '[1,2]\n[3,4]' '[3,4]\n[2,1]' --structure jsonl --ignore-order=
same 'id,n\n1,a\n2,b' 'id,n\n2,b\n1,a' --structure csv --ignore-order=; silent
same 'id,n\n1,a\n2,b' 'id,n\n2,b\n1,a' --structure csv --key =id; silent

## the bare flag takes no word, and a field needs data
same 'x\ny' 'y\nx' --ignore-order
exits 2 bitdiff --ignore-order=tags a b; warns 'needs --structure'
BITDIFF_OPTIONS=--ignore-order=tags exits 1 bitdiff a b; silent
differ 'x\ny' 'y\nx' --structure auto --ignore-order=tags; warns 'no effect'

## the arrays of the defaults add to those that are typed
BITDIFF_OPTIONS='--ignore-order=x --ignore-order=other' same '{"x":[1,2],"y":[1,2]}' '{"x":[2,1],"y":[2,1]}' --structure json --ignore-order=y; silent
BITDIFF_OPTIONS=--ignore-order same '{"x":[1,2],"y":[1,2]}' '{"x":[2,1],"y":[2,1]}' --structure json --ignore-order=y

## an array that is not there is an error if the data differs, and else a warning
sides '{"tags":[1,2],"n":1}' '{"tags":[2,1],"n":1}'
exits 2 bitdiff --structure json --ignore-order=tag a b; warns "ignore-order=tag matches no field; did you mean 'tags'"
exits 0 bitdiff --structure json --ignore-order=tag a a; warns 'matches no field'
exits 2 bitdiff --structure json --ignore-order=n a b; warns 'matches no array'
sides '{"users":[{"name":1}]}' '{"users":[{"name":2}]}'
exits 2 bitdiff --structure json --key user=name a b; warns "key user=name .*'users'"
exits 2 bitdiff --structure json --key users=nam a b; warns "'name'"

## a key for one array
same '{"users":[{"id":1},{"id":2}],"steps":[{"id":1},{"id":2}]}' '{"users":[{"id":2},{"id":1}],"steps":[{"id":1},{"id":2}]}' --structure json --key users=id
differ '{"users":[{"id":1},{"id":2}],"steps":[{"id":1},{"id":2}]}' '{"users":[{"id":1},{"id":2}],"steps":[{"id":2},{"id":1}]}' --structure json --key users=id
same '{"u":[{"m":{"k":1}},{"m":{"k":2}}]}' '{"u":[{"m":{"k":2}},{"m":{"k":1}}]}' --structure json --key /u=/m/k
differ '{"u":[{"a":1,"b":1,"v":1},{"a":1,"b":2}]}' '{"u":[{"a":1,"b":2},{"a":1,"b":1,"v":2}]}' --structure json --key u=a --key u=b; prints '^~ /u/0/v: .*a=1 b=1'

## an array's own key replaces the general one, and is exact in that array alone
differ '{"u":[{"id":1,"n":"x"}],"s":[{"id":1},{"id":2}]}' '{"u":[{"id":7,"n":"x"}],"s":[{"id":2},{"id":1}]}' --structure json --key id --key u=n; prints '^~ /u/0/id: .*n="x"'; omits /s
same '{"u":[{"id":1}],"s":[{"id":1}]}' '{"u":[{"id":1}],"s":[{"id":2}]}' --structure json --key u=id --abs-tol 1
differ '{"u":[{"id":1}]}' '{"u":[{"id":2}]}' --structure json --key u=id --abs-tol 1

## a key whose own name has an equals sign
same '[{"a=b":1},{"a=b":2}]' '[{"a=b":2},{"a=b":1}]' --structure json --key a=b; silent
same 'a=b,n\n1,x\n2,y' 'a=b,n\n2,y\n1,x' --structure csv --key a=b; silent

## wildcards in strings, and for whole values
same '{"id":"[uuid]","at":"[..]","n":1}' '{"n":1,"at":{"s":5},"id":"123e4567-e89b-12d3-a456-426614174000"}' --structure json --wildcards
differ '{"at":"[..]"}' '{}' --structure json --wildcards
same '["[..]","[..]","[..]","in [duration]"]' '[null,[1],"x\\ny","in 5ms"]' --structure json --wildcards
same '"[..]"' '{"a":1}' --structure json --wildcards
same '["\\u005b..]"]' '[7]' --structure json --wildcards
same '["[uuid]"]' '["[uuid]" ]' --structure json --wildcards
differ '["x"]' '["[..]"]' --structure json --wildcards
differ '["[..]"]' '["x"]' --structure json
differ '["[..]"]' '[1,2]' --structure json --wildcards
same '{"m":"Took [..] S"}' '{"m":"took 3s"}' --structure jsonl --wildcards -iw

## only [number] alone matches a number, and names have no wildcards
same '["[number]","[number]"]' '[-1.5e3,"7"]' --structure json --wildcards
differ '["[number]"]' '[null]' --structure json --wildcards
differ '["1[..]"]' '[12]' --structure json --wildcards
differ '{"[..]":1}' '{"a":1}' --structure json --wildcards
differ 'id,[..]\n1,2' 'id,n\n1,2' --structure csv --wildcards

## a string of several lines is matched line by line
same '["error [..]\\n...\\nend"]' '["error 5\\nat a\\nend\\nat b\\nend"]' --structure json --wildcards
same '["error\\n..."]' '["error"]' --structure json --wildcards
differ '["error [..]"]' '["error 5\\nat a"]' --structure json --wildcards
differ '["..."]' '["x"]' --structure json --wildcards

## wildcards in cells
same 'id,at,n\n1,[timestamp],[..]\n2,"a, [..]",[number]' 'n,id,at\n,1,2024-01-02\n4.5,2,"a, b"' --structure csv --wildcards
same 'id\tat\n1\t[..]' 'id\tat\n1\tnow' --structure tsv --wildcards
differ 'id,at\n1,[..]' 'id,at\n1' --structure csv --wildcards

## a failure among wildcards shows only what is wrong
differ 'a,b,c,n\n[..],[..],[..],1\n[..],[..],[..],2\n[..],[..],[..],3' 'a,b,c,n\nq,q,q,0\nr,r,r,1\ns,s,s,2\nt,t,t,4' --structure csv --wildcards
test "$(cut -d' ' -f1,2 "$LOG/out" | xargs)" = '+ /0: ~ /2/n:'
differ '["[..]","a[..]","ab","c"]' '["ax","d","ab"]' --structure json --wildcards --ignore-order; test "$(cut -d' ' -f1-3 "$LOG/out")" = '- /3: "c"'

## in any order, a wildcard leaves to others what only they match
same '["[..]","a[..]","ab"]' '["ab","ax",5]' --structure json --wildcards --ignore-order
same '["[..]","x"]' '["[..]","x"]' --structure json --wildcards --ignore-order
same 'v,w\n[..]b,1\na[..],1' 'v,w\nab,1\ncb,1' --structure csv --wildcards --ignore-order
differ '["a[..]","a[..]"]' '["ab","b"]' --structure json --wildcards --ignore-order

## a wildcard in a key matches any key that fits
same '[{"id":"[..]","n":1},{"id":5,"n":1}]' '[{"id":5,"n":1},{"id":9,"n":1}]' --structure json --wildcards --key id
same 'id,n\nt[..],1\nt[..],2' 'id,n\nt8,2\nt9,1' --structure csv --wildcards --key id
differ 'id,n,m\nt[..],1,x\nu,2,y' 'id,n,m\nu,2,y\nt9,3,x' --structure csv --wildcards --key id; prints '^~ /0/n'; omits '^[-+]'
differ '[{"id":"t[..]","n":1}]' '[{"id":"u","n":1}]' --structure json --wildcards --key id --mask '.+'
differ '[{"id":"a1","n":"[..]"}]' '[{"id":"a2","n":1}]' --structure json --wildcards --key id --mask '[0-9]'

## nothing that is ignored excuses a part of a key with wildcards
old='[{"id":{"at":"[..]","name":"a1","n":1,"l":[1,2]}}]'; options=(--structure json --wildcards --key id)
same "$old" '[{"id":{"at":5,"name":"A1","n":1,"l":[1,2]}}]' "${options[@]}" --mask '[0-9]' -i
differ "$old" '[{"id":{"at":5,"name":"a2","n":1,"l":[1,2]}}]' "${options[@]}" --mask '[0-9]'
for option in --ignore-field=n --abs-tol=n=5 --abs-tol=5; do differ "$old" '[{"id":{"at":5,"name":"a1","n":2,"l":[1,2]}}]' "${options[@]}" "$option"; done
differ "$old" '[{"id":{"at":5,"name":"a1","n":1,"l":[2,1]}}]' "${options[@]}" --ignore-order=l
differ '[{"id":{"name":"a1"}}]' '[{"id":{"name":"a2","more":1}}]' --structure json --key id --ignore-added fields --mask '[0-9]'
differ '[{"id":["a1","[..]"]}]' '[{"id":["a2",0]}]' "${options[@]}" --mask '[0-9]'

## an open key leaves the items that repeat a key in their order
same 'id,v\n1,a\n1,b\n[..],a' 'id,v\n1,a\n1,b\n1,a' --structure csv --wildcards --key id
same 'id,v\n1,b\n1,a\n[..],a' 'id,v\n1,a\n1,b\n1,a' --structure csv --wildcards --key id
same 'id,v\n1,[..]\n1,c\n[..],a' 'id,v\n1,a\n1,b\n1,c' --structure csv --wildcards --key id
differ 'id,v\n1,b\n1,a\n[..],c' 'id,v\n1,a\n1,b\n1,c' --structure csv --wildcards --key id

## what only NEW has, by kind
same '{"id":1,"u":{"n":"x"}}' '{"id":1,"tag":"q","u":{"n":"x","age":3}}' --structure json --ignore-added fields; silent
differ '{"id":1,"u":2}' '{"id":1}' --structure json --ignore-added fields
differ '{"l":[1]}' '{"l":[1,2]}' --structure json --ignore-added fields
same '{"l":[[1],3]}' '{"l":[0,[0,1],2,3]}' --structure json --ignore-added items; silent
differ '{"l":[]}' '{"l":[],"m":1}' --structure json --ignore-added items
differ '[1,2]' '[2,1]' --structure json --ignore-added items
differ '[1,1]' '[1,2]' --structure json --ignore-added items --ignore-order
same '1\n3' '1\n2\n3' --structure jsonl --ignore-added items

## containment takes part in the pairing
same '[{"a":1}]' '[{"b":0},{"a":1,"c":2}]' --structure json --ignore-added fields,items
same '[{"a":1},{"a":1,"b":2}]' '[{"a":1,"b":2},{"a":1,"c":3}]' --structure json --ignore-added fields --ignore-order
same '[{"a":1},{"id":2}]' '[{"id":2,"x":0},{"id":1,"a":1}]' --structure json --ignore-added fields --key id
differ '[{"id":1},{"a":1},{"a":2}]' '[{"id":1},{"a":2},{"a":1}]' --structure json --ignore-added fields --key id
same '[{"v":1,"t":"[..]"}]' '[{"v":9,"t":0},{"v":1.1,"t":[],"w":2}]' --structure json --ignore-added fields,items --abs-tol 0.2 --wildcards
differ '[{"a":1,"b":2}]' '[{"a":1,"b":3,"c":0,"d":0,"e":0,"f":0,"g":0}]' --structure json --ignore-added fields; prints '^~ /0/b'; omits '^[-+]'

## added columns, cells and rows
same 'id,n\n1,a\n2' 'x,id,n\n0,1,a,more\n0,2,b' --structure csv --ignore-added fields
same '1,a' '1,a,b' --structure csv --no-header --ignore-added fields
differ 'id,n\n1,' 'id,n\n1,a' --structure csv --ignore-added fields
differ 'id,n\n1,a' 'id\n1' --structure csv --ignore-added fields
same 'id,n\n2,b' 'id,n\n1,a\n2,b\n3,c' --structure csv --ignore-added items --key id
differ 'id,n\n2,b' 'id,n,x\n2,b,0' --structure csv --ignore-added items
differ 'id,n\n1,a' 'id,n,x\n1,b,0' --structure csv --ignore-added fields --ignore-field x; silent
sides '' 'id,n\n1,a\n'; view --structure csv --ignore-added fields --key id a b; exits 0 bitdiff --structure csv --ignore-added fields,items a b

## what is ignored is in no output, distance or weight
sides 'id,n\n1,a\n2,b\n' 'id,extra,n\n0,secret,z\n1,secret,a\n2,secret,c\n'
for format in -u --json --html --stat --view=always; do
  exits 1 bitdiff --structure csv --key id --ignore-added fields,items "$format" a b; omits 'extra|secret'
done
exits 1 bitdiff --structure csv --key id --ignore-added fields,items --distance --explain a b; warns 'distance=1 weight=1'
sides '[1,{"a":2}]' '[0,0,1,{"a":3,"b":4}]'
exits 1 bitdiff --json-patch --ignore-added fields,items a b; holds '. == [{"op":"replace","path":"/1/a","value":3}]'

## an added file is not made of added items
mkdir x y; echo 1 >y/f.jsonl; printf 'a,b\n1,2\n' >y/t.csv
exits 1 bitdiff --tree --structure auto --ignore-added fields,items x y; prints f.jsonl; prints t.csv

## patterns that lie deep inside each other take no exponential time
nest() { local text=$1; for _ in $(seq 60); do text="[{\"id\":$2,\"l\":$text},{\"id\":$2,\"l\":0}]"; done; echo "$text"; }
nest 1 '"[..]"' >a; nest 2 7 >b; nest 1 7 >c
for option in --ignore-order --key=id --ignore-added=fields,items; do
  exits 1 bitdiff --structure json --wildcards "$option" a b
  exits 0 bitdiff --structure json --wildcards "$option" a c
done

## text has no fields or items to add
differ 'x' 'x\ny' --ignore-added items; warns 'no effect on fields and items without --structure'
