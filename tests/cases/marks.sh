# What is marked in changed lines, and which moves get a note.

## an operator is marked whole
sides 'if (left == right) {\n' 'if (left != right) {\n'
view a b; prints 'left \[-==-\] right'; prints 'left \{\+!=\+\} right'
view -i -w a b; prints 'left \{\+!=\+\} right'
sides 'while (low < high && a === b) total += step;\n' 'while (low <= high || a !== b) total -= step;\n'
view a b; prints 'low \{\+<=\+\} high \{\+\|\|\+\} a \{\+!==\+\} b\) total \{\+-=\+\} step'

## an operator that stays is not marked with its operands
sides 'assert(a == b);\n' 'assert(c == d);\n'
view a b; prints '\{\+c\+\} == \{\+d\+\}'

## a number is marked whole
sides 'rate = 1.5\n"gear": "^5.1.0"\n' 'rate = 5.1\n"gear": "^5.2.1"\n'
view a b; prints 'rate = \{\+5\.1\+\}'; prints '"\^\{\+5\.2\.1\+\}"'
view -b a b; prints 'rate = \{\+5\.1\+\}'
sides 'solve(step, 1e-5, 1, count-1, v1.2.3)\n' 'solve(step, 1e-7, -1, count-2, v1.3.2)\n'
view a b; prints '\{\+1e-7, -1\+\}, count-\{\+2, v1\.3\.2\+\}'

## passages and finer marks still split operators and numbers
sides 'if (rate == 1.5) {\n' 'if (rate != 1.7) {\n'
exits 1 bitdiff --by word a b; prints '\[-=-\]\{\+!\+\}= 1\.\[-5-\]\{\+7\+\}'
view -u --by grapheme a b; prints '\{\+!\+\}= 1\.\{\+7\+\}'

## only the changed part of a long name is marked
sides 'wait(max_retry_count_per_host)\n' 'wait(max_redirect_count_per_host)\n'
view a b; prints 'max_\[-retry-\]_count'; prints 'max_\{\+redirect\+\}_count'
exits 1 bitdiff --by word a b; prints '\{\+max_redirect_count_per_host\+\}'
sides 'x = parseHTTPServerReply(a)\n' 'x = parseHTTPClientReply(a)\n'
view a b; prints 'parseHTTP\{\+Client\+\}Reply'
sides 'x = PARSE_server_reply(a)\n' 'x = parse_server_request(a)\n'
view -i a b; prints 'parse_server_\{\+request\+\}'

## a short name, an unrelated name and a long number are marked whole
sides 'f(get_x, internationalize, load_all_the_rows, 1000000000001)\n' 'f(get_y, internationalise, load_nothing, 1000000000002)\n'
view a b; prints '\{\+get_y'; prints '[ +]internationalise'; prints '[ +]load_nothing'; prints '[ +]1000000000002\+\}'

## a line of several renamed names still has marks
line() { echo "log($2, ${1}ValveOpenSignal, ${1}ValveShutSignal, ${1}ValveStuckAlarm, ${1}ValveLeakAlarm)"; }
line Old pump >a; line New pump >b
view a b; test "$(grep -o '{+New+}Valve' "$LOG/out" | wc -l)" = 4
for n in $(seq 20); do line Old "pump$n"; done >a; sed s/Old/New/g a >b
view a b; test "$(grep -o '{+New+}Valve' "$LOG/out" | wc -l)" = 80

## a line keeps its marks if all names but the first are replaced
sides 'log(alpha_sensor, bravo_reading, charlie_limit, delta_alarm)\n' 'log(north_valve, south_gauge, eastern_bound, west_siren)\n'
view a b; prints 'log\(\{\+north_valve'

## a renamed name in a huge line is not folded away
{ seq -f 'a%g' 400; echo old_valve_open_signal; seq -f 'b%g' 400; } | paste -sd ' ' >a; sed s/old_/fresh_/ a >b
view a b; prints '\[-old-\]_valve'; prints '\{\+fresh\+\}_valve'

## a new line is not stitched from scraps of two old ones
sides 'func f() {\n\twalk = func(x *Pipe) {\n\t\tif x != n {\n\t\t\tfn(x)\n\t\t}\n\t\tif x.HasSupply() {\n\t\t\treturn walk(x.supply)\n\t\t}\n\t}\n}\n' 'func f() {\n\tif n.HasSupply() {\n\t\tfn(n.Supply())\n\t}\n}\n'
view a b; prints 'if \{\+n\+\}\.HasSupply\(\) \{$'
sides 'total = 0\nlog(start)\ncount = tally(rows)\n' 'total = tally(rows)\n'
view a b; prints '\{\+total\+\} = tally'
view b a; prints '\[-total-\] = tally'

## a line keeps the words that a similar line above it has too
sides 'out = cli.Run(c, "images", "-q", "-f", "label=one")\nout = cli.Run(c, "run", "--rm", parent)\nout = cli.Run(c, "run", "--rm", imageName, "cat", "/var/log/out")\n' 'out := cli.Run(c, "run", "--rm", imageName, "cat", "/var/log/out")\n'
view a b; prints 'out \{\+:=\+\} cli\.Run\(c, "run", "--rm", imageName'

## a lone line that keeps its start and its end is an edit
sides 'gen = stream_decode_gzip(gen)\n' 'gen = decompress_all(gen, mode=fastest)\n'
view a b; prints 'gen = \{\+decompress_all\+\}\(gen'

## a line that is split to take a new argument keeps its start
sides 'int copy(char *to, char *from, int mode)\n' 'int copy(struct disk *disk,\n         char *to, char *from, int mode)\n'
view a b; omits '\[-'; prints 'int copy\(\{\+struct'

## lines that share a few words in their middle are unrelated
sides 'a\nfor _, y := range args {\nwait()\n' 'a\ns := args[0]\nstop\n'
view a b; omits '\[-|\{\+'

## a comment is no version of the code that it describes
sides 'flush(cache, force)\nx\n' '// flush the cache later\ny\n'
view a b; omits '\[-|\{\+'

## a line that was split stands beside its first part
sides 'a\n    crate = await pack(crate, {shelfNumber: self.shelfNumber});\nb\n' 'a\n    crate = await pack({\n        crate,\n        shelfNumber: self.shelfNumber,\n    });\nb\n'
view -y a b; prints 'await pack.*│.*await pack'

## a new line looks the same alone and beside an edited one
sides 'wait(10, minutes)\n' 'check the gauge\nwait(15, minutes)\n'; printf 'check the gauge\nwait(10, minutes)\n' >c
for look in --palette={dark,light,default,colorblind} '--html --layout=one'; do
  gauge() { bitdiff $(test "${look::6}" = --html || echo --color=always) $look -W 60 a "$1" | grep -a gauge; }
  test "$(gauge b)" = "$(gauge c)"; gauge b
done

## text that survives has a fainter tint than a new line
sides 'wait(10, minutes)\n' 'check the gauge\nwait(15, minutes)\n'
green() { grep -a "$1" "$LOG/out" | tail -1 | grep -aoE '48;2;[0-9]+;[0-9]+' | head -1 | cut -d ';' -f 4; }
COLORTERM=truecolor exits 1 bitdiff --color=always --palette dark a b; test "$(green wait)" -lt "$(green gauge)"
COLORTERM=truecolor exits 1 bitdiff --color=always --palette light a b; test "$(green wait)" -gt "$(green gauge)"
exits 1 bitdiff --html a b; prints '<td class="new">check the gauge'; prints '<td class="new edited">wait'

## a reordered run gets one note
rows() { for n; do echo "register_option(parser, \"option_number_$n\", default_value_$n)"; done; }
rows 1 2 3 4 5 6 7 8 >a; rows 8 6 4 2 7 5 3 1 >b
for layout in one two; do view --layout $layout a b; test "$(grep -c moved "$LOG/out")" = 1; prints 'lines 1 to 8 reordered'; omits '\{\+'; done
exits 1 bitdiff --html a b; prints '<td class="remark">lines 1 to 8 reordered'; omits 'href="#m'

## moves that are far apart or change depth keep their notes
rows() { for n; do echo "register_option(parser, \"option_number_$n\", default_value_$n)"; done; }
rows {1..40} >a; rows {3..20} 1 {21..40} 2 >b
view a b; omits reordered; test "$(grep -c 'moved from' "$LOG/out")" = 2
rows {1..8} >a; rows 8 6 4 2 7 5 3 1 | sed '1s/^/  /' >b
view a b; prints 'moved from line 8'

## a lone import gets no note
rest() { seq -f 'step_%g()' 9; }
for import in 'from garden.tools.watering import Sprinkler, Hose' 'import org.garden.tools.watering.Sprinkler;' 'use garden::tools::watering::{Sprinkler, Hose};' \
  '#include <garden/tools/watering/sprinkler.h>' 'const sprinkler = require("garden-watering");' '"example.org/garden/tools/watering/hose"'; do
  { echo "$import"; rest; } >a; { rest; echo "$import"; } >b
  view a b; omits moved; prints '^ *1 +< '
  mkdir -p x y; cp a x/f; rest >y/f; rest >x/g; cp a y/g
  view -r x y; omits 'moved|^[ 0-9]+[<>] '
done

## a licence header is no move, but code below one is
header() { printf '// Copyright 2020 The Garden Authors\n// Licensed under the terms in the file LICENSE;\n// you may not use this file otherwise.\n\npackage garden\n\n'; }
mkdir x y; { header; echo 'var dig = spade()'; } >x/old.go; { header; echo 'func Water() {}'; } >y/new.go
view -rN x y; omits moved
{ header; seq -f 'var bed%g = dig()' 5; } | tee y/new.go >x/old.go
view -rN x y; prints '11 lines moved'

## a line with a leader is paired with its own new version, and not with a new line above it
sides '#  include <exception>\n' '#  include <cstddef>     // bytes\n#  include <exception>   // errors\n'
view a b; prints '- #  include <exception>$'; prints '\+ #  include <exception> +\{\+// errors'
