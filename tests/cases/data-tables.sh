# shellcheck shell=bash
# CSV and TSV compared as data.

## tables by header and key
same 'id,v,w\n1,5.0,a\n2,6,b' 'w,id,v\r\n"b",2,6\r\na,1,5.0\r' --structure csv --key id; silent; omits .
differ 'id,v\n1,5\n2,6' 'id,v\n2,6\n1,5' --structure csv
same 'id,v\n1,5\n2,6' 'id,v\n2,6\n1,5' --structure csv --ignore-order
differ 'id,v\n1,5\n2,6' 'id,v\n2,7\n1,5' --structure csv --key id --json
holds '.changes == [{op:"change",path:"/1/v",key:"id=2",old:{line:3,bytes:[11,12],text:"6"},new:{line:2,bytes:[7,8],text:"7"}}]'

## a key of several fields, and rows that share a key
same 'a,b,v\n1,1,x\n1,2,y' 'a,b,v\n1,2,y\n1,1,x' --structure csv --key a --key b
differ 'a,b\nx,yz' 'a,b\nxy,z' --structure csv --key a --key b --json; holds '[.changes[].op] == ["remove", "add"]'
differ 'a,v\n1,x\n1,y' 'a,v\n1,y\n1,x' --structure csv --key a
same 'a,v\n1,x\n2,z\n1,y' 'a,v\n2,z\n1,x\n1,y' --structure csv --key a
differ 'a,v\n1,x\n1,y' 'a,v\n1,w\n1,x\n1,y' --structure csv --key a --distance; prints '^1$'

## a cell is text, and a number only under a tolerance
differ 'v\n5' 'v\n5.0' --structure csv
same 'v\n5' 'v\n"5.0"' --structure csv --abs-tol 0
differ 'zip\n007' 'zip\n7' --structure csv --abs-tol 0
differ 'v\n5 kg' 'v\n5.1 kg' --structure csv --abs-tol 1
differ 'id,v\n100001,5.0' 'id,v\n100002,5.0' --structure csv --rel-tol v=1e-4
differ 'id,v\n100001,5.0' 'id,v\n100002,5.0' --structure csv --rel-tol 1e-4 --key id
same 'a;v\nx;1,50' 'a;v\nx;1,51' --structure csv --abs-tol v=0.1 --decimal-comma
same 'v,t\nAb,12' 'V,t\naB,345' --structure csv -i --mask '\d+' --abs-tol 1

## a column that is added, removed or moved is said once
differ 'a,b,c,d\n1,2,3,4\n5,6,7,8' 'c,a,e,d\n3,1,0,4\n7,5,0,8' --structure csv --json
holds '[.changes[] | .op + .path] == ["remove/*/b", "add/*/e"] and (.moved_columns | length) == 1'
exits 0 bitdiff --structure csv --ignore-field b --ignore-field '/*/e' a b

## nothing is lost in parsing
differ 'a,b\n1,' 'a,b\n1' --structure csv; prints '^- /0/b: ""'
differ 'a,b\n1,2,3' 'a,b\n1,2,4' --structure csv; prints '^~ /0/3: 3 -> 4'
differ 'a,a\n1,2' 'a,a\n2,1' --structure csv
differ 'a,b\n1, 2' 'a,b\n1,2' --structure csv; prints '" 2" -> 2'
differ 'a\n""\nx' 'a\nx' --structure csv
differ 'a,\n1,x' 'a,\n1,y' --structure csv
differ 'a,b\n1,"x\ny"\n2,p' 'a,b\n1,"x\ny"\n2,q' --structure csv; prints 'line 4'

## a table as a spreadsheet saves it
table='name,city\n"Lee, A",Köln'
same "$table" '\xef\xbb\xbfname;city\r\nLee, A;Köln\r\n;\r' --structure csv
same "$table" 'sep=|\nname|city\nLee, A|Köln' --structure csv
same "$table" 'name\tcity\rLee, A\tKöln\r' --structure csv
same "$table" ',,\nname,city,\n\n"Lee, A",Köln,\n"","",""' --structure csv
printf 'name\tcity\r\n"Lee, A"\tKöln\r\n' | iconv -f utf-8 -t utf-16 >b; exits 0 bitdiff --structure csv a b
cp a a.csv; cp b b.TSV; exits 0 bitdiff --structure auto a.csv b.TSV
same 'a,b\n"x\ny",1' 'a,b\r\n"x\r\ny",1\r' --structure csv
same 'a,b\n1,2' 'a,b\n  \n1,2' --structure csv; differ 'a\n1' 'a\n  \n1' --structure csv

## an encoding that the file does not tell is named
differ 'city\nKöln' 'city\nK\xf6ln' --structure csv; warns 'encoding utf-8,latin1'
exits 0 bitdiff --structure csv --encoding utf-8,windows-1252 a b
iconv -f utf-8 -t utf-16le a >b; exits 2 bitdiff --structure csv a b; warns 'encoding utf-8,utf-16le'

## a file that is ambiguous names the cause and the way out
sides 'id,v\n1,2\n' 'Sales in May\n\nid;v\n1;2\n'; exits 2 bitdiff --structure csv a b; warns 'b:1:1.*title.*--skip-lines 0,2'
exits 0 bitdiff --structure csv --skip-lines 0,2 a b
sides 'id,v\n1,2\n' 'Sales,\nid,v\n1,2\n'; exits 2 bitdiff --structure csv a b; warns title
exits 1 bitdiff --structure csv --skip-lines 0 a b
sides 'id,v\n1,2\n' 'id,v\n1,3\n'
for lines in 2 9; do exits 2 bitdiff --structure csv --skip-lines "$lines" a b; warns 'no table is left'; done
sides 'a,b;c\n1,2;3\n' 'a,b;c\n1,2;4\n'; exits 2 bitdiff --structure csv a b; warns 'a:1:1.*--separator'
exits 1 bitdiff --structure csv --separator ';' a b; prints '/0/c: 3 -> 4'
sides 'a\tb\n1\t2\n' 'a,b\n1,2\n'; exits 2 bitdiff --structure tsv a b; warns 'b:1:1.*no tab.*--separator'
same 'a|b\n1|2' 'a,b\n1,2' --structure csv --separator '|,'

## bad quoting is an error with its place, but in TSV a quote may be text
sides 'a,b\n1,2\n' 'a,b\n1,"2\n3,4\n'; exits 2 bitdiff --structure csv a b; warns 'b:2:3.*never closed'
sides 'a,b\n1,xy\n' 'a,b\n1,"x"y\n'; exits 2 bitdiff --structure csv a b; warns 'b:2:3.*closing quote'
same 'a,b\n1,5" nail' 'a,b\n1,"5"" nail"' --structure csv
differ 'a\tb\n"x"y\t1' 'a\tb\nxy\t1' --structure tsv

## a field that is not there is an error
sides 'id,price\n1,2\n' 'id,price\n1,3\n'
exits 2 bitdiff --structure csv --key nope a b; warns "nope.*'id', 'price'"
exits 2 bitdiff --structure csv --abs-tol prize=1 a b; warns "did you mean 'price'"
exits 0 bitdiff --structure csv --ignore-field /0/price a b
sides 'id,v\n1,2\n' 'no,v\n1,2\n'; exits 2 bitdiff --structure csv --key id a b; warns 'only the old table'

## a dump without a header
same '1,a\n2,b,c' '2,b,c\n1,a' --structure csv --no-header --key 1
differ '1,a\n2,b' '1,c\n2,b' --structure csv --no-header; prints '^~ /0/2: a -> c'
exits 2 bitdiff --structure json --no-header a b; warns no-header

## a hint names the option for values that are only written differently
differ 'a,b\n1,x' 'a, b\n1, x' --structure csv; warns 'white space; -w'; exits 0 bitdiff --structure csv -w a b
differ 'a,b\n1,x' 'A,B\n1,x' --structure csv; warns 'case; -i'; exits 0 bitdiff --structure csv -i a b
differ 'a\n7' 'a\n7E+00' --structure csv; warns 'abs-tol 0'
differ '["é"]' '["e\\u0301"]' --structure json; warns ignore-normalization; exits 0 bitdiff --structure json --ignore-normalization a b
differ 'a,b\n7,x' 'a,b\n7.0,y' --structure csv; silent

## an empty table
: >a; : >b; exits 0 bitdiff --structure csv a b
printf 'id\n1\n' >b; exits 1 bitdiff --structure csv --key id a b; prints '^\+ /0: 1'

## a line of spaces is blank, but spaces in quotes are a cell
same 'a,b\n1,2\n  ' 'a,b\n1,2' --structure csv
differ 'a,b\n1,2\n"  "' 'a,b\n1,2' --structure csv
