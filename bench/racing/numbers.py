"""Primes in plain Python, so that inputs and checks owe nothing to the programs under test."""
import math
import random

BASES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41)
PRIMORIAL = math.prod(BASES)


def is_prime(n: int) -> bool:
    """Miller-Rabin: a proof below 3 * 10^24, and sure enough for random numbers above."""
    if n < 2 or math.gcd(n, PRIMORIAL) != 1:
        return n in BASES
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    for base in BASES if n >= 2152302898747 else BASES[:5]:
        x = pow(base, (n - 1) >> twos, n)
        if x == 1:
            continue
        for _ in range(twos):
            if x == n - 1:
                break
            x = x * x % n
        else:
            return False
    return True


def random_prime(rng: random.Random, low: int, high: int) -> int:
    """From low to just below high."""
    while not is_prime(n := rng.randrange(low, high)):
        pass
    return n
