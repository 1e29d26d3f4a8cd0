#!/usr/bin/env python3
"""Counts the instructions that the scalar and NEON back ends take, in QEMU, and prints a Markdown table.

Needs Debian's qemu-user and gcc-aarch64-linux-gnu, and a Rust toolchain with the target aarch64-unknown-linux-gnu.
"""

import argparse
import subprocess
from pathlib import Path

from harness import bench_program

TARGET = "aarch64-unknown-linux-gnu"
QEMU = ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"]


def build() -> Path:
    """The program of jobs.rs."""
    linker = {"CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER": "aarch64-linux-gnu-gcc"}
    return bench_program("jobs", ["--no-default-features", "--target", TARGET], linker)


def instructions(command: list[str]) -> tuple[int, int]:
    """How many instructions a job's program ran, and the units of work that it printed.

    QEMU lists the instructions of each straight block when it first meets it, and logs the address whenever it runs one.
    """
    logged = [*QEMU, "-d", "in_asm,exec,nochain", *command]
    lengths: dict[int, int] = {}
    listed = 0
    total = 0
    with subprocess.Popen(logged, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as qemu:
        assert qemu.stdout and qemu.stderr
        for line in qemu.stderr:
            if line.startswith(b"0x"):
                listed += 1
            elif line.startswith(b"Trace"):
                address = int(line.split(b"/")[1], 16)
                if listed:
                    lengths[address] = listed
                    listed = 0
                total += lengths[address]
        return total, int(qemu.stdout.read())


def per_unit(program: Path, simd: str, job: str) -> float:
    """Running the job once more leaves out the start and the making of the input."""
    once, units = instructions([str(program), simd, job, "1"])
    twice, _ = instructions([str(program), simd, job, "2"])
    return (twice - once) / units


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, help="a prebuilt program of jobs.rs; default: build it")
    program: Path = parser.parse_args().binary or build()
    print("| Job | Instructions for each | scalar | NEON | Ratio |")
    print("|---|---|--:|--:|--:|")
    for line in subprocess.check_output([*QEMU, program], text=True).splitlines():
        job, unit = line.split("\t")
        scalar = per_unit(program, "scalar", job)
        neon = per_unit(program, "neon", job)
        print(f"| {job} | {unit} | {scalar:.1f} | {neon:.1f} | {neon / scalar:.2f} |", flush=True)


if __name__ == "__main__":
    main()
