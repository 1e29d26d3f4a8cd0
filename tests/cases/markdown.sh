# shellcheck shell=bash
# --markdown. A parser judges its form in tests/cli/markdown.rs.

is_under() { test "$(wc -c <"$LOG/out")" -lt "$1" || fail "not under $1 bytes"; }
counts() { test "$(grep -cE -- "$2" "$LOG/out")" = "$1" || fail "not $1 times: $2"; }

## Markdown that fits in a comment
seq 100000 >a; seq 100001 200000 >b; exits 1 bitdiff --markdown a b >/dev/null
is_under 65000; test "$(wc -c <"$LOG/out")" -gt 64000; counts 2 '^```'; prints '^Left out: [0-9]+ of 200001 lines'

## a table, and each diff folded
mkdir a b; seq 20 >a/first; seq 20 >b/second; echo x >a/gone; echo y >b/new; echo 1 >a/m; seq 2 3 >b/m
printf '\0a' >a/bin; printf '\0bc' >b/bin; echo mode | tee a/run >b/run; chmod +x b/run; echo equal | tee a/same >b/same
exits 1 bitdiff --tree --markdown a b; prints '^\*\*6 files differ\*\*'
prints '^\| `first` → `second` \| renamed \|'; prints '^\| `gone` \| deleted \| 0 \| 1 \|$'; prints '^\| `new` \| added'
prints '^\| `m` \| changed \| 2 \| 1 \|$'; prints 'binary, 2 → 3 bytes'; prints 'mode 100644 → 100755'
counts 3 '^<details><summary><code>'; prints '^\+3$'; omits 'same|Left out'
exits 1 bitdiff --tree --markdown -s a b; prints '^\| `same` \| same'

## equal files get one line
seq 3 >a; seq 3 >b; exits 0 bitdiff --markdown a b; test "$(cat "$LOG/out")" = '**No differences** in 1 file.'

## small diffs stay whole beside large ones, which get equal shares
mkdir a b; for name in big1 big2 z; do echo old >a/$name; done
seq -f 'p%05g' 9000 >b/big1; seq -f 'q%05g' 90000 >b/big2; seq -f 'z%g' 100 >b/z
exits 1 bitdiff -r --markdown=10000 a b >/dev/null; is_under 10000; counts 100 '^\+z'; counts 2 '^Left out: '
gap=$(($(grep -c '^+p' "$LOG/out") - $(grep -c '^+q' "$LOG/out"))); test "${gap#-}" -le 3; prints '^\+q00400'

## of very many files the first are shown, and the rest are counted
mkdir a b; for n in $(seq 1000 1999); do echo 1 >"a/$n"; echo 2 >"b/$n"; done
exits 1 bitdiff --tree --markdown=5000 a b >/dev/null; is_under 5000; prints '^\*\*1000 files differ'
rows=$(grep -c '^| `' "$LOG/out"); folds=$(grep -c '^<details>' "$LOG/out"); test "$folds" -ge 10
prints "^Left out to stay under 5000 bytes: $((1000 - rows)) files and $((1000 - folds)) diffs"
bitdiff --tree --markdown=5000 --threads 1 a b | cmp - "$LOG/out"

## a huge line does not push out the others, and no character is cut
python3 -c 'print("山" * 100000)' >a; python3 -c 'print("川" * 100000); print("last")' >b
exits 1 bitdiff --markdown a b; prints '^\+川+… \[[0-9]+ more bytes left out\]$'; prints '^\+last$'; omits '<0x'

## a long line that fits stays whole
seq -s ' ' 2000 >a; seq -s ' ' 2001 >b; exits 1 bitdiff --markdown a b; prints ' 2000 2001$'; omits 'eft out'

## what cannot be seen is named
sides 'x\n' 'x\r\n\033[1m\377\n'; exits 1 bitdiff --markdown a b; prints '^\+x<CR>$'; prints '^\+<ESC>\[1m<0xFF>$'

## a fence in the content gets a longer one around it
sides '```\n1\n' '```\n2\n'; exits 1 bitdiff --markdown a b; prints '^````diff$'; prints '^````$'

## data is listed by its changes
sides '{"x": 1}' '{"x": 2, "y": 3}'; exits 1 bitdiff --structure json --markdown a b; prints '^- 1  x: 1$'; prints '^\+ 1  x: 2$'; prints '^\+ 1  y: 3$'

## an error has its row and its cause
mkdir a b; echo 1 >a/f; ln -s nowhere b/f; echo 1 >a/m; echo 2 >b/m
exits 2 bitdiff -r --markdown a b; prints '1 file differs.*1 file could not be compared'; prints '\| error \|'; prints '^# b/f: No such'; warns b/f

## a skipped folder has its row
mkdir -p a/sub b/sub; exits 0 bitdiff --markdown a b; prints 'not compared'; warns 'not compared'

## --max-hunks and -U
seq 100 >a; sed '10s/$/x/; 90s/$/x/' a >b
exits 1 bitdiff --markdown --max-hunks 1 -U 1 a b; prints '^@@ -9,3 \+9,3 @@$'; omits 90x; prints 'left out 1 more hunk'; prints '\| 2 \| 2 \|'

## a patch gives the report that its files would
mkdir a b; seq 50 >a/f; { sed '9d; 30s/$/x/' a/f; printf end; } >b/f; echo new >b/g; repo; cp ../a/* .; commit; cp ../b/* .; commit
git log -1 -p --color=always --graph >../patch; exits 0 bitdiff --patch --markdown ../patch
bitdiff --tree --markdown ../a ../b | cmp - "$LOG/out"

## git's calls share the room
repo; for n in $(seq 10 39); do echo old >"$n"; done; commit; for n in $(seq 10 39); do seq 1000 >"$n"; done
exits 0 git -c diff.external='bitdiff --markdown=20000' diff >/dev/null; is_under 20000; counts 30 '^<details>'
exits 0 git -c diff.external='bitdiff --markdown=2000' diff; is_under 2000; counts 4 '^<details>'; prints 'Left out to stay under 2000 bytes: 26 files'

## bad sizes and other formats are refused
sides '1\n' '2\n'; exits 2 bitdiff --markdown=10 a b; warns 'at least 200'; exits 2 bitdiff --markdown=much a b; warns markdown
exits 2 bitdiff --markdown --json a b; exits 2 bitdiff --markdown --annotate github a b
exits 1 bitdiff --markdown=1M --junit report.xml a b; prints '^\+2'; grep -q '<failure' report.xml
