# shellcheck shell=bash
# The hex view. That its rows are true is checked in tests/cli/view/hex.rs.

# binaries OLD NEW: writes a and b from two Python expressions, in which r is 4096 random bytes and noise(N) gives others.
binaries() {
  python3 -c "import random; noise = random.Random(1).randbytes; r = noise(4096)
open('a', 'wb').write(b'\0' + $1); open('b', 'wb').write(b'\0' + $2)"
}
has_at_most_rows() { test "$(wc -l <"$LOG/out")" -le "$1" || fail "more than $1 rows"; }
marks() { test "$(grep -oE '\[-[0-9a-f ]+-\]|\{\+[0-9a-f ]+\+\}' "$LOG/out" | tr -d '\n')" = "$1" || fail "the marks are not $1"; }

## an inserted byte is one change in the view, with its offset
binaries r 'r[:2999] + b"\xaa" + r[2999:]'
view --by byte a b; prints '^0bb0 +- '; prints '^ +0bb0 \+ '; marks '{+aa+}'; has_at_most_rows 12
prints '^⋯ 2944 equal bytes ⋯$'; prints '^0bbf 0bc0 '

## a byte that changed among zeros stays in its place
binaries 'bytes(900)' 'bytes(99) + b"\1" + bytes(300) + b"\2" + bytes(499)'
view --by byte a b; marks '[-00-]{+01+}[-00-]{+02+}'

## a table of small changes is not taken for chance
binaries 'noise(40) + b"".join(bytes([n, 9, 9, 9, 9, 9, 9, 9]) for n in range(20, 40))' 'noise(40) + b"".join(bytes([n, 9, 9, 9, 9, 9, 9, 9]) for n in range(60, 80))'
view --by byte a b; prints '\[-27-\] 09'; prints '\{\+4f\+\} 09'

## unrelated stretches are replaced whole, and cut short
binaries 'r + noise(20000) + r' 'r + noise(30000) + r'
view --by byte a b; prints '^⋯ 19745 more bytes removed, 29745 added ⋯$'; has_at_most_rows 46

## one side may be empty
binaries r r; : >a; view --by byte -y a b; prints '^⋯ 3841 more bytes added ⋯$'; omits '│|\[-'

## two columns
binaries r 'r[:99] + b"\xaa" + r[100:]'
for layout in -y --layout=two --layout=auto; do view --by byte $layout a b; prints '^0060 - .*│0060 \+ .*\{\+aa\+\}'; silent; done
view --by byte -u a b; prints '^ +0060 \+'

## --max-hunks counts what it leaves out
binaries r 'r[:99] + b"\xaa" + r[99:999] + b"\xbb" + r[999:2999] + b"\xcc" + r[2999:]'
view --by byte --max-hunks 1 a b; marks '{+aa+}'; prints 'left out 2 more changes'

## what is ignored is not marked, and gives no difference
sides '\0Case and 1' '\0case and 2'; view --by byte -i a b; marks '[-31-]{+32+}'
sides '\0Case' '\0case'; exits 0 bitdiff --view always --by byte -i a b; omits .
exits 0 bitdiff --view always --by byte --max-distance 2 a b; omits .

## HTML has the same rows, and text stays text
sides '\0<b>&1' '\0<b>&2'; exits 1 bitdiff --html --by byte a b; prints '<th>0000</th>.*<del>31</del>.*<ins>32</ins>'
prints '&lt;b&gt;&amp;'; omits '<b>|Binary files'
exits 1 bitdiff --html --by byte --layout one a b; prints '<tr><th></th><th>0000</th><td class="new">'

## text, -a and plain output keep their passages
sides 'x1\n' 'x2\n'; view --by byte a b; prints 'x\[-1-\]\{\+2\+\}'
sides '\0x1\n' '\0x2\n'; view --by byte -a a b; prints '<NUL>x\[-1-\]'
exits 1 bitdiff --by byte a b; grep -aqF 'x[-1-]{+2+}' "$LOG/out"
exits 1 bitdiff --by byte -u a b; prints '^Binary files'; silent

## binary files hint at --by byte
sides '\0x1' '\0x2'; view a b; prints '^Hint: --by byte shows'
exits 1 bitdiff --html a b; prints 'by byte shows'
exits 1 bitdiff a b; test "$(cat "$LOG/out")" = 'Binary files a and b differ'; warns 'by byte --view always'
for format in -q --json --stat; do exits 1 bitdiff $format a b; silent; done
exits 1 ../ours/diff a b; silent

## in a tree and under git, also for files that only the attributes call binary
repo; printf '\0x1' >f; echo 1 >g; echo t1 >t; echo 'g binary' >.gitattributes; commit; cp -r . ../old
printf '\0x2' >f; echo 2 >g; echo t2 >t
exits 0 git -c diff.external='bitdiff --view always --by byte' diff; marks '[-31-]{+32+}[-31-]{+32+}[-1-]{+2+}'
view --tree -x .git --by byte -u ../old .; prints '00 78 \{\+32\+\}'; prints 't\{\+2\+\}'
