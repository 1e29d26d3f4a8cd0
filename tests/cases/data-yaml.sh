# shellcheck shell=bash
# YAML compared as data.

yaml_same() { same "$@" --structure yaml; }
yaml_differ() { differ "$@" --structure yaml; }
# refused TEXT PATTERN: the text is an error, whose message fits the pattern.
refused() { sides "$1" 'a: 1\n'; exits 2 bitdiff --structure yaml a b; warns "$2"; }

## layout, comments, quotes and the order of keys do not count
yaml_same 'a: 1  # one\nl: [x, z]\nt: |\n  p\n  q' 'l:\n- x\n- "z"\nt: "p\\nq\\n"\na: 1'; silent
yaml_same 'a: >-\n  p\n  q' '%%YAML 1.2\n---\n{? a : p\n  q}\n...'
yaml_same '' '# only a comment'

## spellings that both versions read alike are the same
yaml_same '[~, null, Null, True, FALSE, 0x10, +7, 1.50, .5, 2., 1.0e+3, -.inf, .NaN]' \
  '[null, NULL, ~, true, false, 16, 7, 1.5, 0.5, 2.0, 1000.0, -.Inf, .nan]'
yaml_same 'a:' 'a: ~'
for word in 1.2.3 80:80 1e 0xg . -x 10Mi 2001-01 1-2-3 nULL 2001-01-01x 10.0.0.1 _1; do yaml_same "a: x\nb: [$word ]" "a: x\nb: ['$word']"; done

## a word that some version takes for no string differs from the string, also as a key
for word in NO y on Off true '~' = 1 0644 089 0o17 0b11 -0x1F 1e3 1.0e3 1_000 1_0.5 12:30 1:2:3.5 .inf \
  2001-01-01 2001-1-1t1:02:03Z '2001-12-14 21:59:43.10 -5'; do
  yaml_differ "a: $word" "a: '$word'"; yaml_differ "$word: a" "'$word': a"; yaml_same "$word: $word" "{$word : $word}"
done

## spellings differ if either version reads them differently
yaml_differ 'NO' 'false'; prints 'NO -> false'
for pair in 'yes on' 'no NO' '0644 644' '0644 420' '0o17 15' '1e3 1000.0' '1e3 10e2' '1_000 1000' '12:30 750' '1 1.0' '-.5 -0.5'; do
  yaml_differ "a: ${pair% *}" "a: ${pair#* }"
done
yaml_same 'lr: 1e-3' 'lr: 0.00101' --abs-tol 0.0001

## a document that asks for version 1.1 means something else only by the scalars that are in dispute
yaml_differ '%%YAML 1.1\n---\na: NO' '%%YAML 1.2\n---\na: NO'; prints '%YAML 1.1 NO -> NO'
yaml_differ 'a\n...\n# c\n%%YAML  1.1 # d\n---\n1e3' 'a\n---\n1e3'
yaml_same '%%YAML 1.1\n---\na: 1\n---\nNO' 'a: 1\n---\nNO'

## a character that ends a line only in version 1.1 hides nothing
for break in '\xc2\x85' '\xe2\x80\xa8' '\xe2\x80\xa9'; do
  refused "a: 1 # c${break}b: 2\n" 'a:1:10: .*line break'; refused "# c${break}b: 2\na: 1\n" 'a:1:5: '
  yaml_same "a: 1 # c$break\nb: 'x${break}z' # c$break# d" "{a: 1, b: \"x${break}z\"}"
done
yaml_differ 'a: "x\xc2\x85z"' 'a: "x\\Nz"'

## long numbers and repeated keys count
yaml_differ '123456789012345678901234567890123456789012' '123456789012345678901234567890123456789013'
yaml_differ '0.10000000000000000001' '0.1'
yaml_differ '0x1000000000000000000000000000000001' '0x1000000000000000000000000000000002'
yaml_differ 'a: 1\na: 2' 'a: 2'
yaml_differ '? [a, b]\n: 1' '? [a, c]\n: 1'; yaml_same '? [a, b]\n: 1' '? - a\n  - "b"\n: 1'

## tags count, unless they say what is so anyway
yaml_differ 'a: !Ref x' 'a: x'; prints '!Ref "x" -> "x"'
yaml_differ '!If [a]' '!Or [a]'; yaml_differ '!!set {a}' '{a}'; yaml_differ '!!float 1' '1'; yaml_differ '!a k: 1' 'k: 1'
yaml_same '!!map {a: !!str 1, b: !!int "2", c: ! NO, d: !!seq []}' '{a: "1", b: 2, c: "NO", d: []}'
yaml_same '%%TAG !e! tag:example.com,2000:\n--- !e!a x' '!<tag:example.com,2000:a> "x"'
yaml_differ '%%TAG !e! tag:example.com,2000:\n--- !e!a x' '%%TAG !e! tag:example.com,2001:\n--- !e!a x'

## aliases and merges are resolved
yaml_same 'a: &x [1, &w 2]\nb: *x\nc: *w' '{a: [1, 2], b: [1, 2], c: 2}'
yaml_same 'a: &a {k: 1, m: 1}\nb: &b {k: 2, p: 2}\nc: {m: 3, <<: [*a, *b]}' '{a: {k: 1, m: 1}, b: {k: 2, p: 2}, c: {k: 1, m: 3, p: 2}}'
yaml_differ '<<: {a: 1}' '"<<": {a: 1}'

## a name that two merge keys give counts each time, since readers disagree on which wins
yaml_differ '{<<: {a: 1}, <<: {a: 2}}' '{a: 1}'; yaml_differ '{<<: {a: 1}, <<: {a: 2}}' '{<<: {a: 1}, <<: {a: 3}}'
yaml_same '{<<: {a: 1, c: 1}, <<: {b: 2, c: 2}, c: 3}' '{a: 1, b: 2, c: 3}'

## a closing bracket may stand under its key
text='é:\n  a: [\n    "x", # ]\n  ]\n  b: |\n    [\n    ]\nc: {\n  "d": [],\n}\ne: 1'
yaml_differ "$text" '{é: {a: [x], b: "[\\n]\\n"}, c: {d: []}, e: 2}' --json
holds '[.changes[].old | [.line, .text]] == [[11, "1"]]'
refused "$text\n]\n" 'a:12:1: '
yaml_same 'a: [\n  "x"\n]\nb: "p\n  ]"' '{a: [x], b: "p ]"}'

## a block that ends the file without a line end has none
sides 'a: |\n  x' 'a: x\n'; exits 0 bitdiff --structure yaml a b
sides 'a: |\n  x' 'a: |\n  x\n'; exits 1 bitdiff --structure yaml a b

## a value has its own bytes, without its tag, its anchor or a comment
yaml_differ 'é: 1\nb: !t &a "x" # é\nc: |\n  p\n\nd:\n\ne: {k: 1, } # }' 'é: 1\nb: !t \x27x\x27\x27\x27 # \x27\nc: 1\nd: 1\ne: 1' --json
holds '[.changes[].old | [.line, .text]] == [[2, "\"x\""], [3, "|\n  p"], [6, ""], [8, "{k: 1, }"]]'
holds '.changes[0].new.text == "\u0027x\u0027\u0027\u0027"'

## bad YAML is refused with its line and column
refused 'é: [1\nb: 2\n' 'a:2:2: '
refused 'é: 1\r\nb: *x\r\n' 'a:2:4: .*anchor'
refused 'a: 1\n\0b: 2\n' 'a:2:1: .*NUL'
refused 'a: &x [*x]\n' 'a:1:8: .*alias'
refused '&x a\n---\n*x\n' 'a:3:1: .*alias'
refused '<<: 1\n' 'a:1:5: .*<<'

## aliases that multiply and deep nesting meet a limit
{ echo 'l0: &l0 [x, x, x, x]'; for n in $(seq 30); do echo "l$n: &l$n [*l$((n - 1)), *l$((n - 1)), *l$((n - 1))]"; done; } >a
exits 2 bitdiff --structure yaml a a; warns 'aliases .* [0-9]+ MiB'
refused "$(printf -- '- %.0s' $(seq 5000))x\n" 'nested more than 256'
refused "$(printf '[%.0s' $(seq 5000))\n" 'nested more than 255'

## a name that is a string keeps its quotes beside one that is not
yaml_differ 'on: push' '"on": push'; prints '^- /on: '; prints '^\+ /"on": '
view --structure yaml a b; prints ' on: push'; prints ' "on": push'
yaml_differ "r: {'200': a, '404': b}" 'r: {200: a}'; prints '^- /r/"200": '; prints '^- /r/404: '; prints '^\+ /r/200: '
yaml_differ 'on: push' 'on: fork'; prints '^~ /on: '

## a surrogate pair is one character, but only between double quotes
yaml_same 'a: "x\\ud83d\\uDE00\\ud83d\\ude01"' 'a: x😀😁'
yaml_same '"\\ud83d\\ude00": [\n  \\ud83d\\ude00, "\\\\\\ud83d\\ude00"\n]' "😀: ['\\\\ud83d\\\\ude00', '\\\\😀']"
yaml_differ 'a: "\\ud83d\\ude00\\ud83d\\ude00"\nb: 1\nc: 2' 'a: 😀😀\nb: 3\nc: 2'; prints '/b: 1 -> 3  \(line 2\)'
exits 0 bitdiff --structure yaml --update a b; grep -qx 'b: 3' a; grep -q ud83d a
refused 'a: "\\ud83d"' 'a:1:4: .*escape'; refused 'a: "\\\\ud83d\\ude00"' 'a:1:4: .*escape'
refused 'a: "\\ud83d\\ude00"\nb: *x\n' 'a:2:4: '

## a reserved directive may hold any text
yaml_differ '# c\n%%É éééééééé\n---\na: 1\nb: 2\nc: 3' 'a: 4\nb: 2\nc: 3'; prints '\(line 4 -> 1\)'
yaml_differ 'a: 1\n... # c\n%%N éééééééé\n---\na: 1\nb: 2\nc: 3' 'a: 1\n---\na: 4\nb: 2\nc: 3'; prints '\(line 5 -> 3\)'
yaml_differ '%%N é\n--- "a\n%%N é"' '"a %%N _"'
