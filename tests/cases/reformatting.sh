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

## a long re-indented run is folded, and -d or more context shows all of it
{ echo 'run {'; seq -f '    call_number_%g(x)' 60; echo '}'; } >a; sed 's/^    /  /' a >b
for columns in one two; do
  view --layout $columns a b; prints 'call_number_1\('; prints 'call_number_60'; omits call_number_30; prints '54 more lines changed only in blanks'
  test "$(wc -l <"$LOG/out")" -le 10
done
view -d a b; test "$(grep -c call_number_30 "$LOG/out")" = 2
view -U 30 a b; prints call_number_30
exits 1 bitdiff --html a b; prints '54 more lines'; omits call_number_30

## a file with nothing but scattered reflows is a few lines, also in a patch
for n in $(seq 30); do echo "call_number_$n(first, second)"; seq -f "kept_${n}_%g" 9; done >a; sed 's/, /,\n    /' a >b
view a b; prints '56 more lines'; test "$(wc -l <"$LOG/out")" -le 9
diff -u a b >p || true; exits 0 bitdiff --patch --view always --color=never p; prints '56 more lines'; test "$(wc -l <"$LOG/out")" -le 9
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
