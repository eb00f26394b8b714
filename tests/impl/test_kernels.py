"""Each kernel against the definition that it stands for, on small and on scattered ids."""

import os
import shutil
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from support import ROOT
from trispec.impl import kernels
from trispec.impl.adjacency import Wedges, numbered
from trispec.impl.exact import count_triangles
from trispec.oracles.workloads import book
from trispec.spec.stream import as_array
from trispec.spec.triangles import graph_of, triangles_on
from trispec.strategies import streams

SCALES = st.sampled_from([1, -1, 2**40])


@given(streams(), SCALES)
def test_the_exact_count(stream, scale):
    assert count_triangles(as_array(stream.edges) * scale) == stream.triangles


@pytest.mark.parametrize("edges", [[(1, 1)], [(0, 1), (1, 0)]])
def test_a_graph_that_is_not_simple_is_an_error(edges):
    with pytest.raises(ValueError, match="must be simple"):
        count_triangles(as_array(edges))


@given(st.lists(st.integers(0, 5)))
def test_grouping_is_a_stable_sort(listed):
    keys = np.array(listed, np.uint32)
    starts, order = kernels.grouped(keys, np.arange(len(keys), dtype=np.uint32), 6)
    assert order.tolist() == np.argsort(keys, kind="stable").tolist()
    assert starts.tolist() == [sum(key < row for key in listed) for row in range(7)]


def test_numbering_survives_the_growth_of_its_table():
    vertices = np.tile(np.arange(5000) * -(2**33), 2)
    numbers, _, count = numbered(vertices)
    assert (numbers.tolist(), count) == (list(range(5000)) * 2, 5000)


def whole_graph(edges):
    return Wedges(edges, np.ones_like(edges), np.zeros(len(edges), np.int64), True)


@given(streams(), SCALES, st.integers(1, 3))
def test_closed_wedges_are_the_triangles_on_a_pair(stream, scale, needed):
    pairs = list(combinations(range(stream.n + 2), 2))
    expected = [triangles_on(graph_of([*stream.edges, pair]), pair) for pair in pairs]
    wedges, asked = whole_graph(as_array(stream.edges) * scale), as_array(pairs) * scale
    assert wedges.closed_at_least(asked, needed).tolist() == [t >= needed for t in expected]
    marks = wedges.arc_marks(np.ones(len(stream.edges), np.bool_))
    assert wedges.closed_by_marks(asked, marks).tolist() == [[0, 0, t] for t in expected]


def test_galloping_finds_every_place_in_a_hubs_row():
    pages = np.arange(2, 300)
    fan = np.column_stack((pages + 1000, pages))
    wedges = whole_graph(np.vstack((book(400).edges, fan, [[999, 998]])))
    asked = np.column_stack((np.append(pages + 1000, 999), np.zeros(299, np.int64)))
    assert wedges.closed_at_least(asked, 1).tolist() == [True] * 298 + [False]


def test_kernels_are_cached_where_they_can_be_and_run_where_they_cannot():
    """A file stands where each cache folder would be, as root may write to any folder."""
    shutil.copy(ROOT / "impl/kernels.py", "copied.py")
    Path("__pycache__").touch()
    Path("blocked").touch()
    script = "import copied, numpy; print(copied._mix(numpy.uint64(0)))"
    inherited = {name: x for name, x in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    for home in ("blocked", "writable"):
        places = dict.fromkeys(("HOME", "XDG_CACHE_HOME"), str(Path(home).resolve()))
        done = subprocess.run(
            [sys.executable, "-c", script], env=inherited | places, capture_output=True, check=True
        )
        assert done.stdout == b"0\n"
    assert list(Path("writable").rglob("*.nbi"))
