"""The picture of cost against questions."""

from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import StrMethodFormatter

OURS, KCENTER, OTHER = "#0d5c63", "#b4531a", "#66727a"
MARKS = {  # colour and shape
    "certified": (OURS, "o"),
    "certified --target 1": (OURS, "*"),
    "rankings alone": (OURS, "s"),
    "fair3": (KCENTER, "^"),
    "fair5": (KCENTER, "v"),
    "kcenter2": (KCENTER, "P"),
    "kcenter4": (KCENTER, "X"),
    "by lot": (OTHER, "D"),
    "farthest first": (OTHER, "h"),
}


def draw(
    points: dict[str, dict[str, tuple[float, float]]], size: tuple[int, int], to: Path
) -> None:
    """`points` has a panel for each kind of views, with each method's questions and cost."""
    figure = Figure(figsize=(10, 4), layout="constrained")
    for axes, (views, panel) in zip(figure.subplots(1, len(points)), points.items(), strict=True):
        axes.axhline(1, color=OTHER, linewidth=1, linestyle=":")
        for name, (colour, shape) in MARKS.items():
            axes.plot(*panel[name], shape, color=colour, markersize=9, label=name)
        axes.set_xscale("symlog", linthresh=10, linscale=0.5)
        axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
        axes.set(title=views, xlabel="Questions", ylabel="Cost / optimum", xlim=(-3, 20_000))
        axes.spines[["top", "right"]].set_visible(False)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside right center", frameon=False)
    figure.suptitle("Made-up groups of {} people with {} seats; lower is better".format(*size))
    figure.savefig(to, dpi=110)
