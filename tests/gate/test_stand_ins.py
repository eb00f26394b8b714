"""The stand-ins for `random` and numpy give each draw its real law, or say that they cannot."""

import copy
import math
import os
import random
import secrets
from collections import Counter, defaultdict
from fractions import Fraction
from random import random as imported_random
from random import seed as imported_seed

import numpy as np
import pytest
from numpy.random import default_rng
from numpy.random import rand as imported_rand
from scipy.stats import binomtest

from trispec.oracles.chooser import Chooser
from trispec.oracles.trials.enumeration import Path
from trispec.subjects.coins.seed import Seed
from trispec.subjects.coins.swap import StandIns

MADE_ON_IMPORT, ITS_TWIN = random.Random(1), random.Random(1)
NUMPY_ON_IMPORT = default_rng(1)
ITS_ALIAS = NUMPY_ON_IMPORT
BOUND_ON_IMPORT = random.Random(2).random


class Subclass(random.Random):
    def heads(self):
        return self.random() < 0.25


class OwnGenerator(random.Random):
    def seed(self, a):
        self.word = a

    def random(self):
        self.word = (self.word * 48271) % (2**31 - 1)
        return self.word / 2**31


@pytest.fixture(scope="module")
def law_of():
    stand_ins, spare = StandIns(Subclass.heads), default_rng(0)

    def law_of(draw):
        """Its law, or the reason for giving up."""
        law, path = defaultdict(float), Path()
        while path:
            chooser = Chooser(path.turn, spare, is_wary=True)
            call = stand_ins.put_in_place(chooser)
            try:
                outcome = repr(np.asarray(draw(Seed(call, 12345))).tolist())
            finally:
                stand_ins.take_away(call)
            if chooser.doubt:
                return chooser.doubt
            law[outcome] += path.chance()
            path = path.following()
        return dict(law)

    return law_of


def python(draw):
    return lambda seed: draw(random.Random(seed))


def numpy(draw):
    return lambda seed: draw(np.random.default_rng(seed))


def shuffled(shuffle, items):
    shuffle(items)
    return items


def thirds(u):
    return (u < 1 / 3, 1 - u < 0.5, u * 3 >= 2)


def reseeded(rng, seed):
    first = rng.random() < 0.5
    rng.seed(seed)
    return first, rng.random() < 0.25


def shared_bits(seed):
    bits = np.random.PCG64(seed)
    return [np.random.Generator(bits).integers(2) for _ in range(2)]


FOLLOWED = {
    "comparisons of one draw": python(lambda rng: thirds(rng.random())),
    "int": python(lambda rng: int(rng.random() * 3)),
    "floor": python(lambda rng: math.floor(2.5 * rng.random() - 1)),
    "round": python(lambda rng: round(rng.uniform(0, 2))),
    "thousandths": python(lambda rng: round(rng.random(), 3) < 0.3),
    "a fraction": python(lambda rng: rng.random() < Fraction(1, 3)),
    "a numpy scalar": python(lambda rng: np.float64(0.3) > rng.random()),
    "a search": python(lambda rng: np.searchsorted([0.2, 0.7], rng.random())),
    "randrange": python(lambda rng: rng.randrange(2, 9, 3)),
    "a wide randint": python(lambda rng: rng.randint(1, 1000) / 1000 <= 0.3),
    "an index": python(lambda rng: "ab"[x] if (x := rng.randrange(20)) < 2 else x == 7),
    "bits": python(lambda rng: (rng.getrandbits(1), rng.getrandbits(64) < 2**62)),
    "choice": python(lambda rng: rng.choice("aab")),
    "choices": python(lambda rng: rng.choices("abc", [1, 2, 3]) + rng.choices("de")),
    "sample": python(lambda rng: rng.sample(range(4), 2)),
    "shuffle": python(lambda rng: shuffled(rng.shuffle, [1, 2, 3])),
    "global": lambda seed: (random.random() < 0.3, random.randint(0, 1)),
    "imported": lambda seed: (imported_seed(seed), imported_random() < 0.3, imported_rand() < 0.6),
    "made on import": lambda seed: (MADE_ON_IMPORT.random() < 0.3, ITS_TWIN.random() < 0.6),
    "bound on import": lambda seed: BOUND_ON_IMPORT() < 0.3,
    "numpy on import": lambda seed: (NUMPY_ON_IMPORT.integers(2), ITS_ALIAS.integers(2)),
    "subclass": lambda seed: Subclass(seed).heads(),
    "unseeded": lambda seed: (random.Random().random() < 0.5, default_rng().random() < 0.5),
    "one seed twice": lambda seed: [random.Random(seed).random() < p for p in (0.3, 0.6)],
    "seeded again": lambda seed: reseeded(random.Random(seed), seed),
    "by vertex": lambda seed: [random.Random(seed * 99 + v).randrange(2) for v in (1, 2, 1)],
    "by a draw": python(
        lambda rng: [random.Random(x).randrange(2) for x in [rng.getrandbits(32)] * 2]
    ),
    "by two draws": python(lambda rng: [random.Random(rng.random()).randrange(2) for _ in "ab"]),
    "a checked seed": lambda seed: (
        isinstance(seed, int) and seed >= 0 and random.Random((seed or 1) % 2**32).randrange(2)
    ),
    "a mask": numpy(lambda rng: rng.random(3) < 0.3),
    "many chances": numpy(lambda rng: rng.random() < np.array([0.2, 0.6])),
    "astype": numpy(lambda rng: (rng.uniform(1, 3, size=2)).astype(int)),
    "integers": numpy(lambda rng: rng.integers(1, [2, 3], endpoint=True)),
    "binomial": numpy(lambda rng: rng.binomial(2, 0.3, size=2)),
    "multinomial": numpy(lambda rng: rng.multinomial(2, [0.2, 0.3, 0.5])),
    "weights": numpy(lambda rng: rng.choice([True, False], 2, p=[0.3, 0.7])),
    "rows": numpy(lambda rng: rng.choice(np.eye(3), 2, replace=False)),
    "permutation": numpy(lambda rng: rng.permutation(3)),
    "shuffled rows": numpy(lambda rng: shuffled(rng.shuffle, np.eye(3))),
    "spawn": numpy(lambda rng: [child.integers(2) for child in rng.spawn(2)]),
    "sequences": lambda seed: [
        default_rng(x).integers(2)
        for x in (seed, [seed, 0], *np.random.SeedSequence(seed).spawn(1))
    ],
    "shared bits": shared_bits,
    "RandomState": lambda seed: np.random.RandomState(seed).randint(2, size=(1, 2)),
    "numpy's global": lambda seed: (np.random.seed(seed), *(np.random.rand(2) < 0.3)),
}


@pytest.mark.parametrize("name", FOLLOWED)
def test_the_law_is_that_of_the_real_generator(name, law_of):
    draw, trials = FOLLOWED[name], 1000
    law = law_of(draw)
    random.seed(0)
    np.random.seed(0)
    seen = Counter(repr(np.asarray(draw(seed)).tolist()) for seed in range(1, trials + 1))
    assert sum(law.values()) == pytest.approx(1, abs=1e-12)
    assert seen.keys() == law.keys()
    assert all(binomtest(seen[x], trials, law[x]).pvalue > 1e-9 for x in law)


def test_chances_are_exact(law_of):
    assert law_of(FOLLOWED["thousandths"])["True"] == pytest.approx(0.2995, abs=1e-15)
    assert law_of(FOLLOWED["a wide randint"])["True"] == 0.3
    assert law_of(python(lambda rng: rng.random() == 0)) == {"False": 1}


def rejecting(rng):
    while (x := rng.getrandbits(2)) == 3:
        pass
    return x


def catching(rng):
    try:
        return math.log(rng.random())
    except BaseException:
        return 0


@pytest.mark.parametrize(
    ("draw", "reason"),
    [
        (lambda seed: seed % 100_000 == 0, "reads its seed"),
        (lambda seed: hash((seed, 1)), "reads its seed"),
        (lambda seed: random.Random(f"{seed}").random() < 0.5, "reads its seed"),
        (lambda seed: random.Random(seed & 7).random() < 0.5, "reads its seed"),
        (lambda seed: seed + 5 < 99, "reads its seed"),
        (lambda seed: np.uint64(seed), "reads its seed"),
        (lambda seed: OwnGenerator(seed).random() < 0.5, "reads its seed"),
        (lambda seed: random.Random(0).random() < 0.5, "other than its seed"),
        (lambda seed: default_rng(0).random() < 0.5, "other than its seed"),
        (lambda seed: os.urandom(1), "operating system"),
        (lambda seed: secrets.randbelow(2), "operating system"),
        (lambda seed: random.SystemRandom().random(), "operating system"),
        (lambda seed, hidden=random.random: hidden() < 1e-9, "cannot be followed"),
        (lambda seed, hidden=np.random.rand: hidden() < 1e-9, "cannot be followed"),
        (lambda seed: [random.Random(seed).randrange(k) for k in (2, 3)], "unlike draws"),
        (python(lambda rng: rng.random() < rng.random()), "priority"),
        (python(lambda rng: (rng.random() + 1e-3) ** 0.5 < 0.5), "priority"),
        (python(lambda rng: rng.getrandbits(32) % 3), "priority"),
        (python(lambda rng: rng.expovariate(1) < 1), "priority"),
        (python(catching), "priority"),
        (python(rejecting), "rejection loop"),
        (python(lambda rng: copy.deepcopy(rng).random() < 0.5), "state"),
        (numpy(lambda rng: copy.deepcopy(rng).random() < 0.5), "state"),
        (numpy(lambda rng: np.log(rng.random(2)) < -1), "priority"),
        (numpy(lambda rng: np.argsort(rng.random(2))), "priority"),
        (numpy(lambda rng: rng.geometric(0.5)), "geometric"),
        (numpy(lambda rng: rng.random(4096)[0] < 0.5), "random"),
    ],
)
def test_what_cannot_be_followed_runs_to_its_end_and_is_named(draw, reason, law_of):
    assert reason in law_of(draw)


def test_stand_ins_that_outlive_their_call_work_and_the_real_things_are_back(law_of):
    before = [dict(vars(x)) for x in (random, random.Random, np.random, os)], imported_random
    kept = []
    law_of(lambda seed: kept.extend([random.Random(seed), default_rng(seed), random.random()]))
    assert before == ([vars(x) for x in (random, random.Random, np.random, os)], imported_random)
    assert kept[0].random() == random.Random(12345).random()
    assert type(kept[1].random()) is float
    assert "from one call to the next" in law_of(lambda seed: kept[2] < 0.5)
    assert 0 <= float(kept[2]) < 1
