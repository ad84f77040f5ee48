"""signals.py tool|worker SIGNAL DEPTH COMMAND...

Starts the command, waits until it has DEPTH generations of children, and sends
the signal to it or to its child. Prints how it ended and what it left behind.
"""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path


def lineage(pid):
    try:
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:
        return []
    return [pid, *lineage(int(children[0]))] if children else [pid]


def alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False


def wait_for(condition):
    deadline = time.monotonic() + 30
    while not (result := condition()) and time.monotonic() < deadline:
        time.sleep(0.002)
    return result


def main():
    victim, name, depth, *command = sys.argv[1:]
    # A shell starts background jobs with this signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    tool = subprocess.Popen(command)
    pids = wait_for(lambda: len(p := lineage(tool.pid)) > int(depth) and p)
    os.kill(pids[0 if victim == "tool" else 1], signal.Signals[name])
    print("status", tool.wait())
    gone = wait_for(lambda: not any(map(alive, pids)))
    print("nothing left" if gone else "processes left")


main()
