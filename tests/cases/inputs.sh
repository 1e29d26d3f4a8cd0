# Files as people save them, and what goes wrong around them.

## a pattern file is decoded like the text
printf 'one\ntwo\n' >text; printf '\xef\xbb\xbfone\ntwo\n' >marked
for wide in UTF-16 UTF-32; do iconv -t $wide text >wide; exits 0 bitdiff --search-file wide wide; exits 0 bitdiff --search-file wide text; prints two; done
exits 0 bitdiff --search-file marked text; exits 0 bitdiff --by line --search-file marked marked
echo café >utf8; iconv -t latin1 utf8 >latin1
for pattern in utf8 latin1; do exits 0 bitdiff --encoding latin1 --search-file $pattern latin1; done
exits 0 bitdiff --encoding latin1,utf-8 --search-file latin1 utf8; prints café

## a search honours --strip-trailing-cr
sides 'one\ntwo\n' 'one\r\ntwo\r\n'
exits 0 bitdiff --search-file a --strip-trailing-cr b; prints two; exits 0 bitdiff --search-file b --strip-trailing-cr a; prints two

## a search refuses what it does not apply, unless that is only a default
echo x >a
for option in -B -Ix -w -y -u -N -s --stat --html --junit=r --max-hunks=1 --annotate=github --explain; do
  exits 2 bitdiff --search x $option a; warns 'does not apply to --search'
done
BITDIFF_OPTIONS='-y --palette dark' exits 0 bitdiff --search x a

## a search says what hides every match, and only if that is so
{ seq 30000; echo 'Привет, это обычный русский текст'; } >text
for encoding in CP1251 KOI8-R UTF-16BE UTF-32LE; do
  iconv -t $encoding text >saved; exits 1 bitdiff --search обычный saved; exits 0 bitdiff $(hinted) --search обычный saved
  exits 1 bitdiff --search другой saved; silent
done
sides 'one\ntwo\n' 'one\r\ntwo\r\n'; exits 1 bitdiff --search-file a b; warns strip-trailing-cr

## every hint can be pasted, in every format
printf 'Привет, это обычный русский текст\nдля проверки\nй\n' >a
saved() {
  for face in '' -q --json --stat --distance --html -y '--by word' '--view always'; do
    exits 1 bitdiff $face a b; exits 0 bitdiff $(hinted) $face a b
    exits 1 bitdiff $face b a; exits 0 bitdiff $(hinted) $face b a
  done
  exits 1 ../ours/diff a b; silent
}
for encoding in UTF-16 UTF-16LE UTF-16BE UTF-32 UTF-32BE CP1251 KOI8-R; do iconv -t $encoding a >b; saved; done
sed 's/$/\r/' a >b; saved
sed 's/$/\r/' a | iconv -t CP1251 >b; saved
{ printf '\xef\xbb\xbf'; cat a; } >b; saved
sed 's/й/и\xcc\x86/' a >b; saved

## legacy encodings of other scripts
legacy() { echo "$2" >a; iconv -t "$1" a >b; exits 1 bitdiff a b; exits 0 bitdiff $(hinted) a b; }
legacy CP1252 'né'; legacy CP1250 'Příliš žluťoučký kůň'; legacy SHIFT_JIS 'これは日本語の文章です'; legacy GBK '这是一个中文句子'; legacy EUC-KR '한국어 문장입니다'
legacy CP1253 'Αυτή είναι μια ελληνική πρόταση'

## no hint where none would help
for pair in 'caf\xe9 1\n|caf\xe9 2\n' 'café\nx\n|café\nx\xff\n' 'a\nb\n|a\nnew\r\nb\n' 'a\r\nb\r\n|a\r\nc\r\n'; do
  sides "${pair%|*}" "${pair#*|}"; exits 1 bitdiff a b; prints .; silent
done
sides 'a\nb\n' 'a\r\nc\r\n'; for given in --strip-trailing-cr -w; do exits 1 bitdiff $given a b; silent; done
sides '\0a\n' '\0\1b\n'; exits 1 bitdiff a b; warns '--by byte'; test "$(wc -l <"$LOG/err")" = 1

## UTF-32 with a mark is text
echo cat | iconv -t UTF-32 >a; { printf '\0\0\xfe\xff'; echo dog | iconv -t UTF-32BE; } >b
exits 1 bitdiff a b; prints '^-cat$'; prints '^\+dog$'

## CRLF on one side is named beside a real edit
sides 'one\ntwo\nthree\n' 'ONE\r\ntwo\r\nthree\r\n'; exits 1 bitdiff a b; warns strip-trailing-cr; test "$(grep -c only "$LOG/err")" = 0

## CR alone as the line end is named
sides 'id,v\n1,2\n' 'id,v\r1,2\r'; exits 1 bitdiff a b; warns 'new file end in CR alone'
sides 'id,v\r1,2\r3,4\r' 'x\ry\rz\r'; exits 0 bitdiff --max-distance 2 a b; warns 'both files end in CR alone'

## a patch of decoded text says that it will not apply, and what would
echo id=1 | iconv -t UTF-16 >a; echo id=2 | iconv -t UTF-16 >b
exits 1 bitdiff --stat a b; silent
exits 1 bitdiff a b; warns 'utf-16.*will not apply'
bitdiff $(hinted) a b | patch --binary -s a; cmp a b

## a binary file may start like UTF-16
sides '\xff\xfe\x90\0\0\xd8\1' '\xff\xfe\x90\0\0\xd8\2'; exits 1 bitdiff a b; prints 'Binary files'

## one file at two offsets
printf 'head\nbody\n' >f; (read -r _; exits 1 bitdiff - f; prints '^\+head') <f; (read -r _; exits 1 bitdiff -q f -) <f; exits 0 bitdiff - f <f

## -q and the test for binary stop at the first difference
printf a >a; printf b >b; truncate -s 2G a b
for face in -q -u --json; do exits 1 /usr/bin/time -f %M -o peak bitdiff $face a b; prints 'differ|binary'; test "$(tail -1 peak)" -lt 50000; done
mkfifo p; { echo b; exec sleep 60; } >p & echo a >a; exits 1 timeout 30 bitdiff -q a p; kill $!

## -q holds no more of equal pipes than a piece
exits 0 /usr/bin/time -f %M -o peak bitdiff -q <(head -c 200M /dev/zero) <(head -c 200M /dev/zero); test "$(tail -1 peak)" -lt 50000
exits 1 bitdiff -q <(head -c 1M /dev/zero) <(head -c 1M /dev/zero; echo)

## a file that is edited during the run, whether it grows or has its time restored
edit() { printf %0500d 0 | dd of=b bs=1 seek=900000 conv=notrunc status=none; }
for age in now yesterday; do
  for more in 'echo more >>b' 'touch -r time b'; do
    seq 200000 >a; sed 's/0$/x/' a >b; touch -d $age b; touch -r b time
    { bitdiff a b 2>err || echo $? >status; } | { head -c1; sleep 0.02; edit; eval "$more"; cat; } >/dev/null
    test "$(cat status)" = 2; grep -q 'b: the file changed' err
  done
done

## a small file is compared as it was before a pipe kept the run waiting
echo one >a; mkfifo p; { head -c 1M /dev/zero | tr '\0' '\n'; echo two >a; echo one; } >p &
exits 0 bitdiff -B a p

## the limit on tokens is refused by name
truncate -s 1100M a; echo x >b; ulimit -v 4000000; exits 2 bitdiff --by byte --distance a b; warns 'too large'

## a JUnit case holds a bounded part of the diff, and says so
seq 70000 >a; seq 100001 170000 >b; exits 1 bitdiff --junit r.xml a b >/dev/null
test "$(stat -c %s r.xml)" -lt 100000; grep -q '<failure' r.xml; grep -q truncated r.xml
sides 'a\n' 'b\n'; exits 1 bitdiff --html --junit r.xml a b >/dev/null; grep -q '^+b' r.xml; test "$(grep -c truncated r.xml)" = 0

## the tenth annotation says how many more there are
mkdir a b; for name in 1 2 3; do seq 70 >a/$name; sed 's/0$/x/' a/$name >b/$name; done
exits 1 bitdiff -r --annotate github a b; test "$(grep -c '^::error' "$LOG/out")" = 10; prints '^::error file=b/2,line=30.*11 more changes'
seq 100 >x; sed 's/0$/x/' x >y; exits 1 bitdiff --annotate github x y; test "$(grep -c '^::error' "$LOG/out")" = 10; omits more

## --ignore-file-name-case with a file and a directory
mkdir d; echo hi >f; echo ho >d/F; exits 1 bitdiff --ignore-file-name-case f d; prints '^\+ho'

## a slip of the hand gets a suggestion
sides 'a\n' 'b\n'
exits 2 bitdiff --side-by-sde a b; warns "did you mean '--side-by-side'"
exits 2 bitdiff --zzzzzz a b; test "$(grep -c mean "$LOG/err")" = 0
bitdiff --color=always --palette drak a b >/dev/null 2>err || true; grep -q dark err

## standard input is not compared a second time, when it is drained
sides 'x\n' ''
exits 2 bitdiff --to-file - a b <a; warns 'only once'
exits 0 bitdiff --to-file - a <a

## a patch that is also the output is left as it is
sides 'x\n' 'y\n'; exits 1 bitdiff a b; cp "$LOG/out" p; cp p before
exits 2 sh -c 'bitdiff --patch p >>p'; warns 'also the output'; cmp p before

## a report may go into a named pipe, and never over a list of patterns
sides 'x\n' 'y\n'; mkfifo pipe; cat pipe >report &
exits 1 timeout 20 bitdiff --junit pipe a b; wait; grep -q '<testsuite' report
echo '*.o' >list; ln list twin
exits 2 bitdiff -X list --junit twin a b; warns overwrite
exits 2 bitdiff -X - --junit list a b <list; test "$(cat list)" = '*.o'

## names cannot drive a terminal from a distance, an annotation or JSON
mkdir l r; name=$(printf 'x\033]0;T\007\302\233'); echo 1 >"l/$name"; echo 2 >"r/$name"
exits 1 terminal 'bitdiff -r --distance l r'; prints 'x<ESC>\]0;T<BEL><U\+009B>'
exits 1 bitdiff -r --annotate github l r; prints '^::error file=r/x<ESC>\]0;T<BEL><U\+009B>,'
exits 1 bitdiff -r --json l r; prints '\\u009b'; test "$(jq -r .new.path "$LOG/out")" = "r/$name"

## default options that ignore differences do not stop a search
sides 'a b\n' ''
BITDIFF_OPTIONS='-w --abs-tol 1' exits 0 bitdiff --search 'a b' a
BITDIFF_OPTIONS=-w exits 1 bitdiff --search ab a
exits 2 bitdiff -w --search ab a; warns 'does not apply'

## a final sigma has a capital too, and a line of escape sequences is blank
same 'ΟΔΟΣ' 'οδος' -i
same 'a' 'a\n\033[0m' -B --ignore-ansi
differ 'a' 'a\n\033[0m' -B
