# What the pager learns from the files that a patch names, and what it does without them.

# Prints a class whose method is too long for a hunk to show its first line.
method() { printf 'class Pump:\n    def start(self):\n'; seq -f '        v%g = 0' 9; }
# headed NAME HEADING CONTEXT CONTEXT CHANGED: pages a hunk whose file is not there.
headed() { printf '%s\n' "--- $1" "+++ $1" "@@ -10,3 +10,3 @@ $2" " $3" " $4" "-$5 1" "+$5 2" >p; paged p; }

## the heading is the method, from the work tree, the index, a commit, or the old version alone
repo; method >p.py; commit; sed -i '/v8/s/0/1/' p.py; git diff >../p
paged ../p; prints '─ .*def start'
mkdir sub; cd sub; paged ../../p; prints '─ .*def start'; cd ..
git checkout -q .; paged ../p; prints '─ .*def start'
git apply ../p; commit; git rm -q p.py; commit; git log -p >../p; paged ../p; prints '─ .*def start'
git clone -q --bare . ../bare; cd ../bare; paged ../p; prints '─ .*def start'
cd ..; paged p; prints '─ .*class Pump'

## a file that does not agree with the hunk is not used
repo; method >p.py; commit; sed -i '/v8/s/0/1/' p.py; git diff | grep -v ^index >../p
paged ../p; prints '─ .*def start'
sed -i 's/$/\r/' p.py; paged ../p; prints '─ .*def start'
sed -i '/v7/s/0/5/' p.py; paged ../p; omits 'def start'
method | sed '/v8/s/0/1/; 1i # shifted' >p.py; paged ../p; omits 'def start'

## the pager colours as a comparison of the files does
repo; rows() { seq -f 'if row %g' 9; }
{ printf 'package p\n\nvar text = `\n'; rows; printf '`\n\nvar limit = 1\n'; } >p.go
{ printf 'text = """\n\n'; rows; echo 'for limit = 1'; rows; echo '"""'; } >p.py
{ printf '#!/bin/sh\ncat <<EOF\n'; rows; printf 'EOF\nif limit = 1\n'; } >script
{ printf '<script>\n'; seq -f 'f(%g)' 9; printf 'var limit = 1\n</script>\n'; } >p.html
commit; cp -r . ../old; sed -i 's/limit = 1/limit = 2/' ./*
last() { COLORTERM=truecolor bitdiff --color=always --palette dark -W 80 "$@" | grep -a limit | tail -1; }
for f in *; do
  want=$(last -U 99 "../old/$f" "$f"); git diff "$f" >../p
  test "$(last "../old/$f" "$f")" = "$want"; test "$(last --patch ../p)" = "$want"; test "$(cd ..; last --patch p)" != "$want"
done

## a few lines above a hunk give the colours that all of them would
last() { COLORTERM=truecolor bitdiff --color=always --palette dark -W 80 "$@" | tail -1; }
# opens NAME ABOVE LINE: a hunk of LINE alone, below the printf format ABOVE, looks as it does in the whole file.
opens() {
  printf -- "$2%s\n" "$3 1" >"a-$1"; printf -- "$2%s\n" "$3 2" >"b-$1"
  test "$(last -U 0 "a-$1" "b-$1")" = "$(last -U 99 "a-$1" "b-$1")" || fail "other colours in $1"
}
opens raw.rs 'fn f<\047a>() {\n    let c = \047"\047;\n    let s = r#"\n"\n' '    if let'
opens after.rs 'fn f() {\n    let s = r#"\n"\n"#;\n' '    let x ='
opens template.js 'const r = /`/;\nf(`\n' 'return if'
opens after.js 'f(`\n/*\n`, {\n  a: 1,\n' '  key:'
opens comment.c 'int f(void)\n{\n\tputs("//");\nout:\n\t/* it\n' 'if while'
opens raw.cpp 'auto s = R"x(\n)"\n' 'return'
opens signature.py 'def f(a,\n      b=(1,\n         2)):\n    x = "#"  # """\n' '    return a +'
opens method.java 'class A {\n  void f() {\n  }\n' '  int g() { return'
opens key.json '{\n  "a": [\n    {\n      "b": 1\n    },\n    {\n' '      "c":'
opens rule.css 'a {\n  top: 0;\n' '  width:'
opens scalar.yaml 'a:\n  run: |\n    x\n' '    key:'
opens fence.md '```\n```\n\n```python\nx\n' 'return'
opens after.sh 'echo $((1<<n)) ${#a} # it\047s\ncat <<-\\EOF\n\t"\n\tEOF\n' 'if test'

## a patch cannot name a file outside the repository, in its .git, or a FIFO
method >outside.py; repo; ln -s .. up; ln -s ../outside.py link.py; mkfifo pipe.py; cp ../outside.py .git/inner.py; cp ../outside.py fine.py
patch_of() { printf -- '--- %s\n+++ %s\n@@ -9,2 +9,2 @@\n         v7 = 0\n-        v8 = 1\n+        v8 = 0\n' "$1" "$1" >../p; }
patch_of fine.py; paged ../p; prints 'def start'
for name in ../outside.py "${PWD%/*}/outside.py" up/outside.py link.py pipe.py .git/inner.py; do
  patch_of "$name"; exits 0 timeout 20 bitdiff --patch --view always ../p; prints v8; omits 'def start'
done

## one git serves a whole log, none starts without need, and none runs a filter or a monitor
repo; method >p.py; commit; for n in 7 8 9; do sed -i "/v$n/s/0/1/" p.py; commit; done; git log -p >../log; git show >../newest; git show HEAD~3 >../first
printf '#!/bin/sh\ntouch "%s/ran"\n' "$LOG" >../tool; chmod +x ../tool; echo '* filter=x diff=x' >.git/info/attributes
for key in filter.x.smudge filter.x.clean diff.x.textconv core.fsmonitor; do git config $key "$PWD/../tool"; done
export GIT_TRACE=$LOG/trace
paged ../newest; prints 'def start'; paged ../first; exits 0 bitdiff --patch --stat ../log; test ! -e "$GIT_TRACE"
paged ../log; test "$(grep -c '─ .*def start' "$LOG/out")" = 3; test "$(grep -c built-in "$GIT_TRACE")" = 1; test ! -e "$LOG/ran"

## a partial clone fetches nothing, also with a git that does not know GIT_NO_LAZY_FETCH
repo; method >p.py; commit; sed -i '/v8/s/0/1/' p.py; commit; git show --full-index >../p; git config uploadpack.allowFilter true
git clone -q --no-checkout --filter=blob:none "file://$PWD" ../partial; cd ../partial; before=$(find .git/objects -type f)
mkdir ../bin; printf '#!/bin/sh\nunset GIT_NO_LAZY_FETCH\nexec %s "$@"\n' "$(command -v git)" >../bin/git; chmod +x ../bin/git
PATH=$PWD/../bin:$PATH GIT_TRACE=$LOG/trace paged ../p; prints v8; silent
grep -q cat-file "$LOG/trace"; test "$(grep -c fetch "$LOG/trace")" = 0; test "$(find .git/objects -type f)" = "$before"

## a huge file is passed over, and the next is still read
repo; { method; seq 800000; } >a.py; method >b.py; commit; sed -i '/v8/s/0/1/' a.py b.py; commit; git show >../p; rm ./*.py
paged ../p; test "$(grep -c '─ .*def start' "$LOG/out")" = 1

## without git, the patch is shown all the same
repo; method >p.py; commit; sed -i '/v8/s/0/1/' p.py; git diff >../p; rm p.py
exits 0 env PATH=/nowhere "$(command -v bitdiff)" --patch --view always ../p; prints v8; silent

## without the file, a heading that has ended is dropped
headed t.js "test('first', t => {" "test('second', t => {" '  a;' '  c ='; omits first
headed t.js "it('first', () => {" "  it('second', () => {" '    a;' '    c ='; omits first
headed t.py 'def test_first(self):' '    def test_second(self):' '        a' '        c ='; omits first
headed t.sh "test_expect_success 'first' '" "test_expect_success 'second' '" '	a &&' '	c'; omits first
headed go.sum 'example.org/first v1' 'example.org/b v1' 'example.org/c v1' 'example.org/d'; omits first
headed c.yaml 'first:' 'second:' '  a: 1' '  c:'; omits first
headed c.toml '[first]' '[second]' 'a = 1' 'c ='; omits first
headed r.md '## First' '## Second' '' 'Text'; omits First

## without the file, a heading that is still open stays
headed t.js "describe('first', () => {" "  it('second', () => {" '    a;' '    c ='; prints first
headed t.py 'class First:' '    def second(self):' '        a' '        c ='; prints First
headed t.c 'int first(void)' 'out:' '	a;' '#if'; prints first
headed r.md '## First' '### Second' '' 'Text'; prints First

## a binary file gets its sizes from the repository
repo; printf '\0abc' >pic; commit; printf '\0abcdef' >pic; git diff >../p; paged ../p; prints 'binary, 4 → 7 bytes'
head -c 5000000 /dev/zero >pic; commit; git log -p >../p; paged ../p; prints '4 → 5000000 bytes'; prints 'new.*binary, 4 bytes'
cd ..; paged p; prints binary; omits bytes

## a line of a string, a listing or a decorator is no heading
printf '"""\nUse it like this:\n\nclass Example:\n    pass\n1\n2\n3\n4\nold\n"""\n' >a; sed s/old/new/ a >b; view a b; prints '^── b:10 ─+$'
printf 'func help() {\n\tsay(`\nSee the manual.\n`)\n\t1\n\t2\n\t3\n\told\n}\n' >a; sed s/old/new/ a >b; view a b; prints '─ func help'
printf 'func help() {\n\tsay(`\nrun() {\n  1\n  2\n  3\n  old\n}\n`)\n}\n' >a; sed s/old/new/ a >b; view a b; prints '─ run\(\) \{'
printf 'function f() {\n  split(/("|,)/)\n}\nfunction g() {\n  1\n  2\n  3\n  old\n}\n' >a; sed s/old/new/ a >b; view a b; prints '─ function g'
printf 'USAGE\n-----\n\n----------\nkey: value 1\n----------\n1\n2\n3\nold\n' >a; sed s/old/new/ a >b; view -L a.adoc -L b.adoc a b; prints '─ USAGE'
printf 'def first():\n    pass\n\n@cases(\n    1,\n    2,\n    3,\n    old,\n)\n' >a; sed s/old/new/ a >b; view a b; prints '^── b:8 ─+$'
