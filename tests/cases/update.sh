# --update rewrites OLD so that the same comparison passes.

# listing FOLDER...: every path with its kind, mode, inode and time, by which any write shows.
listing() { find "$@" -printf '%p %y %m %i %T@ %s %l\n' | sort; }
# accepts OPTION... OLD NEW: the comparison fails, passes after an update, and a second update writes nothing.
accepts() {
  local new before
  new=$(listing "${@: -1}")
  exits 1 bitdiff "$@"
  bitdiff --update "$@" >"$LOG/done" 2>"$LOG/said" || fail "the update failed: $(cat "$LOG/said")"
  exits 0 bitdiff "$@"
  before=$(listing .); exits 0 bitdiff --update "$@"; omits .
  test "$(listing .)" = "$before" || fail 'a second update wrote'
  test "$(listing "${@: -1}")" = "$new" || fail 'NEW changed'
  test -z "$(find . -name '.bitdiff-*')" || fail 'a temporary file is left'
  cp "$LOG/done" "$LOG/out"; cp "$LOG/said" "$LOG/err"
}
# refuses OPTION...: an update is trouble, and writes nothing.
refuses() {
  local before
  before=$(listing .); exits 2 bitdiff --update "$@"
  test "$(listing .)" = "$before" || fail 'something was written'
}
# shellcheck disable=SC2059
has() { printf -- "$2" | cmp - "$1" || fail "$1 is: $(cat -A "$1")"; }
# becomes OLD NEW RESULT OPTION...: an update makes RESULT of OLD. All three are formats of printf.
becomes() { sides "$1" "$2"; accepts "${@:4}" a b; has a "$3"; }
lists() { test "$(cat "$LOG/out")" = "$(printf '%s\n' "$@")" || fail "listed: $(cat "$LOG/out")"; }

## two files
becomes 'one\ntwo\n' 'one\n2\nthree' 'one\n2\nthree'; lists 'updated a'; silent
becomes '' 'x\n' 'x\n'; becomes 'x\n' '' ''
becomes 'a\0b' 'a\0c' 'a\0c'

## only what counts is changed
mkdir want got; printf '10:00:01 start\nrows 3\n' >want/log; printf '11:30:07 start\nrows 4\n' >got/log; echo old >want/gone; echo new >got/fresh
echo '10:00:01 idle' >want/quiet; echo '11:30:07 idle' >got/quiet; quiet=$(listing want/quiet)
accepts -r --mask-preset timestamp want got; lists 'added want/fresh' 'updated want/log' 'removed want/gone'
has want/log '10:00:01 start\nrows 4\n'; test "$(listing want/quiet)" = "$quiet"

## lines that match keep their wildcards
becomes 'start [..]\n...\nrows 3\nend [number]\n' 'start now\nx\ny\nrows 3\nmore\nend 4\n' 'start [..]\n...\nrows 3\nmore\nend [number]\n' --wildcards; silent
becomes 'in [..]\r\nrows 3\r\n' 'in x\nrows 4\n' 'in [..]\r\nrows 4\r\n' --wildcards --strip-trailing-cr
becomes 'a [..]\nid [uuid]\n' 'a b\nid 7\n' 'a [..]\nid 7\n' --wildcards; warns '^bitdiff: a: lost the wildcard \[uuid\] on line 2$'

## a copy says which wildcards were lost
becomes '...\nb [..] [number]\n' 'x\0' 'x\0' --wildcards; warns 'lost the wildcards \.\.\. on line 1, \[\.\.\] on line 2, \[number\] on line 2$'
becomes '{"id": "[..]"}' '{"id":1,"n":2}' '{"id":1,"n":2}' --wildcards --structure json; warns 'a: lost the wildcard \[\.\.\] on line 1'
becomes '[..]\n' 'x\n' 'x\n'; silent

## added lines that are ignored are not taken over
becomes 'a\nb\nc\n' 'new\na\nc\n' 'a\nc\n' --ignore-added lines
becomes 'a\nrows 3\nc\n' 'a\nnoise\nmore noise\nc\n' 'a\nc\n' --ignore-added lines

## a line that has changed is replaced, also where new lines may pass
becomes 'a\nrows 3\nc\n' 'x\na\nnoise\nrows 4\nmore\nc\n' 'a\nrows 4\nc\n' --ignore-added lines
becomes 'a\nok\nc\n' 'x\na\nFAILED\nc\n' 'a\nFAILED\nc\n' --ignore-added lines
becomes 'in 1\r\ngone\r\nout 1\r\n' 'x\nin 2\ny\nz\nout 2\n' 'in 2\r\nout 2\r\n' --ignore-added lines --strip-trailing-cr
becomes 'n 1\n...\nn 2\n' 'x\nn 3\ny\n' 'n 3\n...\n' --ignore-added lines --wildcards
becomes 'rows 3\ngone\nb\n' 'b\nnoise\nrows 4\n' 'rows 4\nb\n' --ignore-added lines --ignore-order
becomes 'rows 3\n...\nb\n' 'b\nnoise\nrows 4\n' 'rows 4\n...\nb\n' --wildcards --ignore-order
for noise in '' 'x\n' 'x\ny\n'; do
  becomes '...\nrows 3\nend\n' "${noise}rows 4\nend\n" '...\nrows 4\nend\n' --wildcards
  becomes 'a\nrows 3\n...\n' "a\nrows 4\n$noise" 'a\nrows 4\n...\n' --wildcards
  becomes '...\nrows 3\n...\n' "${noise}rows 4\n$noise" '...\nrows 4\n...\n' --wildcards
done
becomes '...\nrows 3\nend\n' 'rows 4\nx\nend\n' '...\nend\n' --wildcards

## each file is updated under its own rules
mkdir -p want/tmp got/tmp got/sub/tmp; printf '*.log -i\n*.csv --structure csv --key id\ntmp/ --skip\n' >rules
printf 'A\nx\n' | tee want/f.log >want/f.txt; printf 'a\ny\n' | tee got/f.log got/f.txt got/tmp/new got/sub/f >got/sub/tmp/new; echo old >want/tmp/old
printf 'id,n\n1,1\n2,2\n' >want/t.csv; printf 'id,n\n2,3\n1,1\n' >got/t.csv; cp -r want first
for options in -r --tree; do
  rm -r want; cp -r first want; accepts $options --rules rules --max-hunks 0 want got
  has want/f.log 'A\ny\n'; has want/f.txt 'a\ny\n'; has want/t.csv 'id,n\n1,1\n2,3\n'; test "$(find want -path '*tmp*' | sort | xargs)" = 'want/tmp want/tmp/old'
done
{ echo A; seq 20; } >want/g.log; { echo a; seq 20; } >got/g.txt; accepts --tree --rules rules want got; prints renamed
cp rules want/rules; refuses -r --rules want/rules want got; warns 'want/rules: the command reads this file'
echo '* --update' >rules; exits 2 bitdiff -r --rules rules want got; warns rules:1

## lines that match keep their spelling under every option
becomes 'A  b\nx\n' 'a b\ny\n' 'A  b\ny\n' -i -b
becomes 't 1.00\nx\n' 't 1.01\ny\n' 't 1.00\ny\n' --abs-tol 0.1
becomes '# then\nsame\nx\n' '# now\nsame\ny\n' '# then\nsame\ny\n' -I '^#'
becomes 'A\nx y\n' 'a\nx z\n' 'A\nx z\n' -i --by word
becomes 'a ' 'a\nb\n' 'a \nb\n' -w

## a pair within its threshold is not touched
sides 'a\nb\n' 'a\nc\n'; exits 0 bitdiff --update --max-distance 2 a b; omits .; has a 'a\nb\n'
accepts --max-distance 1 a b; has a 'a\nc\n'

## lines in any order lose and gain only the leftover ones
becomes 'c\nb\na\n' 'a\nc\n' 'c\na\n' --ignore-order
becomes 'b\na' 'c\na\nb\n' 'b\na\nc\n' --ignore-order
becomes 'z\ntook 3 steps to finish\na\n' 'a\nz\ntook 4 steps to finish' 'z\ntook 4 steps to finish\na\n' --ignore-order

## line ends stay, unless they are what differs
becomes 'a\r\nb\r\n' 'a\nc\nd\n' 'a\r\nc\r\nd\r\n' --strip-trailing-cr
becomes 'a\nb\n' 'a\r\nc\r\n' 'a\nc\n' --strip-trailing-cr
becomes 'a\r\nb\r\n' 'a\nc\n' 'a\r\nc\r\n' -w
becomes 'a\r\nb\r\n' 'a\nb\n' 'a\nb\n'
becomes '{\r\n"a":1\r\n}\r\n' '{\n"a":1,\n"b":2\n}\n' '{\r\n"a":1,\r\n"b":2\r\n}\r\n' --structure json

## the encoding and its mark stay, unless they are what differs
saved() { printf '\357\273\277%s\n' "$2" | iconv -f utf-8 -t "$1"; }
for encoding in utf-8 utf-16le utf-16be utf-32le utf-32be; do
  saved $encoding é >a; echo 'ü 🙂' >b; accepts --ignore-encoding a b; saved $encoding 'ü 🙂' | cmp - a
done
becomes '\351\nx\n' 'é\nü\n' '\351\n\374\n' --encoding latin1,utf-8 --ignore-encoding
saved utf-16le '{"a":1}' >a; echo '{"a":2}' >b; accepts --structure json a b; saved utf-16le '{"a":2}' | cmp - a
saved utf-16le A >a; echo a >b; accepts -i a b; has a 'A\n'

## text that does not fit the encoding is an error, and no other file is written
mkdir want got; echo 1 >want/a; echo 2 >got/a; printf '\351\n' >want/b; echo → >got/b
refuses -r --encoding latin1,utf-8 --ignore-encoding want got; warns 'want/b: .*windows-1252'

## compression stays
for tool in gzip bzip2 xz zstd; do
  command -v $tool >/dev/null || continue
  printf 'A\nx\n' | $tool >a; printf 'a\ny\n' >b; accepts -i --decompress a b; $tool -dc <a >plain; has plain 'A\ny\n'
  printf 'a\0' | gzip >b; accepts --decompress a b; $tool -dc <a >plain; has plain 'a\0'
  : >b; accepts --decompress a b; $tool -dc <a >plain; has plain ''
done
echo x >a; echo y | gzip >b; accepts --decompress a b; has a 'y\n'

## the mode stays, and a new file has its source's
mkdir want got; echo 1 >want/f; echo 2 | tee got/f >got/run; chmod 440 want/f; chmod 755 got/f got/run; umask 022
accepts -r want got; test "$(stat -c %a want/f want/run | xargs)" = '440 755'

## JSON in which only values changed keeps the rest
becomes '{ "at": 1, "l": [1.0, "x"], "n": 2 }\n' '{"n":{"m":3},"l":[1,"y"],"at":9}' '{ "at": 1, "l": [1.0, "y"], "n": {"m":3} }\n' --structure json --ignore-field at
becomes '{"id":1, "v":1}\n{"id":2, "v":2}\n' '{"v":5,"id":2}\n{"v":1,"id":1}\n' '{"id":1, "v":1}\n{"id":2, "v":5}\n' --structure jsonl --key id

## a table keeps its separator and its quotes
becomes 'id;a;b\r\n1;"x";y\r\n2;p;q\r\n' 'b,id,a\n"r,s",2,p;p\n"z",1,w\n' 'id;a;b\r\n1;"w";z\r\n2;"p;p";r,s\r\n' --structure csv --key id
becomes 'id,a\n1,x\n' 'id,a\n1,"say ""hi"""\n' 'id,a\n1,"say ""hi"""\n' --structure csv --key id

## a converted file is copied whole
# shellcheck disable=SC2016
for command in 'tr a-z A-Z' 'tr a-z A-Z <"$BITDIFF_FILE"'; do becomes 'a\nb\n' 'A\nc\n' 'A\nc\n' --pre "$command"; done
echo x >a; echo y >b.raw; accepts --pre 'tr a-z A-Z' --pre-glob '*.raw' a b.raw; has a 'Y\n'
echo z >a; refuses --pre 'tr a-z A-Z' --pre-glob '*.raw' b.raw a; warns 'b.raw: even a copy'

## NEW may be a pipe
printf 'A\nb\n' >a; printf 'a\nc\n' | exits 0 bitdiff -i --update a -; has a 'A\nc\n'
exits 0 bitdiff --update a <(printf 'x\0'); has a 'x\0'
echo new | exits 0 bitdiff -N --update fresh -; has fresh 'new\n'

## folders are added and removed
for options in -r -rN --tree; do
  rm -rf want got; mkdir -p want/old/deep got/new/deep; echo 1 >want/old/deep/f; echo two >got/new/deep/g
  accepts $options want got; diff -r want got
done
mkdir want/bare got/void; accepts want got; lists 'added want/void/' 'removed want/bare/'

## a file and a folder take each other's place
for options in -r -rN --tree; do
  rm -rf want got; mkdir -p want/x/deep got/y/deep; seq 9 >want/x/deep/f; seq 9 >got/x; seq 20 40 >want/y; seq 20 41 >got/y/deep/g
  accepts $options want got; diff -r want got
done

## an absent OLD is made under -N
mkdir -p got/sub; echo x >got/sub/f; refuses -r want got; warns want
accepts -rN want got; has want/sub/f 'x\n'
accepts -N one got/sub/f; has one 'x\n'; accepts --tree -N two got/sub/f; has two 'x\n'
accepts --tree -N want/sub/../other got/sub; has want/other/f 'x\n'

## a directory beside a file stands for its entry
mkdir want; echo 1 >want/f; echo 2 >f; accepts want f; has want/f '2\n'
echo 4 >h; accepts -N --tree want h; has want/h '4\n'

## a tree gets its renames, links and executable bits
mkdir -p want/from got/to; { echo A; seq 20; } >want/from/f; { echo a; seq 21; } >got/to/f
echo x | tee want/run want/plain got/run got/plain >want/was-file; chmod 640 want/run; chmod 755 got/run want/plain
ln -s one want/link; ln -s two got/link; ln -s run got/was-file; ln -s run want/was-link; echo text >got/was-link
accepts --tree -i want got; prints '^renamed want/from/f to want/to/f$'; test ! -e want/from; test "$(head -1 want/to/f)" = A
test "$(stat -c %a want/run want/plain | xargs)" = '750 644'; test "$(readlink want/link want/was-file | xargs)" = 'two run'
test ! -L want/was-link; has want/run 'x\n'

## what the filters skip is left alone
mkdir -p want/tmp got/new; echo 1 | tee want/f want/x.bak want/tmp/t got/new/g >got/new/y.bak; echo 2 >got/f
accepts -r -x '*.bak' --exclude-path tmp/ want got; test -e want/x.bak -a -e want/tmp/t -a -e want/new/g -a ! -e want/new/y.bak
mkdir want/old; echo 1 | tee want/old/f >want/old/z.bak
exits 2 bitdiff -r --update -x '*.bak' -x tmp want got; warns 'want/old: this folder stays'; lists 'removed want/old/f'; test -e want/old/z.bak
echo 1 >got/old; for options in -r --tree; do refuses $options -x '*.bak' -x tmp want got; warns 'want/old/z.bak: it is in the way'; done

## only the files that are included are updated
for options in -r --tree; do
  rm -rf want got; mkdir -p want/old got/new; echo 1 | tee want/{f,old/g}.{py,c} >/dev/null; echo two | tee got/{f,new/h}.{py,c} >/dev/null
  accepts $options --include '*.py' want got; test "$(grep -r '' want | sort | xargs)" = 'want/f.c:1 want/f.py:two want/new/h.py:two want/old/g.c:1'
done

## files whose addition is ignored are not added
mkdir -p want got/sub; echo 1 >want/f; echo two | tee got/f got/g >got/sub/h
accepts -r --ignore-added files want got; lists 'updated want/f'

## a file that only OLD's own ignore file hides is not overwritten
mkdir want got; echo f >want/.gitignore; echo mine >want/f; echo new >got/f
for options in -r --tree; do refuses $options --gitignore want got; warns 'want/f: it is in the way'; done

## an error in any pair stops all writing
mkdir want got; echo 1 >want/a.json; echo 2 >got/a.json; echo 1 >want/z.json; echo '{' >got/z.json
refuses -r --structure json want got; warns 'got/z.json'; warns 'nothing was updated'
mkfifo got/pipe; refuses -r want got; warns 'got/pipe: .*fifo'
rm got/pipe; ln -s nowhere got/link; refuses -r want got; warns got/link

## a run that produced nothing costs nothing
mkdir -p want got/empty; echo kept >want/f
for options in -r -rN --tree; do refuses $options want got; warns 'got: .*empty'; refuses $options want absent; warns absent; done
refuses --tree want /dev/null; refuses --tree want/f /dev/null; refuses -N want/f absent; warns 'never removes OLD itself'

## OLD and NEW must not overlap
mkdir -p want/got; echo 1 >want/f; echo 2 >want/got/f; ln -s want/got link
for pair in 'want want/got' 'want/got want' 'want want' 'want link' 'want/f want/f'; do
  # shellcheck disable=SC2086
  refuses -r $pair; warns overlaps
done
rm -r want/got; mkdir got; echo 2 >got/f; echo 1 >want/g; ln -s ../want/f got/g; refuses -r want got; warns 'got/g: it overlaps'

## nothing is written through a link
mkdir want got outside; echo kept >outside/f; echo new >got/f; ln -s ../outside/f want/f
refuses -r want got; warns 'want/f: .*link'; refuses want/f got/f; warns link
ln -s outside via; refuses -r via got; refuses -r via/ got
accepts -r --no-dereference want got; has outside/f 'kept\n'
mkdir got/sub; echo new >got/sub/f; ln -s ../outside want/sub
refuses -r want got; warns 'want/sub/f: .*link'; refuses -rN want got
accepts --tree want got; test ! -L want/sub; has outside/f 'kept\n'

## a link that NEW lacks is removed, and its target is not
mkdir want got outside; echo kept >outside/f; echo x | tee want/f >got/f; ln -s ../outside want/sub
refuses -rN want got; accepts -r want got; lists 'removed want/sub'; has outside/f 'kept\n'

## a link within the suite follows its file
mkdir want got; echo 1 >want/f; echo 2 >got/f; ln -s f want/link; ln -s f got/link
accepts -r want got; lists 'updated want/f'; test -L want/link
rm got/link; echo 2 >got/link; echo 3 >got/f; exits 2 bitdiff -r --update want got; warns 'want/link.*still fails'

## another name of the file keeps its content and its mode
mkdir want got; echo 1 | tee want/f want/g >got/g; echo 2 >got/f; chmod +x got/g; ln want/f f; ln want/g g
accepts --tree want got; has f '1\n'; test ! -x g

## OLD must be a file or a directory
echo x >b; mkfifo pipe
for old in - pipe /dev/null; do refuses "$old" b </dev/null; warns 'needs a file or a directory'; done
refuses <(echo y) b; warns 'not a fifo'

## it is refused where it was not typed for one comparison
sides 'x\n' 'y\n'
BITDIFF_OPTIONS=--update exits 2 bitdiff a b; warns 'BITDIFF_OPTIONS: --update'; has a 'x\n'
refuses --unpack a b; warns unpack; refuses --tree --permissions a b; warns permissions
refuses --patch a; warns update; refuses --search x a; warns update; refuses --from-file a b b; warns 'one OLD'
repo; echo 1 >f; commit; echo 2 >f
exits 128 git -c diff.external='bitdiff --git --update' diff; warns 'update.*git'; has f '2\n'
echo '* -i' >../rules; exits 128 git -c diff.external='bitdiff --git --update --rules ../rules' diff; warns 'update.*git'

## a format has no effect, and a note says so
for option in --json --stat -q -y --junit=report.xml --max-hunks=0 --color=always; do
  sides 'A\nx\n' 'a\ny\n'; exits 0 bitdiff -i --update $option a b; lists 'updated a'; warns "^bitdiff: ${option%=*}.* no effect with --update"; has a 'A\ny\n'
done
test ! -e report.xml
sides 'x\n' 'y\n'; BITDIFF_OPTIONS='--stat --junit report.xml' exits 0 bitdiff --update a b; lists 'updated a'; silent

## subdirectories that are not entered are mentioned
mkdir -p want/sub got/sub; echo 1 >want/sub/f; echo 2 >got/sub/f
exits 0 bitdiff --update want got; warns '-r compares it'; has want/sub/f '1\n'

## a name stays text in the list
mkdir want got; echo x >got/$'a\n::error::\e[2J'; accepts -r want got; test "$(wc -l <"$LOG/out")" = 1; omits $'\e'

## a reader that leaves does not break the update off
mkdir want got; for number in $(seq 20); do echo "$number" >"got/$number"; done
bitdiff -r --update want got >&- || true; diff -r want got

## a full disk leaves each file whole, and removes none
mkdir want got; echo 1 | tee want/a want/b >want/gone; echo 2 >got/a; seq 100000 >got/b
(ulimit -f 64; exits 2 bitdiff -r --update want got); warns 'want/b: cannot be updated'; lists 'updated want/a'
has want/b '1\n'; test "$(find want -type f | sort | xargs)" = 'want/a want/b want/gone'

## a kill leaves each file whole, and another update finishes the work
mkdir want got; seq 30000 >old; seq 2 30001 >new
for number in $(seq 40); do cp old "want/$number"; cp new "got/$number"; done
mkfifo list; bitdiff -r --update want got >list & pid=$!
{ read -r _; kill -KILL $pid; } <list; wait $pid || true
for number in $(seq 40); do cmp -s old "want/$number" || cmp new "want/$number"; done
exits 0 bitdiff -r --update want got; diff -r want got
