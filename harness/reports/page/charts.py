"""Where the marks of each chart go. The templates draw them."""

from collections.abc import Callable, Mapping
from typing import Any

WIDTH, HEIGHT = 280, 100

Fields = Mapping[str, Any]


def scale(low: float, high: float, start: float, end: float) -> Callable[[float], float]:
    return lambda value: round(start + (end - start) * (value - low) / ((high - low) or 1), 1)


def histogram(spread: Fields) -> dict[str, Any]:
    (low, high), counts = spread["range"], spread["counts"]
    x, y = scale(low, high, 0, WIDTH), scale(0, max(counts), HEIGHT, 8)
    step = WIDTH / len(counts)
    bars = [
        {"x": round(index * step, 1), "y": min(y(count), HEIGHT - 1.5)}
        for index, count in enumerate(counts)
        if count
    ]
    ticks: list[dict[str, Any]] = []
    for value in (1, *(spread["band"] or ()), low, high):
        if all(abs(x(value) - tick["x"]) > 34 for tick in ticks):
            anchor = "start" if x(value) < 15 else "end" if x(value) > WIDTH - 15 else "middle"
            ticks.append({"x": x(value), "text": f"{value:.3g}", "anchor": anchor})
    band = spread["band"] and [x(end) for end in spread["band"]]
    return {
        "bars": bars,
        "bar_width": round(step - 1, 1),
        "band": band,
        "one": x(1),
        "ticks": ticks,
    }


def trail(evidence: Fields) -> dict[str, Any]:
    trials, values, pass_at = evidence["trials"], evidence["values"], evidence["pass_at"]
    lowest = max(-2, min(*values, pass_at or 0, -0.25))
    x, y = scale(0, trials[-1], 0, WIDTH), scale(lowest, 1.25, HEIGHT - 2, 2)
    points = (f"{x(t)},{y(min(1.25, max(lowest, v)))}" for t, v in zip(trials, values, strict=True))
    return {"points": " ".join(points), "fail": y(1), "pass": pass_at and y(pass_at), "zero": y(0)}
