# The options that ignore differences in text, alone and together.

## no resource, algorithm or format changes the verdict or the distance under -B
lines() { awk -v pair="$1" -v at="$2" 'BEGIN { for (i = 1; i <= 3000; i++) { print i; if (i == 1500) print pair "\ny"; if (i % 14 == at && (i - 1500) ^ 2 > 9) print "" } }'; }
lines '\nx' 0 >a; lines 'x\n' 7 >b; sed '5~6s/^[0-9]/+&/' b >c
exits 1 bitdiff -B --distance a c; cp "$LOG/out" distance
for option in --memory=64K --threads=1 --algorithm=patience -d; do
  for format in -q -u -y --json --stat; do exits 0 bitdiff -B "$option" "$format" a b; done
  exits 0 bitdiff -B --by word "$option" a b
  exits 1 bitdiff -B --distance "$option" a c; cmp distance "$LOG/out"
done
BITDIFF_SIMD=scalar exits 1 bitdiff -B --distance a c; cmp distance "$LOG/out"

## a line that changes places with ignored lines is no difference
same '\nx' 'x\n' -B; same 'x\n' '\nx' -B
same 'x\n\n\n' '\n\n\nx' -B
same '#1\n#2\nx' 'x\n#1\n#2' -I '^#'
differ 'x\n\ny' 'y\n\nx' -B

## the diff under -B is one in which the least counts
sides 'x\n\n\nk\nold\n' '\n\nx\nk\nnew\n'
exits 1 bitdiff -B --distance a b; prints '^2$'
exits 1 bitdiff -B -U0 a b; prints '^-old'; omits '^[-+]x'

## a change that is not all ignored counts in full
sides 'a\n' 'b\n\n'; exits 1 bitdiff -B --distance a b; prints '^3$'

## a line that -I matches may be the partner of one that it does not
same 'a1\n\nk' '\nA1\nk' -i -B -I a
same ' # one\nk' '# one\n# two\nk' -w -I '^#'
differ 'a1' 'A1\nA1' -i -I a

## -I does not part words that are only wrapped anew
same 'a\n# b\nc' 'a #\nb c' --by word --ignore-wrapping -I '^#'

## an ignored escape sequence after the last newline is no line, in any order
sides 'a\nb\n\033[0m' 'b\na\n'
exits 0 bitdiff --ignore-ansi --ignore-order a b
exits 1 bitdiff --ignore-order a b

## an ignored escape sequence after the last newline is no line, in any format
for pair in 'one\n\033[0m|two\n' 'one\n|two\n\033[0m' 'one\nk\n\033[0m|two\nk\n' '\033[0m|two\n' 'one\r\n\033[0m|one\r\ntwo\r\n\033[m'; do
  sides "${pair%|*}" "${pair#*|}"
  for more in -a -w -B --strip-trailing-cr --by=word; do
    view --ignore-ansi "$more" a b; prints two
    for format in -c -n -y -DX --html --json --stat; do exits 1 bitdiff --ignore-ansi "$more" "$format" a b; done
  done
  exits 1 bitdiff --ignore-ansi a b; cp "$LOG/out" p
  exits 0 patch --binary a p; grep -q two a
done

## a last line of ignored blanks is a line
sides 'one\n ' 'two\n'
for option in -w -b -Z; do
  view "$option" a b; prints two
  exits 1 bitdiff "$option" a b; prints '^@@ -1,2 \+1 @@'
done

## -E counts columns, as -t does
same 'é\tx' 'é       x' -E
differ 'é\tx' 'é      x' -E
same '字\tx' '字      x' -E
same 'e\314\201\tx' 'e\314\201       x' -E
LC_ALL=C same 'é\tx' 'é      x' -E
sides 'é\tx\n字\tx\n' ''; exits 1 bitdiff -t a b; prints '^-é {7}x'; prints '^-字 {6}x'

## under the name diff, -i folds all letters in a UTF-8 locale
sides 'É\n' 'é\n'; ln -s "$(command -v bitdiff)" diff
exits 0 ./diff -i a b; LC_ALL=C exits 1 ./diff -i a b

## standard input may be a directory
test "$(uname)" = Linux || exit 0
mkdir d e; echo pear | tee f >d/f; echo plum >e/f
exits 0 bitdiff - f <d; exits 0 bitdiff --no-dereference f - <d
exits 1 bitdiff - f <e; prints '^--- -/f'
exits 1 bitdiff -rq - e <d; prints '^Files -/f and e/f differ'
exits 2 bitdiff - d <f

## a mask that needs a line break says that it cannot have one
for mask in 'BEGIN\n.*\nEND' '(?s)BEGIN.*END' 'BEGIN[\s\S]*END' 'BEGIN(.|\n)*END' 'BEGIN[\r\n]+.'; do
  differ 'BEGIN\nx\nEND' 'BEGIN\ny\nEND' --mask "$mask"; warns 'within one line'
done
same 'a= 1,' 'a=2,' --mask '=\s*[^,]+' --mask 'x[^\n]' --mask '\\n'; silent

## normalization does not part what -i finds equal
same 'J\314\214' 'j\314\214' -i --ignore-normalization
LC_ALL=C same 'E\314\201' 'e\314\201' -i --ignore-normalization
LC_ALL=C same 'é\tx' 'e\314\201\tx' -E --ignore-normalization

## a stripped CR may stand before an ignored colour
same 'a\r\033[0m' 'a\r' --ignore-ansi --strip-trailing-cr
differ 'a\r\033[0mb' 'ab' --ignore-ansi --strip-trailing-cr

## a hint names the encodings that the files have
printf '\xff\xfeh\0\xe9\0\n\0' >a; printf 'h\xe9\n' >b
for format in -u -q; do
  exits 1 bitdiff "$format" a b; warns 'UTF-16LE against windows-1252'
  read -ra options <<<"$(hinted)"; exits 0 bitdiff "${options[@]}" a b
done
printf '\xff\xfeh\0\n\0' >a
for format in -u -q; do exits 1 bitdiff "$format" a b; if grep 'against UTF-8' "$LOG/err"; then false; fi; done

## binary data that starts like a byte-order mark gets no hint about encodings
printf '\xff\xfe\0\xd8a\0\0\0b\0' >a; echo text >b
exits 1 bitdiff a b; warns '--by byte'; test "$(wc -l <"$LOG/err")" = 1
