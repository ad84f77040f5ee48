"""Runs a command on a pseudo-terminal, and prints what that was sent."""

import os
import pty
import sys

shown = bytearray()
pid, terminal = pty.fork()
if pid == 0:
    os.execvpe(sys.argv[1], sys.argv[1:], {**os.environ, "TERM": "xterm"})
try:
    while chunk := os.read(terminal, 4096):
        shown += chunk
except OSError:
    os.waitpid(pid, 0)
print(shown.decode().replace("\r\n", "\n").replace("\033", "ESC").replace("\r", "CR"))
