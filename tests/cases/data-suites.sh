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
