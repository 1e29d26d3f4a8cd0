# --rules: each path has its own comparison.

# pair PATH OLD NEW: writes want/PATH and got/PATH from two printf formats.
# shellcheck disable=SC2059
pair() { mkdir -p "$(dirname "want/$1")" "$(dirname "got/$1")"; printf -- "$2\n" >"want/$1"; printf -- "$3\n" >"got/$1"; }
rules() { printf '%s\n' "$@" >rules; }
# check STATUS OPTION...: compares the trees by the rules, with both walks.
check() { local status=$1; shift; for walk in --tree -r; do exits "$status" bitdiff $walk --rules rules "$@" want got; done; }
# refused MESSAGE LINE...: these rules end the run before it prints anything.
refused() { local message=$1; shift; rules "$@"; check 2; warns "$message"; omits .; test "$(wc -l <"$LOG/err")" = 1; }
# gets PATTERN PATH...: of all the pairs, which differ only in case, the pattern matches just these.
gets() {
  rules "$1 -i"; shift
  bitdiff -r --rules rules -qs want got >listing || true
  test "$(sed -n 's|^Files want/\(.*\) and .* are identical$|\1|p' listing | sort)" = "$(printf '%s\n' "$@" | sort)" || fail "$(cat rules listing)"
}
notes_none() { ! grep -v 'largest deviation' "$LOG/err" || fail 'standard error has a note'; }
by_git() { local options=$1; shift; git -c diff.external="bitdiff --rules $HOME/run/rules $options" "$@"; }

## each kind of file has its own rules
pair run.log '10:00:01 up' '11:30:07 up'; pair t.csv 'id,due\n1,2024-01-02\n2,2024-03-04' 'id,due\n2,2024-03-04\n1,2024-01-02'
mkdir got/tmp; echo x >got/tmp/scratch
rules '# Logs and tables.' '*.log  --mask-preset timestamp' '*.csv  --structure csv' '       --key id' 'tmp/   --skip'
check 0; silent; omits .
sed -i s/2024-03/2031-03/ got/t.csv; check 1; prints 2031; omits 'run\.log'

## patterns are those of gitignore
for path in a.txt sub/a.txt sub/deep/a.txt other/sub/b.md 'my file' '#1' '!x' 'x{1,2}' log/1 file/log; do pair "$path" x X; done
gets a.txt a.txt sub/a.txt sub/deep/a.txt; gets /a.txt a.txt; gets ./a.txt a.txt
gets 'sub/*.txt' sub/a.txt; gets 'sub/**/a.txt' sub/a.txt sub/deep/a.txt; gets '**/sub/*.md' other/sub/b.md
gets sub/ sub/a.txt sub/deep/a.txt other/sub/b.md; gets 'sub/**' sub/a.txt sub/deep/a.txt
gets log/ log/1; gets log log/1 file/log; gets '?.[!t]*' other/sub/b.md; gets '[[:digit:]]' log/1
gets 'my\ file' 'my file'; gets '\#1' '#1'; gets '\!x' '!x'; gets 'x{1,2}' 'x{1,2}'; gets A.TXT
rules 'A.TXT -i'; exits 0 bitdiff --rules rules --ignore-file-name-case want/a.txt got/a.txt

## options are quoted as in a shell, and lines continue
pair f 'pid 12 #a' 'pid 345 #b'
rules "f --mask 'pid \d+' # the process" '' '  # and its tag' '	--mask \' '  "#."'; check 0; silent
pair f '--skip 1' '--skip 2'; rules 'f --mask --skip'; check 1

## rules add up in order, between the defaults and the command line
pair f '1.0 A' '1.4 a'
rules '* --abs-tol 0.1' 'f -i' 'f --abs-tol 0.5'; check 0; check 1 --abs-tol 0.2
BITDIFF_OPTIONS='--abs-tol 0.1' check 0
rules 'f --abs-tol 0.5 -i' '* --abs-tol 0.1'; check 1; check 0 --abs-tol 1
pair f 'a1 b1 c1' 'a2 b2 c2'; rules 'f --mask a.'; BITDIFF_OPTIONS='--mask b.' check 0 --mask c.
echo 'f --mask [bc].' >more; check 0 --rules more; check 1
pair f 'x\ty' 'x   y'; rules '* -E --tabsize 2' 'f --tabsize 4'; check 0; check 1 --tabsize 8

## keys add up
pair t.csv 'a,b,v\n1,1,x\n1,2,y' 'a,b,v\n1,2,z\n1,1,x'; rules '*.csv --structure csv --key a' 't.csv --key b'
check 1; prints 'a=1.*b=2'

## a rule says how files are read, and how far they may differ
pair p.txt hen fox; pair e.txt 'caf\351' 'caf\303\251'; pair d.txt 'one two three' 'one 2 three'; pair z 1 1
gzip -1 want/z; gzip -9 -c <got/z >got/z.gz; rm got/z
rules "p.txt --pre 'sed s/hen/fox/'" 'e.txt --encoding latin1,utf-8 --ignore-encoding' '*.gz --decompress' 'd.txt --by word --max-distance 2'
check 0; silent
pair d.txt 'one two three' '1 2 three'; pair plain 'x y' 'x z'; check 1; prints '\{\+1'; prints '^\+x z'

## a later --pre takes over, unless it is only for some files
pair a.x hen fox; pair b.y cat dog; rules "* --pre 'sed s/hen/fox/'"
check 1 --pre 'sed s/cat/dog/'; prints a.x; omits b.y
check 0 --pre 'sed s/cat/dog/' --pre-glob '*.y'

## a wrong rule is an error with its line, whether or not a file gets it
pair f.txt x y
refused 'rules:2: --html does not apply' '*.txt -w' '*.txt --html'
refused 'rules:3: .*recursive' '*.no -w' '' '  -r'
refused "rules:2: unrecognized option '--nonsense'" '*.no -w' '  --nonsense'
refused "rules:2: .*'many'" '*.no -w' '  --max-distance many' '  -i'
refused 'rules:1: .*requires an argument' '*.no --mask'
refused 'rules:1: ' '*.no --mask ('
refused 'rules:1: ' "*.no -I '\\('"
refused "rules:1: '\*.b' is not an option" '*.a *.b -w'
refused 'rules:1: a quote' "*.no --mask 'x"
refused 'rules:1: .*no options' '*.txt'
refused 'rules:1: an indented line' ' *.txt -w'
refused 'rules:2: .*indent' '*.txt -w' '--abs-tol 1'
refused "rules:1: .*'!'" '!*.txt -w'
refused 'rules:1: invalid pattern' '[a -w'
refused 'rules:2: --key needs --structure' '*.txt -w' '*.txt --key id'
refused 'rules:1: --key needs --structure' '*.no --key id'
refused 'rules:1: --rules' '* --rules rules'
refused 'rules:1: --help' '* --help'
exits 2 bitdiff -r --rules missing want got; warns 'missing: No such file'
exits 2 bitdiff --rules - - got/f.txt </dev/null; warns 'standard input'
printf '* -w\0\n' >rules; check 2; warns 'rules:1: .*NUL'

## rules that are wrong only together are refused before any comparing
pair a.txt x y; pair z.csv 'id\n1' 'id\n1'
refused 'rules:1 with rules:2: --key id must' '*.csv --structure csv --key id' 'z.* --ignore-field id'
refused 'rules:1: --key needs --structure' '*.txt --key id' '*.csv --structure csv'
rules '*.csv --structure csv'; exits 2 bitdiff -rc --rules rules want got; warns 'rules:1: the context format'; omits .

## a rule that matches no file gets a warning
pair f.txt x x; pair g.md x x; mkdir got/new; echo x >got/new/n.c; echo x >got/core
rules '*.cvs -w' '*.txt -w' '*.md -w' '*.c --ignore-added files' 'core --skip' 'gone/ --skip'
check 0; warns "rules:1: '\*\.cvs' matches no file"; warns rules:6; test "$(wc -l <"$LOG/err")" = 2
check 0 --include '*.txt'; test "$(wc -l <"$LOG/err")" = 2
BITDIFF_OPTIONS='--rules rules' exits 0 bitdiff -r want got; silent

## an option may be for only some of the files that it is given to
pair t.csv 'id,v\n1,1.0\n2,2' 'id,v\n2,2\n1,1.4'; pair f.txt '1.0\nb' '1.05\n\nb'
rules '*.csv --structure csv'; check 0 --key id -B --abs-tol 0.1 --abs-tol v=0.5; notes_none
rules '* --key id -B --abs-tol 0.1' '*.csv --structure csv --abs-tol v=0.5'; check 0; notes_none
rules '*.csv --structure csv --abs-tol v=0.5'; BITDIFF_OPTIONS='--key id -B --abs-tol 0.1' check 0; notes_none
rules '*.txt -w'; check 2 --key id; warns '^bitdiff: --key needs --structure'
rules '*.tsv --structure tsv'; check 1 --key id; test "$(grep -c -- --key "$LOG/err")" = 0

## an idle option of a rule is noted with its line
pair t.csv 'id\n1' 'id\n1'
rules '*.csv --structure csv' '  --algorithm patience'; check 0; warns 'rules:2: --algorithm has no effect'
rules '*.csv -B' '* --structure csv'; check 0; warns 'rules:1: -B is for text'
rules '*.csv --skip -w'; check 0; warns 'rules:1: -w .*no effect'
rules "*.csv --mask 'a\\nb'"; check 0; warns 'rules:1: --mask .*line break'
rules '*.csv -w'; check 0 --left-column; warns '^bitdiff: --left-column has no effect'

## a field need be in only one of the files that it is named for
pair a.json '{"at":1}' '{"at":2}'; pair b.json '{"n":1}' '{"n":2}'
only_deviates() { warns 'largest deviation'; test "$(wc -l <"$LOG/err")" = 1; }
rules '*.json --structure json --ignore-field at' 'b.json --abs-tol 1'; check 0; only_deviates
rules '*.json --structure json' 'b.json --abs-tol 1'; check 0 --ignore-field at; only_deviates
rules '*.json --structure json' 'a.json --ignore-field ta'; check 2; warns 'rules:2: --ignore-field ta'

## two files go by the path of OLD, or of NEW if OLD is a pipe
pair a.log x X; cp got/a.log actual; rules '/want/*.log -i'
for old in want/a.log ./want/a.log "$PWD/want/a.log"; do exits 0 bitdiff --rules rules "$old" actual; silent; done
exits 0 bitdiff --tree --rules rules want/a.log actual
exits 1 bitdiff --rules rules actual want/a.log; warns 'matches no file'
exits 0 bitdiff --rules rules <(echo X) want/a.log; exits 0 bitdiff --rules rules - want/a.log <actual
rules '*.log --skip'; exits 0 bitdiff --rules rules want/a.log actual; warns 'nothing was compared.*--skip'
exits 2 bitdiff --rules rules want/a.log missing

## the folders above the working directory, and those of an absolute path outside it, match no rule
mkdir -p tmp/work/tmp tmp/other; echo x | tee tmp/a tmp/other/a tmp/work/a >tmp/work/tmp/a; echo X >new; ln -s tmp/work link
top=$PWD; rules 'tmp/ --skip'; cd tmp/work || exit
for old in "$top/tmp/a" "$top/tmp/other/a" "$PWD/a" ../../tmp/a ../../tmp/work/a tmp/../a; do
  exits 1 bitdiff --rules "$top/rules" "$old" "$top/new"; exits 1 bitdiff --tree --rules "$top/rules" "$old" "$top/new"
done
for old in tmp/a "$PWD/tmp/a" ../work/tmp/a "$top/link/tmp/a"; do exits 0 bitdiff --rules "$top/rules" "$old" "$top/new"; done
rules 'tmp/ --ignore-added files'; exits 1 bitdiff -N --rules rules none "$top/tmp/a"; exits 0 bitdiff -N --rules rules none tmp/a
rules '/a -i'; exits 0 bitdiff --rules rules "$top/tmp/other/a" "$top/new"
rules 'other/ -i'; exits 0 bitdiff --rules rules ../other/a "$top/new"

## a pattern's folders and its name must both match
for path in x.log a/x.log a/x.txt b/x.log a/b/x.log ab/c/x.log; do pair "$path" x X; done
listed() { rules "$1 --skip" "$1 -i"; shift; for walk in -r --tree; do exits 1 bitdiff $walk --rules rules --name-status want got; test "$(grep -c . "$LOG/out")" = "$1"; done; }
listed '*/x.log' 4; listed '/a*/*.log' 5; listed 'a/**/x.log' 4; listed '**/b/*' 4; listed 'a*/*/x.log' 4; listed '[ab]/x.log' 4

## what is skipped is never opened, and a run that skips everything says so
pair keep x x; mkdir got/tmp; mkfifo got/tmp/pipe want/p; rules 'tmp/ --skip' 'p --skip'; check 0; silent
rules '* --skip'; check 0; warns 'nothing was compared'

## a rule lets some new files pass
pair f x x; mkdir got/shots; echo 1 >got/shots/a.png; rules '*.png --ignore-added files'; check 0; silent
echo 2 >got/shots/b.txt; check 1; rm got/shots/b.txt; echo 3 >want/gone.png; check 1

## a renamed file has its rules, also when renames are sought
mkdir want got; seq 100 | gzip >want/first.gz; seq 101 | gzip >got/second.gz; rules '*.gz --decompress'
exits 1 bitdiff --tree --rules rules want got; prints 'rename to second.gz'; prints '^\+101'; silent
rm want/* got/*; (seq 20; echo a) >want/x.old; (seq 20; echo A) >got/x.new
for side in old new; do rules "*.$side -i"; exits 1 bitdiff --tree --rules rules want got; prints 'rename to'; omits '^\+A'; silent; done

## --explain names the rules of each pair
pair a.log x x; pair b.txt x y; rules '*.log -w' '# Both.' 'a.* -i'
check 1 --explain; warns 'a.log: compared by rules:1 \(\*\.log\), rules:3 \(a\.\*\)$'; warns 'b.txt: no rule matches'
check 1 --explain -q; warns 'rules:3'; test "$(grep -c 'no effect' "$LOG/err")" = 0

## every output shows each pair by its own rules
pair a.log '10:00:01 rows 3' '11:30:07 rows 4'; pair b.txt '10:00:01 due' '11:30:07 due'; pair c.json '{"n":1}' '{"n":2}'; pair d.md 'x y' 'x z'
pair same.log 10:00:01 11:30:07; for n in 1 2 3 4 5 6; do pair "pad$n" x x; done
rules '*.log --mask-preset timestamp' '*.json --structure json' '*.md --by word'
for format in -u -q -y --stat --distance --html --view=always --annotate=github; do
  check 1 $format; prints 'rows|a\.log'; prints 'due|b\.txt'; test $format = -y || omits 'same\.log'
done
check 1 --json; test "$(jq -r .by "$LOG/out" | sort -u | grep -c 'word\|line')" = 2
check 1 --junit report.xml; test "$(grep -c '<failure' report.xml)" = 4
check 1 --html; grep 'rows' "$LOG/out" >rows; exits 1 bitdiff --html --mask-preset timestamp want/a.log got/a.log; grep rows "$LOG/out" | cmp - rows

## --junit does not overwrite the rules
pair f x x; rules '* -w'; ln rules alias
for report in rules ./rules alias; do check 2 --junit $report; warns 'would overwrite'; done; test "$(cat rules)" = '* -w'

## the rules may be saved as Windows saves them
pair café.log x X; pair t 'a b' ab; printf '# Für alle.\r\ncafé.* -i\r\nt\r\n  -w' >plain
(printf '\357\273\277'; cat plain) >rules; check 0; silent
for order in LE BE; do (printf '\357\273\277'; cat plain) | iconv -f UTF-8 -t UTF-16$order >rules; check 0; silent; done
printf '# F\374r alle.\r\ncaf*.log -i\r\nt -w\r\n' >rules; check 0; silent

## rules under git
rules 'loose.* --abs-tol 0.1' '/sub/deep.txt --abs-tol 0.1' 'gen/ --skip' '*.none -w' '*.csv --structure csv'
repo; mkdir sub gen; echo 1.00 | tee loose.txt tight.txt sub/deep.txt gen/out >deep.txt; printf 'id\n1\n2\n' >t.csv; commit
echo 1.01 | tee loose.txt tight.txt sub/deep.txt gen/out >deep.txt; printf 'id\n2\n1\n' >t.csv
exits 0 by_git '--key id' diff; prints b/tight; prints b/deep; omits 'loose|sub/|gen/|csv'; notes_none
exits 0 by_git '' diff --relative=sub; omits .
commit; cd sub; exits 0 by_git '' diff --relative HEAD~ HEAD; omits .
exits 0 by_git --explain diff --relative HEAD~ HEAD; warns 'rules:2'
echo '* --html' >>"$HOME/run/rules"; exits 128 by_git '' diff HEAD~; warns rules:6

## rules are for comparisons, and none is found by itself
pair f x X; rules '* -i'; cp rules .bitdiff; exits 1 bitdiff -r want got
exits 2 bitdiff --rules rules --search x want/f; warns 'does not apply'
BITDIFF_OPTIONS='--rules missing' exits 0 bitdiff --search x want/f
pair t 'title\nid' 'other\nid'; exits 0 bitdiff --structure csv --skip 1 want/t got/t
