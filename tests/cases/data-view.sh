# What the view, HTML and Markdown show of data.

## the view opens with a summary, and with the changes in each column
sides 'id,v,w\n7,a,1\n8,b,1\n9,c,1\n11,e,1\n' 'id,v,w\n7,a,2\n8,x,2\n10,d,1\n11,e,1\n'
view --structure csv --key id a b; test "$(sed -n 2p "$LOG/out")" = '2 rows changed, 1 added, 1 removed'
prints '^changes by column: w \(2\), v \(1\)$'
for format in --html --markdown; do
  exits 1 bitdiff "$format" --structure csv --key id a b; prints '2 rows changed, 1 added, 1 removed'; prints 'w \(2\), v \(1\)'
done

## the summary counts what --max-hunks leaves out
sides '{"a":1,"b":2,"c":3}' '{"a":5,"b":6,"d":3}'
view --structure json --max-hunks 1 a b; prints '^2 values changed, 1 added, 1 removed$'; omits ' b: '
sides 'k,v\n1,a\n2,b\n' 'k,v\n1,x\n2,y\n'; view --structure csv --max-hunks 1 a b; prints '^2 rows changed$'; omits '\{\+y'

## a changed row is one line, and only a removed row has a minus
sides 'id,v\n7,a\n8,b\n9,c\n' 'id,v\n7,a\n8,x\n'; view --structure csv --key id a b
prints '^3 3 ~ 8 +│ \[-b-\] → \{\+x\+\}$'; prints '^4 +- 9 +│ c$'; test "$(grep -c ' - ' "$LOG/out")" = 1

## a renamed column is said once, and does not hide a changed cell
sides 'id,name\n1,bolt\n2,nut\n3,pin\n4,cog\n5,rod\n' 'id,title\n1,bolt\n2,nut\n3,rivet\n4,cog\n5,rod\n'
for format in --view=always --html --markdown; do
  exits 1 bitdiff "$format" --structure csv --key id a b; prints 'rivet'; omits 'bolt|column (added|removed)'
  test "$(grep -c renamed "$LOG/out")" = 1; prints '1 row changed'
done
exits 1 bitdiff --structure csv --key id a b; prints '^- /\*/name'; prints '^\+ /\*/title'; omits rivet
exits 1 bitdiff --structure csv --key id --distance a b; prints '^2$'

## renamed columns are found among moved rows and columns, beside other changes
sides 'id,x,y,n\n1,a,p,0\n2,b,q,0\n3,c,r,0\n4,d,s,0\n' 'n,second,id,first\n0,s,4,d\n9,R,3,c\n0,q,2,b\n0,p,1,A\n'
view --structure csv --key id a b; prints 'renamed: \[-x-\] → \{\+first'; prints 'renamed: \[-y-\] → \{\+second'
prints '^2 rows changed$'; prints '~ 3 .*\[-r-\] → \{\+R\+\}.*\{\+9\+\}'; prints '~ 1 .*\{\+A\+\}'

## a column with other cells is not called renamed
sides 'id,x,e\n1,a,\n2,b,\n3,c,\n' 'id,y,f\n1,a,\n2,q,\n3,r,\n'; view --structure csv a b
omits renamed; prints '^2 columns added, 2 removed$'; prints 'column added: y, with values such as a, q, r$'

## the view does not wrap a row in which one short cell changed
{ echo "id,$(seq -s, -f 'measurement_%g' 12)"; for r in $(seq 12); do echo "$r,1,1,1,1,1,1,1,1,1,1,1,1"; done; } >a
awk -F, -v OFS=, 'NR > 1 { $NF = 2 } 1' a >b
exits 1 bitdiff --structure csv --key id --view always -W 120 a b; omits '^ +[-+~] '; prints 'id .*│ measurement_12$'

## rows whose changes do not fit in one grid list their own cells
{ echo "id,$(seq -s, -f 'measurement_%g' 12)"; for r in $(seq 12); do echo "$r,1,1,1,1,1,1,1,1,1,1,1,1"; done; } >a
awk -F, -v OFS=, 'NR > 1 { $NR = 2 } 1' a >b
exits 1 bitdiff --structure csv --key id --view always -W 80 a b; omits '^ +[-+~] '
prints '^13 13 ~ id: 12 │ measurement_12: \[-1-\] → \{\+2\+\}$'

## a wide row that is added leaves the changed rows their grid, and loses no cell
{ echo "id,$(seq -s, -f 'measurement_%g' 12)"; echo "1,$(seq -s, 12)"; } >a
{ sed 's/,12$/,0/' a; echo "2,$(seq -s, 101 112)"; } >b
exits 1 bitdiff --structure csv --key id --view always -W 60 a b; prints '^2 2 ~ 1 +│.*\{\+0\+\}$'
for n in $(seq 12); do prints "measurement_$n: $((100 + n))"; done

## the columns of a grid line up, whatever the cells hold
sides 'id,v,w\n1,日本,a\n2,a\tb,b\n3,\033,c\n' 'id,v,w\n1,日本,x\n2,a\tb,y\n3,\033,z\n'
view --structure csv a b; prints '│ 日本    │'; prints '│ a<TAB>b │'; prints '│ <ESC>   │'

## the view of a table shows the spaces at the ends of a cell, and tells an empty cell from none
sides 'id,name,n\n1,latch,1\n2,nut,1\n3,pin,\n' 'id,name,n\n1,latch ,1\n2, nut,2\n3,pin\n'
view --structure csv --key id a b; prints 'latch·'; prints '·nut'; prints '\[-""-\] → \(no cell\)'

## a cell of several lines is shown as a diff of them
seq -f 'step %g of the recipe' 30 >s
printf 'id,text\n1,"%s"\n' "$(cat s)" >a; sed 's/^step 15 /stage 15 /' a >b
view --structure csv a b; prints '\{\+stage\+\} 15'; prints 'step 12 of'; omits 'step 11 of'; prints '11 unchanged lines'

## one changed line of a long string is shown without the rest
seq -f 'step %g of the build script' 60 >s; jq -Rs '{run: .}' s >a; sed 's/^step 30 /stage 30 /' s | jq -Rs '{run: .}' >b
for format in --view=always --html --markdown; do
  exits 1 bitdiff "$format" --structure json a b; prints stage; prints 'step 27 of'; omits 'step 26 of'
done

## what is ignored in a long string is not shown as changed
seq -f 'step %g took 5 ms' 30 >s; jq -Rs . s >a; sed 's/5 ms/7 ms/; s/^step 20 /stage 20 /' s | jq -Rs . >b
view --structure json --mask-preset duration a b; prints stage; omits 'step 10 '

## the last newline of a long string can be seen to change
seq -f 'step %g of the build script' 5 | jq -Rs . >a; jq 'rtrimstr("\n")' a >b
view --structure json a b; prints '\+ +step 5 of the build script \(no newline at end\)'

## one changed word of a long line is shown without the rest
seq -s ' ' -f 'word%g' 300 | jq -R . >a; sed 's/word150 /other /' a >b
view --structure json a b; prints 'word149 \{\+other\+\} word151'; omits 'word100 '; prints '⋯[0-9]+ bytes⋯'

## no mark cuts an escape
sides '["the first line\\nnext and last", "it is caf\\u00e9 or nothing"]' '["the first line\\ntext and last", "it is caf\\u00e8 or nothing"]'
view --structure json a b; prints 'line\\n\[-next-\] and'; prints '\{\+cafè\+\}'; omits '\\(\[-|\{\+|-\]|\+\})'

## a path has real names, and says which of them have dots
sides '{"paths":{"/pet/find":{"a~b":{"x.y":1}}}}' '{"paths":{"/pet/find":{"a~b":{"x.y":2}}}}'
for format in --view=always --markdown; do
  exits 1 bitdiff "$format" --structure json a b; omits '~[01]'; prints 'paths\["/pet/find"\]\["a~b"\]'; prints ' x\.y: '
done

## a path has the key in place of the index, at every level
sides '{"teams":[{"id":"red","people":[{"id":5},{"id":7,"age":1}]}]}' '{"teams":[{"id":"red","people":[{"id":7,"age":2},{"id":8}]}]}'
view --structure json --key id a b; prints '^teams\[id=red\]\.people\[id=7\]$'; prints '- people\[id=5\]: '; prints '\+ people\[id=8\]: '
view --structure json --key people=id a b; prints '^teams\[0 id=red\]\.people\[id=7\]$'

## an item without a key is named only by what both its versions have
sides '[{"name":"a b","n":1},{"name":"c","n":1}]' '[{"name":"a b","n":2},{"name":"d","n":1}]'
view --structure json a b; prints '^\[0 name="a b"\]$'; prints '^\[1\]$'

## minified JSON that is added has a line for each member, and other JSON is shown as it is written
sides '{}' '{"server":{"host":"garden.example","ports":[80,443],"routes":[{"path":"/beds/north/side/by/the/wall","to":"the long row of kale"}]}}'
view --structure json a b; prints '^  1 \+ server: \{$'; prints '^ +\+   "ports": \[80,443\],$'; prints '\+       "path": "/beds'
test "$(tail -n +3 "$LOG/out" | cut -c7- | sed '1s/server: //' | jq -c .)" = "$(jq -c .server b)"
sides '{}' "{\"n\":[$(seq -s, 40)]}"; view --structure json a b; prints '\+ n: \[1,2,3,'
for end in '\n' '\r\n' '\r'; do
  sides '{}' "{$end  \"a\": {$end    // why$end    \"b\": 1,$end  }$end}"; view --structure jsonc a b
  prints '^  2 \+ a: \{$'; prints '^  3 \+   // why$'; prints '^  4 \+   "b": 1,$'; prints '^  5 \+ \}$'
done

## names, keys and values stay text
sides '{"<b>\\u001b\\n```":[{"id":"<i>\\u001b","v":"<s>"}]}' '{"<b>\\u001b\\n```":[{"id":"<i>\\u001b","v":"<u>\\u001b"}]}'
view --structure json --key id a b; omits $'\033'
exits 1 bitdiff --html --structure json --key id a b; omits $'\033|<i>|<s>|<u>'; prints '&lt;b&gt;'
exits 1 bitdiff --markdown --structure json --key id a b; omits $'\033'; prints '^````diff$'; test "$(grep -c '^```' "$LOG/out")" = 2
sides 'id,<s>\n1,a\n2,b\n' 'id,<u>,<i>\n1,a,<i>\n2,<i>,<i>\n'; exits 1 bitdiff --html --structure csv a b; omits '<i>|<s>|<u>'

## YAML is shown with its own lines, and its documents by their kind and name
job() { printf 'kind: Job\nmetadata:\n  name: sow\nrun: |\n'; seq -f '  step %g of the script' 20; }
job >a; { job | sed 's/step 10 /stage 10 /'; printf 'env:\n  - name: A  # why\n    value: !Ref x\n'; } >b
view --structure yaml a b; prints '^   14 \+   \{\+stage\+\} 10'; omits 'step 6 '; prints '^   26 \+   • name: A$'; prints '^   27 \+     value: !Ref x$'
printf -- '---\nkind: Pod\n' | tee -a a >>b; view --structure yaml a b; prints '^\[0 kind=Job name=sow\]$'

## a changed type or tag of YAML can be seen
sides 'a: 1\nb: NO\nc: !Ref x\nd: 1\n' 'a: "1"\nb: "NO"\nc: x\nd: !!str 1\n'; view --structure yaml a b
prints 'a: \{\+"1"'; prints 'b: \[-NO-'; prints 'c: \[-!Ref x-'; prints 'd: \{\+"1"'

## a table of TOML that is added is shown as it is written, without the tables that stand between its parts
sides '[[bed]]\nname = "a"\n[shed]\n' '[[bed]]\nname = "a"\n[[bed]]\nname = "b"  # why\r\nrows = [\n  1,\n]\n[shed]\n[bed.soil]\nph.min = 6.5\n'
view --structure toml --key name a b
printf '%s\n' '3 + [[bed]]' '4 + name = "b"  # why' '5 + rows = [' '6 +   1,' '7 + ]' '9 + [bed.soil]' '10 + ph.min = 6.5' >want
tail -n +3 "$LOG/out" | sed 's/^ *//' | cmp - want

## TOML's dotted keys and inline values are shown without their neighbours
sides 'p = { old = 1 }\nl = []\nn = 1\n' 'p = { old = 1, x.y = 2 }\nl = [[{ a = 1 }]]\nn = 2\nd.e = 3\n'; view --structure toml a b
omits old; prints '"y": 2'; prints '\+ l\[0\] = \[\{ a = 1 \}\]$'; prints '\+ n = \{\+2\+\}$'; prints '4 \+ d\.e = 3$'

## a changed attribute takes one line if it fits
sides '<r t="1" u="a long name for the first of them"/>' '<r t="2" u="something else altogether, and as long"/>'
exits 1 bitdiff --structure xml --view always -W 60 a b; prints '^1 1 ~ @t: \[-1-\] → \{\+2\+\}$'; prints '- @u: '; prints '\+ @u: '

## the context applies to the lines of strings and cells
seq -f 'step %g of the recipe' 30 >s; sed 's/^step 15 /stage 15 /' s >t
jq -Rs . s >a.json; jq -Rs . t >b.json; printf 'id,text\n1,"%s"\n' "$(cat s)" >a.csv; printf 'id,text\n1,"%s"\n' "$(cat t)" >b.csv
for kind in json csv; do for format in --view=always --html --markdown; do
  exits 1 bitdiff "$format" -U 5 --structure $kind a.$kind b.$kind; prints 'step 10 '; omits 'step 9 '; silent
  exits 1 bitdiff "$format" -U 0 --structure $kind a.$kind b.$kind; prints stage; omits 'step 1[46] '
done; done
exits 1 bitdiff -U 5 --structure json a.json b.json; warns 'no effect'
exits 1 bitdiff -U 5 --view always --ignore-order s t; warns 'no effect'

## a very wide row that is added goes without the names of its columns, and loses no cell
echo "$(seq -s, -f 'a_long_name_of_a_column_%g' 56),id" >a; { cat a; echo "$(seq -s, 101 154),,156,x"; } >b
exits 1 bitdiff --structure csv --key id --view always -W 80 a b; prints '\+ id: x │ 101 │'; prints '154 │  │ 156'
test "$(wc -l <"$LOG/out")" -le 8; for n in $(seq 101 154); do prints " $n"; done

## a block of YAML has its line numbers if lines end with CR
seq -f '  step %g of the script' 20 | sed '1i run: |' | tr '\n' '\r' >a; sed 's/step 10 /stage 10 /' a >b
view --structure yaml a b; prints '^   11 \+   \{\+stage\+\} 10'

## XML has paths with slashes, and an element that is added is shown as it is written
sides '<r>\n  <b n="x"><v>1</v></b>\n  <b n="y"/>\n</r>\n' '<r>\n  <b n="x"><v>2</v></b>\n  <b n="y"/>\n  <b n="z">\n    <v>3</v>\n  </b>\n</r>\n'
view --structure xml --key @n a b; prints '^/r/b\[@n=x\]$'; prints '2 \+ v: \{\+2\+\}$'; prints '4 \+ <b n="z">$'; prints '5 \+   <v>3</v>$'
