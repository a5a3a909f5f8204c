#!/usr/bin/env python3
"""Usage: benches/survey.py RINGFEC [CODES [SEED]]

Times random BCH and Reed-Solomon codes in a batch with t errors in every word, and prints the time for
each symbol and check by kind of ring, with the slowest code of each kind.
"""

import json
import random
import statistics
import subprocess
import sys

# For each kind, some rings with the size of their residue field.
KINDS: dict[str, list[tuple[str, int]]] = {
    "Z_2^k, k <= 8": [(f"Z2^{k}", 2) for k in range(1, 9)],
    "Z_2^k, k > 8": [(f"Z2^{k}", 2) for k in (9, 12, 16, 20, 32, 48, 64)],
    "Z_p^k, odd, <= 128": [
        (f"Z{p**k}", p) for p, k in ((3, 1), (3, 2), (3, 4), (5, 2), (5, 3), (7, 2), (11, 2))
    ],
    "Z_p^k, odd, below 2^32": [
        (f"Z{p}^{k}", p) for p, k in ((3, 5), (3, 6), (3, 15), (5, 4), (7, 3), (13, 2), (257, 2))
    ],
    "Z_p^k, odd, above 2^32": [(f"Z{p}^{k}", p) for p, k in ((3, 30), (5, 20), (65537, 3))],
    "GF(2^m), m <= 16": [(f"GF(2^{m})", 2**m) for m in (6, 8, 9, 10, 12, 16)],
    "GF(2^m), m > 16": [(f"GF(2^{m})", 2**m) for m in (18, 20, 24)],
    "GF(p)": [(f"GF({p})", p) for p in (251, 257, 929, 12289, 40961, 65537, 998244353, 2147483647)],
    "GF(p^m), odd": [
        (f"GF({p}^{m})", p**m) for p, m in ((3, 5), (3, 6), (5, 4), (7, 3), (31, 2), (3, 9))
    ],
    "GR(q,m), q <= 256": [
        (f"GR({p**k},{m})", p**m)
        for p, k, m in ((2, 2, 8), (2, 3, 7), (2, 4, 10), (2, 8, 8), (3, 2, 5), (5, 2, 3))
    ],
    "GR(q,m), q > 256": [
        (f"GR({p}^{k},{m})", p**m)
        for p, k, m in ((2, 16, 8), (2, 32, 6), (2, 64, 7), (2, 64, 8), (2, 32, 10), (3, 10, 5))
    ],
    "other local rings": [
        (ring, 2)
        for ring in (
            "Z2[i]",
            "Z4[i]",
            "Z1024[i]",
            "Z2[u]/(u^3)",
            "Z4[u]/(u^2,2u)",
            "Z8[u]/(u^2-2,4u)",
        )
    ],
    "product rings": [
        ("Z4 x Z8", 2),
        ("Z512 x Z4", 2),
        ("Z5[i]", 5),
        ("Z15", 3),
        ("Z36", 2),
        ("Z1000", 2),
    ],
}


def measure(program: str, text: str, errors: int) -> float | None:
    """The nanoseconds for a word, or None if the text describes no code."""
    arguments = [
        program,
        "--quiet",
        "bench",
        "-",
        "--errors",
        str(errors),
        "--seconds",
        "0.02",
        "--json",
    ]
    done = subprocess.run(arguments, input=text, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        return None
    result = json.loads(done.stdout)
    assert result["recovered"] == result["words"], text
    return result["ns_per_word"]


def survey(program: str, codes: int, seed: int) -> None:
    generator = random.Random(seed)
    print(
        "| kind | codes | median ns | slowest ns | slowest code |\n| --- | ---: | ---: | ---: | --- |"
    )
    for kind, rings in KINDS.items():
        times: list[tuple[float, str]] = []
        while len(times) < codes // len(KINDS):
            ring, residues = generator.choice(rings)
            n = round(60 * 25 ** generator.random())
            n = min(n, residues - 1) if residues > 60 else n
            t = generator.randint(2, min(16, n // 16))
            if time := measure(program, f'ring = "{ring}"\nn = {n}\nt = {t}', t):
                times.append((time / (2 * t * n), f"{ring}, n = {n}, t = {t}"))
        median = statistics.median(time for time, _ in times)
        slowest, code = max(times)
        print(f"| {kind} | {len(times)} | {median:.2f} | {slowest:.1f} | {code} |", flush=True)


if __name__ == "__main__":
    if not 2 <= len(sys.argv) <= 4:
        sys.exit(__doc__)
    numbers = [int(argument) for argument in sys.argv[2:]]
    survey(sys.argv[1], *numbers, *[390, 0][len(numbers) :])
