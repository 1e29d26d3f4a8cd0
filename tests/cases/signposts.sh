# Finding the way in the view and in HTML: headers, the places of hunks, commits and totals.
drawn() { exits 0 bitdiff --patch --view always --color=never -W 80 "$@"; }
count() { test "$(grep -cE -- "$2" "$LOG/out")" = "$1" || fail "not $1 times: $2"; }
# below_gap PATTERN: the row has exactly one blank row above it.
below_gap() { grep -B2 -E -- "$1" "$LOG/out" | head -2 | tr '\n' '|' | grep -qE '^[^|]+\|\|$' || fail "no gap above $1"; }

## each hunk names its file and the line of its first change
repo; seq 100 >f.txt; commit; sed -i 's/^5$/five\nand more/;s/^90$/ninety/;$d' f.txt; git show HEAD:f.txt >../old; git diff >../p
places() { prints '^── f\.txt:5 ─'; prints '^── f\.txt:91 ─'; prints '^── f\.txt:100 ─'; }
drawn ../p; places
view ../old f.txt; places
view --by word ../old f.txt; prints '^── f\.txt:5 ─'; prints '^── f\.txt:91 ─'
view -L before -L $'after\t(revision 2)' ../old f.txt; prints '^── after:91 ─'

## a hunk at the top names its line too, unless the file is new
sides 'one\ntwo\n' 'one\nthree\n'; view a b; prints '^── b:2 ─'; prints '^━━ a → b ━━ \+1 -1 ━'
view /dev/null b; omits '──'

## a long path gives way to the heading, and no rule outgrows the width
deep=src/main/java/org/example/garden/watering; mkdir -p {a,b}/$deep
{ echo 'void waterAllBeds(Garden garden) {'; seq -f '    step%g();' 9; } >a/$deep/Pump.java; sed s/step8/last/ a/$deep/Pump.java >b/$deep/Pump.java
view --tree a b; prints "^── $deep/Pump.java:9 ── void"
exits 1 bitdiff --view always --tree -W 70 a b; prints '^── …/watering/Pump.java:9 ── void waterAllBeds\(Garden garden\) \{ '
for width in 12 20 30; do exits 1 bitdiff --view always --tree -W $width a b; prints 'java:9'; omits "^─.{$width}"; done
exits 1 bitdiff --view always -r -W 80 a b; prints "^━━ \{a → b\}/$deep/Pump.java ━"

## a file has one header, with its status and counts
repo; seq 3 >gone; seq 11 30 >old; echo x >run; commit; rm gone; echo two >fresh.txt; git mv old new; echo 31 >>new; chmod +x run new; git add -A
git diff --cached >../p
headers() {
  count 4 '^━━ '; count 1 fresh.txt; count 1 gone
  prints '^━━ new file: fresh.txt ━━ \+1 ━'; prints '^━━ deleted file: gone ━━ -3 ━'; prints '^━━ mode 100644 → 100755: run ━'
  prints '^━━ renamed: old → new ━━ \+1 mode 100644 → 100755 ━'
  head -1 "$LOG/out" | grep -q fresh.txt; below_gap gone; below_gap renamed; below_gap ': run'
}
drawn ../p; headers; omits 'files changed'
exits 0 shown diff --cached; headers; omits 'files? changed'
mkdir ../a ../b; git archive HEAD | tar -xC ../a; cp -p ./* ../b
view --tree ../a ../b; headers

## a file that one side lacks is named once without git too
mkdir a b; echo 1 >a/gone; echo 2 >b/fresh
view -rN a b; prints '^━━ new file: b/fresh ━'; prints '^━━ deleted file: a/gone ━'
view -r a b; prints '^━━ Only in b: fresh ━'; below_gap 'Only in a: gone'
view /dev/null b/fresh; prints '^━━ new file: b/fresh ━'

## a binary file gives its sizes, and never differs from itself
mkdir left right; printf '\0a' >left/pic; printf '\0bc' >right/pic; printf '\0' >right/fresh; printf '\0\1\2\3' >left/gone
view --tree left right; omits 'left/|right/|pic differ'
prints '^━━ pic ━━ binary, 2 → 3 bytes ━'; prints '^━━ new file: fresh ━━ binary, 1 byte ━'; prints '^━━ deleted file: gone ━━ binary, 4 bytes ━'
view --by byte left/pic right/pic; prints 'binary, 2 → 3 bytes'
exits 1 bitdiff --html --tree left right; prints 'binary, 2 → 3 bytes'; omits 'left/pic'
repo; echo x >f; commit; printf '\0a' >pic; git add pic; git diff --cached >../p
drawn ../p; prints '^━━ new file: pic ━━ binary'; omits differ
exits 0 shown diff --cached; prints '^━━ new file: pic ━━ binary, 2 bytes'; omits differ

## a tree ends with its total
mkdir a b; seq 3 >a/f; seq 2 5 >b/f; echo x >b/g; printf '\0' >b/h; echo same | tee a/i >b/i
for options in --tree -rN '--tree --threads 1' '--tree --annotate github'; do
  view $options a b; test "$(tail -1 "$LOG/out")" = '3 files changed, 3 insertions(+), 1 deletion(-)'; below_gap changed,
done
view a/f b/f; omits 'changed'
exits 0 bitdiff --view always --tree a a; omits .
exits 1 bitdiff --by word -r a b; omits 'changed|━'

## each commit has a rule
repo; echo a >f; commit First; git checkout -qb side; echo b >g; commit "Second$(printf '\n\ncommit 1234567 is cited here')"
git checkout -q -; echo c >f; commit Third; git merge -q --no-edit side
for options in '' --graph --oneline '--oneline --graph' '--color=always --stat' --format=fuller; do
  git log -p $options >../p; drawn ../p; count 4 ' ══+$'; omits 'cited.*═'
done
count 4 '^commit [0-9a-f]{40} ═{32}$'; below_gap '━━ f'
git format-patch --root --stdout side >../p; drawn ../p; count 2 '^From .* ══+$'; omits 'cited.*═'
git log >../p; bitdiff --patch --view always ../p | cmp - ../p

## the graph runs on through the gap between two files
repo; echo a | tee f >g; commit; echo b | tee f >g; commit; git log --graph -p >../p
drawn ../p; test "$(grep -B1 '^| ━━ g' "$LOG/out" | head -1)" = '|'

## one commit has one tab width
repo; printf 'f {\n\tshort 1\n}\n' >x.go; printf 'f {\n\tlong 1\n\t\t\t\t%s\n}\n' "$(printf 'word %.0s' 1 2 3 4 5 6 7 8 9 10 11)end" >y.go; commit
mkdir ../a ../b; cp ./*.go ../a; sed -i 's/ 1$/ 2/' x.go y.go; cp ./*.go ../b; git diff >../p
drawn ../p; count 2 '\+ {5}(short|long)'
exits 1 bitdiff --view always -W 80 --tree ../a ../b; count 2 '\+ {5}(short|long)'
printf 'a\t1\n' >../a/table; printf 'a\t2\n' >../b/table
exits 1 bitdiff --view always -W 80 --tree ../a ../b; count 2 '\+ {9}(short|long)'

## two columns become one where most lines would wrap in them
sides 'the pump waters the beds on the north side\n' 'the pump waters the beds on the south side\n'
exits 1 bitdiff --view always -y -W 60 a b; omits │; prints '^  1 \+ the pump waters'
exits 1 bitdiff --view always -y -W 90 a b; prints │
sides 'north side\n' 'south side\n'; exits 1 bitdiff --view always -y -W 60 a b; prints │

## code without a gutter can be copied
long=$(printf 'word %.0s' $(seq 30))end
sides 'keep\n\told words\n' "keep\n\tnew words \n\n$long\n"
for palette in dark default; do
  exits 1 bitdiff --color=always --palette $palette --no-gutter -W 40 a b; silent
  sed '1,2d; s/\x1b\[[0-9;]*[mK]//g' "$LOG/out" | grep -v old | cmp - b
done
exits 1 bitdiff --view always --no-gutter -W 40 a b; prints '^  keep$'; prints $'^- \t\\[-old'; prints "^\+ .*$long"
exits 1 bitdiff --view always --no-gutter --tabsize 2 a b; prints '^-   \[-old'
exits 1 bitdiff --view always --no-gutter --by word a b; prints '^  keep$'
diff -u a b >p || true; drawn --no-gutter p; prints '^  keep$'

## without a gutter, colour tells the two versions of a line apart
sides 'a stone wall\n' 'a timber wall\n'
for palette in default dark; do
  TERM=xterm-256color COLORTERM='' exits 1 bitdiff --color=always --palette $palette --no-gutter a b
  test "$(sed '1,2d; s/a .*//' "$LOG/out" | sort -u | grep -c $'\e')" = 2
done

## --no-gutter has one column
sides 'old\n' 'new\n'
exits 2 bitdiff --view always --no-gutter -y a b; warns 'two columns'
view --no-gutter --layout auto a b; prints '^\+ new$'
BITDIFF_OPTIONS=--no-gutter view -y a b; prints │; silent
BITDIFF_OPTIONS='--layout two' view --no-gutter a b; prints '^\+ new$'; silent
exits 1 bitdiff --no-gutter a b; warns 'no effect'

## a page has a title of its own
sides 'one\n' 'two\n'; mv a draft.txt; mv b '<final>.txt'
exits 1 bitdiff --html draft.txt '<final>.txt'; prints '^<title>draft.txt → &lt;final&gt;.txt</title>$'; count 1 '<title>'
exits 1 bitdiff --html -L before -L after draft.txt '<final>.txt'; prints '<title>before → after<'
exits 0 bitdiff --html draft.txt draft.txt; prints '<title>draft.txt<'
repo; echo a >f; commit 'Sow the beds'; echo b >f
git show | exits 0 bitdiff --patch --html; prints '<title>Sow the beds<'
git diff | exits 0 bitdiff --patch --html; prints '<title>f<'
exits 0 git -c diff.external='bitdiff --html' diff; prints '<title>f<'

## the files of a page fold, and its commits are listed
repo; echo a | tee f >g; commit 'Sow the beds'; echo b >f; commit 'Water <them>'; git log -p >../p
exits 0 bitdiff --patch --html ../p; count 3 '^<details open id="f[012]"><summary>'; count 3 '^</details>$'; omits '<script'
count 2 '^<hr id="c[01]">'; prints 'href="#c0">Water &lt;them&gt;<'; prints 'href="#c1">Sow the beds<'
test "$(grep -B1 '<hr id="c1">' "$LOG/out" | head -1)" = '</details>'

## a page has one layout, and no gap above line 1
seq 30 >a; sed 's/^2$/two/; 20a more' a >b
exits 1 bitdiff --html a b; count 1 '>⋯ *<'; count 2 '<col><col class="number">'
exits 1 bitdiff --html /dev/null b; omits ⋯; prints '<col><col class="number">'
exits 1 bitdiff --html --layout one a b; omits '<col><col class="number">'
