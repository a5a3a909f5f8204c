"""The known answers, and other libraries in both directions."""

from pathlib import Path
from typing import Any

import galois
import numpy as np
import pytest
import reedsolo

import ringfec

VECTORS = sorted((Path(__file__).parents[2] / "tests" / "vectors").glob("*/*/code.toml"))


def read(code: ringfec.Code, path: Path) -> tuple[list[bool], list[list[int]], list[list[bool]]]:
    """Whether each line is a success, its symbols, and its erasures."""

    def symbol(text: str) -> int:
        digits = [int(own) for own in text.replace("?", "0").split(":")]
        return sum(digit * code.radices[0] ** place for place, digit in enumerate(digits))

    lines = [own for line in path.read_text().splitlines() if (own := line.split("#")[0].strip())]
    rows = [line.lstrip("! ").split() for line in lines]
    words = [[symbol(own) for own in row] for row in rows]
    return [line[0] != "!" for line in lines], words, [[own == "?" for own in row] for row in rows]


def test_there_are_known_answers() -> None:
    assert len(VECTORS) > 10


@pytest.mark.parametrize("file", VECTORS, ids=lambda file: file.parent.name)
def test_known_answers(file: Path) -> None:
    code = ringfec.Code(file)
    _, words, erasures = read(code, file.with_name("received.txt"))
    ok, expected, _ = read(code, file.with_name("expected.txt"))
    result = code.decode(words, erasures, metric="lee" if file.parts[-3] == "lee" else "hamming")
    assert (result.ok.tolist(), result.codewords.tolist()) == (ok, expected)


def damaged(words: Any, errors: int, size: int) -> Any:
    random = np.random.default_rng(errors)
    words = np.array(words, np.int64)
    for word in words:
        word[random.choice(len(word), errors, replace=False)] ^= random.integers(1, size, errors)
    return words


@pytest.mark.parametrize("is_binary", [False, True])
def test_galois(is_binary: bool) -> None:
    # Compiling its kernels would take far longer than these few words do.
    field = galois.GF(2**6, compile="python-calculate")
    polynomial = int(field.irreducible_poly)
    if is_binary:
        theirs = galois.BCH(63, 45, extension_field=field)
        ours = ringfec.Code(family="binary-bch", field=polynomial, k=45, t=3)
    else:
        theirs = galois.ReedSolomon(63, 51, field=field)
        ours = ringfec.Code(family="rs", field=polynomial, n=63, k=51, first_root=1)
    messages = theirs.field.Random((4, ours.k), seed=1)
    assert np.array_equal(ours.generator_polynomial[::-1], theirs.generator_poly.coeffs)
    received = theirs.field(damaged(theirs.encode(messages), ours.t, ours.alphabet_size))
    assert np.array_equal(ours.decode(received).messages, messages)
    received = theirs.field(damaged(ours.encode(messages), ours.t, ours.alphabet_size))
    assert np.array_equal(theirs.decode(received), messages)


def test_reedsolo() -> None:
    theirs = reedsolo.RSCodec(10)
    ours = ringfec.Code(family="rs", field=0x11D, n=21, checks=10, first_root=0)
    assert ours.encode(b"hello world") == theirs.encode(b"hello world")
    received = bytes(damaged([list(ours.encode(b"hello world"))], 5, 256)[0].tolist())
    message, _, positions = theirs.decode(received)
    result = ours.decode(received)
    assert (result.messages, result.error_positions.tolist()) == (message, sorted(positions))
