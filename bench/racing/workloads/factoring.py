"""Factoring. A semiprime here has two random prime factors of equal size."""
import functools
import math
import random
import re
from typing import Callable

from ..model import Entry, Peer, Workload
from ..numbers import random_prime

PEERS = {
    "yafu": Peer("YAFU", ["-v"], "1\n"),
    "pari": Peer("PARI/GP", ["--version-short"]),
    "gmp-ecm": Peer("GMP-ECM", ["1"], "3\n"),
    "gnu": Peer("GNU factor", ["--version"]),
}

CRIBLE = ["factor", "-t", "1"]
YAFU = ["-threads", "1"]
PARI = ["-q", "-f", "-s", "1G", "-D", "nbthreads=1"]
Pairs = list[tuple[int, int]]


def lines(pairs: Pairs, form: str = "{}") -> str:
    return "".join(form.format(p * q) + "\n" for p, q in pairs)


def prints_exactly(pairs: Pairs) -> Callable[[str], bool]:
    return lambda output: output == "".join(f"{p * q}: {p} {q}\n" for p, q in pairs)


def names_a_factor_of_each(pairs: Pairs) -> Callable[[str], bool]:
    def is_right(output: str) -> bool:
        printed = set(re.findall(r"\d+", output))
        return all(str(p) in printed or str(q) in printed for p, q in pairs)
    return is_right


def semiprimes(rng: random.Random, count: int, base: int, length: int) -> Pairs:
    """Products of exactly `length` digits in `base`."""
    low, high = math.isqrt(base ** (length - 1)) + 1, math.isqrt(base ** length)
    draws = ((random_prime(rng, low, high), random_prime(rng, low, high)) for _ in range(count))
    return [(min(pair), max(pair)) for pair in draws]


def sequence(_: random.Random, count: int) -> dict[str, Entry]:
    least = list(range(count + 2))
    for p in range(math.isqrt(count + 1), 1, -1):
        least[p * p::p] = [p] * len(range(p * p, count + 2, p))
    tails = ["", ""]  # the factors of each number, as text
    for n in range(2, count + 2):
        tails.append(f" {least[n]}{tails[n // least[n]]}")
    expected = "".join(f"{n}:{tails[n]}\n" for n in range(2, count + 2))
    stdin = "".join(f"{n}\n" for n in range(2, count + 2))
    return {"crible": Entry(CRIBLE, stdin, expected.__eq__), "gnu": Entry([], stdin, expected.__eq__)}


def words(bits: int, rng: random.Random, count: int) -> dict[str, Entry]:
    pairs = semiprimes(rng, count, 2, bits)
    found = names_a_factor_of_each(pairs)
    entries = {"crible": Entry(CRIBLE, lines(pairs), prints_exactly(pairs)),
               "pari": Entry(PARI, lines(pairs, "print(factorint({})[,1])"), found)}
    if bits <= 64:  # beyond that, GNU factor's rho takes minutes for each number
        entries["gnu"] = Entry([], lines(pairs), prints_exactly(pairs))
    else:
        entries["yafu"] = Entry(YAFU, lines(pairs, "siqs({})"), found)
    return entries


def sieve(digits: int, rng: random.Random, count: int) -> dict[str, Entry]:
    pairs = semiprimes(rng, count, 10, digits)
    found = names_a_factor_of_each(pairs)
    return {"crible": Entry([*CRIBLE, "--method", "siqs"], lines(pairs), prints_exactly(pairs)),
            "yafu": Entry(YAFU, lines(pairs, "siqs({})"), found),
            # These flags leave only PARI's sieve.
            "pari": Entry(PARI, lines(pairs, "print(factorint({},14)[,1])"), found)}


def ecm_curves(rng: random.Random, count: int) -> dict[str, Entry]:
    """No curve can succeed, so the check is that each program ran to the end."""
    [(p, q)] = semiprimes(rng, 1, 10, 150)
    n, b1, b2 = p * q, "250000", "25000000"
    return {"crible": Entry([*CRIBLE, "--method", "ecm", "--b1", b1, "--b2", b2, "--curves", str(count)], f"{n}\n",
                            f"{n}: [{n}]\n".__eq__),
            "yafu": Entry([*YAFU, "-B1ecm", b1, "-B2ecm", b2], f"ecm({n},{count})\n",
                          lambda output: f"ans = {n}" in output),
            "gmp-ecm": Entry(["-c", str(count), b1, b2], f"{n}\n", lambda output: output.count("Step 2 took") == count)}


def ecm_finds(rng: random.Random, count: int) -> dict[str, Entry]:
    small = [random_prime(rng, 10**19, 10**20) for _ in range(count)]
    pairs = [(p, random_prime(rng, 10**149 // p + 1, 10**150 // p)) for p in small]
    found = names_a_factor_of_each(pairs)
    return {"crible": Entry(CRIBLE, lines(pairs), prints_exactly(pairs)),
            "yafu": Entry([*YAFU, "-B1ecm", "11000"], lines(pairs, "ecm({},10000)"), found),
            "gmp-ecm": Entry(["-one", "-c", "10000", "11000"], lines(pairs), found)}


WORKLOADS = [
    Workload("seq", "the integers from 2 up, on standard input", 10**7 - 1, sequence),
    Workload("u64", "a semiprime of 64 bits", 20000, functools.partial(words, 64)),
    Workload("u128", "a semiprime of 128 bits", 500, functools.partial(words, 128)),
    *(Workload(f"c{digits}", f"a semiprime of {digits} digits, by the sieve", count,
               functools.partial(sieve, digits), digits)
      for digits, count in [(40, 100), (50, 20), (60, 5), (70, 2), (80, 1), (90, 1), (100, 1)]),
    Workload("ecm-curves", "a curve with B1 = 250,000 and B2 = 25,000,000 on 150 digits", 64, ecm_curves),
    Workload("ecm-finds", "a number of 150 digits with a factor of 20", 60, ecm_finds),
]
