# shellcheck shell=bash
# What a reader should see of code whose layout changed.

## a line that leaves or enters a loop is drawn at its new depth
sides 'def total(rows):\n    for r in rows:\n        n += r.size\n        return n\n' 'def total(rows):\n    for r in rows:\n        n += r.size\n    return n\n'
column() { sed 's/\x1b\[[0-9;]*[mK]//g; s/«\|»\|·/ /g' "$LOG/out" | awk -v w="$1" '$0 ~ w && /^[0-9]/ { at = index($0, w) } END { print at }'; }
for colour in always never; do
  view --color=$colour --palette dark --syntax never a b; test "$(column 'return n')" = "$(column 'for r')"; omits 'Only blanks'
  view --color=$colour --palette dark --syntax never b a; test "$(column 'return n')" = "$(($(column 'r.size') - 5))"
done
exits 1 bitdiff --html --layout one a b; prints '"shallower">    return n<'

## joined lines are shown once, and called a change of blanks
sides 'value = compute(first,\n    second)\nend\n' 'value = compute(first, second)\nend\n'
view a b; prints '^1 1 ≈ value = compute\(first, second\)$'; prints '^3 2   end$'; prints 'Only blanks changed'; omits ' [-+] '
view -y a b; prints '≈ value = compute\(first, +│1 ≈ value'
view -d a b; prints '^2 +- +second\)$'; omits '≈|blanks'
exits 1 bitdiff --html --layout one a b; prints 'Only blanks changed'; test "$(grep -c second "$LOG/out")" = 1
diff -u a b >p || true; exits 0 bitdiff --patch --view always --color=never p; prints '≈ value'; prints 'Only blanks changed'

## split lines are shown once beside a real change
sides 'sow(kale, north_bed)\nreap(1)\n' 'sow(\n    kale, north_bed\n)\nreap(2)\n'
view a b; prints '^1 1 ≈ sow\($'; prints '^  2 ≈     kale, north_bed$'; prints '\{\+2\+\}'; omits 'Only blanks'

## the signs that a formatter adds or removes are marked in the one version
sides "sow('kale', bed)\n" 'sow(\n    "kale",\n    bed,\n)\n'
view a b; prints '~     \{\+"\+\}kale\{\+"\+\},$'; prints '~     bed\{\+,\+\}$'; prints '≈ \)$'; omits 'Only blanks'
view b a; prints '~ sow\(.*kale.*, bed\[-,-\]\)$'
view -y b a; prints '~     bed\[-,-\] +│'
exits 1 bitdiff --html --layout one b a; prints 'bed<del>,</del>\)'

## a blank in a word or a string is a real change, also among reflows
calls() { seq -f "call_number_%g(first,$1second)" 20; }
{ calls ' '; printf 'log("a, b")\nnot able\n'; calls ' '; } >a; { calls ''; printf 'log("a,b")\nnotable\n'; calls ''; } >b
view a b; prints '- log\("a,\[- -\]b"\)'; prints '\+ .*notable'; prints 'changed only in blanks'; omits 'Only blanks'

## indentation inside a long string is a real change
sides 'text = """\n  row\n"""\n' 'text = """\n    row\n"""\n'
view a b; prints '^2 +- '; omits '»|blanks'

## blanks in a docstring or a here-document are real, unless the docstring shifts with its code
sides 'def f():\n    """Sows.\n    kale\n    """\n' 'def f():\n    """Sows.\n      kale\n    """\n'
view a b; prints '^3 +- '; omits '»|blanks'
sed 's/^    /\t/' a >b; printf '    x\n    y\n' >>a; printf '\tx\n\ty\n' >>b; view a b; prints 'Only blanks'
sides 'cat <<-EOF\nrow, row\nEOF\n' 'cat <<-EOF\nrow,\nrow\nEOF\n'; view a b; prints '^2 +- '; omits '≈|blanks'

## the pager knows from the file that a hunk lies in a string
repo; { echo 'text = """'; seq -f 'row %g' 20; echo '"""'; seq -f 'call(%g,x)' 20; } >p.py; commit
sed -i 's/^row 10/  &/' p.py; git diff >../p; paged ../p; prints '- row 10'; omits '»|blanks'
git checkout -q .; sed -i 's/call(3,/&\n  /' p.py; git diff >../p; paged ../p; prints '≈ call'

## needless commas are folded and named, and one that makes a tuple is not
seq -f 'call_number_%g(first, second)' 20 | sed '10a only = (kale)' >a; sed 's/(/(\n    /; s/)/,\n)/' a >b
view a b; prints 'lines changed only in blanks and trailing commas'; prints 'kale\{\+,\+\}'; omits 'number_(5|15)\(|Only blanks'

## the ends of a folded run are code, and a real change beside it keeps its context
{ seq -f 'top_%g' 9; echo 'reap(1)'; seq -f 'kept_%g' 4; seq -f 'call_number_%g(first, second)' 20; echo end; } >a
sed 's/(1)/(2)/; s/^kept_4/&\n/; s/, /,\n  /; s/^end/\n&/' a >b; diff -u a b >p || true
for source in 'view a b' 'paged p'; do
  $source; prints kept_3; prints '≈ call_number_1\(first,'; prints '40 more lines'; omits 'kept_4|\+ $'
done

## indentation alone cannot move a line into another block in a language with braces or end
for n in 1 2 3 4 5 6; do printf 'def test_%s\ncheck_it\nend\n\n' $n; done >a; sed 's/^check/  &/' a >b
view a b; test "$(grep -c check_it "$LOG/out")" = 6
view -L a.rb -L b.rb a b; prints 'Only blanks'; prints '4 more lines'

## the indentation of an edited line is fainter than its changed word
sides 'a\nwait(minutes);\nb\n' 'a\n  wait(hours);\nb\n'
exits 1 bitdiff --color=always --palette default a b; prints $'48;5;28mhours'; prints $'\x1b\\[32m··'
exits 1 bitdiff --html a b; prints '<ins class="indent">  </ins>'

## a long re-indented run is folded, and -d or more context shows all of it
{ echo 'run {'; seq -f '    call_number_%g(x)' 60; echo '}'; } >a; sed 's/^    /  /' a >b
for columns in one two; do
  view --layout $columns a b; prints 'call_number_1\('; prints 'call_number_60'; omits call_number_30; prints '58 more lines changed only in blanks ⋯'
  test "$(wc -l <"$LOG/out")" -le 10
done
view -d a b; test "$(grep -c call_number_30 "$LOG/out")" = 2
view -U 30 a b; prints call_number_30
exits 1 bitdiff --html a b; prints '58 more lines'; omits call_number_30

## a file with nothing but scattered reflows is a few lines, also in a patch
for n in $(seq 30); do echo "call_number_$n(first, second)"; seq -f "kept_${n}_%g" 9; done >a; sed 's/, /,\n    /' a >b
view a b; prints '58 more lines'; test "$(wc -l <"$LOG/out")" -le 9
diff -u a b >p || true; exits 0 bitdiff --patch --view always --color=never p; prints '58 more lines'; test "$(wc -l <"$LOG/out")" -le 9
sed -i 's/kept_15_5/edited/' b; view a b; prints edited; prints kept_15_4; test "$(grep -c 'more lines' "$LOG/out")" = 2

## a line that leaves its block is not folded away with those that shift
{ echo 'def run():'; echo '    for x in xs:'; seq -f '        step_%g(x)' 30; echo '        finish()'; seq -f '    after_%g()' 30; } >a
sed 's/    /  /g; s/  finish/finish/' a >b
view a b; prints '«   finish'; omits 'step_15|after_15|Only blanks'

## a long wrapped block shows its ends
seq -f 'step_number_%g()' 40 >a; { echo 'if ready {'; sed 's/^/    /' a; echo '}'; } >b
view a b; prints '\+ if ready'; prints '\+ \}$'; prints '34 more lines'

## a move says that its depth changed
steps() { seq -f '    step_number_%g = load_step(job)' 5; }
wipe() { printf '%sdelete_all_records(job.table)\n%sdrop_backup_copies(job.table)\n' "$1" "$1"; }
{ wipe '        '; steps; } >a; { steps; wipe '    '; } >b
view a b; prints 'moved to line 6, indented less$'; prints 'moved from line 1, indented less$'
view b a; prints 'moved.*indented more$'
{ steps; wipe '        '; } >b; view a b; prints moved; omits indented

## braces of a block that lost or gained a level keep their partners
sides 'void f() {\n  if (ready) {\n    if (failed) {\n      vent(boiler);\n\n      if (level == 9) {\n        return 0;\n      }\n    }\n\n    drain(tank);\n  }\n\n  return 0;\n}\n' 'void f() {\n  if (!ready) {\n    throw error;\n  }\n\n  if (failed) {\n    vent(boiler);\n\n    if (level == 9) {\n      throw error;\n    }\n  }\n\n  drain(tank);\n}\n'
view a b; prints '^ *8 +11 «'; prints '^ *9 +12 «'
view b a; prints '^ *11 +8 »'; prints '^ *12 +9 »'

## a line that was split and edited stands beside its first part
sides 'crate = await pack(crate, shelf_number_of_the_crate);\n' 'crate = await pack(\n    box,\n    shelf_number_of_the_crate,\n);\n'
view -y a b; prints 'await pack.*│.*await pack'

## an edited line that shifts with its block has only its edit marked
sides 'if ready {\n    open(north_valve);\n    wait(minutes);\n    close(north_valve);\n}\n' 'open(north_valve);\nwait(hours);\nclose(north_valve);\n'
view a b; prints '-     wait\(\[-minutes-\]\);'
sides 'if ready {\n    open(north_valve);\n    wait(minutes);\n    close(north_valve);\n}\n' 'open(north_valve);\n  wait(hours);\nclose(north_valve);\n'
view a b; prints '- \[-  -\]  wait'

## a reformatted statement has less context than a real change, also in a patch
{ seq 9; seq -f 'above_%g' 5; echo 'sow(kale, bed)'; seq -f 'between_%g' 6; echo 'reap(1)'; seq -f 'below_%g' 5; } >a; sed 's/, /,\n  /; s/(1)/(2)/' a >b
diff -u a b >p || true
view a b; prints above_5; omits 'above_4|between_2'; prints between_4; prints below_3
exits 0 bitdiff --patch --view always p; prints above_5; omits 'above_4|between_2'; prints between_4; prints below_3
diff -U 9 a b >p || true; exits 0 bitdiff --patch --view always p; prints above_3

## without a gutter, a change of blanks does not pass for context
sides 'if a:\n    b\nsow(kale, bed)\n' 'if a:\n  b\nsow(kale,\n  bed)\n'
view --no-gutter a b; prints '^-.*b$'; prints '^\+.*b$'; prints '^-.*sow\(kale, bed'
