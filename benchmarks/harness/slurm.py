"""Runs the shards of a suite as one Slurm job array."""

import shlex
import subprocess
from collections.abc import Sequence
from pathlib import Path

from .cli import UsageError, find_program

# For the runner itself, beside the verifier's limit.
RUNNER_MEGABYTES = 200
RUNNER_MINUTES = 2


def shard_files(folder: Path, shards: int) -> list[Path]:
    return [folder / f"{index}-of-{shards}.jsonl" for index in range(1, shards + 1)]


def job_script(command: Sequence[str], folder: Path, shards: int) -> str:
    """Runs the runner's command on the shard that the array index names."""
    index = '"$SLURM_ARRAY_TASK_ID"'
    stem = f"{shlex.quote(str(folder))}/{index}-of-{shards}"
    return (
        "#!/bin/sh\n"
        f"exec {shlex.join(command)} --jobs 1 --shard {index}/{shards} "
        f"--results {stem}.jsonl >{stem}.log 2>&1\n"
    )


def run_array(
    script: str, shards: int, seconds: float, megabytes: int, extra: Sequence[str]
) -> None:
    """Submits the script and waits for all of its shards, however they end."""
    command = [
        find_program("sbatch", "PATH"),
        "--parsable",
        "--wait",
        "--job-name=cardinal",
        "--output=/dev/null",
        f"--array=1-{shards}",
        "--cpus-per-task=1",
        f"--mem={megabytes + RUNNER_MEGABYTES}M",
        f"--time={int(seconds // 60) + RUNNER_MINUTES}",
        *extra,
    ]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True) as sbatch:
        assert sbatch.stdin and sbatch.stdout
        with sbatch.stdin:
            sbatch.stdin.write(script)
        job = sbatch.stdout.readline().partition(";")[0].strip()
        if not job:
            raise UsageError("sbatch did not accept the job")
        try:
            sbatch.wait()
        except KeyboardInterrupt:
            subprocess.run(["scancel", job], check=False)
            raise
