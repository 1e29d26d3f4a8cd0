"""Tries a built program on everyday uses, with no help from any Unix tool.

Usage: smoke.py [EMULATOR] PROGRAM
"""

import gzip
import json
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SAME, DIFFERENT, TROUBLE = 0, 1, 2


class EverydayUses(unittest.TestCase):
    command: list[str]

    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.write({"old": "a\nb\n", "new": "a\nc\n"})

    def write(self, files: dict[str, str]) -> None:
        for name, text in files.items():
            path = self.folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text.encode())

    def expect(self, status: int, *words: str, stdin: str = "") -> str:
        """Gives what the program printed, with its line ends as they were."""
        command = [*self.command, *words]
        run = subprocess.run(command, cwd=self.folder, input=stdin.encode(), capture_output=True, check=False)
        self.assertEqual(run.returncode, status, run.stderr)
        return run.stdout.decode()

    def test_exit_statuses(self) -> None:
        self.assertEqual(self.expect(SAME, "old", "old"), "")
        self.assertEqual(self.expect(DIFFERENT, "-q", "old", "new"), "Files old and new differ\n")
        self.expect(TROUBLE, "old", "missing")
        self.expect(TROUBLE, "--no-such-option")

    def test_formats(self) -> None:
        self.assertEqual(self.expect(DIFFERENT, "--normal", "old", "new"), "2c2\n< b\n---\n> c\n")
        for flags in [], ["-u"]:
            patch = self.expect(DIFFERENT, *flags, "old", "new")
            self.assertRegex(patch, r"^--- old.*\n\+\+\+ new.*\n@@ -1,2 \+1,2 @@\n a\n-b\n\+c\n\Z")
        self.assertEqual(json.loads(self.expect(DIFFERENT, "--json", "old", "new"))["distance"], 2)

    def test_standard_input(self) -> None:
        self.expect(SAME, "old", "-", stdin="a\nb\n")
        self.expect(DIFFERENT, "old", "-", stdin="a\nc\n")

    def test_a_pipe_is_read_to_its_end(self) -> None:
        text = "line\n" * 100_000
        self.write({"old": text})
        self.expect(SAME, "old", "-", stdin=text)
        self.assertEqual(self.expect(DIFFERENT, "--normal", "old", "-", stdin=f"{text}end\n"), "100000a100001\n> end\n")

    def test_carriage_returns(self) -> None:
        self.write({"dos": "a\r\nb\r\n"})
        self.assertIn("+a\r\n+b\r\n", self.expect(DIFFERENT, "-u", "old", "dos"))
        self.expect(SAME, "--strip-trailing-cr", "old", "dos")

    def test_names_with_spaces_and_unicode(self) -> None:
        name = "größe 日本.txt"
        self.write({name: "ä\n"})
        report = json.loads(self.expect(DIFFERENT, "--json", "old", name))
        self.assertEqual(report["new"]["path"], name)

    def test_directories(self) -> None:
        self.write({"v1/sub/changed": "1\n", "v2/sub/changed": "2\n", "v1/gone": "3\n"})
        self.assertEqual(
            self.expect(DIFFERENT, "-rq", "v1", "v2"),
            "Only in v1: gone\nFiles v1/sub/changed and v2/sub/changed differ\n",
        )

    def test_trees(self) -> None:
        self.write({"v1/sub/before": "kept\n", "v2/sub/after": "kept\n"})
        self.assertIn("rename from sub/before\nrename to sub/after\n", self.expect(DIFFERENT, "--tree", "v1", "v2"))

    def test_data(self) -> None:
        self.write({"old": '{"a": 1, "b": 2}', "new": '{"b": 2.0, "a": 1}'})
        self.expect(SAME, "--structure", "json", "old", "new")

    def test_the_deepest_data_fits_the_stack(self) -> None:
        pairs_of_levels = 128
        opening, closing = '{"same": 0, "next": [' * pairs_of_levels, "]}" * pairs_of_levels
        self.write({"old": f"{opening}1{closing}", "new": f"{opening}2{closing}"})
        for flags in [], ["--ignore-order"]:
            self.assertIn("/next/0/next/0", self.expect(DIFFERENT, "--structure", "json", *flags, "old", "new"))

    def test_a_patch_in_syntax_colours(self) -> None:
        patch = "--- a/f.c\n+++ b/f.c\n@@ -1 +1 @@\n-int before;\n+int after;\n"
        view = self.expect(SAME, "--patch", "--color=always", "--palette=dark", stdin=patch)
        self.assertRegex(view, r"\x1b\[[\d;]*38;[\d;]*mint\x1b.*after")

    def test_large_files(self) -> None:
        count, step = 200_000, 100
        old = "".join(f"line {number}\n" for number in range(count))
        new = "".join(f"line {number}\n" for number in range(count) if number % step)
        self.write({"old": old, "new": new})
        self.assertEqual(self.expect(DIFFERENT, "--distance", "old", "new"), f"{count // step}\n")

    def test_compressed_files(self) -> None:
        (self.folder / "old.gz").write_bytes(gzip.compress(b"a\nb\n"))
        self.expect(SAME, "--decompress", "old.gz", "old")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    # The tests run in other folders, where a relative path would lead nowhere.
    EverydayUses.command = [str(Path(shutil.which(word) or word).absolute()) for word in sys.argv[1:]]
    unittest.main(argv=sys.argv[:1])
