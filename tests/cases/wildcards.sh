# Wildcards in the old file, and added lines that are ignored.

## wildcards in the expected file
same 'built in [..]\n...\ndone in [duration]' 'built in dir7\nstep a\nstep b\ndone in 12ms' --wildcards
differ 'built in dir7' 'built in [..]' --wildcards
differ 'a\nb\nc' 'a\n...\nc' --wildcards
differ 'built in [..]' 'built in dir7'

## any text may be none, and stays within its line
same 'a[..]b' 'ab' --wildcards; same '[..]' '' --wildcards; same '[..]a[..]a' 'banana' --wildcards
differ 'a[..]b' 'a\nb' --wildcards; differ 'a[..]' 'a\nb' --wildcards; differ '[..]a[..]a' 'ban' --wildcards
same '[[..]]' '[x]' --wildcards; differ '[...]' '[x]' --wildcards
sides 'a [..]\n' 'a b'; exits 1 bitdiff --wildcards a b; exits 0 bitdiff --wildcards -Z a b

## a line of dots is any number of lines
same 'a\n...\nb' 'a\nb' --wildcards; same '...' 'a\nb' --wildcards; same '...\n...\nb\n...' 'b' --wildcards
same 'a\r\n...\r\nb\r' 'a\r\nx\r\ny\r\nb\r' --wildcards
same '...\na\nb\n...\na' 'a\na\nb\na\na' --wildcards
differ 'a\n ...\nb' 'a\nx\nb' --wildcards; differ 'a\n....\nb' 'a\nx\nb' --wildcards
differ '...\nb' 'b\nc' --wildcards; differ 'a\n...' 'x\na' --wildcards; differ 'a\n...\na' 'a' --wildcards
sides '...' ''; exits 0 bitdiff --wildcards a b

## a typed wildcard is one value of its kind, or its own spelling
uuid=123e4567-e89b-12d3-a456-426614174000
same '[timestamp] [uuid] [address] [duration] [number]' "2024-01-02 03:04:05 $uuid 0x7ffd139c 1m30s -1.5e3" --wildcards
same 'id [uuid] [number] [..]' 'id [uuid] 7 x' --wildcards
differ 'id [uuid]' 'id 2024-01-02' --wildcards; differ 'id [uuid]' 'id [number]' --wildcards
differ 'id [uuid]' "id $uuid$uuid" --wildcards; differ 'at [timestamp]' 'at 12ms' --wildcards
differ 'took [duration]' 'took 12' --wildcards; differ 'id [UUID]' "id $uuid" --wildcards -i

## a number needs no blanks around it, but is never cut in two
same 'main.rs:[number]:[number]' 'main.rs:12:05' --wildcards; same 'v[number].[number].[number]' 'v1.22.3' --wildcards
same '[number]-[number] in [number]ms.' '1-5 in .5ms.' --wildcards; same 'sum [number].' 'sum 3.' --wildcards
for text in '' nan x 1.2.3 1,5 0x10 '1 2' -; do differ 'n [number]' "n $text" --wildcards; done
differ '[number]5' '15' --wildcards; differ '1[number]' '15' --wildcards
same 'n [number]' 'n 1,5' --wildcards --decimal-comma --abs-tol 0

## what else is ignored is ignored between the wildcards
same 'Took [duration] IN [..]' 'tOOK 3ms in X' --wildcards -i; same 'É [..]' 'é x' --wildcards -i
same 'a [..]  b [number]' 'a\tx b   1 ' --wildcards -b; differ 'a [..] b' 'a xb' --wildcards -b
same 'a b[..]c' 'ab x c' --wildcards -w; same '[..] b ' 'a b' --wildcards -Z
same '[..]:\tb' 'abc:    b' --wildcards -E; differ '[..]:\tb' 'abc:  b' --wildcards -E
same 'ok [number]' '\033[1mok\033[0m \033[32m3\033[0m' --wildcards --ignore-ansi
same 'é [..]' 'e\xcc\x81 x' --wildcards --ignore-normalization
same 'a [..] b\r' 'a x b' --wildcards --strip-trailing-cr
same '10:00:01 up [..]' '11:30:07 up x' --wildcards --mask-preset timestamp
same '[..] 1.00' 'x 1.01' --wildcards --abs-tol 0.1; differ '[..] 1.00' 'x 1.2' --wildcards --abs-tol 0.1

## a mask or a tolerance never spoils a match, and does not widen a typed wildcard
same 'at 10:[..] ok' 'at 10:00:01 ok' --wildcards --mask-preset timestamp
same 'at [timestamp]' 'at 10:00:01' --wildcards --mask '[0-9]+'
same 'x 1.[..]' 'x 1.52' --wildcards --abs-tol 0.1
differ 'at [timestamp]' 'at 12ms' --wildcards --mask-preset timestamp,duration

## a failure shows only the line that is wrong
differ 'start [..]\n...\ntotal 3\nend [number]' 'start now\nx\ny\ntotal 3\nextra\nend 4.5' --wildcards -U0
prints '^@@ -3,0 \+5 @@'; prints '^\+extra'; omits '^[-+](start|end|x|y|\.\.\.)'
exits 1 bitdiff --wildcards -u a b; prints '^@@ -3,2 \+4,3 @@'; prints '^ end \[number\]'; omits '^[-+](start|end|x|y|\.\.\.)'
exits 1 bitdiff --wildcards --normal a b; prints '^3a5$'; omits '^<'
exits 1 bitdiff --wildcards -y a b; prints '^total 3\s+total 3$'; prints '>\s+extra'; omits '[<|]'
exits 1 bitdiff --wildcards --json a b; holds '.distance == 1'
for layout in one two; do view --wildcards --layout $layout a b; prints extra; prints 'total 3'; omits ' [xy]( |$)'; done

## every format prints changes on both sides of a gap
sides 'a\nb [..]\nc\n...\nd\ne\nf\n...\ng\n' 'a\nB 1\nc\nx\ny\nz\nd\nE\nf\ng\n'
for format in -u -c -y -e -n --normal --json --stat --html -DNEW --view=always --max-hunks=1 --annotate=github --junit=report.xml -q; do
  for more in --wildcards --ignore-added=lines --strip-trailing-cr --metric=damerau; do exits 1 bitdiff --wildcards "$more" "$format" a b; prints .; done
done
exits 1 bitdiff --wildcards -u a b; prints '^@@ -1,3 \+1,3 @@'; prints '^@@ -5,3 \+7,3 @@'

## of two short scripts, the one that keeps the literal line wins
differ '[..]\na' 'a' --wildcards -U0; prints '^-\[\.\.\]'; omits '^-a'
differ 'a\n[..]' 'a' --wildcards -U0; prints '^-\[\.\.\]'; omits '^-a'

## thresholds and ignored lines go with wildcards
sides 'a [..]\n...\nb\nc\nd\n' 'a 1\nx\nb\nC\nd\n'
exits 1 bitdiff --wildcards --distance a b; prints '^2$'
exits 0 bitdiff --wildcards --max-distance 2 a b; exits 1 bitdiff --wildcards --max-distance 1 a b
same 'a [..]\n\nb\n...\nc' '\na 1\nb\nx\nc\n' --wildcards -B
same 'a [..]\nb' 'a 1\n# note\nb' --wildcards -I '^#'
same 'a\n...\nb' 'a\nx\nb' --wildcards -I '\.'

## only lines have wildcards and additions
sides 'a\n' 'b\n'
exits 2 bitdiff --wildcards --by word a b; warns 'needs --by line'
exits 2 bitdiff --ignore-added lines --by word a b; warns 'needs --by line'

## wildcards in any order
same '[..]\na[..]\nab' 'ab\nx\nac' --wildcards --ignore-order
same '[..]b\na[..]' 'ab\nxb' --wildcards --ignore-order
differ 'a[..]\na[..]' 'ab\nx' --wildcards --ignore-order
differ '[..]\na' 'a' --wildcards --ignore-order; prints '^-1: \[\.\.\]'; omits '^-2'
same 'b\n...\na [number]' 'x\na 1\ny\nb' --wildcards --ignore-order
differ 'b\n...' 'x\ny' --wildcards --ignore-order; prints '^-1: b'; omits '^(-2|\+[0-9])'
same '[..]\n1.0\n1.2' '1.1\n0.9\nx' --wildcards --ignore-order --abs-tol 0.15

## in any order, an excused line never keeps a partner from one that counts
for new in '\nx' 'x\n'; do same '[..]' "$new" --wildcards --ignore-order -B; same '\n[..]' "\n$new" --wildcards --ignore-order -B; done
for old in '#[..]\n[..]x' '[..]x\n#[..]'; do same "$old" '#x' --wildcards --ignore-order -I '^#'; done
for old in 'a\nA' 'A\na'; do same "$old" 'a' -i --ignore-order -I a; same 'a' "$old" -i --ignore-order -I a; done
same '1.0\n1.1' '1.0' --abs-tol 0.15 --ignore-order -I '1\.0'
differ '[..]' '\nx\ny' --wildcards --ignore-order -B; exits 1 bitdiff --wildcards --ignore-order -B --distance a b; prints '^1$'

## added lines are ignored, and missing ones are not
same 'one\nthree' 'one\ntwo\nthree' --ignore-added lines
differ 'one\nthree' 'three\none' --ignore-added lines
differ 'one\ntwo\nthree' 'zero\none\n2\nthree' --ignore-added lines -u; prints '^-two'; omits '^\+(zero|2)'
for metric in indel levenshtein damerau; do exits 1 bitdiff --ignore-added lines --metric $metric --distance a b; prints '^1$'; done
same 'ONE\nt[..]\n...\nend' 'x\none\ny\ntwo\nend\nz' --ignore-added lines --wildcards -i
same 'one\n\nthree' 'one\ntwo\nthree' --ignore-added lines -B
same 'three\none' 'one\ntwo\nthree' --ignore-added lines --ignore-order
differ 'one\none' 'one\ntwo' --ignore-added lines --ignore-order; omits '^\+2'
