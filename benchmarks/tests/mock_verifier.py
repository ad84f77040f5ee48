"""Stands in for Cardinal. The program scripts it: `// mock: ACTION ARGUMENT`."""

import json
import os
import re
import signal
import sys
import time


def say(verdict):
    print(f"some diagnostics\nVERDICT: {verdict}")
    sys.exit({"T": 0, "F": 10, "U": 20}[verdict[0]])


def burn(seconds):
    while time.process_time() < seconds:
        pass


def in_child(work):
    """Starts the work in a process that leaves the session, and notes its id."""
    ready, signal_ready = os.pipe()
    if child := os.fork():
        with open(os.environ["MOCK_CHILDREN"], "a") as children:
            print(child, file=children)
        os.read(ready, 1)
        return
    os.setsid()
    kept = work()
    os.write(signal_ready, b".")
    time.sleep(60)
    os._exit(bool(kept))


def act(action, argument):
    if action == "say":
        say(argument)
    elif action == "lie":
        print("VERDICT: TRUE")
        sys.exit(10)
    elif action == "crash":
        os.kill(os.getpid(), signal.SIGKILL)
    elif action == "refuse":
        print("task.c:1: error: no good", file=sys.stderr)
        sys.exit(2)
    elif action == "hang":
        in_child(lambda: None)
        time.sleep(60)
    elif action == "burn":
        in_child(lambda: burn(float(argument)))
    elif action == "hold":
        for _ in range(2):
            in_child(lambda: b"x" * (int(argument) * 10**6))
        time.sleep(0.5)
    say("TRUE")


def main(arguments):
    if "--version" in arguments:
        print("cardinal 1.2.3\nLLVM 19.1.7")
        return
    with open(os.environ["MOCK_CALLS"], "a") as calls:
        call = {"arguments": arguments, "cores": len(os.sched_getaffinity(0))}
        print(json.dumps(call), file=calls)
    with open(next(a for a in reversed(arguments) if a.endswith(".c"))) as program:
        text = program.read()
    if "--emit-chc" in arguments:
        burn(0.1)
        if "no clauses" not in text:
            with open(arguments[arguments.index("--emit-chc") + 1], "w") as clauses:
                clauses.write(text)
        say("UNKNOWN (no engine)")
    script = re.search(r"// mock: (\w+) ?(.*)", text)
    act(*script.groups() if script else ("say", "TRUE"))


main(sys.argv[1:])
