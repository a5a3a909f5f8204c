"""Times the package beside the Rust library, galois, reedsolo and bchlib.

Usage: python/benches/peers.py RINGFEC, where that is the program, built with --release.
"""

import json
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any

import bchlib
import galois
import numpy as np
import reedsolo

import ringfec

WORDS = 4096
ROUNDS = 5


def nanoseconds(work: Callable[[], Any], words: int) -> float:
    """The least time for a word, over a fifth of a second."""
    best = float("inf")
    end = time.perf_counter() + 0.2
    while (start := time.perf_counter()) < end:
        work()
        best = min(best, time.perf_counter() - start)
    return best * 1e9 / words


def rust(program: str, name: str, errors: int, mode: str) -> float:
    command = [
        program,
        "bench",
        name,
        f"--errors={errors}",
        f"--mode={mode}",
        "--seconds=0.2",
        "--json",
    ]
    return json.loads(subprocess.check_output(command))["ns_per_word"]


def received(code: ringfec.Code, errors: int) -> Any:
    random = np.random.default_rng(1)
    words = code.encode(random.integers(code.alphabet_size, size=(WORDS, code.k)))
    for word in words:
        values = random.integers(1, code.alphabet_size, errors, code.dtype)
        word[random.choice(code.n, errors, replace=False)] ^= values
    assert code.decode(words).ok.all()
    return words


def beside_rust(program: str, name: str, errors: int) -> None:
    code = ringfec.Code(name)
    words = received(code, errors)
    each = list(words)

    def one_by_one() -> None:
        for word in each:
            code.decode(word)

    def turn() -> list[float]:
        batch = nanoseconds(lambda: code.decode(words), WORDS)
        single = nanoseconds(one_by_one, WORDS)
        return [
            batch,
            rust(program, name, errors, "batch"),
            single,
            rust(program, name, errors, "single"),
        ]

    batch, rust_batch, single, rust_single = np.min([turn() for _ in range(ROUNDS)], axis=0)
    print(
        f"| `{name}` | {errors} | {batch:.0f} | {batch / rust_batch:.2f} | {single:.0f} | {single - rust_single:.0f} |"
    )


def beside(
    peer: str, load: str, theirs: Callable[[], Any], count: int, ours: Callable[[], Any]
) -> None:
    theirs()
    times = np.min(
        [[nanoseconds(theirs, count), nanoseconds(ours, WORDS)] for _ in range(ROUNDS)], axis=0
    )
    print(f"| {peer} | {load} | {times[0]:.0f} | {times[1]:.0f} | {times[0] / times[1]:.0f} |")


def main(program: str) -> None:
    print("| code | errors | batch: ns | times Rust's | one word: ns | ns more than Rust's |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    for name, errors in [
        ("z4-bch-255-223", 0),
        ("z4-bch-255-223", 4),
        ("rs-255-223", 16),
        ("kp4-544-514", 15),
    ]:
        beside_rust(program, name, errors)

    print(
        "\n| peer | load | peer's ns | ns in a batch | ratio |\n| --- | --- | ---: | ---: | ---: |"
    )
    code = ringfec.Code(family="rs", field=0x11D, n=255, k=223, first_root=1)
    words = received(code, 16)
    load = "RS(255,223), 16 errors"
    compiled = galois.ReedSolomon(255, 223)
    some = compiled.field(words[:64])
    assert np.array_equal(compiled.decode(some), code.decode(some).messages)
    beside("galois", load, lambda: compiled.decode(some), 64, lambda: code.decode(words).messages)
    plain = reedsolo.RSCodec(32, fcr=1)
    data = words[:8].tobytes()
    assert plain.decode(data)[0] == code.decode(data).messages
    beside("reedsolo", load, lambda: plain.decode(data), 8, lambda: code.decode(words).messages)

    nand = ringfec.Code("nand-4200-4096")
    packed = np.packbits(received(nand, 8), axis=-1)
    frames = nand.frames(packed="msb")
    linux = bchlib.BCH(8, prim_poly=0x201B)
    sectors = [(own[:512].tobytes(), own[512:].tobytes()) for own in packed]

    def by_bchlib() -> None:
        for sector, parity in sectors:
            assert linux.decode(sector, parity) == 8
            linux.correct(bytearray(sector), bytearray(parity))

    beside("bchlib", "NAND sector, 8 errors", by_bchlib, WORDS, lambda: frames.decode(packed))


if __name__ == "__main__":
    main(sys.argv[1])
