# YAML, TOML, XML and JSON with comments, under the options and outputs for data.

## YAML: layout, comments and the order of keys do not count
same 'a: 1  # one\nl: [x, z]\nt: |\n  p\n  q' 'l:\n- x\n- "z"\nt: "p\\nq\\n"\na: 1' --structure yaml
same 'base: &b {n: 1}\nuse:\n  <<: *b\n  m: 2' 'base: {n: 1}\nuse: {m: 2, n: 1}' --structure yaml

## YAML: what some reader would take for another value counts
differ 'a: 1' 'a: "1"' --structure yaml
differ 'country: NO' 'country: "NO"' --structure yaml
differ 'a: !Ref x' 'a: x' --structure yaml
differ 'mode: 0644' 'mode: 644' --structure yaml

## YAML: documents are paired by key, with real line numbers
differ 'kind: A\nsize: 1\n---\nkind: B\nsize: 2' 'kind: B\nsize: 2\n---\nkind: A\nsize: 3' --structure yaml --key kind; prints 'size: 1 -> 3.*line 2 -> 5'

## YAML: aliases that multiply meet a limit
{ echo 'l0: &l0 [x, x, x, x, x, x, x, x]'; for n in $(seq 14); do echo "l$n: &l$n [$(yes "*l$((n - 1))" | head -8 | paste -sd,)]"; done; } >a; { cat a; echo 'z: 1'; } >b
exits 2 bitdiff -q --structure yaml a b; warns '^bitdiff: a:[0-9]+:[0-9]+: aliases.* 32 MiB'

## TOML
same '[a]\nx = 1\ny = 0x10\n[[p]]\nn = "q"' 'p = [{ n = \x27q\x27 }]\na = { y = 16, x = 1 }  # c' --structure toml
differ '[a]\nx = 1' '[a]\nx = 2' --structure toml; prints '/a/x: 1 -> 2.*line 2'

## XML
same '<r xmlns:p="u"><p:a x="1" y="2">t&amp;</p:a></r>' '<?xml version="1.0"?>\n<r xmlns:q="u">\n  <!-- c -->\n  <q:a y=\x272\x27 x="1"><![CDATA[t&]]></q:a>\n</r>' --structure xml
differ '<p>a <b>c</b></p>' '<p>a<b>c</b></p>' --structure xml
differ '<r><a/><b/></r>' '<r><b/><a/></r>' --structure xml
same '<s><c name="a" time="1"/><c name="b" time="2"/></s>' '<s><c name="b" time="7"/><c name="a" time="9"/></s>' --structure xml --key @name --ignore-field @time

## XML reads no other file
echo private-words >other; sides '<!DOCTYPE r [<!ENTITY e SYSTEM "other">]><r>&e;</r>\n' '<r>x</r>\n'
bitdiff --structure xml a b >out 2>&1 || true; grep -qiE 'entity|&e;' out; if grep private-words out; then false; fi

## all kinds by their endings; auto stays as it was released
mkdir a b; printf 'a: 1\nb: 2\n' >a/x.yml; printf 'b: 2\na: 1\n' >b/x.yml; printf '{\n// why\n"a":1,}\n' >a/tsconfig.json; echo '{"a":1}' >b/tsconfig.json
exits 0 bitdiff -r --structure all a b; exits 1 bitdiff -rq --structure auto a b; prints x.yml

## one kind against another
printf 'k: 1\nl: [x]\n' >a.yaml; echo '{"l":["x"],"k":1}' >b.json; exits 0 bitdiff --structure all a.yaml b.json

## a template that is no YAML is compared as text, with a note
printf '{{- if x }}\na: 1\n{{- end }}\n' >a.yaml; sed s/1/2/ a.yaml >b.yaml
exits 1 bitdiff --structure all a.yaml b.yaml; prints '^\+a: 2'; warns 'a.yaml'; exits 2 bitdiff --structure yaml a.yaml b.yaml

## JSON with comments
same '// a\n{"a": /* b */ [1, 2,], // c\n "u": "http://x/*y*/",} /* d */' '{"a":[1,2],"u":"http://x/*y*/"}' --structure jsonc
differ '{"u": "a // b"}' '{"u": "a // c"}' --structure jsonc
differ '/* 1\n2 */ {\n"a": [1, /* x */ 2,]}' '{}' --structure jsonc; prints '^- /a: \[1,2\]  \(line 3\)'
same '[NaN, Infinity, -Infinity]' '[NaN,Infinity,-Infinity]' --structure jsonc
differ '[NaN, Infinity]' '["NaN", -Infinity]' --structure jsonc --rel-tol 0.5; prints 'NaN -> "NaN"'; prints 'Infinity -> -Infinity'
differ '[NaN, Infinity]' '[1, 1e300]' --structure jsonc --rel-tol 0.5 --distance; prints '^2$'
for bad in '[,]' '[1,,]' '[1] /* open' '[-NaN]' '{,}' '[1 / 2]' '[1 // \xe2\x80\xa8,2\n]'; do sides "$bad" '[]'; exits 2 bitdiff --structure jsonc a b; warns '^bitdiff: a:1:[0-9]+: '; done
sides '[1] // a\n' '[1,]'; exits 2 bitdiff --structure json a b; warns 'structure jsonc'

## a tag counts, and what it holds is compared inside
differ 'a: !If [x, z]' 'a: !If [x, w]' --structure yaml; prints '^~ /a/1: "z" -> "w"'
differ 'a: !Ref x' 'a: !Sub x' --structure yaml; prints '^~ /a: !Ref "x" -> !Sub "x"'
differ '[!A {k: 1}, 2]' '[!B {k: 1}, 2]' --structure yaml --ignore-order
same 'a: !Sub "at [..]"\nb: "[..]"' 'a: !Sub at 5\nb: !Ref x' --structure yaml --wildcards
differ 'a: !Sub "[..]"' 'a: !Ref x' --structure yaml --wildcards

## a key that is no string differs from one that is, and a field names both
differ '1: a' '"1": a' --structure yaml --distance; prints '^2$'
differ 'x: 0\n1: a' '"1": a\nx: 0' --structure yaml
same '200: a\non: b' 'on: c\n0xC8: d' --structure yaml --ignore-field 200 --ignore-field /on
same '? [a, {b: 1}]\n: c\nd: 1' 'd: 1\n[a, {"b": 1}]: c' --structure yaml
differ '[a, 1]: c' '[a, "1"]: c' --structure yaml
differ 'a: 1\na: 2' 'a: 2' --structure yaml

## integers and floats differ, except under a tolerance or against JSON
differ 'a: 1' 'a: 1.0' --structure yaml; differ 'a = [1, 2]' 'a = [2, 1.0]' --structure toml --ignore-order
same 'a = 1' 'a = 1.0' --structure toml --abs-tol 0; same 'a: 1.50' 'a: 1.5' --structure yaml
differ 'a: 1e3' 'a: 10e2' --structure yaml; prints '1e3 -> 10e2'; same 'a: 1e-5' 'a: 1.1e-5' --structure yaml --rel-tol 0.2
echo 'a = 1.0' >a.toml; echo '{"a":1}' >b.json; echo 'a: 1' >c.yaml
exits 0 bitdiff --structure all a.toml b.json; exits 1 bitdiff --structure all a.toml c.yaml
differ 'a: 123456789012345678901234567890' 'a: 123456789012345678901234567891' --structure yaml

## dates are no strings, but masks and wildcards apply to them
differ 'a = 2024-01-02' 'a = "2024-01-02"' --structure toml; prints '2024-01-02 -> "2024-01-02"'
same 'at: 2024-01-02T03:04:05Z' 'at: 2025-01-02T03:04:06Z' --structure yaml --mask-preset timestamp
same 'at = "[timestamp]"' 'at = 2025-01-02T03:04:06Z' --structure toml --wildcards

## merged members give way to the mapping's own, and to earlier ones
same 'a: &a {p: 1, q: [1]}\nb: &b {q: 2, r: 2}\nc: {<<: [*a, *b], p: 3}' 'a: {p: 1, q: [1]}\nb: {q: 2, r: 2}\nc: {p: 3, q: [1], r: 2}' --structure yaml
same 'c: {<<: &a {p: 1, <<: {q: 2}}}\nd: *a' 'c: {p: 1, q: 2}\nd: {p: 1, q: 2}' --structure yaml
differ 'a: &a\n  p: 1\nb:\n  <<: *a' 'a:\n  p: 1\nb:\n\n  p: 2' --structure yaml; prints '^~ /b/p: 1 -> 2  \(line 2 -> 5\)'

## depth meets a limit, also through aliases
nest() { printf "%$1s" | tr ' ' '['; printf %s "$2"; printf "%$1s\n" | tr ' ' ']'; }
{ printf 'a: &a '; nest 200 1; printf 'b: '; nest 200 '*a'; } >a; exits 2 bitdiff --structure yaml a a; warns '^bitdiff: a:2:.*256 deep'
for n in 1 2; do { yes '<a>' | head -255; echo $n; yes '</a>' | head -255; } >$n; done; exits 1 bitdiff --structure xml --ignore-order 1 2
{ echo '<a>'; cat 1; echo '</a>'; } >3; exits 2 bitdiff --structure xml 1 3; warns '^bitdiff: 3:256:.*deep'

## one document beside several is an array of one
differ 'k: 1' 'k: 1\n---\nk: 2' --structure yaml; prints '^\+ /1: \{"k":2\}  \(line 3\)'
differ '[1, 2]' '1\n---\n2' --structure yaml
same 'k: 1' 'k: 0\n---\nk: 1' --structure yaml --ignore-added items
same '# nothing' '' --structure yaml; differ '# nothing' 'a: 1' --structure yaml; prints '^\+ \(root\): \{"a":1\}'
printf 'k: 1\n---\nk: 2\n' >a.yaml; printf '{"k":1}\n{"k":2}\n' >b.jsonl; exits 0 bitdiff --structure all a.yaml b.jsonl
differ 'kind: A\nsize: 1' 'kind: A\nsize: 2' --structure yaml --key kind; silent

## a member that comes or goes has the line of its name
differ 'a: 1' 'a: 1\nb:\n  c: 1' --structure yaml; prints '^\+ /b: \{"c":1\}  \(line 2\)'

## lines are those of the file as it is saved
printf '# é\na: 1\nb: 1\n' >a.yaml; printf '# é\na = 1\nb = 1\n' >a.toml; printf '<r>\n<a>é</a>\n<b>1</b></r>\n' >a.xml; printf '{// é\n"a":1,\n"b":1}\n' >a.jsonc
for kind in yaml toml xml jsonc; do
  sed '3s/1/2/; s/$/\r/' a.$kind | iconv -f utf-8 -t utf-16 >b.$kind; exits 1 bitdiff --structure $kind a.$kind b.$kind; prints '/b: "?1"? -> "?2"?  \(line 3\)$'
  sed '3s/1/2/' a.$kind | iconv -f utf-8 -t latin1 >b.$kind; exits 1 bitdiff --structure $kind --encoding utf-8,latin1 a.$kind b.$kind; prints '\(line 3\)$'
done
for kind in yaml xml jsonc; do sed '3s/1/2/' a.$kind | tr '\n' '\r' >b.$kind; exits 1 bitdiff --structure $kind a.$kind b.$kind; prints '\(line 3\)$'; done

## XML: paths and values
differ '<r><a>1</a><b x="1"/><a>2</a></r>' '<r><a>1</a><b x="2" y="&lt;"/><a>3</a><c k="&quot;">t<d/></c></r>' --structure xml
prints '^~ /r/b/@x: "1" -> "2"'; prints '^\+ /r/b/@y: "<"'; prints '^~ /r/a\[2\]: "2" -> "3"'; prints '^\+ /r/c: <c k="&quot;">t<d/></c>'
differ '<p>a<b/>c</p>' '<p>a<b/>d</p>' --structure xml; prints '^~ /p/text\(\)\[2\]: "c" -> "d"'
differ '<r><a>1</a></r>' '<r><b>1</b></r>' --structure xml --ignore-order

## XML: white space counts wherever there is text
differ '<p><a x="1"/> <b/>c</p>' '<p><a x="1"/><b/>c</p>' --structure xml --distance; prints '^1$'
differ '<p k="1">\n<a>1</a>\n<b>1</b>c</p>' '<p k="1">\n<a>1</a>\n<b>2</b>c</p>' --structure xml; prints '^~ /p/b: "1" -> "2"  \(line 3\)'
differ '<a> </a>' '<a/>' --structure xml; same '<a></a>' '<a/>' --structure xml

## XML: elements are fields and items
old='<p><deps><d><id>a</id><v>1</v></d><d><id>b</id><v>2</v></d></deps><o><x/><y/></o></p>'
new='<p><deps><d><id>b</id><v>2</v></d><d><id>a</id><v>1.05</v></d></deps><o><x/><y/></o></p>'
differ "$old" "$new" --structure xml --key id; prints '^~ /p/deps/d\[1\]/v: "1" -> "1.05"  \(line 1, id="a"\)'
same "$old" "$new" --structure xml --key deps=id --abs-tol v=0.1
same "$old" "$new" --structure xml --ignore-order=/p/deps --ignore-field /p/deps/d/v
same "$old" "$new" --structure xml --ignore-order --abs-tol 0.1
differ "$old" "${new/<x\/><y\/>/<y/><x/>}" --structure xml --ignore-order=deps --abs-tol 0.1; prints /p/o/; omits deps
same '<r><a k="1"/><b k="1"/></r>' '<r><b k="1"/><a k="1"/></r>' --structure xml --key @k
differ '<r><a k="1">5</a></r>' '<r><a k="1.01">5</a></r>' --structure xml --key @k --abs-tol 0.1
differ '<a>5</a>' '<a>5.0</a>' --structure xml; differ '<a>5 m</a>' '<a>5.01 m</a>' --structure xml --abs-tol 0.1
sides "$old" "$new"; exits 2 bitdiff --structure xml --ignore-field dep a b; warns "did you mean 'deps'"

## XML: a path that is printed can serve as a field
old='<r><a t="1"/><b t="1"/><a t="1"><x/><y/></a></r>'
differ "$old" '<r><a t="2"/><b t="2"/><a t="2"><x/><y/></a></r>' --structure xml --ignore-field '/r/a[2]/@t' --ignore-field '/r/b[1]'
prints '^~ /r/a\[1\]/@t'; omits 'a\[2\]|/b'
same "$old" '<r><a t="1"/><b t="1"/><a t="1"><y/><x/></a></r>' --structure xml '--ignore-order=/r/a[2]'
differ "$old" '<r><a t="1"/><b t="1"/><a t="1"><y/><x/></a></r>' --structure xml '--ignore-order=/r/a[1]'

## XML: instructions and entities are shown as they are written
differ '<r/>' '<r><?m2e ignore?></r>' --structure xml; prints ': <\?m2e ignore\?> '
differ '<!DOCTYPE r SYSTEM "d"><r/>' '<!DOCTYPE r SYSTEM "d"><r><a>&nbsp;b</a></r>' --structure xml; prints ': <a>&nbsp;b</a> '

## XML: a field may be named with its prefix
same '<r xmlns:p="u"><p:a p:k="1" p:t="1"/><p:a p:k="2"/></r>' '<r xmlns:q="u"><q:a q:k="2"/><q:a q:k="1" q:t="2"/></r>' --structure xml --key @p:k --ignore-field /r/p:a/@p:t
differ '<r xmlns:p="u" p:k="1"/>' '<r xmlns:p="v" p:k="1"/>' --structure xml

## XML: additions, wildcards and shares
same '<r><a/></r>' '<r n="1"><a x="1"/></r>' --structure xml --ignore-added fields
differ '<r><a/></r>' '<r><a/><b/></r>' --structure xml --ignore-added fields
same '<r><a/></r>' '<r><b/><a><c/></a></r>' --structure xml --ignore-added items
differ '<r><a/></r>' '<r><a x="1"/></r>' --structure xml --ignore-added items
same '<r t="[number]"><a>[..]</a><b>[..]</b><c>in [duration]</c></r>' '<r t="5"><a/><b><x/><y/></b><c>in 5ms</c></r>' --structure xml --wildcards
differ '<r><a>[..]</a></r>' '<r><b>1</b></r>' --structure xml --wildcards
same '<r><a x="1">1</a><b/><c/></r>' '<r><b/><c/></r>' --structure xml --max-distance 50%
differ '<r><a x="1">1</a><b/><c/></r>' '<r><b/><c/></r>' --structure xml --max-distance 49%

## the view says that only comments or layout differ
sides 'a: 1\nb: 2\n' 'b: 2 # two\na: 1\n'
exits 0 bitdiff --structure yaml --view always a b; prints 'Files a and b differ only in comments or layout'; silent
exits 0 bitdiff --structure yaml a b; omits .; silent
exits 0 bitdiff --structure yaml --view always a a; omits .
sides 'a: 1\n' 'a: 2\n'; exits 0 bitdiff --structure yaml --view always --ignore-field a a b; prints 'what the options ignore'

## outputs name the places in the file
sides '# c\na:\n  b: old\n' 'a: {b: "new"}\n'
exits 1 bitdiff --structure yaml --json a b
holds '.structure == "yaml" and .changes == [{op: "change", path: "/a/b", old: {line: 3, bytes: [12, 15], text: "old"}, new: {line: 1, bytes: [7, 12], text: "\"new\""}}]'
sides 'a: 1\nb: 2\nc: 3\n' '\n\na: 1\nc: 4\n'
exits 1 bitdiff --structure yaml --annotate github a b; prints 'line=3.*- /b'; prints 'line=4.*~ /c'
exits 1 bitdiff --structure yaml --junit report a b; grep -q '/c: 3' report
exits 1 bitdiff --structure yaml --html a b; prints '</html>'; exits 1 bitdiff --structure yaml --markdown a b; prints 4
for kind in yaml toml xml jsonc all; do exits 2 bitdiff --structure $kind --json-patch a b; warns 'json-patch'; done

## git, rules and files that only one side has
repo; printf 'a: 1\nb: 2\n' >x.yaml; echo '<r><a/></r>' >gone.xml; commit; printf 'b: 3\na: 1\n' >x.yaml; git rm -q gone.xml; echo 'k = 1' >new.toml; git add -A
exits 0 git -c diff.external='bitdiff --git --structure all' diff --cached
prints '^~ /b: 2 -> 3  \(line 2 -> 1\)'; prints '^- \(root\): <r><a/></r>'; prints '^\+ \(root\): \{"k":1\}'
cd ..; mkdir a b; echo '<r t="1"/>' >a/x.out; echo '<r t="2"></r>' >b/x.out; echo '*.out --structure xml --ignore-field @t' >rules
exits 0 bitdiff -r --rules rules a b

## --update changes values in place
updated() { sides "$2" "$3"; exits 0 bitdiff --update --wildcards --structure "$1" a b; printf -- "$4" | cmp - a; }
updated yaml '# c\na: &x 1  # d\nb: *x\nt: "[..]"\nn:\n' 'n: 5\nt: 9\nb: 2\na: 2\n' '# c\na: &x 2  # d\nb: *x\nt: "[..]"\nn: 5\n'
updated yaml '# c\na: {s: old}\n' 'a:\n  s: |\n    p\n    q\n' '# c\na: {s: "p\\nq\\n"}\n'
updated toml '# c\n[a]\nx = 1 # d\n' 'a.x = 0x10\n' '# c\n[a]\nx = 0x10 # d\n'
updated xml '<!-- c --><r k="1" t="[..]">a</r>\n' '<r t="5" k="2">b &amp; c</r>\n' '<!-- c --><r k="2" t="[..]">b &amp; c</r>\n'
updated jsonc '[1, // c\n 2,]\n' '[1,3]\n' '[1, // c\n 3,]\n'

## --update copies where a change in place would say something else
updated() { sides "$2" "$3"; exits 0 bitdiff --update --structure "$1" a b; cmp a b; }
updated yaml 'a: &x 1\nb: *x\n' 'a: 1\nb: 2\n'
updated yaml 'a: !Ref x\n' 'a: z\n'
updated xml '<r k="1"/>\n' "<r k='\"'/>\n"
updated toml '[a]\nx = 1\n' 'a = 1\n'

## --update keeps the kind of a file
echo '{"a": "x", "b": 1}' >old.json; printf 'b: 1\na: z\n' >new.yaml
exits 0 bitdiff --update --structure all old.json new.yaml; test "$(cat old.json)" = '{"a": "z", "b": 1}'
cp old.json kept; echo 'c: 1' >>new.yaml; exits 2 bitdiff --update --structure all old.json new.yaml; cmp old.json kept
echo '{{ no' >new.yaml; exits 2 bitdiff --update --structure all old.json new.yaml; cmp old.json kept

## every kind of line end counts in a file that mixes them
differ 'a: 1\rb: 1\r\nc: 1\nd: 1' 'a: 1\rb: 1\r\nc: 1\nd: 2' --structure yaml; prints '\(line 4\)'
differ '<r>\r<a/>\r\n<b/>\n<c>1</c></r>' '<r>\r<a/>\r\n<b/>\n<c>2</c></r>' --structure xml; prints '\(line 4\)'
differ 'v\r1\r\n2\n3' 'v\r1\r\n2\n4' --structure csv; prints '\(line 4\)'
sides '[1,\n2,\r3 4]' '[]'; exits 2 bitdiff --structure json a b; warns 'a:3:3: '
{ printf '['; printf '1,\r\n22,\r3,\n%.0s' $(seq 600); echo '4]'; } >a; sed 's/4/5/' a >b
exits 1 bitdiff --structure json a b; prints '\(line 1801\)'

## threads that share a large list find what one thread finds
item() { seq 1500 | sed "s|.*|<i id='&'><t>$(printf 'x%.0s' $(seq 170))</t><l><v id='a'>&.0</v><v id='b'>1</v></l></i>|; $1"; }
{ echo '<r>'; item ''; echo '</r>'; } >a
{ echo '<r>'; item "0~3s/\.0</.5</; 999s/\.5</.75</; 0~50d; 0~7s|<l>|<n/>&|; 800,900s/'b'/'a'/"; echo '</r>'; } >b
for format in --json '--view always' --explain; do for threads in 1 2; do
  # shellcheck disable=SC2086
  exits 1 bitdiff --structure xml --key @id --abs-tol 0.1 $format --threads $threads a b >all$threads
done; grep -v threads= all1 | cmp - <(grep -v threads= all2); done
warns 'deviation is 7.500e-1, on line 981'; warns 'repeated, on line 786'; prints '^~ /r/i\[1497\]/l/v\[1\]: .*@id="a"'
