# Reading patches.

## as git's pager
repo; echo 'a stone wall' >f; commit first; echo 'a timber wall' >f; commit 'Use timber'
NO_COLOR=1 exits 0 terminal 'git -c core.pager=bitdiff -c color.ui=never log -p'; prints 'Use timber'; prints '\{\+timber\+\}'

## git's colours in the input change nothing
repo; seq 9 >f; commit; sed -i 's/5/5 /' f
git diff --color=always | bitdiff --patch --view always --color=never >../one; git diff | bitdiff --patch --view always --color=never | cmp - ../one; test -s ../one

## real line numbers, from GNU diff's patch
seq 100 >a; seq 100 | sed 's/^77$/77 more/' >b; diff -u a b >p || true
exits 0 bitdiff --patch --view always --color=never p; prints '^ +77 \+ 77'

## content that looks like a header
sides 'x\n-- a/old\ny\n' 'x\n++ b/new\ny\n'; diff -u a b >p || true
exits 0 bitdiff --patch --view always --color=never p; prints '2 +- .*old'; prints '2 \+ .*new'

## redirected, the patch passes through
sides 'a\r\n\xff\n' 'b'; diff -u a b >p || true; bitdiff --patch <p | cmp - p

## no operands in a script is still an error
sides 'a\n' 'b\n'; diff -u a b >p || true; exits 2 bitdiff <p; warns '--patch'

## git add -p
repo; echo 'red fox' >f; commit; echo 'grey fox' >f
echo y | git -c color.ui=always -c interactive.diffFilter='bitdiff --color-only' add -p >../shown 2>&1; git diff --quiet; grep -q grey ../shown

## a merge's combined diff loses no line
repo; echo a >f; commit; git checkout -qb o; echo theirs >f; commit; git checkout -q -; echo ours >f; commit; git merge o >/dev/null || true
git diff >../p; exits 0 bitdiff --patch --view always ../p; prints theirs; prints ours; prints '<<<<<<<'

## a patch that ends too soon loses no line
printf -- '--- a\n+++ b\n@@ -1,9 +1,9 @@\n one\n-two\n+three\nstray words\n' >p
exits 0 bitdiff --patch --view always p; prints three; prints 'stray words'

## only colours pass through
printf 'commit \033[33mabc\033[m \033]0;title\007 \033[2J\n' >p
exits 0 bitdiff --patch --color=always p; prints $'\033\\[33m'; omits $'\033\\]|\033\\[2J'

## --stat
sides '1\n2\n' '1\n3\n4\n'; diff -u a b >p || true; exits 0 bitdiff --patch --stat p; prints '2 insertions'

## a hunk looks as it does in the view of the files
seq 30 >a; seq 30 | sed 's/^15$/15 more/' >b; diff -u a b >p || true
for layout in -u -y; do
  exits 1 bitdiff --color=always -W 70 $layout a b; prints '━━'; prints more
  bitdiff --color=always -W 70 $layout --patch p | cmp - "$LOG/out"
done

## a file's own colours and blanks survive git's
repo
printf '\033[31mred\033[m\n \tmixed \n\033[1m\nplain\r\n\t\n  \033[32mx\033[0m y\n\nkept \033[m\n' >f; commit
printf '\033[32mred\033[m\n \tmixed\t\n\033[2m \nplain\n \t \n  \033[33mx\033[0m y \r\n\nkept \033[m\nlast\033[m \n\n' >f
git diff | bitdiff --patch --view always >../plain; grep -q '<ESC>' ../plain
for option in --ws-error-highlight=new --ws-error-highlight=all --ws-error-highlight=none --color-moved; do
  git diff --color=always $option | bitdiff --patch --view always | diff ../plain -
done

## what became of each entry is said
repo; seq 20 >old; seq 100 120 >source; echo x >gone; echo y >'run me'; printf '\0a' >blob; echo z >kind; commit
git mv old 'né w'; cp source copy; rm gone kind; chmod +x 'run me'; printf '\0b' >blob; : >empty; ln -s source kind
git add -A; git update-index --add --cacheinfo 160000,1111111111111111111111111111111111111111,module
for options in '' --binary --color=always --no-prefix '--src-prefix=left/ --dst-prefix=right/'; do
  git diff --cached -C -C $options >../p; exits 0 bitdiff --patch --view always ../p
  prints '^━━ renamed: old → né w ━'; prints '^━━ copied: source → copy ━'; prints '^━━ deleted file: gone ━'
  prints '^━━ mode 100644 → 100755: run me ━'; prints '^━━ blob ━━ binary'; prints '^━━ new file: empty ━'
  prints '^━━ new symbolic link: kind ━'; prints '^━━ new submodule: module ━'; omits 'diff --git|literal|^index'
done

## beside a graph
repo; seq 9 >f; commit; git checkout -qb side; echo 'a stone wall' >g; commit; echo 'a timber wall' >g; commit
git checkout -q -; sed -i 's/5/five/' f; commit; git merge -q --no-edit side
for colour in never always; do
  git log --graph -p --color=$colour >../p; exits 0 bitdiff --patch --view always -W 40 ../p
  prints '^\| \| +1 \+ a \{\+timber\+\} wall$'; prints '^  ━━ new file: f ━━ \+9 ━{17}$'; omits '@@|diff --git'
done

## a patch that a message quotes is text
repo; echo a >f; commit; echo b >f; commit "Quote$(printf '\n\n'; git diff)"
for graph in '' --graph; do
  git log $graph >../p; bitdiff --patch --view always ../p | cmp - ../p
done

## what is no patch passes through with its colours
repo; printf -- '- one\n- two\n    three words\n' >f; commit; printf -- '- one\n- too\n    three birds\n' >f; commit second
git checkout -qb other HEAD~; printf -- '- one\n- too\n    three herds\n' >f; commit second; echo more >>f; git stash -q
while read -r command; do
  git -c color.ui=always $command >../p; test -s ../p; bitdiff --patch --color=always ../p | cmp - ../p
done <<'END'
log --all --graph --stat --decorate
blame f
branch -vv
grep -n o
reflog
stash show
help -a
range-diff --creation-factor=999 @{-1}...HEAD
show --word-diff
show --word-diff=porcelain --color=never
show --color-words
show --word-diff --color=never
END

## bitdiff's own view passes through
export BITDIFF_OPTIONS='--palette dark'
repo; echo 'a stone wall' >f; commit; echo 'a timber wall' >f
terminal 'git -c diff.external="bitdiff --git" -c core.pager=cat diff' >../alone; grep -q ━━ ../alone
terminal 'git -c diff.external="bitdiff --git" -c core.pager=bitdiff diff' | cmp - ../alone

## a mailed series keeps its messages
repo; echo a >f; commit; echo b >f; commit 'First step'; echo c >f; commit 'Second step'
git format-patch -2 --stdout --signature=Farewell >../p
exits 0 bitdiff --patch --view always ../p; prints 'Subject: .*Second step'; prints '^-- $'; prints '^---$'; prints '1 \+ c$'; omits '@@'
sed 's/$/\r/' ../p >../crlf; exits 0 bitdiff --patch --view always ../crlf; prints '1 \+ c$'; omits '@@|<CR>'

## two trees, by GNU diff
mkdir x y; echo 1 >'x/a b'; echo 2 >'y/a b'; echo 3 >x/only; printf '\0' >x/bin; printf '\0\0' >y/bin; printf 4 >x/z; echo 4 >y/z
diff -ru --color=always x y >p || true; exits 0 bitdiff --patch --view always p
prints '━━ x/a b → y/a b'; prints '^Only in x: only'; prints '^Binary files'; prints '1 +- 4 \(no newline at end\)'
exits 0 bitdiff --patch --stat p; prints '2 files changed'

## Mercurial
hg init r; cd r; echo 'a stone wall' >f; hg commit -qAm one -u test; echo 'a timber wall' >f; hg commit -qm two -u test
for options in '' --git --graph --color=always; do
  hg log -p $options >../p; exits 0 bitdiff --patch --view always ../p
  prints '━━ f ━'; prints '\{\+timber\+\}'; prints 'new file: f'; prints 'summary: +two'; omits '@@'
done

## Subversion
svnadmin create store; svn checkout -q "file://$PWD/store" w; cd w; echo 'a stone wall' >f; svn add -q f; svn commit -qm one
echo 'a timber wall' >f; svn propset -q colour red f; echo new >g; svn add -q g; svn diff >../p
exits 0 bitdiff --patch --view always ../p; prints '━━ f ━'; prints '\{\+timber\+\}'; prints '^━━ new file: g ━'; prints '^Added: colour'
exits 0 bitdiff --patch --stat ../p; prints '2 files changed'

## a remerge diff keeps its remark
conflict merge 'a\n' 'ours\n' 'theirs\n'
echo both >f; commit; git show --remerge-diff >../p; exits 0 bitdiff --patch --view always ../p; prints '^remerge CONFLICT'; prints '\+ both'

## --color-only changes nothing but colours
repo; printf 'a stone wall\n\n\tkept\nend' >f; seq 30 >g; printf '\0' >h; commit
printf 'a timber wall \n\n\tkept\nthe end' >f; git mv g k; sed -i '3d; 25s/$/ x/' k; printf '\0\0' >h; commit
git config diff.suppressBlankEmpty true
for options in '--graph -U1' -U0 --binary ''; do
  git log -p $options >../plain
  for colour in never always; do
    git log -p $options --color=$colour | bitdiff --color-only --palette default >../out
    sed $'s/\033\\[[0-9;]*m//g' ../out | cmp - ../plain; grep -q $'48;5;28mtimber\033' ../out
  done
done
exits 0 bitdiff --color-only --color=never ../plain; prints '^\+a \{\+timber\+\} wall'

## git add -p can split a hunk
repo; seq 9 >f; commit; sed -i 's/2/two/; s/6/six/' f
printf 's\ny\nn\n' | git -c color.ui=always -c interactive.diffFilter='bitdiff --color-only' add -p
exits 0 git diff --cached; prints two; omits six

## --stat gives each commit its table
repo; seq 3 >f; printf '\0' >b; commit first; seq 2 6 >f; commit second; git log -p >../p
exits 0 bitdiff --patch --stat ../p; prints '^ f \| 4 \+\+\+-$'; prints '^ b \| Bin$'; prints '2 files changed, 3 insertions'; prints '^    first'

## --html keeps text text
repo; echo '<b>' >'<f>'; commit; echo '<u>' >'<f>'; commit '<script>'; git log -p --color=always >../p
exits 0 bitdiff --patch --html ../p; prints '&lt;script&gt;'; prints 'href="#f1">&lt;f&gt;'; prints '<th>1</th>'; omits '<script|<u>|<f>|ESC'

## lines move among the files of a commit, and not among commits
repo; printf 'let width = measure(the_wall);\nlet height = measure(the_door);\nlet depth = measure(the_well);\n' >block
{ seq 9; cat block; } >f; seq 20 29 >g; commit; seq 9 >f; commit; cat block >>g; commit
git log -p -2 >../p; exits 0 bitdiff --patch --view always ../p; omits moved
git diff HEAD~2 >../p; exits 0 bitdiff --patch --view always ../p; prints 'moved to g'

## small and large commits come out in order on any number of threads
for commit in $(seq 40); do
  echo "commit $commit"
  lines=$((commit % 20 ? 3 : 9000))
  for file in 1 2 3 4; do printf -- '--- f%s\n+++ f%s\n@@ -0,0 +1,%s @@\n' $file $file $lines; seq -f "+line %g of $commit.$file" $lines; done
done >p
bitdiff --patch --view always --threads 1 p >one; bitdiff --patch --view always --threads 5 p | cmp - one
grep -o 'line .*' one | cmp - <(grep -o 'line .*' p)

## what is read is shown while the writer is silent
mkfifo in; bitdiff --patch --view always <in >out & exec 3>in
printf 'commit 1\n--- a\n+++ b\n@@ -1 +1 @@\n-stone\n+timber\n' >&3
timeout 60 sh -c 'until grep -q "1 + timber" out; do sleep 0.05; done'
printf '@@ -7 +7 @@\n-red\n+grey\n' >&3; exec 3>&-; wait $!; grep -q '7 + grey' out

## an input that cannot be read costs only itself
sides 'a\n' 'b\n'; diff -u a b >p || true
exits 2 bitdiff --patch --view always missing . p; warns 'missing: No such file'; warns '\.: Is a directory'; prints '1 \+ b'
exits 2 bitdiff --patch missing p; cmp "$LOG/out" p
exits 0 bitdiff --patch --view always /dev/null; omits .

## options that cannot apply are refused, unless they are defaults
sides 'a\n' 'b\n'; diff -u a b >p || true
for option in -w -q --json -U1 --junit=x --search=x --git; do exits 2 bitdiff --patch $option p; warns 'does not apply to a patch'; done
exits 2 bitdiff --color-only -y p; warns 'cannot be combined'
BITDIFF_OPTIONS='-w --json' exits 0 bitdiff --patch --view always p; prints '1 \+ b'
exits 2 terminal 'bitdiff -q <p'; prints 'missing operands'
exits 2 terminal 'bitdiff'; prints 'missing operands'

## a file that holds no patch is named
sides 'one\n' 'two\n'; diff -u a b >p || true; diff a b >normal || true
for format in '' '--view always' --stat --html --color-only; do
  exits 0 bitdiff --patch $format a p normal; warns ': a: holds no unified patch'; warns normal; test "$(wc -l <"$LOG/err")" = 2; prints one
  exits 0 bitdiff --patch $format p /dev/null - <a; silent
done
printf 'diff --git a/f b/f\nold mode 100644\nnew mode 100755\n' >mode; exits 0 bitdiff --patch mode; silent

## git diff -w with a removal after a last line without a newline
repo; printf 'x\na\nb\n' >f; printf 'x\na\nb' >g; printf 'x\na' >h; commit; printf 'x\na' | tee f >g; printf 'x\na\nb' >h
for option in -w -b --ignore-space-at-eol '-w --color=always'; do
  git diff $option >../p; exits 0 bitdiff --patch --view always --color=never ../p
  omits '@@'; prints '3 +- b$'; prints '3 +- b \(no newline'; prints '3 \+ b'
done

## without colour, the words of git diff --color-words stay apart
repo; printf 'a stone wall\n- gone\nkept\n' >f; commit; printf 'a timber wall\nkept too\n' >f; commit second
NO_COLOR=1 exits 0 terminal 'git -c core.pager=bitdiff show --color-words'; prints 'a \[-stone-\]\{\+timber\+\} wall'
for options in '' --graph --oneline; do
  git log -p $options --word-diff=plain >../want
  for words in --color-words '--word-diff=plain --color'; do git log -p $options $words | bitdiff --patch --view always --color=never | diff ../want -; done
done
git -c color.diff.old=magenta -c color.diff.new='blue bold' show --color-words >../p
for format in '--view always' --html; do exits 0 bitdiff --patch $format ../p; prints 'a \[-stone-\]\{\+timber\+\} wall'; done

## no move between two commits of a log without headers
repo; printf 'def compute_total(items):\n    return sum(item.cost for item in items)\n' >../block
echo top | tee f g >h; commit; cat ../block >>f; commit; git revert --no-edit HEAD; cat ../block >>h; commit
for commits in -2 '-2 --skip 1'; do
  git log -p --format= $commits >../p; exits 0 bitdiff --patch --view always ../p; prints compute_total; omits moved
done
echo top >h; cat ../block >>f; rm g; ln -s f g; commit
git log -p --format= -1 >../p; exits 0 bitdiff --patch --view always ../p; prints 'moved to f'

## a patch starts no more threads than it has use for
test -d /proc/self/task || exit 0
for n in 1 2 3 4 5 6; do printf 'commit %040d\n\n    m\n\ndiff --git a/f b/f\n--- a/f\n+++ b/f\n@@ -1 +1 @@\n-a\n+line%d\n\n' $n $n; done >p
mkfifo input; bitdiff --patch --view always --threads 100 <input >shown & pid=$!
exec 3>input; cat p >&3
# The commits appear while the input is still open, so the threads can be counted after their work.
for _ in $(seq 600); do grep -q line6 shown && break; sleep 0.05; done
grep -q line6 shown; threads=$(ls /proc/$pid/task | wc -l)
exec 3>&-; wait $pid
test "$threads" -le 16 || fail "$threads threads"
