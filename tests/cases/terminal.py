"""terminal.py BACKGROUND COMMAND: runs a shell command in a terminal, and prints all that it is sent.

BACKGROUND is a grey such as `ffff`; or `unknown` for a terminal that answers only what it is; or `silent`.
"""

import os
import pty
import re
import sys

background, command = sys.argv[1:]
process, terminal = pty.fork()
if process == 0:
    os.execvp("bash", ["bash", "-c", f"stty rows 24 cols 80; {command}"])


def answer(question):
    if background == "silent":
        return ""
    if question == b"[c":
        return "\x1b[?62c"
    if background == "unknown":
        return ""
    grey = background if question == b"]11;?" else f"{0xFFFF - int(background, 16):04x}"
    return f"\x1b{question[:-1].decode()}rgb:{grey}/{grey}/{grey}\x07"


sent = b""
answered = 0
try:
    while chunk := os.read(terminal, 4096):
        sent += chunk
        questions = re.findall(rb"\x1b(\]1[01];\?|\[c)", sent)
        os.write(terminal, "".join(map(answer, questions[answered:])).encode())
        answered = len(questions)
except OSError:
    pass
os.waitpid(process, 0)
sys.stdout.buffer.write(sent)
