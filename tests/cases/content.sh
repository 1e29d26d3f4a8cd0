# Compressed and converted content.

## equal content in different wrappings
seq 1000 >t; gzip -c t >a.gz; touch -d 2020-01-01 t; gzip -c t >b.gz; echo w | gzip >c.gz
for format in -u -q --stat; do exits 1 bitdiff $format a.gz b.gz; warns decompress; exits 0 bitdiff $format --decompress a.gz b.gz; done
exits 1 bitdiff -q a.gz c.gz; warns decompress; exits 1 bitdiff t a.gz; warns decompress
exits 1 ../ours/diff a.gz b.gz; silent
exits 1 bitdiff --decompress a.gz c.gz; prints '^\+w'; silent

## every format, in several members, from a file or a pipe
seq 30000 >t
for tool in gzip zstd xz bzip2; do
  $tool <t >one; { head -n 10 t | $tool; $tool </dev/null; tail -n +11 t | $tool; } >many
  exits 0 bitdiff --decompress t one; exits 0 bitdiff -q --decompress many one
  exits 0 bitdiff --decompress <(cat many) - <one; exits 0 bitdiff --decompress - - <one
  exits 0 bitdiff --decompress --search 29999 many; prints '^29999:29999$'
  $tool </dev/null >none; exits 0 bitdiff --decompress none /dev/null
done

## cut-off, corrupt and trailing bytes are trouble
seq 3000 >t
for tool in gzip zstd xz bzip2; do
  $tool <t >good; size=$(wc -c <good)
  for length in 6 14 $((size / 2)) $((size - 4)) $((size - 1)); do head -c $length good >bad; exits 2 bitdiff -q --decompress bad t; warns "bad: .*$tool"; done
  for at in $((size / 2)) $((size - 4)); do
    cp good bad; printf 'XY' | dd of=bad bs=1 seek=$at conv=notrunc 2>/dev/null; exits 2 bitdiff --decompress t bad; warns bad
  done
  for tail in x 'some more text'; do { cat good; printf %s "$tail"; } >bad; exits 2 bitdiff --decompress good bad; warns bad; done
  exits 2 bitdiff --decompress bad bad; exits 2 bitdiff --decompress --search none bad
done

## padding and skippable frames are no content, and text is no bzip2
echo v >t; { gzip <t; head -c 100 /dev/zero; } >padded; exits 0 bitdiff --decompress t padded
{ printf 'P*M\030\002\0\0\0hi'; zstd <t; printf 'Q*M\030\0\0\0\0'; } >skips; exits 0 bitdiff --decompress t skips
differ 'BZh9 is a name' 'BZh9 is a word' --decompress

## the content is decoded, and may be binary
printf '\377\376v\0\n\0' | gzip >a; echo v | xz >b; exits 0 bitdiff --decompress --ignore-encoding a b
head -c 5000 /dev/zero | gzip >a; exits 1 bitdiff --decompress --stat a b; prints '5000 -> 2 bytes'

## a converter
mkdir a b; echo ABC >'a/x; touch owned.up'; echo abc >'b/x; touch owned.up'
exits 0 bitdiff -r --pre 'tr A-Z a-z' --pre-glob '*.up' a b; test ! -e owned.up
exits 0 bitdiff -rq --pre 'tr A-Z a-z' --pre-glob '!*.txt' a b
exits 1 bitdiff -r --pre 'tr A-Z a-z' --pre-glob '*.txt' a b
exits 1 bitdiff --tree --pre 'echo "$BITDIFF_FILE"' a b; prints '^\+b/x; touch owned.up$'; test ! -e owned.up
exits 0 bitdiff -r --pre 'tr A-Z a-z' --search abc a; prints :1:abc

## a converter that fails is never the same
sides 'x\n' 'x\n'; mkdir d; cp a d
for command in false 'cat; exit 3' 'kill -9 $$' no-such-command; do
  exits 2 bitdiff --pre "$command" a b; warns 'a: .*--pre'
done
exits 2 bitdiff -q --pre false a a; exits 2 bitdiff -r --pre false d d; exits 2 bitdiff --pre false --search x a
exits 2 bitdiff --pre '' a b; exits 2 bitdiff --pre-glob '*' a b; warns 'needs --pre'

## a converter may read all, little or nothing of a large input
seq 300000 >a; seq 300001 >b
exits 0 bitdiff -q --pre 'head -n 1' a b; exits 0 bitdiff --pre 'head -n 1' <(cat a) - <b
exits 1 bitdiff --pre cat <(cat a) <(cat b); prints '^\+300001'

## content is decompressed before it is converted, and an absent file is neither
mkdir -p a/s b/s; echo V | gzip >a/s/x.up.gz; echo v | gzip >b/s/x.up.gz
exits 0 bitdiff -r --decompress --pre 'tr V v' --pre-glob 's/*.up' a b
rm a/s/x.up.gz; exits 1 bitdiff -rN --decompress --pre 'cat; echo end' a b; prints '^\+end'

## renames go by the content
mkdir a b; seq 50 | gzip >a/x.gz; seq 51 | xz >b/x.xz
view --tree --decompress a b; prints 'renamed: x.gz → x.xz'; prints 51

## a patch of converted content does not apply
mkdir a b; echo 1 >a/plain; echo 2 >b/plain
exits 1 bitdiff --tree --decompress a b; silent; (cd a; git apply --check "$LOG/out")
for content in 'echo new' true 'head -c 9 /dev/zero'; do
  $content | gzip >b/new.gz; exits 1 bitdiff --tree --decompress a b; prints 'cannot be applied'; cp "$LOG/out" p
  (cd a; exits 128 git apply ../p); test ! -e a/new.gz
done

## under git
repo; echo 1 | gzip >f.gz; ln -s x l; commit; echo 2 | gzip >f.gz; ln -sf y l
GIT_EXTERNAL_DIFF='bitdiff --decompress' exits 0 git diff; prints '^\+2$'; prints 'cannot be applied'
GIT_EXTERNAL_DIFF='bitdiff --pre zcat' exits 0 git diff; prints '^\+2$'; prints '^\+y$'

## each converter has its own files
mkdir a b; printf 'y\nx\n' | tee a/r.up >a/o.log; printf 'Y\nX\n' >b/r.up; printf 'x\ny\n' >b/o.log
lower='--pre=tr A-Z a-z'
exits 0 bitdiff -r "$lower" --pre-glob '*.up' --pre-glob '*.other' --pre sort --pre-glob '*.log' a b
exits 0 bitdiff -r --pre-glob '*.up' "$lower" --pre-glob '*.log' --pre sort a b
exits 0 bitdiff -r --pre false --pre-glob '*' "$lower" --pre-glob '*.up' --pre sort --pre-glob '*.log' a b
exits 0 bitdiff -r "$lower" --pre-glob '*.up' --pre sort --pre-glob '*.log' --search y b; prints 'r.up:1:y'; prints 'o.log:2:y'
cp b/o.log b/r.up
exits 1 bitdiff -rq "$lower" --pre-glob '*.up' --pre sort --pre-glob '*.log' a b; prints r.up; omits o.log
BITDIFF_OPTIONS="--pre cat --pre-glob '*.up'" exits 1 bitdiff -rq --pre sort --pre-glob '*.log' a b; prints r.up; omits o.log

## one converter takes its globs in any order, and globs that belong to no one converter are refused
mkdir a b; printf 'y\nx\n' | tee a/1 a/2 >a/3; printf 'x\ny\n' | tee b/1 b/2 >b/3
for options in '--pre-glob 1 --pre sort --pre-glob 2' '--pre-glob 1 --pre-glob 2 --pre sort' '--pre sort --pre sort --pre-glob 1 --pre-glob 2'; do
  exits 1 bitdiff -rq $options a b; prints a/3; omits 'a/[12]'
done
exits 0 bitdiff -r --pre false --pre sort a b
for options in '--pre cat --pre sort --pre-glob 1' '--pre cat --pre-glob 1 --pre sort' '--pre-glob 1 --pre cat --pre-glob 2 --pre sort --pre-glob 3'; do
  exits 2 bitdiff -rq $options a b; warns 'several --pre'
done

## a converter and a pager start with default signals
sides 'a\n' 'b\n'; test -e /proc/self/status || exit 0
spoilt='import os, signal, sys
signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
for name in signal.SIGUSR1, signal.SIGCHLD: signal.signal(name, signal.SIG_IGN)
os.execvp("bitdiff", sys.argv[1:])'
signals='grep -E "^Sig(Ign|Blk)" /proc/self/status'
PAGER="$signals - -h" exits 0 python3 -c "$spoilt" bitdiff --paging always --pre "exec $signals >converter" a b
for list in converter "$LOG/out"; do test "$(grep -c '0000000$' "$list")" = 2; done

## a converter and its children end with the run
sides 'a\n' 'b\n'; mkfifo held
stubborn='trap "" TERM; exec 3>held; sleep 100 & touch started; wait'
# The pipe has its end once no process is left that holds it open.
watched() { rm -f started; timeout 30 cat held & reader=$!; }
await='until test -e started; do sleep 0.05; done'
watched; PAGER=$await exits 1 bitdiff --paging always --pre "$stubborn" a b; wait $reader
for signal in TERM HUP KILL; do
  watched; bitdiff --pre "$stubborn" a b & timeout 30 sh -c "$await"; kill -s $signal $!; wait $reader
done
watched; exits 2 bitdiff --pre 'exec 3>held; sleep 100 >/dev/null & false' a b; wait $reader
