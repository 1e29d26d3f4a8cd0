# shellcheck shell=bash
# TOML compared as data.

toml_same() { same "$@" --structure toml; }
toml_differ() { differ "$@" --structure toml; }
# refused TEXT PATTERN: the text is an error, whose message fits the pattern.
refused() { sides "$1\n" 'a = 1\n'; exits 2 bitdiff --structure toml a b; warns "$2"; }

## the way in which tables are written does not count
toml_same '[a]\nx = 1\ny = 0x10\n[[p]]\nn = "q"' 'p = [{ n = \x27q\x27 }]\na = { y = 16, x = 1 }  # c'; silent
toml_same '[a.b.c]\nx = 1\n[d]\n[a]\ne.f = 2\n[a.e.g]' 'a."b".c.x = 1\nd = {}\na.e = {f = 2, g = {}}'
toml_same '[[a]]\n[a.b]\nx = 1\n[c]\n[[a]]\n[[a.b]]' 'a = [{b.x = 1}, {b = [{}]}]\nc = {}'

## the spelling of a value does not count
toml_same 'a = [1_000, +1, 0o17, 0b11, 1e3, +0.50, +inf, -nan]' 'a = [1000, 1, 15, 3, 1000.0, 0.5, inf, nan]'
toml_same 'a = """\r\np\r\nq\\\r\n  r"""\r' 'a = "p\\nq\\u0072"'
toml_same 'a = [1979-05-27 07:32:00.50z, 1979-05-27T07:32+00:00]' 'a = [1979-05-27T07:32:00.5Z, 1979-05-27t07:32:00Z]'

## the type of a value counts, and all its digits
for pair in '1 1.0' '1 "1"' 'true "true"' '1979-05-27 "1979-05-27"' 'inf -inf' '"\\r\\n" "\\n"' '[] {}' \
  '1979-05-27T07:32:00 1979-05-27T07:32:00Z' '07:32:00.0000000001 07:32:00.0000000002' \
  '99999999999999999999 99999999999999999998' '0.10000000000000000001 0.1'; do
  toml_differ "a = ${pair% *}" "a = ${pair#* }"
done

## a change has the line of its value or its header
toml_differ '[a]\nx = 1\n[b]\n[a.c]\ny = 1' '[b]\n[a]\nx = 2\n\n[[d]]\nz = 1'
prints '^~ /a/x: 1 -> 2  \(line 2 -> 3\)'; prints '^- /a/c: \{"y":1\}  \(line 4\)'; prints '^\+ /d: \[\{"z":1\}\]  \(line 5\)'
exits 1 bitdiff --structure toml --json a b; holds '[.changes[1].old.text, .changes[2].new.text] == ["[a.c]\ny = 1", "[[d]]\nz = 1"]'

## a long file is read in several batches
seq -f 'k%g = [
1]' 2000 >a; sed '3000s/1/2/' a >b
exits 1 bitdiff --structure toml a b; prints '^~ /k1500/0: 1 -> 2  \(line 3000\)$'

## nothing may be defined twice
refused 'a = 1\n"a" = 2' 'a:2:1: `"a"` is already defined'
for text in '[a]\n[a]' '[a]\n[[a]]' '[[a]]\n[a]' 'a = []\n[[a]]' 'a = {}\n[a.b]' 'a = {}\na.b = 1' 'a.b = 1\n[a]' 'a = 1\na.b = 1' \
  '[a.b]\n[a]\nb.c = 1' '[[a.b]]\n[a]\nb.c = 1' 'a = {b = 1, b = 2}' 'a = {b = {}, b.c = 2}' '[a.b.c]\n[a]\nb.d = 1\n[a.b]'; do
  refused "$text" 'already defined'
done

## bad TOML is refused with its line and column
refused '"é" = 1\r\nb = ' 'a:2:5: '
refused 'a = 1979-02-30' 'a:1:5: .*date'
refused 'a = "\\q"' 'a:1:7: '
refused 'a = 01' 'a:1:5: '
refused '\xef\xbb\xbf\xef\xbb\xbfa = 1' 'a:1:1: .*mark'

## deep nesting meets a limit
refused "a = $(printf '[%.0s' $(seq 5000))" 'nested more than 256'
refused "$(printf 'a.%.0s' $(seq 5000))a = 1" 'nested more than 256'
