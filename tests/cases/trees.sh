# Whole trees: --tree, and what a walk leaves out.

## a rename with one changed line
mkdir a b; seq 20 >a/old; seq 20 | sed s/^5$/five/ >b/new
exits 1 bitdiff --tree a b; prints '^rename from old$'; prints '^similarity index 95%'; prints '^\+five'; omits '^-19'
exits 1 bitdiff --tree --find-renames 95% a b; prints '^rename'
exits 1 bitdiff --tree --find-renames 96 a b; omits '^rename'; prints '^-19'
exits 1 bitdiff --tree --no-renames a b; prints '^deleted file'; prints '^new file'
exits 1 bitdiff --tree --no-renames --find-renames 50 a b; prints '^rename'
exits 2 bitdiff --tree --find-renames 101 a b; warns percent
exits 2 bitdiff -r --no-renames a b; warns 'need --tree'

## renames of reordered, minified and binary files
mkdir a b; seq 100 >a/1; seq 100 | tac >b/r
seq -s, 1000 2000 >a/2; seq -s, 1000 2001 >b/m
{ printf '\0'; seq 3000 4000 | tr '\n' '\1'; } | tee a/3 >b/z; printf x >>b/z
exits 1 bitdiff --tree a b; prints '^rename to r'; prints '^rename to m'; prints '^rename to z'; omits '^(new|deleted) file'

## a tree's patch turns the old tree into the new, and back
mkdir -p a/sub b/lib; seq 30 >a/sub/f; seq 31 >b/lib/f; echo hi | tee a/run >b/run; chmod +x b/run; ln -s x a/l; ln -s ../y b/l; : >b/empty; printf '\0\1' >a/bin; printf '\0\2' >b/bin; echo n >'b/sp ace é'
cp -a a c; bitdiff --tree a/ ./b// >p || test $? = 1
(cd a; git apply ../p); exits 0 bitdiff --tree a b; diff -r --no-dereference a b; test -x a/run
(cd a; git apply -R ../p); exits 0 bitdiff --tree a c

## a file becomes a directory or a link, and back
mkdir -p a/d b/f b/l; echo 1 >a/f; echo 1 >b/f/f; echo 2 >a/d/x; echo 3 >b/d; ln -s d a/l; echo 4 >b/l/x; printf t >a/k; ln -s t b/k
for trees in 'a b' 'b a'; do
  set -- $trees; rm -rf c; cp -a "$1" c; bitdiff --tree c "$2" >p || test $? = 1
  (cd c; git apply ../p); diff -r --no-dereference c "$2"
done
exits 1 bitdiff --tree --json a b; holds '[., inputs] | map(select(.new.path == "k"))[0] | .status == "type-changed" and .new.mode == "120000"'

## a link moves away, and a folder takes its place
mkdir -p a b/l; ln -s x a/l; ln -s x b/m; echo 1 >b/l/f
bitdiff --tree a b >p || test $? = 1; (cd a; git apply ../p); diff -r --no-dereference a b

## links that dangle or loop are links
mkdir a b; ln -s ../lib/tool b/run; ln -s . a/self; ln -s . b/self; ln -s loop a/loop; ln -s loop b/loop
view --tree a b; prints '\.\./lib/tool'; omits 'self|loop'; silent

## no option excuses a link's target
mkdir a b; ln -s lib.so.1 a/l; ln -s LIB.so.2 b/l
exits 1 bitdiff --tree -i --abs-tol 5 a b; prints '^\+LIB.so.2'
exits 1 bitdiff --tree -q --max-distance 9 a b
exits 1 bitdiff --tree -I . a b; prints '^\+LIB.so.2'
exits 1 bitdiff --tree --pre 'echo same' a b; prints '^\+LIB.so.2'

## a lost executable bit shows in every format
mkdir a b; echo hi | tee a/run >b/run; chmod +x a/run; exits 0 bitdiff -r a b
for format in -u -c --normal -y --stat --json --html '--by word' '--view always'; do exits 1 bitdiff --tree $format a b; prints 100644; done
exits 1 bitdiff --tree -q --junit r.xml a b; prints '^Files a/run and b/run differ'; grep -q 100644 r.xml
chmod u=rwx,go= b/run; exits 0 bitdiff --tree a b

## a renamed folder is one line
mkdir -p a/src/deep b/lib/deep; for f in 1 2 deep/3 deep/4; do seq "${f#*/}00" "${f#*/}20" | tee a/src/$f >b/lib/$f; done
view --tree a b; prints '^━━ renamed: src/ → lib/ ━━ 4 files ━'; test "$(grep -c ━ "$LOG/out")" = 1
echo more >>b/lib/2; chmod +x b/lib/deep/3
view --tree a b; prints more; prints '100755: src/deep/3 → lib/deep/3'; test "$(grep -c renamed "$LOG/out")" = 1
exits 1 bitdiff --tree --html a b; prints 'src/ → lib/ .*4 files'; omits deep/4; prints more
exits 1 bitdiff --tree --stat a b; prints '\{src => lib\}/deep/4'; prints '4 files changed'
exits 1 bitdiff --tree --json a b; holds '[., inputs] | map(.renamed.similarity) == [100, 97, 100, 100] and .[0].old == {path: "src/1", mode: "100644"}'

## a new or deleted file in JSON
mkdir a b; printf '\0' >a/bin; : >b/empty
exits 1 bitdiff --tree --json a b; holds '[., inputs] | map(.status) == ["removed", "added"] and (.[0].new | has("mode") | not)'

## annotations name the file where it lies
mkdir a b; echo 1 >a/f; echo 2 >b/f; exits 1 bitdiff --tree --annotate github a b; prints '^::error file=b/f,'

## the comparison options hold
mkdir a b; echo 'x  1.0' >a/f; echo 'X 1.01' >b/f
exits 0 bitdiff --tree -ib --abs-tol 0.1 a b; omits .
mv b/f b/F; exits 0 bitdiff --tree -ib --abs-tol 0.1 --ignore-file-name-case a b
printf '\n' >b/blank; exits 1 bitdiff --tree -ibB --abs-tol 0.1 --ignore-file-name-case a b; prints '^\+$'

## special files are trouble, and the rest is still compared
mkdir a b; mkfifo a/p b/p b/q; echo 1 >a/z; echo 2 >b/z
exits 2 timeout 10 bitdiff --tree a b; warns 'a/p: .*fifo'; warns 'b/q: .*fifo'; prints '^\+2'

## what cannot be read is trouble, and is not called deleted
mkdir -p a/d b/d; echo 1 | tee a/d/f b/d/f a/g >b/h; chmod 0 b/d b/h
run=; if [ "$(id -u)" = 0 ]; then run='setpriv --bounding-set=-dac_override,-dac_read_search'; fi
exits 2 $run bitdiff --tree a b; warns 'b/d: Permission'; warns 'b/h: Permission'; omits d/f; chmod 700 b/d

## empty directories do not count, and it says so
mkdir -p a/both b/both b/only; exits 0 bitdiff --tree a b; warns 'b/only: .*empty directory'
rmdir b/only; exits 0 bitdiff --tree a b; silent

## a .git folder is compared unless it is left out
mkdir -p a/.git b/.git; echo 1 >a/.git/HEAD; echo 2 >b/.git/HEAD; touch a/f b/f
exits 1 bitdiff --tree a b; warns gitignore; exits 0 bitdiff --tree --gitignore a b; silent

## operands that are not two directories
echo 1 >f; echo 1 >g; mkdir d; echo 2 >d/f; ln -s nowhere l; ln -s d e
exits 0 bitdiff --tree f g; chmod +x g; exits 1 bitdiff --tree f g; prints '^new mode 100755'
exits 0 bitdiff --tree g <(echo 1); exits 0 bitdiff --tree - g <f
exits 1 bitdiff --tree f d; prints '^\+2'
exits 1 bitdiff --tree /dev/null l; prints '^new file mode 120000'; prints '^\+nowhere'
exits 0 bitdiff --tree d e; exits 0 bitdiff --tree d d
exits 2 bitdiff --tree d none; warns 'none: No such'; exits 2 bitdiff --tree -N none neither
exits 1 bitdiff --tree -N none d; prints '^\+\+\+ b/f$'; exits 1 bitdiff --tree -N f none; prints '^deleted file'

## one tree inside the other
mkdir -p a/in; echo 1 >a/in/f; exits 1 bitdiff --tree a a/in; prints '^rename from in/f$'; prints '^rename to f$'

## what makes no sense with --tree is refused
mkdir a b
for options in '-D X' '-S m' '--search x'; do exits 2 bitdiff --tree $options a b; warns tree; done
repo; echo 1 >f; commit; echo 2 >f
GIT_EXTERNAL_DIFF='bitdiff --tree' exits 128 git diff; warns 'bitdiff: .*--tree'

## .gitignore and paths
for d in a b; do mkdir -p $d/build $d/src/gen $d/.git; printf 'build/\n*.log\n!keep.log\n' >$d/.gitignore; for f in build/o src/gen/g keep.log x.log .git/HEAD; do echo "text $d" >$d/$f; done; done
for walk in -r --tree; do
  for path in src/gen ./src/gen/ /src 'src/**' gen/ '**/g'; do
    exits 1 bitdiff $walk -q --gitignore --exclude-path "$path" a b; prints keep.log; test "$(wc -l <"$LOG/out")" = 1
  done
  exits 1 bitdiff $walk -q --gitignore --exclude-path /gen a b; prints src/gen/g
done
exits 0 bitdiff -r --search text --gitignore --exclude-path src/gen a; test "$(cat "$LOG/out")" = 'a/keep.log:1:text a'
exits 2 bitdiff -r --exclude-path '[z' a b; warns exclude-path

## ignore files are read as git reads them
repo; mkdir -p sub/deep doc/x out; mkfifo doc/.gitignore.fifo
printf '\357\273\277*.o\r\n/top\r\n# note\r\n\\#hash\n{p,q}\ndoc/*.txt\nout/\n!out/keep\n[z\nsp\\ \n*.fifo\n' >.gitignore
printf '!own.o\n/here\n' >sub/.gitignore; echo private >>.git/info/exclude
for f in x.o top sub/top '#hash' '# note' p '{p,q}' doc/a.txt doc/x/b.txt out/keep sub/out sub/own.o sub/deep/own.o own.o sub/here sub/deep/here private '[z' 'sp ' sp; do echo text >"$f"; done
git ls-files -oz --exclude-standard | tr '\0' '\n' | sort >../want
bitdiff --tree --gitignore --json /dev/null . | jq -r .new.path | sort | diff ../want -

## an ignore file as PowerShell saves it
mkdir a b; printf '\377\376x\0\r\0\n\0' | tee a/.gitignore >b/.gitignore; echo 1 >a/x; exits 0 bitdiff --tree --gitignore a b
exits 1 bitdiff --tree a b; prints a/x

## each tree has its own ignore files, and none from above
mkdir a b; echo '*' >.gitignore; echo x >a/.gitignore; echo 1 | tee a/x >b/x; mkfifo b/.gitignore
exits 1 timeout 10 bitdiff -rq --gitignore -x .gitignore a b; prints '^Only in b: x'

## -x with a slash says that it matches nothing, but not as diff
mkdir -p a/s b/s; echo 1 >a/s/g; echo 2 >b/s/g; exits 1 bitdiff -r -x s/g a b; warns exclude-path
exits 0 bitdiff -r --search 1 -x s/ a; warns exclude-path
exits 1 ../ours/diff -r -x s/g a b; silent
touch a/ff b/ff; exits 0 bitdiff -r -x '[^/]' a b; silent

## the view says that subdirectories were not compared
mkdir -p a/s b/s; exits 0 bitdiff --view always a b; prints 'a/s and b/s.*not compared.*-r'
exits 0 bitdiff a b; test "$(cat "$LOG/out")" = 'Common subdirectories: a/s and b/s'

## --ignore-file-name-case with a file and a directory
mkdir d; echo hi >f; echo ho >d/F; exits 1 bitdiff --ignore-file-name-case f d; prints d/F; exits 2 bitdiff f d
echo hi >d/f; exits 0 bitdiff --ignore-file-name-case d f

## a search on many threads prints in order, large files included
mkdir -p t/s; for n in $(seq 100 199); do seq "$n" 250 >t/$n; done; seq 700000 >t/150; ln -s .. t/s/up; mkfifo t/s/pipe
grep -rn 177 t | sort -s -t: -k1,1 >want
for threads in 1 4; do exits 0 bitdiff -r --threads $threads --search 177 t >/dev/null; cmp want "$LOG/out"; done
exits 0 bitdiff -rq --search 177 t; exits 1 bitdiff -r --search none t

## --gitignore starts afresh in a submodule and in a nested repository
git init -q lib; (cd lib; echo one >table.gen; echo '*.tmp' >.gitignore; commit)
git init -q a; (cd a; echo '*.gen' >.gitignore; echo '*.own' >>.git/info/exclude; git -c protocol.file.allow=always submodule add -q ../lib lib; commit)
git init -q a/nested; mkdir a/nested/deep a/plain; cp -a a b
for file in lib/table.gen lib/x.tmp nested/deep/n.gen nested/n.own plain/p.gen top.own; do echo two >b/$file; done
for walk in --tree -rN; do
  exits 1 bitdiff $walk -q --gitignore a b; prints table.gen; prints n.gen; prints n.own; omits 'x.tmp|p.gen|top.own'
  exits 0 bitdiff $walk --gitignore --exclude-path '*.gen' --exclude-path '*.own' a b
done
