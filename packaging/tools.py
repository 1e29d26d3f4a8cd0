"""Runs the tools of the build in the project's root."""

import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def output_of(*words: str) -> bytes:
    return subprocess.run(words, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout


def line_of(*words: str) -> str:
    return output_of(*words).decode().strip()
