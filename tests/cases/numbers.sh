# shellcheck shell=bash
# What may not be a number, a time or a duration is text.

## a time does not swallow the next field
differ '2024-01-02 03:04:05,200,ok' '2024-01-02 03:04:05,500,ok' --mask-preset timestamp
differ 'ok,2024-01-02 03:04:05,200' 'ok,2024-01-02 03:04:05,500' --mask-preset timestamp
differ 'Jan  2 03:04:05 1500 dropped' 'Jan  2 03:04:05 9999 dropped' --mask-preset timestamp
differ 'Jan  2 03:04:05 2000 dropped' 'Jan  2 03:04:05 2048 dropped' --mask-preset timestamp
differ '2024-01-02 03:04:05 -1000 paid' '2024-01-02 03:04:05 -1200 paid' --mask-preset timestamp
differ 'I0102 03:04:05.678901 up' 'E0102 03:04:05.678901 up' --mask-preset timestamp

## what only looks like a time
differ '52:54:00:ab:cd:ef' '08:00:27:ab:cd:ef' --mask-preset timestamp
differ 'ab:cd:ef:10:20:30' 'ab:cd:ef:10:20:31' --mask-preset timestamp
differ 'id 1234-56-7890' 'id 9999-99-9990' --mask-preset timestamp
differ 'due 2024-02-28' 'due 2024-02-30' --mask-preset timestamp

## times as programs print them
same '2024-01-02 03:04:05,200 INFO up' '2025-06-07 08:09:10,999 INFO up' --mask-preset timestamp
same 'Tue Jan  2 03:04:05 CET 2024 up' 'Wed Jul  3 13:14:15 CEST 2025 up' --mask-preset timestamp
same '1/2/2024 3:04:05 AM up' '11/12/2025 10:14:15 PM up' --mask-preset timestamp
same '02-Jan-2024 03:04:05.678 up' '13-Mar-2025 13:14:15.001 up' --mask-preset timestamp
same 'I0102 03:04:05.678901 up' 'I1231 13:14:15.000001 up' --mask-preset timestamp

## the next word is not a unit
differ 'errors=0 ms=12' 'errors=57 ms=12' --mask-preset duration
differ '100 us-east-1' '0 us-east-1' --mask-preset duration
differ '5 mögliche Fehler' '0 mögliche Fehler' --mask-preset duration
differ 'cpu: 500m' 'cpu: 250m' --mask-preset duration
differ '200,12ms' '500,12ms' --mask-preset duration

## durations in several parts
same 'done in 850ms' 'done in 1s 040ms' --mask-preset duration
same 'done in 3.1s' 'done in 1m 22.50s' --mask-preset duration
same '3 passed in 5.12s' '3 passed in 65.12s (0:01:05)' --mask-preset duration
same 'Total time:  9.876 s' 'Total time:  01:23 min' --mask-preset duration
same 'in 0,9 s' 'in 1,25 s' --mask-preset duration --decimal-comma

## a hash is no address, and a longer identifier no UUID
differ 0x52908400098527886e0f7030069857d2e4169ee7 0x8617e340b3d01fa5f11f306f4090fd50e238070d --mask-preset address
differ ff123e4567-e89b-12d3-a456-426614174000 ff123e4567-e89b-12d3-a456-426614174001 --mask-preset uuid

## ranges, ages, colours and versions are not numbers
differ '1..10' '1..1000' --abs-tol 1e-9
differ 'age 2d1h' 'age 20h' --abs-tol 1e-9
differ '#00e000' '#00d500' --abs-tol 1e-9
differ 'libfoo-1.1.so' 'libfoo-1.10.so' --abs-tol 1e-9
differ 'libfoo-1.1' 'libbar-1.10' --abs-tol 1e-9 --mask 'lib[a-z]+'
same 'a=1.1' 'b=1.10' --abs-tol 1e-9 --mask '[ab]='
differ 'numpy==1.1' 'numpy==1.10' --abs-tol 1e-9
differ 'zip 01234' 'zip 1234' --abs-tol 1e-9

## identifiers, dates and names are not numbers
differ 550e8400-e29b-41d4-a716-446655440000 550e8400-e29b-41d4-a716-446655440001 --rel-tol 1e-6
differ 2024-01-02 2025-01-02 --rel-tol 1e-3
differ '2 Jan 2024' '2 Jan 2025' --rel-tol 1e-3
differ 20240102 20240103 --rel-tol 1e-6
same 20249902 20249903 --rel-tol 1e-6
differ 'Канал1 5' 'Канал2 5' --abs-tol 1

## Fortran's exponent without its letter
differ 'k 0.25-104' 'k 0.25-105' --rel-tol 0.01

## digits that a float cannot hold still count
differ 9007199254740993.0 9007199254740992.0 --abs-tol 0.5
differ 0.12345678901234567890 0.12345678901234567891 --abs-tol 0
same 0.12345678901234567890 0.12345678901234567891 --abs-tol 1e-20
differ 100000000000000000000 100000000000000001025 --abs-tol 1024
same 1.0 1.1 --abs-tol 0.1

## a decimal comma is never read as two numbers in silence
sides 'x;-0,5;0,001\n' 'x;0,5;0,1\n'
exits 1 bitdiff --abs-tol 1e-9 a b; warns '0,5 on line 1 .*--decimal-comma'
exits 1 bitdiff -q --abs-tol 1e-9 a b; warns decimal-comma
differ '1,5' '2,6' --abs-tol 1; warns decimal-comma
differ '0,9' '0,10' --rel-tol 0.1; warns decimal-comma
differ '9,1e-3' '9,1e-9' --abs-tol 0.002; warns decimal-comma
differ '1.000,5' '1,5' --abs-tol 0.01; warns decimal-comma
differ '1.234,5' '1.235,5' --abs-tol 0.01; warns decimal-comma
same 'k\n1,5' 'k\n1,6' --abs-tol 1; warns '1,6 on line 2'

## nor is a comma between thousands
differ 'sum 1,234,567' 'sum 2,234,567' --abs-tol 1
differ 'sum 1,234.5' 'sum 2,234.5' --abs-tol 1
same 'sum 1,050.00' 'sum 1,050.01' --abs-tol 0.02

## commas that plainly part fields get no hint
same 'a,1,5\n1,2,3' 'a,2,6\n2,3,4' --abs-tol 1 -q; silent
same '1.0 1,5' '1.1 1,5' --abs-tol 1 -q; silent
same '03:04:05,200 up' '03:04:05,201 up' --abs-tol 1 --mask-preset timestamp -q; silent
same 'at 1,5' 'at 7,9' --abs-tol 1 --mask 'at .*' -q; silent
differ '1,5' '1,6' -q; silent

## with --decimal-comma it is one number
same 'x;1,5;2,25' 'x;1,50;2,2500001' --decimal-comma --abs-tol 1e-6 -q; silent
same '1.234,5 0,9999999' '1234,50 1' --decimal-comma --abs-tol 1e-6
differ '-0,5' '0,5' --decimal-comma --abs-tol 1e-6 -q; silent
differ '1.5' '1.50' --decimal-comma --abs-tol 1e-6
differ '1.000' '1' --decimal-comma --abs-tol 1e-6

## numbers still are numbers
same 'x=1.0,2,3e0 (4.5) [-0] 7ms 1.5D+02' 'x=1,2.0000001,3 (4.50) [0] 7.0ms 150' --abs-tol 1e-6
same 'the mean is 0.5.' 'the mean is 0.5000001.' --abs-tol 1e-6
same '[1. 2.] (1+2j)' '[1.0000001 2.] (1.0000001+2.0j)' --abs-tol 1e-6
same '7,0.5' '7,0.5000001' --abs-tol 1e-6

## integers can be kept exact
differ '100001,5.0' '100002,5.0' --rel-tol 1e-4 --exact-integers
same '100001,5.0' '100001,5.0001' --rel-tol 1e-4 --exact-integers
same '100001 -0' '100001.5 0' --rel-tol 1e-4 --exact-integers
differ 'It is 100001.' 'It is 100002.' --rel-tol 1e-4 --exact-integers

## an option for numbers is refused without a tolerance
sides '1\n' '1\n'
exits 2 bitdiff --exact-integers a b; warns 'exact-integers needs --abs-tol'
exits 2 bitdiff --decimal-comma a b; warns 'decimal-comma needs --abs-tol'

## a threshold under a tolerance is exact
# Every time is near every other, and a third of the values are off, so classes tell no rows apart.
awk 'BEGIN{srand(1); for(i=0;i<3000;i++){x=rand(); printf "%d,%.6f\n",1700000000+i,x >"a"; printf "%d,%.6f\n",1700000000+i,x*(rand()<.3?1.02:1) >"b"}}'
exits 1 bitdiff --distance --rel-tol 1e-2 a b; distance=$(cat "$LOG/out")
exits 0 bitdiff --json --rel-tol 1e-2 --max-distance 100% a b; holds ".minimal and .distance == $distance"
exits 0 bitdiff -q --rel-tol 1e-2 --max-distance "$distance" a b
exits 1 bitdiff -q --rel-tol 1e-2 --max-distance $((distance - 1)) a b
# The legs lose their way at a long inserted block, and the verdict stays right.
{ seq -f '1700000000,%g.5' 2 1301; cat b; } >c
exits 0 bitdiff -q --rel-tol 1e-2 --max-distance $((distance + 1300)) a c

## the distance within a threshold stays exact where that is quick
seq 3000 >a; seq 3 3 9000 >b
exits 0 bitdiff --json --abs-tol 0.1 --max-distance 200% a b; holds '.minimal and .distance == 4000'

## exact integers tell rows apart for the alignment
seq -f '%.0f 0.5' 1000001 1004000 >a; seq -f '%.0f 0.5' 1000002 2 1008000 >b
exits 1 bitdiff --distance --explain --rel-tol 0.1 --exact-integers a b; prints '^4000$'
test "$(grep -oE 'steps=[0-9]+' "$LOG/err" | cut -d= -f2)" -lt 1000000

## a date or a code in the second of two columns is not a number
differ 'x,20240102' 'x,20240103' --rel-tol 1e-6
differ '1,20240102' '1,20240103' --rel-tol 1e-6
differ '1.5,20240102' '1.5,20240103' --rel-tol 1e-6
differ '1,2024-01-02' '1,2024-01-03' --abs-tol 1
differ '1,007' '1,008' --abs-tol 1
differ '1,007' '1,7' --abs-tol 1
differ '12,01234' '12,01235' --rel-tol 0.01
same '1,10000000' '1,10000001' --rel-tol 1e-6
same '1,007' '1,008' --abs-tol 0.01 --decimal-comma

## a duration may have its thousands grouped
same 'took 850ms' 'took 12,345ms' --mask-preset duration
same 'took 850ms' 'took 1,234,567.5ns' --mask-preset duration
same 'took 850ms' 'took 12,345ms' --mask-preset duration --decimal-comma
differ 'took 850ms' 'took 1,2345ms' --mask-preset duration
differ 'ran 1,500m' 'ran 2,500m' --mask-preset duration
differ '200,123ms' '500,123ms' --mask-preset duration
