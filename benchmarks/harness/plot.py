"""The quantile plot: how many tasks are solved within each CPU time."""

from collections.abc import Mapping
from io import BytesIO
from itertools import cycle
from pathlib import Path

from .cli import UsageError
from .results import Run

# A logarithmic axis has no zero.
LEAST_SECONDS = 0.001


def draw_quantile_plot(runs: Mapping[str, Run], output: Path) -> None:
    if output.suffix.lower() not in (".svg", ".png", ".pdf"):
        raise UsageError(f"{output}: the name must end in .svg, .png or .pdf")
    try:
        from matplotlib import rc_context
        from matplotlib.figure import Figure
        from matplotlib.ticker import FormatStrFormatter, MaxNLocator, NullFormatter
    except ImportError as error:
        raise UsageError(
            "the plot needs matplotlib (utils/requirements.txt)"
        ) from error

    image = BytesIO()
    with rc_context({"text.parse_math": False, "svg.fonttype": "none"}):
        figure = Figure(figsize=(7, 4.2), dpi=150, layout="constrained")
        axes = figure.subplots()
        labels, everything = [], []
        for (name, run), style in zip(runs.items(), cycle(["-", "--", "-.", ":"])):
            results = run.in_order()
            times = sorted(
                max(r.cpu_seconds, LEAST_SECONDS) for r in results if r.solved
            )
            everything += times
            axes.plot(range(1, len(times) + 1), times, style, marker=".", markersize=4)
            wrong = sum(result.wrong for result in results)
            labels.append(f"{name}: {len(times)} of {len(results)}, {wrong} wrong")
        axes.set_yscale("log")
        axes.set_ylim(min([0.1, *everything]) / 1.5, max([1, *everything]) * 1.5)
        axes.set_xlim(left=0)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.yaxis.set_major_formatter(FormatStrFormatter("%g"))
        axes.yaxis.set_minor_formatter(NullFormatter())
        axes.set_xlabel("Tasks solved correctly, fastest first")
        axes.set_ylabel("CPU seconds for one task")
        axes.grid(alpha=0.3)
        axes.legend(axes.get_lines(), labels, loc="upper left")
        figure.savefig(image, format=output.suffix[1:].lower())
    output.write_bytes(image.getvalue())
