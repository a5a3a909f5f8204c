"""What a decoder gives."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from ._arrays import BYTES, Array
from ._coding import Coding


class Result:
    """The decoded words, and what became of each. All but the words is computed when it is asked for.

    The arrays keep the leading shape of the input. If that was `bytes`, then `codewords` and `messages` are too.
    """

    __slots__ = ("_as_bytes", "_coding", "_parts")

    def __init__(
        self, coding: Coding, parts: tuple[Array, bytes, bytes | None], as_bytes: bool
    ) -> None:
        self._coding = coding
        # The words, their statuses, and the input: perhaps empty if nothing changed, and None if it was samples.
        self._parts = parts
        self._as_bytes = as_bytes

    def _give(self, raw: Array) -> Any:
        return raw.tobytes() if self._as_bytes else self._coding.alphabet.from_raw(raw)

    def _status(self) -> Array:
        raw, statuses, _ = self._parts
        return np.ndarray(raw.shape[:-1] + self._coding.word_axis, np.int32, statuses)

    @property
    def codewords(self) -> Any:
        """The corrected words. One that failed is as it was received."""
        return self._give(self._parts[0])

    @property
    def messages(self) -> Any:
        """Their messages. That of a word that failed is not corrected."""
        return self._give(self._coding.messages(self._parts[0]))

    @property
    def ok(self) -> Any:
        """For each word, whether it was decoded."""
        raw, statuses, _ = self._parts
        if raw.ndim == 1 and not self._coding.word_axis:
            return np.False_ if statuses == b"\xff\xff\xff\xff" else np.True_
        return self._status() != -1

    @property
    def erased(self) -> Any:
        """For each word, whether it was a sector of erased flash."""
        return self._status() < -1

    @property
    def corrections(self) -> Any:
        """For each word, the number of symbols that changed: 0 if it failed."""
        status = self._status()
        return np.maximum(status, -2 - status).clip(0)

    @property
    def error_values(self) -> Array:
        """The received symbols minus the corrected ones, in the ring. In packed frames, the bits that changed."""
        alphabet = self._coding.alphabet
        raw, _, given = self._parts
        if given is None:
            raise ValueError("samples have no error values, since they are no word")
        received = np.frombuffer(given, raw.dtype).reshape(raw.shape) if given else raw
        return alphabet.subtract(alphabet.from_raw(received), alphabet.from_raw(raw))

    @property
    def error_positions(self) -> Any:
        """The positions that changed: an array for one word, and for several a list of those, nested as they are."""
        return _positions(self.error_values != 0)

    def __repr__(self) -> str:
        status = self._status()
        failed = np.count_nonzero(status == -1)
        clean = np.count_nonzero(status == 0)
        return f"<Result of {status.size} words: {clean} clean, {failed} failed>"


def _positions(changed: Array) -> Any:
    return np.flatnonzero(changed) if changed.ndim == 1 else [_positions(own) for own in changed]


def decode(coding: Coding, frames: Any, erasures: Any, joint: int) -> Result:
    """Corrects a copy of some frames."""
    if erasures is None and not joint and (parts := coding.coder.decode_plain(frames)):
        return Result(coding, parts, False)
    return correct(
        coding, frames, erasures, lambda raw, erased: coding.coder.decode(raw, erased, joint)
    )


def correct(
    coding: Coding, frames: Any, erasures: Any, in_place: Callable[[Array, bytes | None], bytes]
) -> Result:
    """The same by any native decoder, which takes the library's integers and their erasures, and returns the statuses."""
    symbols, erased = coding.received(frames, erasures)
    raw = coding.alphabet.to_raw(symbols)
    received = raw.tobytes()
    statuses = in_place(raw, None if erased is None else erased.tobytes())
    return Result(coding, (raw, statuses, received), isinstance(frames, BYTES))
