# Archives as trees, and permissions.

## archives that differ only in their times and order
mkdir p; echo one >p/f; echo two >p/g; touch -d 2020-01-01 p/*; tar czf a.tgz p/f p/g; touch p/*; tar cJf b.txz --owner=7 p/g p/f
exits 0 bitdiff --unpack a.tgz b.txz; silent; exits 0 bitdiff --unpack a.tgz p; exits 0 bitdiff --unpack p b.txz

## two releases, whose top folders differ
mkdir lib-1 lib-2; echo one >lib-1/f; echo two >lib-2/f; seq 20 >lib-1/old; seq 20 >lib-2/new; tar czf a.tgz lib-1; python3 -m zipfile -c b.zip lib-2
exits 1 bitdiff --unpack a.tgz b.zip; prints '^\+\+\+ b/f'; prints '^rename to new'; warns 'lib-1.*lib-2'
cp "$LOG/out" patch; (cd lib-1; git apply ../patch); exits 0 bitdiff --tree lib-1 lib-2

## a top folder stays if the other side has it among its entries
mkdir -p d/src; echo one >d/src/f; tar cf a.tar -C d src
exits 0 bitdiff --unpack a.tar d; exits 0 bitdiff --unpack a.tar d/src
echo two >d/notes; tar cf b.tar -C d .
for other in d b.tar; do exits 1 bitdiff --unpack a.tar $other; prints '^\+\+\+ b/notes'; omits rename; done

## an archive in a tree, with the rules of its members
mkdir a b; echo '{"x":1,"y":2}' >m.json; echo 1 >n; python3 -m zipfile -c a/app.jar m.json n; echo '{"y":2,"x":1}' >m.json; echo 2 >n; python3 -m zipfile -c b/app.jar m.json n
exits 1 bitdiff --unpack --structure auto --name-status a b; prints '^M.app.jar/n$'; omits m.json
exits 0 bitdiff --unpack --structure auto -x n a b
exits 0 bitdiff --unpack --structure auto --exclude-path /app.jar/n a b
exits 0 bitdiff --unpack --exclude-path app.jar/ a b; warns 'nothing was compared'
exits 0 bitdiff --unpack --pre 'jq -S .' --pre-glob '*.json' --pre 'tr 2 1' --pre-glob n a b

## every output shows the members of archives in archives
for side in a b; do mkdir -p $side/lib; echo $side >f; python3 -m zipfile -c $side/lib/app.jar f; tar cjf $side.tbz $side; done
for format in -u -c -q --stat --json --html --markdown --view=always --annotate=github; do exits 1 bitdiff --unpack $format a.tbz b.tbz; prints lib/app.jar/f; done
exits 1 bitdiff --unpack --junit report.xml a.tbz b.tbz; grep -q lib/app.jar/f report.xml

## a patch of members in a nested archive says that it cannot apply
for side in a b; do mkdir $side; echo $side >f; python3 -m zipfile -c $side/app.jar f; done
echo new >g; tar cf b/more.tar g
exits 1 bitdiff --unpack a b; prints 'cannot be applied'; prints '^\+b$'; cp "$LOG/out" patch
cd a; exits 128 git apply ../patch; test ! -e more.tar

## a member is renamed into an archive
mkdir a b; seq 30 >a/f; tar czf b/x.tgz -C a f
exits 1 bitdiff --unpack a b; prints '^rename to x.tgz/f'; prints 'cannot be applied'

## an archive equals the folder that it unpacks to
mkdir -p a b/app.jar; echo one >b/app.jar/f; (cd b/app.jar; python3 -m zipfile -c ../../a/app.jar f)
exits 0 bitdiff --unpack a b

## tar under each compression, and zip with each method
mkdir p; seq 5000 >p/f; : >p/empty; tar cf a.tar p
for tool in gzip bzip2 xz; do $tool <a.tar >packed; exits 0 bitdiff --unpack packed p; done
for method in STORED DEFLATED BZIP2 LZMA; do
  python3 -c "import zipfile as z; a = z.ZipFile('a.zip', 'w', z.ZIP_$method); a.write('p/f'); a.write('p/empty'); a.close()"
  exits 0 bitdiff --unpack a.zip p
done
python3 - <<'END'
import struct, zlib
# One raw block of zstd, which Python's zipfile cannot write before 3.14.
text, frame = b"one\n", b"\x28\xb5\x2f\xfd\x20\x04\x21\0\0one\n"
fields = struct.pack("<5H3L2H", 63, 0, 93, 0, 33, zlib.crc32(text), len(frame), len(text), 1, 0)
member, record = b"PK\3\4" + fields + b"f" + frame, b"PK\1\2\x3f\0" + fields + bytes(14) + b"f"
open("zstd.zip", "wb").write(member + record + struct.pack("<4s4H2LH", b"PK\5\6", 0, 0, 1, 1, len(record), len(member), 0))
END
exits 1 bitdiff --unpack /dev/null zstd.zip; prints '^\+one$'
sed s/one/two/ zstd.zip >bad.zip; exits 2 bitdiff --unpack /dev/null bad.zip
gzip a.zip; exits 0 bitdiff --unpack a.zip.gz p

## each form of tar, with long names and links
long=$(printf 'n%.0s' {1..90}); mkdir -p "p/$long"; echo x >"p/$long/$long"; ln -s "$long" p/link
for form in ustar gnu oldgnu pax; do tar cf a.tar --format=$form p; exits 0 bitdiff --unpack a.tar p; done
echo y >"p/$long$long"$'\n'é; ln -s "$long/$long" p/far; ln "p/$long/$long" p/twin
for form in gnu pax; do tar cf a.tar --format=$form p; exits 0 bitdiff --unpack a.tar p; done
mkdir -p q/sub; echo x >q/sub/f; tar cf a.tar --format=v7 q; exits 0 bitdiff --unpack a.tar q
tar cf a.tar --label=first --listed-incremental=state q; exits 0 bitdiff --unpack a.tar q

## files with holes
mkdir p; for place in $(seq 1 3 90); do echo "$place" | dd of=p/f bs=8192 seek="$place" conv=notrunc status=none; done; truncate -s 1M p/f
tar cSf a.tar --format=gnu p; exits 0 bitdiff --unpack a.tar p
for version in 0.0 0.1 1.0; do tar cSf a.tar --format=pax --sparse-version=$version p; exits 0 bitdiff --unpack a.tar p; done

## zip64, and a zip that was written to a pipe
mkdir p; seq 100 >p/f
python3 -c 'import sys, zipfile as z; z.ZIP64_LIMIT = 5; a = z.ZipFile(sys.stdout.buffer, "w", z.ZIP_DEFLATED); a.write("p/f"); a.comment = b"hi"; a.close()' | cat >a.zip
exits 0 bitdiff --unpack a.zip p

## what git archive makes
repo; mkdir d; echo one >d/f; echo two >run; chmod +x run; ln -s d/f link; commit
git archive -o ../a.tgz HEAD; git archive -o ../b.zip HEAD
exits 0 bitdiff --unpack ../a.tgz ../b.zip; exits 0 bitdiff --unpack --gitignore ../b.zip .

## archives from pipes
mkdir p; echo one >p/f; python3 -m zipfile -c a.zip p
exits 0 bitdiff --unpack <(tar cz p) <(cat a.zip); tar c p | exits 0 bitdiff --unpack p -; tar c p | exits 0 bitdiff --unpack - -
echo two >p/f; exits 1 bitdiff --unpack - p <a.zip; prints '^\+two'

## files that are no archives are compared as under --tree and --decompress
echo one | gzip >a; echo one >b; exits 0 bitdiff --unpack a b
echo two | exits 1 bitdiff --unpack b -; prints '^\+two'
mkdir d; cp a d/b; exits 0 bitdiff --unpack b d
tar cf c b; exits 2 bitdiff --unpack c b; warns 'b: not a zip or tar'

## an archive against nothing
echo one >f; tar cf a.tar f
exits 1 bitdiff --unpack /dev/null a.tar; prints '^\+\+\+ b/f'; exits 1 bitdiff --unpack -N a.tar gone; prints '^--- a/f'
exits 2 bitdiff --unpack a.tar gone; warns gone

## links, hard links and the executable bit count
mkdir p; echo one >p/f; ln p/f p/twin; ln -s f p/link; tar cf a.tar p
rm p/twin; cp p/f p/twin; exits 0 bitdiff --unpack a.tar p
chmod +x p/twin; ln -sf F p/link; tar cf b.tar p
exits 1 bitdiff --unpack -i a.tar b.tar; prints '^new mode 100755'; prints '^\+F$'

## a hard link that leads nowhere, and a pipe, are errors
mkdir p; echo one >p/f; ln p/f p/twin; tar cf a.tar p/f p/twin; tar --delete -f a.tar p/f
exits 2 bitdiff --unpack a.tar p; warns 'a.tar: p/twin is a hard link'
mkfifo p/pipe; tar cf a.tar p; exits 2 bitdiff --unpack a.tar a.tar; warns 'a.tar/p/pipe: .*fifo'; exits 0 bitdiff --unpack -x pipe a.tar p

## the ignore files of an archive apply
mkdir p; echo '*.log' >p/.gitignore; echo one >p/x.log; tar cf a.tar p; echo two >p/x.log; tar cf b.tar p
exits 1 bitdiff --unpack a.tar b.tar; exits 0 bitdiff --unpack --gitignore a.tar b.tar; silent

## a cut-off archive is an error
seq 100000 >f; echo x >g; tar czf a.tgz f; head -c 50000 a.tgz >b.tgz; exits 2 bitdiff --unpack a.tgz b.tgz; warns b.tgz
head -c -4 a.tgz >b.tgz; exits 2 bitdiff --unpack a.tgz b.tgz; warns b.tgz
tar cf a.tar g f; for size in 600 1024 1100 9000; do head -c $size a.tar >b.tar; exits 2 bitdiff --unpack b.tar b.tar; warns 'b.tar: .*cut off'; done
python3 -m zipfile -c a.zip f; for size in 10 5000 -30 -1; do head -c $size a.zip >b.zip; exits 2 bitdiff --unpack a.zip b.zip; warns 'b.zip: .*cut off'; done

## a cut-off zip is not taken for the zip that it stores
echo one >f; python3 -m zipfile -c inner.zip f
python3 -c 'import zipfile as z; a = z.ZipFile("outer.zip", "w"); a.write("inner.zip"); a.close()'
head -c $((30 + 9 + $(wc -c <inner.zip))) outer.zip >cut.zip
exits 2 bitdiff --unpack inner.zip cut.zip; warns cut.zip

## a bad archive in a tree costs only its own verdict
mkdir a b; seq 9000 >f; tar czf a/x.tgz f; head -c 9000 a/x.tgz >b/x.tgz; echo one >a/g; echo two >b/g
exits 2 bitdiff --unpack a b; warns b/x.tgz; prints '^\+two'; omits deleted

## corrupt and encrypted members are errors, whatever their checksums say
echo 'some text' >f; python3 -c 'import zipfile as z; a = z.ZipFile("a.zip", "w"); a.write("f"); a.close()'
sed 's/some/same/' a.zip >b.zip; exits 2 bitdiff --unpack a.zip b.zip; warns 'b.zip: .*corrupt'
python3 -c 'b = bytearray(open("a.zip", "rb").read()); b[6] |= 1; b[b.index(b"PK\1\2") + 8] |= 1; open("b.zip", "wb").write(b)'
exits 2 bitdiff --unpack a.zip b.zip; warns 'b.zip: .*encrypted'
tar cf a.tar f; sed '1s/^f/g/' a.tar >b.tar; exits 2 bitdiff --unpack a.tar b.tar; warns 'b.tar: .*corrupt'
for good in a.zip a.tar; do cat $good f >more; exits 2 bitdiff --unpack $good more; warns more; done

## members with one checksum and size still differ
python3 - <<'END'
import zipfile, zlib
for name, text in ("a.zip", b"one text"), ("b.zip", b"and more"):
    content = text + zlib.crc32(text).to_bytes(4, "little")
    assert zlib.crc32(content) == 0x2144DF1C
    with zipfile.ZipFile(name, "w") as archive:
        archive.writestr("f", content)
END
exits 1 bitdiff --unpack -q a.zip b.zip

## no member is lost, and none is written
python3 - <<'END'
import warnings, zipfile
warnings.simplefilter("ignore")
for name, first in ("a.zip", "one"), ("b.zip", "two"):
    with zipfile.ZipFile(name, "w") as archive:
        archive.writestr("f", first), archive.writestr("f", "last"), archive.writestr("../up", "x")
END
exits 1 bitdiff --unpack a.zip b.zip; prints two; prints 'cannot be applied'; omits last; test ! -e ../up
exits 0 bitdiff --unpack a.zip a.zip

## members that are appended to a tar archive count
echo one >f; tar cf a.tar f; cp a.tar b.tar; echo two >f; tar rf b.tar f
exits 1 bitdiff --unpack a.tar b.tar; prints '^\+two'
tar cf c.tar f; cat a.tar c.tar >joined.tar; exits 0 bitdiff --unpack b.tar joined.tar

## odd names all count
python3 - <<'END'
import io, tarfile
def write(path, names):
    with tarfile.open(path, "w", format=tarfile.GNU_FORMAT) as archive:
        for name, text in names.items():
            member = tarfile.TarInfo(name)
            member.size = len(text)
            archive.addfile(member, io.BytesIO(text.encode()))
names = ["f", "/f", "../f", "d/../f", "d", "d/f", "\udcff", "\udcfe", ".", "/", "e/"]
write("a.tar", dict.fromkeys(names, "old\n"))
for number, name in enumerate(names):
    write(f"changed{number}.tar", dict.fromkeys(names, "old\n") | {name: "new\n"})
write("relative.tar", {"d/f": "x"}), write("absolute.tar", {"/d/f": "x"}), write("up.tar", {"../d/f": "x"})
END
exits 0 bitdiff --unpack a.tar a.tar
for other in changed*; do exits 1 bitdiff --unpack a.tar "$other"; test "$(grep -c '^+new' "$LOG/out")" = 1; done
for other in absolute.tar up.tar; do exits 1 bitdiff --unpack relative.tar $other; prints 'cannot be applied'; done
exits 1 bitdiff --unpack --exclude-path '*.o' --json /dev/null a.tar; test "$(grep -o '"added"' "$LOG/out" | wc -l)" -ge 11

## empty archives count
tar cf empty.tar -T /dev/null; python3 -m zipfile -c empty.zip; echo one >f; tar cf a.tar f; mkdir a b
exits 0 bitdiff --unpack empty.tar empty.zip; exits 0 bitdiff --unpack empty.tar a; exits 1 bitdiff --unpack empty.tar a.tar; prints '^\+one'
cp empty.zip b/x; exits 1 bitdiff --unpack a b; prints 'b/x'
: >a/x; exits 1 bitdiff --unpack a b
cp empty.zip a/x; exits 0 bitdiff --unpack a b

## files of zeros are not taken for empty archives
mkdir a b; head -c 1024 /dev/zero >a/f; head -c 2048 /dev/zero >b/f
exits 1 bitdiff --unpack a b; exits 1 bitdiff --unpack a/f b/f; exits 1 bitdiff --unpack /dev/null b/f

## a jar with a script in front
echo one >f; python3 -m zipfile -c a.jar f; touch -d 2020-01-01 f; python3 -m zipfile -c b.jar f
{ echo '#!/bin/sh'; cat a.jar; } >a; { echo '#!/bin/sh'; cat b.jar; } >b; exits 0 bitdiff --unpack a b
{ echo '#!/bin/bash'; cat b.jar; } >b; exits 1 bitdiff --unpack a b; prints '^\+#!/bin/bash'
mkdir app; echo pass >app/__main__.py; python3 -m zipapp app -p python3 -o c; echo exit >app/__main__.py; python3 -m zipapp app -p python3 -o d
exits 1 bitdiff --unpack c d; prints '^\+exit'

## depth, size and names have limits
echo one >f; for _ in $(seq 8); do tar czf next f; mv next f; done; exits 0 bitdiff --unpack f f
tar czf next f; exits 2 bitdiff --unpack next next; warns 'more than 8 deep'
truncate -s 5G huge; tar cSf a.tar huge; exits 2 bitdiff --unpack a.tar a.tar; warns 'a.tar: .*4 GiB'
python3 - <<'END'
import struct, zipfile
with zipfile.ZipFile("bomb.zip", "w") as archive:
    for name in "abc":
        archive.writestr(name, "x")
        archive.getinfo(name).file_size = 2_000_000_000
with zipfile.ZipFile("long.zip", "w") as archive:
    archive.writestr("d/" * 3000 + "f", "x")
count = 1_000_001
record = struct.pack("<4s4B4HL2L5H2L", b"PK\1\2", 20, 3, 20, *[0] * 15)
with open("many.zip", "wb") as archive:
    archive.write(b"PK\3\4" + bytes(26) + record * count)
    archive.write(struct.pack("<4sQ2H2L4Q", b"PK\6\6", 44, 45, 45, 0, 0, count, count, 46 * count, 30))
    archive.write(struct.pack("<4sLQL", b"PK\6\7", 0, 30 + 46 * count, 1) + b"PK\5\6" + bytes(4) + b"\xff" * 12 + bytes(2))
END
exits 2 bitdiff --unpack bomb.zip /dev/null; warns '4 GiB'
exits 2 bitdiff --unpack long.zip /dev/null; warns '4096 bytes'
exits 2 bitdiff --unpack many.zip /dev/null; warns 'million members'

## archives that differ get a hint
echo one >f; tar czf a.tgz f; tar cf a.tar f; python3 -m zipfile -c a.zip f; echo two >f; tar czf b.tgz f; tar cf b.tar f; python3 -m zipfile -c b.zip f
for kind in tgz tar zip; do exits 1 bitdiff a.$kind b.$kind; warns --unpack; done
exits 1 bitdiff --decompress a.tgz b.tgz; warns --unpack
exits 0 bitdiff a.zip a.zip; silent

## options that do not go with --unpack are refused
echo one >f; tar cf a.tar f
exits 2 bitdiff --unpack --search one a.tar; exits 2 bitdiff --unpack -D X a.tar a.tar; exits 2 bitdiff --unpack -S f a.tar a.tar
exits 0 bitdiff --unpack --no-renames -x g a.tar a.tar; silent
exits 0 bitdiff --unpack -x g f f; warns 'no effect'
exits 2 bitdiff --permissions f f; warns --tree

## all permissions, when asked
mkdir a b; echo x | tee a/f >b/f; chmod 644 a/f; chmod 666 b/f
exits 0 bitdiff --tree a b; exits 1 bitdiff --tree --permissions a b; prints 666; exits 1 bitdiff --tree --permissions a/f b/f; prints 666
chmod 4644 b/f; exits 1 bitdiff --tree --permissions --json a b; prints 104644
chmod 644 b/f; chmod 700 b; exits 0 bitdiff --tree --permissions a b

## the permissions of folders
mkdir -p {a,b}/{full,empty}; echo x | tee a/full/f >b/full/f; chmod 755 a/*; chmod 700 b/*
exits 0 bitdiff --tree a b
exits 1 bitdiff --tree --permissions a b; prints 'b/full/'; prints 'b/empty/'; prints '^new mode 040700'; prints 'cannot be applied'
for format in -u -q --stat --json --html --markdown --name-status --view=always; do exits 1 bitdiff --tree --permissions $format a b; prints full; done
exits 0 bitdiff --tree --permissions -x full -x empty a b

## permissions in archives
mkdir -p p/d; echo x >p/d/f; chmod 640 p/d/f; chmod 750 p/d; tar cf a.tar p; python3 -m zipfile -c a.zip p; tar cf bare.tar p/d/f
for other in a.zip p bare.tar; do exits 0 bitdiff --unpack --permissions a.tar $other; done
for path in p/d/f p/d p; do
  tar cf a.tar p; chmod o+w $path; python3 -m zipfile -c b.zip p
  exits 0 bitdiff --unpack a.tar b.zip; exits 1 bitdiff --unpack --permissions a.tar b.zip; prints '^new mode'
done

## the mode of an archive in a tree counts
mkdir a b; echo x >f; python3 -m zipfile -c a/app.jar f; cp a/app.jar b; chmod +x b/app.jar
exits 1 bitdiff --unpack a b; prints '^new mode 100755'

## two archives of one name are not one archive
echo one >f; echo two >g; tar cf x f; tar cf a.tar x; tar cf x g; tar rf a.tar x; tar cf x f g; tar cf b.tar x
exits 1 bitdiff --unpack a.tar b.tar; exits 0 bitdiff --unpack a.tar a.tar

## rules and --include reach the members
mkdir a b; for side in a b; do echo "ok $side" >run.log; echo $side >tmp; echo x >same; python3 -m zipfile -c $side/app.jar run.log tmp same; done
printf '%s\n' "*.log --mask 'ok .'" '/app.jar/tmp --skip' >rules; exits 0 bitdiff --unpack --rules rules a b; silent
exits 1 bitdiff --unpack --include '*.log' --name-status a b; prints '^M.app.jar/run.log$'; omits tmp
exits 0 bitdiff --unpack --include same a b; exits 1 bitdiff --unpack --include '*.jar' a b
echo new >new; tar cf b/more.tar new; exits 0 bitdiff --unpack --rules rules --ignore-added files a b
