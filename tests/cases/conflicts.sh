# Conflicts and merges, in the view and in HTML.

## each of git's styles shows what the sides changed, in a combined diff, a plain one and a comparison
for style in diff3 zdiff3 merge; do
  mkdir $style; cd $style; conflict $style 'a stone wall by the road\n' 'a timber wall by the road\n' 'a stone wall by the river\n'
  git show HEAD:f >../ours; git diff >../combined; git diff HEAD >../plain
  for run in 'paged ../combined' 'paged ../plain' 'paged -y ../combined' 'view ../ours f'; do
    $run; prints '\[-road-\]'; prints '\{\+river\+\}'; prints '! +>>>>>>> o$'
    if test $style = merge; then prints '<<<<<<< HEAD \(-\), against ======= o \(\+\)'; prints '\[-timber-\]'
    else prints '<<<<<<< HEAD \(\+\), against \|{7} .* \(-\)'; prints '\{\+timber\+\} wall by the road'; fi
  done
  cd ../..
done

## the lines of a conflict have their numbers in the file
conflict diff3 'top\nred fox\n' 'top\ngrey fox\n' 'top\nred hen\n'; git diff >../p; paged ../p
prints '^━━ conflict: f'; prints '^4 2 ! +<<<'; prints '^5   - +\[-red-\] fox'; prints '^  3 \+ +\{\+grey'; prints '^4 6 ! +==='; prints '^  7 \+ +red \{\+hen'; prints '^  8 ! +>>>'

## markers of any size, and CRLF
for size in 1 3 32; do
  mkdir $size; cd $size; mkdir -p .config/git; echo "* conflict-marker-size=$size" >.config/git/attributes
  XDG_CONFIG_HOME=$PWD/.config conflict diff3 'a red fox\r\n' 'a grey fox\r\n' 'a red hen\r\n'
  git diff >../p; paged ../p; prints "! +<{$size} HEAD"; prints '\{\+grey\+\} fox$'; prints '\{\+hen\+\}$'; omits '<CR>'
  cd ../..
done

## jj's diff style, with three sides
echo 'a stone wall by the road' >a
printf '%s\n' '<<<<<<< conflict 1 of 1' '%%%%%%% diff from: base' '\\\\\\\        to: one' '-a stone wall by the road' '+a timber wall by the road' ' kept' \
  '+++++++ two' 'a stone wall by the river' 'kept' '%%%%%%% Changes from base #2 to side #3' '-a stone wall by the road' '+a stone gate by the road' ' kept' '>>>>>>> conflict 1 of 1 ends' >b
view a b; prints '^ +5 \+ a \{\+timber\+\}'; prints '^ +8 \+ .*\{\+river\+\}'; prints '^ +12 \+ .*\{\+gate\+\}'; prints '^ 6  6   kept'; prints '^ 6  9   kept'
prints '! %{7} diff from: base'; prints '! \\{7} +to: one'; prints '! <{7} conflict 1 of 1$'

## jj's snapshot style compares each side with the base next to it
: >a; printf '%s\n' '<<<<<<< c' '+++++++ one' 'the red fox runs' '------- base 1' 'the red hen runs' '+++++++ two' 'the grey hen runs' '------- base 2' 'a tall oak tree' '+++++++ three' 'a tall elm tree' '>>>>>>> c ends' >b
view a b; prints '\{\+fox\+\}'; prints '\{\+grey\+\}'; prints 'a tall \{\+elm\+\} tree'; prints 'three \(\+\), against -{7} base 2'

## a conflict inside another is text of its section
: >a; printf '%s\n' '<<<<<<< ours' 'the red fox' '||||||| base' '<<<<<<< x' 'the red hen' '=======' 'an elm' '>>>>>>> y' '=======' 'the grey hen' '>>>>>>> theirs' >b
view a b; prints '! <{7} ours'; prints '! ={7} theirs'; prints '- .*<{7} x'; omits '! .*(x|y)$'

## the underline of a title is not the divider
printf 'Heading\n=======\nred fox\n' >a; printf '<<<<<<< ours\nHeading\n=======\nred fox\n=======\nHeading\n=======\nred hen\n>>>>>>> theirs\n' >b
view a b; prints 'red \{\+hen\+\}'; prints '^2 6   Heading'

## a conflict that runs through two hunks is completed from the file
long() { printf 'the %s fox\\n' "$1"; seq -f 'row %g\n' 12 | tr -d '\n'; printf 'the %s hen\\n' "$2"; }
repo; printf "$(long grey red)" >f; commit
printf "<<<<<<< HEAD\n$(long grey red)||||||| base\n$(long red red)=======\n$(long red brown)>>>>>>> o\n" >f; git diff >../p; test "$(grep -c ^@@ ../p)" = 2
paged ../p; prints '\{\+grey\+\}'; prints '\{\+brown\+\}'; omits '- +row'
# Without the file, the side that lacks lines is shown as it stands.
cd ..; paged p; prints '! <{7} HEAD$'; prints '  the grey fox'; prints '\{\+brown\+\}'; omits '- +row'

## markers that make no conflict stay lines
sides 'x\n' 'x\n<<<<<<< HEAD\nred fox\n=======\nred hen\n'; view a b; prints '\+ <{7} HEAD'; omits '!'
sides 'x\n' 'x\n< one\n> two\n<<<\n===\n>>>\n'; view a b; omits '!'

## -d shows a conflict as the lines that it is
sides 'x\n' '<<<<<<< a\nred fox\n=======\nred hen\n>>>>>>> b\n'; view -d a b; prints '\+ .*={7}'; omits '!'

## a merge has numbers, signs, and the marks of each parent
conflict merge 'top\na stone wall by the road\n' 'top\na timber wall by the road\n' 'new\ntop\na stone wall by the river\n'
printf 'new\ntop\na timber wall by the river\n' >f; commit; git show >../p; paged ../p
prints '^  1 \+  new'; prints '^1 2    top'; prints '^2   -  a timber wall by the \[-road-\]'; prints '^3    - a \[-stone-\] wall'; prints '^  3 \+\+ a \{\+timber\+\} wall by the \{\+river\+\}'; omits '@@@|diff --cc'; prints '^━━ merge: f .*\+2 -1'
exits 0 bitdiff --patch --html ../p; prints 'data-signs="\+\+"'; prints '<ins>timber</ins>'
exits 0 bitdiff --patch --color-only --color=never ../p; prints '^\+\+a \{\+timber\+\}'; test "$(wc -l <"$LOG/out")" = "$(wc -l <../p)"

## a resolved conflict is compared with the result side by side
conflict diff3 'a stone wall by the road\n' 'a timber wall by the road\n' 'a stone wall by the river\n'
echo 'a timber wall by the river' >f; commit; git show --remerge-diff >../p; paged ../p
prints '- a timber wall by the \[-road-\]$'; prints '- a \[-stone-\] wall by the river$'; prints '\+ a \{\+timber\+\} wall by the \{\+river\+\}'; prints '- ={7}$'

## marks of several parents do not add up to a whole line
printf 'diff --cc f\n--- a/f\n+++ b/f\n@@@ -1,1 -1,1 +1,1 @@@\n- raises an error. Use\n -Use sets the old flag\n++raises an error. Use sets the old flag\n' >p
paged p; prints '\+\+ \{\+raises an error\.\+\} Use sets the old flag$'

## an octopus has a sign for each parent
printf 'diff --cc f\nindex 1111111,2222222,4444444..3333333\n--- a/f\n+++ b/f\n@@@@ -5,1 -6,1 -7,1 +8,1 @@@@\n-- a red fox\n  -a red hen\n+++a grey hen\n' >p
paged p; prints '^━━ merge of 3: f'; prints '^5   --  a '; prints '^7     - a \[-red-\] hen'; prints '^  8 \+\+\+ a \{\+grey'

## a merge has syntax colours
printf 'diff --cc f.py\n--- a/f.py\n+++ b/f.py\n@@@ -1,1 -1,1 +1,1 @@@\n- return 1\n -return 2\n++return 3\n' >p
COLORTERM=truecolor exits 0 bitdiff --patch --color=always --palette dark p; test "$(grep -acE '38;2;[0-9;]+mreturn' "$LOG/out")" = 3

## a conflict in HTML, and coloured in place
conflict diff3 'a red fox\n' 'a grey fox\n' 'a red hen\n'; git diff --color=always >../p
exits 0 bitdiff --patch --html ../p; prints 'class="marker".*&lt;&lt; HEAD'; prints '<ins>grey</ins>'; prints '<ins>hen</ins>'
bitdiff --color-only --color=always ../p | sed 's/\x1b\[[0-9;]*m//g' | cmp - <(git diff)
