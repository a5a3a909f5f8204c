"""Finding the code that some words belong to."""

from __future__ import annotations

from typing import Any, NamedTuple

from . import _native
from ._arrays import OCTETS, Alphabet, count, integers
from ._code import Code

_SYMBOLS = Alphabet([1 << 32], 4)
_FAMILIES = {None: None, "reed-solomon": False, "rs": False, "cyclic": True, "binary-bch": True}
_BIT_ORDERS = {None: None, "msb": True, "lsb": False}


class Identified(NamedTuple):
    """A code that explains some words.

    Attributes:
        code: The code. Words do not show at which end their message lies, so its order is the likelier of the two.
        code_file: The text of its file.
        catalogue: The names of the catalogue's codes with the same codewords, each with the shortening that it needs.
        clean: The words that are codewords.
        corrected: Those that it corrects.
        failed: The others.
    """

    code: Code
    code_file: str
    catalogue: dict[str, int]
    clean: int
    corrected: int
    failed: int


def identify(
    words: Any,
    *,
    packed: str | None = None,
    interleave: int = 1,
    family: str | None = None,
    field: int | None = None,
    modulus: int | None = None,
    symbol_bits: int | None = None,
) -> Identified | None:
    """Finds a Reed-Solomon code over GF(2^m), a binary BCH code or a cyclic code over Z_{p^k}, or returns None.

    Args:
        words: A dozen words or more, or a few dozen of bits, of which a third may have errors: an array of the shape
            (..., n), or a list of `bytes`.
        packed: "msb" or "lsb" if those are bytes that hold symbols of some other size.
        interleave: The words in each frame.
        family: Tries only "reed-solomon", "binary-bch" or "cyclic".
        field: Tries only Reed-Solomon codes over the field of this polynomial, such as 0x11D.
        modulus: Tries only cyclic codes modulo this power of a prime.
        symbol_bits: Tries only symbols of so many bits.
    """
    if family not in _FAMILIES:
        raise ValueError(f"family is reed-solomon, binary-bch or cyclic, not {family!r}")
    if packed not in _BIT_ORDERS:
        raise ValueError(f"packed is msb or lsb, not {packed!r}")
    array = integers("words", words)
    if array.ndim < 2:
        raise ValueError(f"words must have the shape (..., count, n), not {array.shape}")
    length = array.shape[-1]
    symbols = (OCTETS if packed else _SYMBOLS).symbols("words", array, length)
    given = {
        "field": field,
        "modulus": 2 if family == "binary-bch" else modulus,
        "symbol_bits": symbol_bits,
    }
    field, modulus, bits = (
        None if own is None else count(name, own) for name, own in given.items()
    )
    depth = count("interleave", interleave)
    found = _native.identify(
        symbols.tobytes(),
        length,
        _BIT_ORDERS[packed],
        _FAMILIES[family],
        (field, modulus, bits),
        depth,
    )
    if found is None:
        return None
    file, (clean, corrected, failed), names = found
    return Identified(Code.from_toml(file), file, dict(names), clean, corrected, failed)
