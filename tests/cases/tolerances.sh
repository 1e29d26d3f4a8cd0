# Alignment under a tolerance, in text and in data.

## a tolerance does not multiply the changes of an array
awk 'BEGIN { srand(1); for (i = 0; i < 10000; i++) { v = int(rand() * 256); print v >"a"; if (i != 100) print (i % 25 ? v : v + 5) >"b" } }'
exits 1 bitdiff --distance --structure jsonl a b; plain=$(cat "$LOG/out")
exits 1 bitdiff --distance --structure jsonl --abs-tol 1 a b; test "$(cat "$LOG/out")" -le "$plain"
exits 1 bitdiff --distance --structure jsonl --abs-tol 5 a b; prints '^1$'

## a changed element faces what it became, although its equal neighbours could shift
awk 'BEGIN { for (i = 0; i < 10000; i++) { print 5 + i % 2 >"a"; print (i % 20 ? 5 + i % 2 : 9) >"b" }; print 5 >"b" }'
exits 1 bitdiff --distance --structure jsonl --abs-tol 1 a b; prints '^500$'

## a tolerance does not make rows alike that share nothing
differ 'p,q,r,s\n1,2,3,4' 'p,q,r,s\n5,6,7,8' --distance --structure csv; prints '^2$'
exits 1 bitdiff --distance --structure csv --abs-tol 0.1 a b; prints '^2$'
differ 'p,q,r,s\n1,2,3,4' 'p,q,r,s\n1.01,2.01,3.01,8' --distance --structure csv --abs-tol 0.1; prints '^1$'

## a tolerance does not move a hunk that has no numbers
sides '/**\n * a\n */\nf\n\n/**\n * c\n */\nh\n' '/**\n * a\n */\nf\n\n/**\n * b\n */\ng\n\n/**\n * c\n */\nh\n'
exits 1 bitdiff -U0 a b; cp "$LOG/out" plain
exits 1 bitdiff -U0 --abs-tol 0 a b; cmp plain "$LOG/out"

## a hunk does not slide over a line that is only near its own
differ '1.0\nend' '1.1\n1.2\nend' -U0 --abs-tol 0.15; prints '^\+1\.2$'
differ 'x\n1.0\nend' 'y\nx\n1.2\n1.1\nend' -U0 --abs-tol 0.15; prints '^\+1\.2$'

## rows in order, with few distinct values and a tolerance, take work by the length times the distance
awk 'BEGIN { srand(1); print "p,q,r,s" >"a"; print "p,q,r,s" >"b"
  for (i = 0; i < 60000; i++) { p = int(rand() * 4); rest = "," int(rand() * 4) "," int(rand() * 4) "," int(rand() * 4); print p rest >"a"; print (i % 20 ? p : int(rand() * 4)) rest >"b" } }'
work() { grep -oE "$1=[0-9]+" "$LOG/err" | head -1 | cut -d= -f2; }
exits 1 bitdiff --distance a b; lines=$(cat "$LOG/out")
exits 1 bitdiff --distance --structure csv a b; changes=$(cat "$LOG/out")
for bound in 0 1; do
  exits 1 bitdiff --distance --explain --abs-tol $bound a b
  test "$(cat "$LOG/out")" -le "$lines"; test "$(work steps)" -lt 1000000; test "$(work cells)" -lt 1000000000
  exits 1 bitdiff --distance --structure csv --abs-tol $bound a b; test "$(cat "$LOG/out")" -le "$changes"
done

## unordered rows with a time column and a relative tolerance
awk 'BEGIN { srand(1); split("200 200 200 404 500", s); print "time,status,load" >"a"; print "time,status,load" >"b"
  for (i = 0; i < 20000; i++) { k = s[1 + int(rand() * 5)]; v = int(rand() * 11) / 10; print 1700000000 + i "," k "," v >"a"
    row[i] = 1700000000 + i "," k "," (i % 100 ? v : int(rand() * 11) / 10) }
  for (i = 0; i < 20000; i++) print row[i * 7919 % 20000] >"b" }'
exits 1 bitdiff --distance --structure csv --ignore-order a b; plain=$(cat "$LOG/out")
exits 1 bitdiff --distance --structure csv --ignore-order --rel-tol 1e-6 a b
test "$(cat "$LOG/out")" -lt "$plain"

## the rows that are left over without order are those that have changed
differ '1.0\n1.1\n1.2\n1.3' '1.3\n1.2\n1.1\n9' --ignore-order --abs-tol 0.15; prints '1\.0'; omits '1\.3'
