# shellcheck shell=bash
# The process behaves as other programs do.

## a patch starts no more threads than it has use for
test -d /proc/self/task || exit 0
for n in 1 2 3 4 5 6; do printf 'commit %040d\n\n    m\n\ndiff --git a/f b/f\n--- a/f\n+++ b/f\n@@ -1 +1 @@\n-a\n+b\n\n' $n; done >p
mkfifo in
bitdiff --patch --view always --threads 100 <in >out &
exec 3>in; cat p >&3
until grep -q 0005 out; do kill -0 $!; sleep 0.05; done
threads=(/proc/$!/task/*)
exec 3>&-; wait
# One thread reads, and at most one draws each commit.
test "${#threads[@]}" -le 7 || fail "${#threads[@]} threads"

## a service that may not place its threads can still compare
case $(uname -sm) in
  'Linux x86_64') call=203 ;;
  'Linux aarch64') call=122 ;;
  *) exit 0 ;;
esac
cat >filtered.py <<'END'
"""Runs a command under a filter that kills it for one system call, given by its number."""
import ctypes, os, struct, sys

LOAD, JUMP_IF_EQUAL, RETURN = 0x20, 0x15, 0x06
KILL, ALLOW = 0x80000000, 0x7FFF0000
SET_SECCOMP, SET_NO_NEW_PRIVS, FILTER_MODE = 22, 38, 2

steps = [(LOAD, 0, 0, 0), (JUMP_IF_EQUAL, 0, 1, int(sys.argv[1])), (RETURN, 0, 0, KILL), (RETURN, 0, 0, ALLOW)]
code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in steps))
prctl, word = ctypes.CDLL(None).prctl, ctypes.c_ulong
assert prctl(SET_NO_NEW_PRIVS, word(1), word(0), word(0), word(0)) == 0
assert prctl(SET_SECCOMP, word(FILTER_MODE), struct.pack("HP", len(steps), ctypes.addressof(code))) == 0
os.execvp(sys.argv[2], sys.argv[2:])
END
exits 159 python3 filtered.py $call python3 -c 'import os; os.sched_setaffinity(0, {0})'
# Each file is over 1 MiB, and so is mapped by a thread of its own.
seq 200000 >a; sed 's/^77777$/x/' a >b
exits 1 python3 filtered.py $call bitdiff --threads 2 a b; prints '^[+]x$'
