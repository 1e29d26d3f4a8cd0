# The pager. Some cases run in tmux, which shows what a person would see.
unset PAGER
sides 'a stone wall\n' 'a timber wall\n'; diff -u a b >p || true
tmux() { command tmux -u -S "$LOG/tmux" "$@"; }
# start COMMAND: runs it on a screen of 20 rows, and then says how it ended and whether the terminal is as it was.
start() {
  printf 'trap : INT; before=$(stty -g)\n%s\nstatus=$?; test "$(stty -g)" = "$before" && echo "ended $status"; sleep 100\n' "$1" >"$LOG/start"
  tmux new-session -d -x 80 -y 20 "bash $LOG/start"
  trap 'tmux kill-server' EXIT
}
press() { tmux send-keys "$@"; }
# shows PATTERN [ROWS]: waits until the screen, or its first rows, match.
shows() {
  for _ in $(seq 600); do
    tmux capture-pane -p >"$LOG/out"
    head -n "${2:-20}" "$LOG/out" | grep -qE -- "$1" && return
    sleep 0.05
  done
  cat "$LOG/out"; fail "not shown: $1"
}
history() { repo; for name in first second third; do seq -f "$name %g" 9000 >$name; done; commit 'Add three files'; }

## short output is only printed
repo; echo a >f; commit; echo b >f
for options in FRX -i; do
  start "LESS=$options git -c core.pager=bitdiff diff"; shows 'ended 0'; prints '1 \+ b'; omits ESC; tmux kill-session; rm -f "$LOG/tmux"
done
trap - EXIT

## n and N jump between files, and q ends everything
history; start 'git -c core.pager=bitdiff show'; shows 'Add three files'; shows '━━ new file: first ━━ \+9000 (━){52}$'
press n; shows '━━ new file: first' 1; press n; shows '━━ new file: second' 1; press n; shows '━━ new file: third' 1; press N; shows '━━ new file: second' 1
press q; shows '^ended 0'; omits 'bitdiff:|fatal'; test ! -e "$HOME/.lesshst"

## n stops at commits, and at files that have no lines
history; git mv first moved; printf '\0' >picture; seq -f 'more %g' 50 >>second; commit 'Add a picture'
for log in 'log -p' 'log -p --graph' 'log -p --oneline'; do
  start "git -c core.pager='bitdiff --hyperlink-format file' $log"; shows ══ 1
  for stop in 'first → moved' 'picture ━━ binary' '━━ second' ══ 'new file: first'; do press n; shows "$stop" 1; done
  press q; shows '^ended 0'; tmux kill-session; rm -f "$LOG/tmux"
done
trap - EXIT

## the first screen does not wait for the writer, and nor does quitting
seq 100 >a; seq 50 >b; diff -u a b >p || true; mkfifo in; exec 3<>in; cat p >&3
start 'bitdiff <in'; shows '55 +- 55'; press q; shows '^ended 0'

## Ctrl-C leaves the pager in charge, and the terminal as it was
history; start 'git -c core.pager=bitdiff show'; shows 'Add three files'
press C-c; sleep 0.5; press n; shows '━━ new file: first' 1; omits ended; press q; shows '^ended'

## a comparison is paged only if asked, and keeps its verdict
export BITDIFF_PAGER='sed s/^/paged:/'
exits 1 terminal 'bitdiff a b'; omits paged
exits 1 terminal 'bitdiff --paging auto a b'; prints 'paged:.*timber'
exits 1 bitdiff --paging auto a b; omits paged
exits 1 bitdiff --paging always a b; prints '^paged:\+a timber'
exits 0 bitdiff --paging always a a
exits 2 terminal 'bitdiff --paging always a missing'; prints 'paged:bitdiff: missing'
seq 100000 >a; BITDIFF_PAGER='head -n 1' exits 1 bitdiff --paging always a b; silent

## --paging always holds short output too
start 'LESS=FRX bitdiff --paging always a b'; shows END; omits ended; press q; shows '^ended 1'

## which pager
PAGER='sed s/^/general:/' exits 0 terminal 'bitdiff <p'; prints general:
PAGER='sed s/^/general:/' BITDIFF_PAGER='cat | sed s/^/own:/' exits 0 terminal 'bitdiff <p'; prints own:; omits general
PAGER='sed s/^/general:/' BITDIFF_PAGER='' exits 0 terminal 'bitdiff <p'; prints timber; omits general
PAGER='sed s/^/general:/' exits 0 terminal 'bitdiff --paging never <p'; prints timber; omits general
PAGER='sed s/^/general:/' exits 0 bitdiff --patch p; omits general

## bitdiff is never its own pager
mkdir bin; printf '#!/bin/sh\nsed s/^/less:/\n' >bin/less; printf '#!/bin/sh\nexec bitdiff\n' >bin/wrapper; chmod +x bin/*; PATH=$PWD/bin:$PATH
for pager in bitdiff "$(command -v bitdiff) -y" 'cat | bitdiff'; do
  PAGER=$pager BITDIFF_PAGER=$pager exits 0 terminal 'bitdiff <p'; prints '^less:.*timber'; omits less:less
done
PAGER=wrapper exits 0 terminal 'bitdiff <p'; prints timber
repo; echo a >f; commit Subject; PAGER=bitdiff GIT_PAGER=bitdiff exits 0 terminal 'git log -p'; prints '^less: +Subject'

## without a pager it prints
exits 0 terminal "PATH=/nowhere $(command -v bitdiff) <p"; prints timber; omits bitdiff:
PAGER=no-such-pager exits 0 terminal 'bitdiff <p'; prints timber; prints "no-such-pager.*No such file"
PAGER=false exits 2 terminal 'bitdiff <p'; prints "the pager 'false': exit status 1"

## an old less is told to leave short output on the screen
mkdir bin; PATH=$PWD/bin:$PATH
printf '#!/bin/sh\nif [ "$1" = --version ]; then echo "less $VERSION (POSIX)"; else cat >/dev/null; echo "[$LESS]"; fi\n' >bin/less; chmod +x bin/less
VERSION=487 LESS=-i exits 0 terminal 'bitdiff <p'; prints '\[-RFX -i\]'
VERSION=590 LESS=-i exits 0 terminal 'bitdiff <p'; prints '\[-RF -i\]'

## Mercurial's pager
hg init r; cd r; echo 'a stone wall' >f; hg commit -qAm one -u test; echo 'a timber wall' >f
NO_COLOR=1 PAGER=cat exits 0 terminal 'hg --config pager.pager=bitdiff diff'; prints '\{\+timber\+\}'

## a missing pager loses no output, whatever its command looks like
seq 30000 >long; printf '#!/bin/sh\nexec no-such-pager\n' >wrapper; chmod +x wrapper
bitdiff a long >want || true; grep -q 30000 want
while read -r pager; do
  PAGER=$pager exits 1 bitdiff --paging always a long >/dev/null; cmp want "$LOG/out"; warns 'the pager'
  PAGER=$pager exits 0 bitdiff --patch --view always --paging always p; prints timber
done <<'END'
no-such-pager --tabs=4
LESS=-S no-such-pager
~/no-such-pager
env no-such-pager
./wrapper
./long -x=1
sort | no-such-pager
no-such-pager 2>&1 | cat
sed 's/|/;/' | X=1 no-such-pager | cat
less "
END
for pager in 'no-such-pager || sed s/^/paged:/' "X=1 sed 's/^\\(a|b\\)*/paged:/' | cat" 'if true; then cat | sed s/^/paged:/; fi'; do
  PAGER=$pager exits 1 bitdiff --paging always a b; prints '^paged:\+a timber'
done

## the search for n survives a wrapper that starts less twice and closes other descriptors
cat >wrapper <<'END'
import subprocess
subprocess.run("less --version; cat $LESSHISTFILE >history; cat", shell=True)
END
mkdir tmp; TMPDIR=$PWD/tmp PAGER='python3 wrapper' exits 0 bitdiff --patch --view always --paging always p
prints timber; grep -q '^.search' history; rmdir tmp

## n jumps between files through bat
bat=$(command -v batcat || command -v bat) || exit 0
history; start "BITDIFF_PAGER=$bat git -c core.pager=bitdiff show"; shows 'Add three files'
press n; shows ══ 1; press n; shows '━━ new file: first' 1; press n; shows '━━ new file: second' 1; press q; shows '^ended 0'

## a converter can ask on the terminal, and Ctrl-C ends it
start "bitdiff --pre 'echo \"word for \$BITDIFF_FILE?\" >&2; read -r word </dev/tty; echo \$word' a b"
shows 'word for a'; press red Enter; shows 'word for b'; press grey Enter; shows 'ended 1'; prints '\+ grey'
tmux kill-session; rm -f "$LOG/tmux"; mkfifo held; timeout 60 cat held &
start "bitdiff --pre 'exec 3>held; echo waiting >&2; sleep 100' a b"; shows waiting; press C-c; shows 'ended 130'; wait $!

## keys that were typed ahead are still there afterwards
cat >typist.py <<'END'
import fcntl, os, pty, select, struct, subprocess, sys, termios, time, tty
outer, inner = pty.openpty()
fcntl.ioctl(inner, termios.TIOCSWINSZ, struct.pack("HHHH", 30, 100, 0, 0))
keys = sys.argv[1].encode()
os.write(outer, keys); time.sleep(0.2)
own = lambda: (os.setsid(), fcntl.ioctl(0, termios.TIOCSCTTY, 0))
env = os.environ | {"TERM": "xterm-256color", "XDG_RUNTIME_DIR": os.getcwd(), "CI": ""}
run = subprocess.Popen(["bitdiff", "a", "b"], stdin=inner, stdout=inner, stderr=inner, env=env, preexec_fn=own)
shown = b""
while select.select([outer], [], [], 0.05)[0] or run.poll() is None:
    piece = os.read(outer, 9999) if select.select([outer], [], [], 0)[0] else b""
    shown += piece
    if b"\x1b[c" in piece:
        os.write(outer, b"\x1b]10;rgb:ff/ff/ff\x07\x1b]11;rgb:00/00/00\x07\x1b[?62c")
assert b"timber" in shown and (b"\x1b[c" in shown) == (not keys), shown
tty.setraw(inner, termios.TCSANOW)
left = os.read(inner, 99) if select.select([inner], [], [], 0.2)[0] else b""
assert not keys or left == keys, left
END
for keys in 'make te' $'ls\nmake te' ''; do python3 typist.py "$keys"; done
