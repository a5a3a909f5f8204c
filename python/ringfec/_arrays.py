"""From what callers pass to arrays of symbols, and from those to the integers of the library."""

from __future__ import annotations

import math
import operator
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
BYTES = (bytes, bytearray, memoryview)


def count(name: str, value: Any, bits: int = 32) -> int:
    """An argument that must be a whole number of at most so many bits."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None
    if not 0 <= number < 1 << bits:
        raise ValueError(f"{name} is {number}, but must be from 0 to 2^{bits} - 1")
    return number


def integers(name: str, given: Any) -> Array:
    """An array of integers, which are objects if no other type holds them all."""
    if isinstance(given, str):
        raise TypeError(f"{name} must be integers or bytes, not str")
    if isinstance(given, (list, tuple)) and given and all(isinstance(own, BYTES) for own in given):
        given = [np.frombuffer(own, np.uint8) for own in given]
    try:
        array = np.asarray(given)
    except ValueError:
        raise ValueError(f"the rows of {name} differ in length") from None
    if array.dtype.kind in "iub":
        return array
    if isinstance(given, np.ndarray) and array.dtype != object and array.size != 0:
        raise TypeError(f"{name} must be integers, not {array.dtype}")
    # NumPy makes floats of a list that has both a negative integer and a very large one.
    array = np.array(given, dtype=object)
    for index, value in np.ndenumerate(array):
        if not hasattr(value, "__index__"):
            raise TypeError(f"{_place(name, index)} must be an integer, not {type(value).__name__}")
        array[index] = operator.index(value)
    return array


def flags(given: Any, shape: tuple[int, ...]) -> Array:
    """The erasures of words of this shape."""
    array = np.asarray(given)
    if array.dtype != bool and array.size != 0:
        raise TypeError(f"erasures must be Booleans, one for each symbol, not {array.dtype}")
    return broadcast("erasures", array.astype(bool), shape)


def broadcast(name: str, array: Array, shape: tuple[int, ...]) -> Array:
    """An array with an entry for each symbol, which several words may share."""
    if array.size == math.prod(shape) and array.ndim == 1:
        return array.reshape(shape)
    try:
        if array.shape[-1:] == shape[-1:]:
            return np.broadcast_to(array, shape)
    except ValueError:
        pass
    raise ValueError(f"{name} must have the shape {shape}, not {array.shape}")


def _place(name: str, index: Sequence[Any]) -> str:
    return f"{name}[{', '.join(map(str, index))}]" if len(index) else name


class Alphabet:
    """Symbols, each the integer whose digits have some radices.

    Above 2^64 a symbol is a Python integer, and the library takes each digit in 64-bit limbs.
    """

    def __init__(self, radices: Sequence[int], symbol_bytes: int) -> None:
        self.radices = tuple(radices)
        self.size = math.prod(radices)
        self.symbol_bytes = symbol_bytes
        self.is_wide = self.size > 1 << 64
        self.dtype: np.dtype[Any] = np.dtype(object if self.is_wide else f"u{symbol_bytes}")

    def symbols(self, name: str, given: Any, length: int, erasures: Any = None) -> Array:
        """An array of this alphabet's type whose last axis has this length.

        If it had that type already, the library is left to check its range.
        """
        if isinstance(given, BYTES):
            array = self._from_bytes(name, bytes(given), length)
        else:
            array = integers(name, given)
        if array.shape == (0,) and length != 0:
            array = array.reshape(0, length)
        if array.shape[-1:] != (length,):
            raise ValueError(f"{name} must have the shape (..., {length}), not {array.shape}")
        if array.dtype == self.dtype and not self.is_wide:
            return array
        if array.size != 0 and (int(array.min()) < 0 or int(array.max()) >= self.size):
            exact = array.astype(object)
            wrong = (exact < 0) | (exact >= self.size)
            outside = wrong if erasures is None else wrong & ~flags(erasures, array.shape)
            for index in np.argwhere(outside)[:1]:
                value = array[tuple(index)]
                raise ValueError(
                    f"{_place(name, index)} is {value}, but must be from 0 to {self.size - 1}"
                )
            array = np.where(wrong, 0, exact)
        return (array.astype(np.uint8) if array.dtype == bool else array).astype(self.dtype)

    def _from_bytes(self, name: str, data: bytes, length: int) -> Array:
        size = length * self.symbol_bytes
        if size == 0 or len(data) % size != 0:
            raise ValueError(f"{name} has {len(data)} bytes, which is no multiple of {size}")
        array = np.frombuffer(data, np.uint64 if self.is_wide else self.dtype)
        array = array.reshape(-1, size // array.itemsize) if len(data) != size else array
        return self.from_raw(array)

    def to_raw(self, symbols: Array) -> Array:
        """A new contiguous array of the library's integers."""
        if not self.is_wide:
            return symbols.copy()
        size = self.symbol_bytes // len(self.radices)
        digits = (digit for symbol in symbols.flat for digit in self.digits(symbol))
        raw = np.frombuffer(b"".join(own.to_bytes(size, "little") for own in digits), np.uint64)
        return raw.reshape(*symbols.shape[:-1], symbols.shape[-1] * self.symbol_bytes // 8).copy()

    def from_raw(self, raw: Array) -> Array:
        """The reverse, without a copy where none is needed."""
        if not self.is_wide:
            return raw
        size = self.symbol_bytes // len(self.radices)
        data = raw.tobytes()
        digits = [
            int.from_bytes(data[at : at + size], "little") for at in range(0, len(data), size)
        ]
        if any(own >= radix for own, radix in zip(digits, self.radices * len(digits))):
            raise ValueError("the bytes hold a digit that is not below the modulus")
        step = len(self.radices)
        symbols = [self.join(digits[at : at + step]) for at in range(0, len(digits), step)]
        return np.array(symbols, object).reshape(
            *raw.shape[:-1], raw.shape[-1] * 8 // self.symbol_bytes
        )

    def empty(self, leading: tuple[int, ...], length: int) -> Array:
        """Room for the library's integers."""
        if self.is_wide:
            return np.empty((*leading, length * self.symbol_bytes // 8), np.uint64)
        return np.empty((*leading, length), self.dtype)

    def digits(self, symbol: int) -> tuple[int, ...]:
        """The digits of a symbol, from the least significant up."""
        digits = []
        for radix in self.radices:
            symbol, digit = divmod(symbol, radix)
            digits.append(digit)
        return tuple(digits)

    def join(self, digits: Sequence[int]) -> int:
        """The symbol with these digits."""
        symbol = 0
        for digit, radix in zip(reversed(digits), reversed(self.radices)):
            symbol = symbol * radix + digit
        return symbol

    def subtract(self, a: Array, b: Array) -> Array:
        """The differences in the ring, digit by digit."""
        if set(self.radices) == {2}:
            return np.asarray(a ^ b)
        differs = a != b
        pairs = zip(map(self.digits, a[differs].tolist()), map(self.digits, b[differs].tolist()))
        values = [
            self.join([(x - y) % m for x, y, m in zip(*pair, self.radices)]) for pair in pairs
        ]
        result = np.zeros(a.shape, self.dtype)
        result[differs] = np.array(values, self.dtype)
        return result


OCTETS = Alphabet([2] * 8, 1)
