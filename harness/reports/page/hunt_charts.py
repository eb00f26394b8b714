"""Where each case of a hunt goes in its charts."""

from collections.abc import Sequence
from math import ceil, log10
from typing import Any

from trispec.reports.page.charts import Fields, scale

WIDTH, HEIGHT, _LEFT, _RIGHT = 420, 220, 30, 20


def _power_of_ten(exponent: int) -> str:
    thousands, rest = divmod(exponent, 3)
    return f"{10**rest}{' kMG'[thousands].strip()}"


def scatter(tried: Sequence[Fields], along: str) -> dict[str, Any]:
    """Closeness against `order`, or against `m` on a scale of powers of ten."""
    most = max(case[along] for case in tried)
    if along == "m":
        places, end = [log10(case["m"]) for case in tried], ceil(log10(most + 1))
        ticks = {power: _power_of_ten(power) for power in range(end + 1)}
    else:
        places, end = [case[along] for case in tried], most
        ticks = {place: f"{place:,}" for place in (0, most // 2, most)}
    top = max(1.5, ceil(2 * max(case["closeness"] for case in tried)) / 2)
    x, y = scale(0, end, _LEFT, WIDTH - _RIGHT), scale(0, top, HEIGHT - 6, 10)
    dots = [
        {
            "x": x(place),
            "y": y(case["closeness"]),
            "radius": round(1 + log10(1 + case["trials"]) * 1.5, 1),
            **case,
        }
        for place, case in zip(places, tried, strict=True)
    ]
    return {
        "dots": sorted(dots, key=lambda dot: (dot["verdict"] is not None, dot["trials"])),
        "x_ticks": [{"x": x(place), "text": text} for place, text in ticks.items()],
        "y_ticks": [{"y": y(k / 2), "text": f"{k / 2:g}"} for k in range(round(2 * top) + 1)],
        "left": _LEFT,
        "border": y(1),
    }
