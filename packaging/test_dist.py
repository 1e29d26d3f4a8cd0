"""Packages the debug program for Linux, and unpacks it with the tools that a user has."""

import base64
import csv
import hashlib
import subprocess
import sys
import tempfile
import unittest
import zipfile
from pathlib import Path

import dist
import targets
from tools import ROOT, line_of, output_of


class Packages(unittest.TestCase):
    folder: Path
    archive: Path
    wheel: Path

    @classmethod
    def setUpClass(cls) -> None:
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name)
        linux = targets.named("x86_64-unknown-linux-gnu")
        cls.archive, cls.wheel = dist.write_packages(cls.folder, linux, ROOT / "target/debug/bitdiff")

    def test_the_archive_holds_the_program_its_documents_and_the_notices(self) -> None:
        output_of("tar", "--extract", "--file", str(self.archive), "--directory", str(self.folder))
        unpacked = self.folder / self.archive.name.removesuffix(".tar.gz")
        self.assertRegex(line_of(str(unpacked / "bitdiff"), "--version"), "^bitdiff ")
        for name, expected in [
            ("man/bitdiff.1", ".SH EXAMPLES"),
            ("completions/_bitdiff", "#compdef bitdiff"),
            ("LICENSE", "The bitdiff maintainers"),
            ("notices/crates.txt", "oniguruma/COPYING"),
            ("notices/grammars-and-themes.txt", "\nsyntaxes/"),
            ("notices/grammars-and-themes.txt", "\nthemes/"),
            ("notices/glibc.txt", "GNU LESSER GENERAL PUBLIC LICENSE"),
        ]:
            self.assertTrue(expected.encode() in (unpacked / name).read_bytes(), f"{name} lacks {expected!r}")

    def test_pip_installs_the_program(self) -> None:
        prefix = self.folder / "installed"
        output_of(sys.executable, "-m", "pip", "install", "--no-index", "--target", str(prefix), str(self.wheel))
        self.assertRegex(line_of(str(prefix / "bin/bitdiff"), "--version"), "^bitdiff ")

    def test_the_record_vouches_for_every_other_file(self) -> None:
        with zipfile.ZipFile(self.wheel) as wheel:
            contents = {name: wheel.read(name) for name in wheel.namelist()}
        (record,) = [name for name in contents if name.endswith(".dist-info/RECORD")]
        *rows, own_row = csv.reader(contents.pop(record).decode().splitlines())
        self.assertEqual(own_row, [record, "", ""])
        self.assertCountEqual([name for name, _, _ in rows], contents)
        for name, digest, size in rows:
            decoded = base64.urlsafe_b64decode(digest.removeprefix("sha256=") + "=")
            self.assertEqual(decoded, hashlib.sha256(contents[name]).digest())
            self.assertEqual(int(size), len(contents[name]))

    def test_sha256sum_accepts_the_checksums(self) -> None:
        checksums = [f"{package}.sha256" for package in (self.archive, self.wheel)]
        subprocess.run(["sha256sum", "--check", "--quiet", *checksums], cwd=self.folder, check=True)


if __name__ == "__main__":
    unittest.main()
