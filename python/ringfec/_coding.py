"""Encoding and decoding frames of any kind. A word is a frame of one word."""

from __future__ import annotations

from typing import Any

import numpy as np

from . import _native
from ._arrays import BYTES, Alphabet, Array, flags


class Coding:
    """A native coder, with the alphabet of its arrays and their sizes in symbols."""

    def __init__(self, coder: _native.Coder, alphabet: Alphabet, *, has_word_axis: bool) -> None:
        self.coder = coder
        self.alphabet = alphabet
        self.size = coder.frame_bytes // alphabet.symbol_bytes
        self.message_size = coder.message_bytes // alphabet.symbol_bytes
        # The last axis of the outcomes, if a frame may have several words.
        self.word_axis = (coder.words,) if has_word_axis else ()
        # An array of this type needs no conversion.
        self.plain_type = None if alphabet.is_wide else alphabet.dtype

    def encode(self, messages: Any) -> Any:
        """The frames of some messages, as bytes if those are."""
        alphabet = self.alphabet
        if (
            type(messages) is np.ndarray
            and messages.dtype is self.plain_type
            and messages.flags.carray
            and (shape := messages.shape)[-1:] == (self.message_size,)
        ):
            frames = np.empty((*shape[:-1], self.size), self.plain_type)
            self.coder.encode(messages, frames)
            return frames
        given = alphabet.symbols("messages", messages, self.message_size)
        frames = alphabet.empty(given.shape[:-1], self.size)
        self.coder.encode(alphabet.to_raw(given), frames)
        return frames.tobytes() if isinstance(messages, BYTES) else alphabet.from_raw(frames)

    def received(self, frames: Any, erasures: Any) -> tuple[Array, Array | None]:
        """The symbols of some frames, and their erasures. What a masked array hides is erased."""
        if isinstance(frames, np.ma.MaskedArray):
            hidden = np.ma.getmaskarray(frames)
            erasures = hidden if erasures is None else hidden | flags(erasures, hidden.shape)
        symbols = self.alphabet.symbols("words", frames, self.size, erasures)
        if erasures is None:
            return symbols, None
        return symbols, flags(erasures, (*symbols.shape[:-1], self.coder.frame_symbols))

    def messages(self, raw: Array) -> Array:
        """The library's integers for the messages of some frames."""
        messages = self.alphabet.empty(raw.shape[:-1], self.message_size)
        try:
            self.coder.extract_messages(raw, messages)
        except ValueError:
            # A word that failed may still hold anything where it is erased.
            self.coder.extract_messages(
                np.where(raw < self.alphabet.size, raw, 0).astype(raw.dtype), messages
            )
        return messages
