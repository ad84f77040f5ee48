"""BenchExec's tool-info module for Cardinal."""

import re
from collections.abc import Sequence

from benchexec import result
from benchexec.tools.template import BaseTool2, UnsupportedFeatureException

VERDICT_LINE = re.compile(r"VERDICT: (TRUE|FALSE|UNKNOWN) ?(?:\((.*)\))?")
EXIT_CODES = {"TRUE": 0, "FALSE": 10, "UNKNOWN": 20}


def _verdict_in(output: Sequence[str]) -> re.Match[str] | None:
    # BenchExec mixes standard error in, so the verdict need not come last.
    return next(filter(None, map(VERDICT_LINE.fullmatch, reversed(output))), None)


def _jobs(options: Sequence[str], rlimits: BaseTool2.ResourceLimits) -> int:
    """The cores that the verifier will keep busy."""
    asked = re.search(r"(?:^| )--jobs[= ]([1-9]\d*)", " ".join(options))
    return int(asked[1]) if asked else rlimits.cpu_cores or 1


def _wall_seconds(rlimits: BaseTool2.ResourceLimits, jobs: int) -> str | None:
    """`--timeout` counts wall time, of which each job may spend all as CPU time."""
    limits = [rlimits.walltime, rlimits.cputime and rlimits.cputime / jobs]
    seconds = min(filter(None, limits), default=None)
    return f"{seconds:.10g}" if seconds else None


class Tool(BaseTool2):  # type: ignore[misc]
    """Cardinal, a verifier for C programs over arrays.

    A column with the value "reason" shows why an answer is unknown.
    """

    REQUIRED_PATHS = ("bin", "lib", "include", "share")

    def name(self) -> str:
        return "Cardinal"

    def executable(self, tool_locator: BaseTool2.ToolLocator) -> str:
        return str(tool_locator.find_executable("cardinal", subdir="bin"))

    def program_files(self, executable: str) -> list[str]:
        paths = self.REQUIRED_PATHS
        return [*self._program_files_from_executable(executable, paths, True)]

    def version(self, executable: str) -> str:
        return str(self._version_from_tool(executable, line_prefix="cardinal "))

    def cmdline(
        self,
        executable: str,
        options: list[str],
        task: BaseTool2.Task,
        rlimits: BaseTool2.ResourceLimits,
    ) -> list[str]:
        task_options = task.options if isinstance(task.options, dict) else {}
        if task_options.get("language", "C") != "C":
            raise UnsupportedFeatureException("Cardinal verifies only C")
        # Without these, the verifier would stop at its own, lower defaults.
        derived = {
            "--property": task.property_file,
            "--data-model": task_options.get("data_model"),
            "--timeout": _wall_seconds(rlimits, _jobs(options, rlimits)),
            "--memory-limit": rlimits.memory and rlimits.memory >> 20,
            "--jobs": rlimits.cpu_cores,
        }
        given = {option.partition("=")[0] for option in options}
        command = [executable]
        for flag, value in derived.items():
            if value and flag not in given:
                command += [flag, str(value)]
        # The options come last, as all that follows a `--` in them goes to clang.
        return [*command, *task.input_files, *options]

    def determine_result(self, run: BaseTool2.Run) -> str:
        verdict = _verdict_in(run.output)
        if not verdict or EXIT_CODES[verdict[1]] != run.exit_code.value:
            return str(result.RESULT_ERROR)
        if verdict[1] == "FALSE":
            return f"{result.RESULT_FALSE_PROP}({verdict[2]})"
        proved = verdict[1] == "TRUE"
        return str(result.RESULT_TRUE_PROP if proved else result.RESULT_UNKNOWN)

    def get_value_from_output(
        self, output: BaseTool2.RunOutput, identifier: str
    ) -> str | None:
        verdict = _verdict_in(output)
        if identifier == "reason" and verdict and verdict[1] == "UNKNOWN":
            return verdict[2]
        return None
