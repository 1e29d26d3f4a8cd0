# shellcheck shell=bash
# What a reader should see: the reading alignment, marks, moves and passages.

## a shared phrase survives, by word
sides 'We tested the pump for three days and found no leaks at any of the joints.\n' 'After the seals were replaced by the supplier, we tested the pump for three days.\n'
exits 1 bitdiff --by word a b; prints ' tested the pump for three days'

## a phrase outweighs scattered small words
sides 'a b of c d in e f to g h on i: the valve stays shut\n' 'the valve stays shut: j k of l m in n o to p q on r\n'
exits 1 bitdiff --by word a b; prints '\]the valve stays shut\{'

## re-wrapping changes no word
sides 'one two three four\nfive six seven\n' 'one two three\nfour five six seven\n'
exits 1 bitdiff --by word a b; omits '(\[-|\{\+) ?four'
view --by word a b; prints '~ one two three\{\+↵\+\}$'; prints '~ four\[-↵-\] five six seven$'

## a paragraph keeps its end when its neighbour changes
sides 'first part. \n\nAs you saw, use the router.\n' 'first part.\n\nUse the router.\n'
exits 1 bitdiff --by word a b; prints '^first part.\[- -\]$'; prints '^\[-As you saw, use-\]\{\+Use\+\} the router.$'

## -d gives passages the shortest script
sides 'red green blue\n' 'cyan pink grey\n'
exits 1 bitdiff --by word a b; prints '^\[-red green blue-\]\{\+cyan pink grey\+\}$'
exits 1 bitdiff --by word -d a b; prints '^\[-red-\]\{\+cyan\+\} \[-green-\]'

## re-wrapped prose can count as the same
same 'one two\nthree' 'one\ntwo  three' --by word --ignore-wrapping
differ 'one two\nthree' 'onetwo three' --by word --ignore-wrapping
for format in -q -u -y --json --html --stat --distance '--view always'; do
  # shellcheck disable=SC2086
  same 'One two\r\n\n\tthree \n' 'one two three' --by word --ignore-wrapping -i $format
done
same 'a 1.0\nb 2.0' 'a\n1.1 b\n2.1' --by word --ignore-wrapping --abs-tol 0.2
differ 'a 1.0\nb 2.0' 'a\n1.1 b\n2.3' --by word --ignore-wrapping --abs-tol 0.2
differ 'one' ' one' --by word --ignore-wrapping; prints one

## with wrapping ignored, only the words show
sides 'one two three four\nfive six seven\n' 'one two three\n\n  four 5 six seven\n'
exits 1 bitdiff --by word --ignore-wrapping a b; prints '^  four \[-five-\]\{\+5\+\} six seven$'; prints '^one two three$'
exits 1 bitdiff --by word --ignore-wrapping --distance a b; prints '^2$'

## wrapping is ignored only between words
sides 'a\n' 'a\n'
exits 2 bitdiff --ignore-wrapping a b; warns 'needs --by word'
exits 2 bitdiff --by word --ignore-wrapping --search a a

## passages leave out what is ignored or excused
sides 'Total:  8 items\n# old note\n\n\n\n\n\n\nend\n' 'total: 9\titems\n# old note\n\n\n\n\n\n\nend\n# new note\n'
exits 1 bitdiff --by word -i -b -I '^#' a b; prints '^total: \[-8-\]\{\+9\+\}.items$'; omits 'new note'

## a line that leaves a re-wrapped block is marked
sides 'call(alpha, beta,\n     NO_VERIFY,\n     gamma, delta);\n' 'call(alpha, beta, gamma, delta);\n'
view a b; prints '\[-[^]]*NO_VERIFY'; omits '\[-[^]]*gamma'

## the parts of a re-wrapped statement are known by their ends
sides 'if (!force && !merged(kinds, name)) {\n' 'if (!(flags & BRANCH_FORCE) &&\n    !merged(kinds, name)) {\n'
view a b; prints '- if \(!\[-force-\] && !merged'

## code that becomes a comment is marked, also below one
sides '// checks the sum\ncheck(total, limit);\n' '// checks the whole sum\n// check(total, limit);\n'
view a b; prints '\{\+//\+\} check\(total'

## a dash that starts an item is marked
sides '- eggs and milk bread and jam\n' '- eggs and milk\n- bread and jam\n'
view a b; prints '\{\+-\+\} bread'

## punctuation alone pairs no lines
sides 'open();\n' 'flush();\nshut();\n'; view a b; omits '\[-|\{\+'
sides '}\n' '},\n'; view a b; prints '\}\{\+,\+\}'

## a line stands beside its match
sides 'let width = measure(wall);\n' 'let unit = metre;\nlet label = name(wall);\nlet width = measure(wall, unit);\n'
view -y a b; prints '- let width = measure\(wall\); +│3 \+ let width = measure\(wall\{\+, unit\+\}\);'

## an edited line shows its new indentation too
sides 'if ready:\n    first(item)\n    total = add(item)\n' 'if ready:\n    first(item)\nsum = add(item)\n'
view a b; prints '\[-    total-\] = add'

## wrapping a block in a condition moves nothing
printf 'if (cached) {\n    load_from_cache(request);\n} else {\n    fetch_from_network(request, timeout);\n    store_in_cache(request, response);\n}\n' >a
{ echo 'if (enabled) {'; sed 's/^/    /' a; printf '} else {\n    skip();\n}\n'; } >b
view a b; omits moved; prints '8 \+ \} else'; test "$(grep -c load_from_cache "$LOG/out")" = 1
prints '6 +7 » ····\}$'
view b a; omits moved; prints '7 +6 « \}$'
view -d a b; omits '»'; test "$(grep -c load_from_cache "$LOG/out")" = 2
view -y a b; prints 'load_from_cache.*│.*» ····    load_from_cache'

## the brace of the block around a wrapped line stays
sides 'fn f() {\n    send(item);\n}\n' 'fn f() {\n    if ready {\n        send(item);\n    }\n}\n'
view a b; prints '^2 3 » '; prints '^  4 \+     \}$'; prints '^3 5   \}$'

## a wrapped block is whole although no line of it is unique
twice() { for _ in 1 2; do printf 'if (more) {\n    step();\n}\n'; done; }
twice >a; { echo 'while (on) {'; twice | sed 's/^/    /'; echo '}'; } >b
view a b; test "$(grep -c '»' "$LOG/out")" = 6; omits ' - '

## indentation can be the whole change
sides 'for x in xs:\n    add(x)\n    done()\n' 'for x in xs:\n    add(x)\ndone()\n'
view a b; prints '^3 3 « done\(\)$'
exits 1 bitdiff --html a b; prints '<del[^>]*>[ ·]+</del>'
sides '\tdone()\n' '        done()\n'; view a b; prints '- \[-→ *-\]done'; prints '\+ \{\+ +\+\}done'

## patches and JSON stay the shortest
sides 'if a:\n    b\n' 'if a:\n        b\n'
exits 1 bitdiff a b; prints '^-    b$'; prints '^\+        b$'
exits 1 bitdiff --json a b; prints '"distance":2'

## sorted blocks are moves
block() { for n; do printf '/// Sets the %s option for the run.\n///\n/// The default for %s is off.\n#[arg(long)]\npub %s: bool,\n\n' "$n" "$n" "$n"; done; }
block echo delta charlie bravo alpha >a; block alpha bravo charlie delta echo >b
view a b; prints moved; omits '\[-|\{\+'; test "$(grep -c '< #\[arg' "$LOG/out")" = 4
exits 1 bitdiff --by word a b; omits '\[-(alpha|bravo|charlie|delta|echo)-\]'
view -d a b; prints '\[-echo-\]'

## sorted records are moves
record() { for n; do printf '  {\n    "name": "package-%s",\n    "optional": false,\n    "home": "docs/%s/index",\n  },\n' "$n" "$n"; done; }
record d b a c >a; record a b c d >b
view a b; prints moved; omits '\[-|\{\+'

## two values that change places are no move
sides '[left]\nkind = wall\nwidth = 10\n[right]\nkind = wall\nwidth = 20\n' '[left]\nkind = wall\nwidth = 20\n[right]\nkind = wall\nwidth = 10\n'
view a b; omits moved; prints 'width = \{\+20\+\}'

## an edited function keeps its brace when the next one goes
sides 'fn area() {\n    width * height\n}\n\nfn name() {\n    label\n}\n' 'fn area() {\n    width * depth\n}\n'
view a b; prints '^3 3   \}$'; prints '^7   - \}$'

## an edit inside a move is marked
body() { printf 'def within(limit, items):\n    total = sum(item.weight for item in items)\n    report_progress(total, limit)\n    if total %s limit:\n        return sorted(items, key=weight_of)\n    return []\n' "$1"; }
rest() { seq -f 'setting_%g = load_setting(name, default)' 9; }
{ body '<'; rest; } >a; { rest; body '<='; } >b
view a b; prints '6 lines moved to line 10, with edits'; prints '> .*total.*\{\+<?=\+\}'
{ rest; body '<' | sed /report_progress/d; } >b
view a b; prints '< +\[-report_progress\(total, limit\)-\]'
{ rest; body '<' | sed 's/^/    /; 1s/def/async def/'; } >b
view a b; prints '>     \{\+async\+\} def'; test "$(grep -c '{+' "$LOG/out")" = 1
{ rest; body '<' | sed '$s/^/    /'; } >b
view a b; prints '> \{\+ +\+\}return \[\]'

## a move between files
mkdir a b; body() { printf 'def within(limit, items):\n    total = sum(item.weight for item in items)\n    report_progress(total, limit)\n    return sorted(items, key=weight_of)\n'; }
{ echo 'import os'; body; } >a/x.py; echo 'import os' >b/x.py; echo 'import re' >a/y.py; { echo 'import re'; body; } >b/y.py
view -r a b; prints '4 lines moved to b/y\.py:2$'; prints '4 lines moved from a/x\.py:2$'
view --tree a b; prints 'moved to .*y\.py:2'
view -r --annotate github --junit r.xml a b; prints 'moved to b/y\.py:2'
exits 1 bitdiff --html -r a b; prints 'moved to .*y\.py:2'

## a file that is split in two, among many, with any number of threads
mkdir a b; part() { seq -f "$1_%g = compute_the_value(of, this, part)" 30; }
{ part first; part second; } >a/all; part first >b/first; part second >b/second
for n in $(seq 40); do echo "old $n" >"a/m$n"; echo "new $n" >"b/m$n"; done; ln -s nowhere a/m20x; ln -s nowhere b/m20x
exits 2 bitdiff --view always -rN --threads 1 a b; prints '30 lines moved to b/second:1'; prints 'moved from a/all:31'
bitdiff --view always -rN --threads 1 a b >one 2>&1 || true
bitdiff --view always -rN --threads 4 a b >four 2>&1 || true
cmp one four; grep -A1 '+ .*new.* 20$' one | grep m20x

## what is ignored is not marked
sides '2024-03-01 10:00:02 pool 8\n' '2024-04-17 16:41:56 pool 6\n'
view --mask-preset timestamp a b; prints '2024-04-17 16:41:56 pool \{\+6\+\}'
sides 'Pool Size 8\n' 'pool size 6\n'; view -i a b; prints 'pool size \{\+6\+\}'
sides '  pool  size = 8 \n' '\tpool size = 6\n'; view -b a b; omits '\[-[ ·]'; prints ' pool size = \{\+6\+\}'
sides 'max pool size_limit=8\n' ' maxpool size_limit = 6\n'; view -w a b; prints '\+  maxpool size_limit = \{\+6\+\}$'
sides 'load 1.00 peak 2.00\n' 'load 1.01 peak 3.00\n'; view --abs-tol 0.1 a b; prints 'load 1.01 peak \{\+3.00\+\}'
sides 'pool\tsize 8\n' 'pool    size 6\n'; view -E a b; prints 'pool    size \{\+6\+\}'
sides '\033[31mpool\033[0m size 8\n' 'pool size 6\n'; view --ignore-ansi a b; omits '\[-[^]]*ESC'

## indentation that is ignored has no sign
sides 'a\n  first line\nb\n' 'A\n    first line\nB\n'; view -b a b; prints 'first line'; omits '»'

## excused changes stay out of sight
{ echo 'x = 1'; seq 7; echo '# old note'; seq 7; echo 'y = 1'; } >a
{ echo '  x = 1'; seq 7; echo '# new note'; echo '# more'; seq 7; echo 'y = 2'; } >b
view -I '^#' a b; omits note; prints '»'; prints '^17 +- y'

## a file that is marked on several threads is shown alike
seq -f 'value_%g = measure(the_wall, the_door)' 30000 >a; sed '1~3s/wall/roof/; 2~50s/^/  /; 9000,9500s/door/gate/' a >b
for format in '--view always' '--view always -U0' --html; do
  exits 1 bitdiff $format --threads 1 a b; cp "$LOG/out" one
  exits 1 bitdiff $format --threads 3 a b; cmp one "$LOG/out"
done
tr '\n' ' ' <a >c; tr '\n' ' ' <b >d
exits 1 bitdiff --view always --threads 1 c d; cp "$LOG/out" one
exits 1 bitdiff --view always --threads 3 c d; cmp one "$LOG/out"

## a line that replaces one other is marked, though much of it changed
sides 'item = min(self.counter.items(), key=getter(1))\n' '(key, _), = self.counter.most_common(1)\n'
view a b; prints '\+\}.*self\.counter\.\{\+most_common'
sides 'close(file, mode);\n' 'report(error, line, column);\n'
view a b; omits '\[-'

## a call that only gets a line for each argument has no marks but its new comma
sides 'call(alpha, beta, gamma);\n' 'call(\n    alpha,\n    beta,\n    gamma,\n);\n'
view a b; omits '\[-'; prints 'gamma\{\+,\+\}$'; prints '≈ \);$'
view b a; omits '\{\+'

## an edit in place outweighs a move of the same line
kept() { seq -f 'kept_%g()' 9; }; call='f.time_var(p, name, value, formats, usage_text)'
{ echo 'f.var(new_time(value), name, usage_text)'; kept; echo "$call"; } >a; { echo "$call"; kept; } >b
view a b; omits moved; prints '\{\+time_var'
{ echo 'pass'; kept; echo "$call"; } >a
view a b; prints '1 line moved from'

## a few short lines among long ones that changed are no move
kept() { seq -f 'kept_line_number_%g()' 9; }
block() { printf 'if (error) return done(error)\n%b\ndone()\n})\n' "$1"; }
{ block 'assert.equal(log, "GET /first and GET /second")\nassert.ok(Date.now() - time_started >= 200)\nassert.ok(Date.now() - time_started <= 300)'; kept; } >a
{ kept; block 'check(writes)'; } >b
view a b; prints writes; omits moved

## the brace between a signature and its body stays context
sides '/* One. */\nint f(int a)\n{\n    x = a;\n    y = a;\n}\n' '/* Two. */\nint f(int b)\n{\n    x = b;\n    y = b;\n}\n'
view a b; prints '^3 3   \{$'

## a mask hides blanks only where it matches the real line
sides 'if a:\n    Stop(2)\n' 'if a:\n  Stop(2)\n'
view --mask '\s*\w+$' a b; prints '«.*Stop'
sides 'A  B C 1\n' 'A B C 2\n'
exits 1 bitdiff --by word --mask ' *[a-z]+' a b; prints '^A \[- -\]B C'

## a tab that became a space is an edit of a move
rule() { printf 'program: main.o helper.o\n\tlink_objects main.o helper.o\n%bstrip_symbols program\n\tsign_binary program\n' "$1"; }
others() { seq -f 'setting_number_%g = the usual value' 12; }
{ rule '\t'; others; } >a; { others; rule ' '; } >b
view a b; prints 'moved.*with edits'
