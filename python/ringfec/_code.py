"""Codes."""

from __future__ import annotations

import difflib
import functools
import os
import secrets
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from . import _files, _native
from ._arrays import BYTES, OCTETS, Alphabet, Array, broadcast, count
from ._coding import Coding
from ._frames import Frames
from ._result import Result, correct, decode

_USUAL = ("hamming", "auto", "auto")
_allocate = object.__new__

# A code keeps the decoders of so many settings.
_MAX_CODINGS = 32


def catalogue() -> dict[str, str]:
    """The name and the description of each code that is built in."""
    return {name: description for name, description, _ in _native.catalogue()}


class Recovered(NamedTuple):
    """A secret, and the parties whose shares were wrong."""

    secret: int
    liars: list[int]


class Code:
    """A code: from a name of the catalogue, from the path of a code file, or from the keys of one.

    >>> Code("rs-255-223").n
    255
    >>> Code(ring="Z9", n=26, t=2).k
    17

    A symbol is the integer whose digits are the coefficients of an element of the ring: in GF(256), the usual byte.
    Calls take arrays of any integer type, lists and `bytes`, with any leading shape, and never change them. Bad input
    raises `ValueError` or `TypeError`. A code can be pickled and shared between threads, and works without the GIL.

    Attributes:
        name: Its name or its path, or else its sizes.
        n: The symbols of a word.
        k: The symbols of a message.
        checks: r. With e erasures, v errors are corrected when 2 v + e <= r.
        t: r // 2.
        alphabet_size: The number of symbols.
        radices: Those of the digits of a symbol, from the least significant up.
        dtype: The type of the arrays that it returns: `object` for symbols above 2^64.
        message_positions: Where a word holds its message.
    """

    def __init__(self, source: str | os.PathLike[str] | None = None, /, **keys: Any) -> None:
        if source is None and keys:
            self._build(_files.to_toml(keys).encode(), None)
        elif keys or not isinstance(source, (str, os.PathLike)):
            raise TypeError("give either a name or a path, or the keys of a code file")
        else:
            self._build(_find(source), os.fspath(source))

    @classmethod
    def from_toml(cls, text: str | bytes, name: str | None = None) -> Code:
        """The code of the text of a code file."""
        code = cls.__new__(cls)
        code._build(text.encode() if isinstance(text, str) else text, name)
        return code

    def _build(self, file: bytes, name: str | None) -> None:
        self._file = file
        self._native = native = _native.Code(file)
        maxima = (
            sum(limb << 64 * at for at, limb in enumerate(own)) for own in native.digit_maxima
        )
        self._alphabet = Alphabet([largest + 1 for largest in maxima], native.symbol_bytes)
        self.message_positions = tuple(native.message_positions)
        self.n = native.length
        self.k = len(self.message_positions)
        self.checks = native.checks
        self.t = self.checks // 2
        self.alphabet_size = self._alphabet.size
        self.radices = self._alphabet.radices
        self.dtype = self._alphabet.dtype
        self.name = name or f"({self.n}, {self.k}) over {self.alphabet_size} symbols"
        self._codings: dict[tuple[Any, ...], Coding] = {}
        self._usual = self._coding(_USUAL, None, 1)
        self._decode_plain = self._usual.coder.decode_plain
        first = min(self.message_positions, default=0)
        is_one_piece = self.message_positions == tuple(range(first, first + self.k))
        if is_one_piece and native.is_free() and not self._alphabet.is_wide:
            self._usual.message_span = slice(first, first + self.k)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).from_toml, (self._file, self.name)

    def __repr__(self) -> str:
        return f"<Code {self.name}: n = {self.n}, k = {self.k}, t = {self.t}>"

    def _coder(
        self,
        settings: tuple[str, str, str],
        max_errors: int | None,
        frames: tuple[int, int, int],
        packed: str | None = None,
        layout: bytes | None = None,
    ) -> _native.Coder:
        most = None if max_errors is None else count("max_errors", max_errors)
        return _native.Coder(self._native, settings, most, frames, packed, layout)

    def _coding(self, settings: tuple[str, str, str], max_errors: int | None, depth: int) -> Coding:
        key = (settings, max_errors, depth)
        coding = self._codings.get(key)
        if coding is None:
            coding = Coding(
                self._coder(settings, max_errors, (depth, 0, 0)),
                self._alphabet,
                has_word_axis=False,
            )
            if len(self._codings) < _MAX_CODINGS:
                self._codings[key] = coding
        return coding

    def encode(self, messages: Any) -> Any:
        """Turns messages of the shape (..., k) into words of the shape (..., n), or `bytes` into `bytes`."""
        return self._usual.encode(messages)

    def decode(
        self,
        words: Any,
        erasures: Any = None,
        *,
        metric: str = "hamming",
        max_errors: int | None = None,
        algorithm: str = "auto",
        backend: str = "auto",
    ) -> Result:
        """Corrects a copy of some words of the shape (..., n).

        Args:
            words: The words. One with no codeword within the radius fails, and is returned as it was.
            erasures: A Boolean for each symbol, true where it is unknown. Such a symbol may hold anything.
            metric: "hamming", or "lee" to correct every error within `lee_radius`.
            max_errors: Fails a word that needs more corrections. 0 only detects errors.
            algorithm: "auto", "layered", "berlekamp-massey" or "transform". All give the same answers.
            backend: "auto", "portable", "avx2", "avx512" or "neon". All give the same answers.
        """
        if (
            erasures is max_errors is None
            and metric == "hamming"
            and algorithm == backend == "auto"
        ):
            # With one word, a further call would cost as much as decoding it: even that of `__init__`.
            parts = self._decode_plain(words)
            if parts is not None:
                result = _allocate(Result)
                result._coding, result._parts, result._as_bytes = self._usual, parts, False
                return result
        return decode(self._coding((metric, algorithm, backend), max_errors, 1), words, erasures, 0)

    def decode_jointly(self, words: Any, erasures: Any = None) -> Result:
        """Corrects groups of L words, of the shape (..., L, n), whose errors share their positions.

        That reaches L r / (L + 1) positions, all but rarely, but is no defence against an adversary. L is at most 256.
        """
        symbols, erased = self._usual.received(words, erasures)
        if symbols.ndim < 2 or not 1 <= symbols.shape[-2] <= 256:
            raise ValueError(
                f"words must have the shape (..., L, {self.n}) with L from 1 to 256, not {symbols.shape}"
            )
        depth = symbols.shape[-2]
        alphabet = self._alphabet
        raw = alphabet.to_raw(symbols)
        received = raw.tobytes()
        if self._native.is_wide():
            statuses = self._usual.coder.decode(
                raw, None if erased is None else erased.tobytes(), depth
            )
        else:
            # The engine takes a group as an interleaved frame.
            limbs = raw.reshape(*symbols.shape, raw.shape[-1] // self.n)
            frames = limbs.swapaxes(-2, -3).copy()
            marks = None if erased is None else erased.swapaxes(-1, -2).tobytes()
            statuses = self._coding(_USUAL, None, depth).coder.decode(frames, marks, depth)
            limbs[...] = frames.swapaxes(-2, -3)
        return Result(self._usual, (raw, statuses, received), isinstance(words, BYTES))

    def decode_each_layer(self, words: Any, erasures: Any = None) -> Result:
        """Corrects up to t errors in each layer of the ring. That reaches past t symbols, and miscorrects more often."""
        each_layer = functools.partial(_native.decode_each_layer, self._native)
        return correct(self._usual, words, erasures, each_layer)

    def decode_soft(
        self,
        words: Any,
        reliabilities: Any,
        *,
        strategy: str = "gmd",
        alternatives: Any = None,
        chase_positions: int = 4,
    ) -> Result:
        """Corrects words beyond the radius, given how sure each symbol is.

        Args:
            words: The hard decisions, of the shape (..., n).
            reliabilities: A number for each symbol, from 0 for a guess up to infinity.
            strategy: "gmd" erases the least reliable symbols, and "chase" tries their alternatives.
            alternatives: The second choice for each symbol. Chase decoding needs them, unless the code is binary.
            chase_positions: The number of symbols that Chase decoding varies.
        """
        alphabet = self._alphabet
        symbols = alphabet.symbols("words", words, self.n)
        values = broadcast(
            "reliabilities", _numbers("reliabilities", reliabilities, np.float32), symbols.shape
        )
        others = None
        if alternatives is not None:
            second = broadcast(
                "alternatives",
                alphabet.symbols("alternatives", alternatives, self.n),
                symbols.shape,
            )
            others = alphabet.to_raw(second).tobytes()
        raw = alphabet.to_raw(symbols)
        received = raw.tobytes()
        positions = min(count("chase_positions", chase_positions), self.n)
        statuses = _native.decode_soft(
            self._native, raw, values.tobytes(), others, strategy, positions
        )
        return Result(self._usual, (raw, statuses, received), isinstance(words, BYTES))

    def decode_multistage(
        self,
        samples: Any,
        modulation: str = "psk",
        *,
        strategy: str | None = None,
        chase_positions: int = 4,
    ) -> Result:
        """Decodes a graded code over Z_q from the samples of a channel, layer by layer.

        Args:
            samples: Complex numbers of the shape (..., n). On "qam" each carries two symbols, so there are half as many.
            modulation: "psk" sends the symbol s as exp(2 pi i s / q). "pam" and "qam" have a mean energy of 1.
            strategy: "gmd" or "chase", to decode each layer with its reliabilities.
            chase_positions: The number of symbols that Chase decoding varies.
        """
        values = _numbers("samples", samples, np.complex64)
        raw = self._alphabet.empty(values.shape[:-1], self.n)
        positions = count("chase_positions", chase_positions)
        statuses = _native.decode_multistage(
            self._native, raw, values.tobytes(), modulation, strategy, positions
        )
        return Result(self._usual, (raw, statuses, None), False)

    def frames(
        self,
        *,
        interleave: int = 1,
        shorten: int = 0,
        puncture: int = 0,
        packed: str | None = None,
        metric: str = "hamming",
        max_errors: int | None = None,
    ) -> Frames:
        """The encoder and the decoder of frames.

        Args:
            interleave: The words in a frame. Its symbol j belongs to word j mod this.
            shorten: The message symbols of each word that are zero, and are not sent.
            puncture: The parity symbols of each word that are not sent.
            packed: "msb" or "lsb", for symbols of b bits that fill bytes from that end.
            metric: As for `decode`.
            max_errors: As for `decode`.
        """
        sizes = (
            count("interleave", interleave),
            count("shorten", shorten),
            count("puncture", puncture),
        )
        coder = self._coder((metric, "auto", "auto"), max_errors, sizes, packed)
        return Frames(Coding(coder, OCTETS if packed else self._alphabet, has_word_axis=True))

    def pages(
        self,
        layout: str | os.PathLike[str] | Mapping[str, Any],
        *,
        packed: str | None = "msb",
        max_errors: int | None = None,
    ) -> Frames:
        """The encoder and the decoder of pages, such as those of a flash dump. They are arrays of bytes, or `bytes`.

        `layout` is the path of a layout file, its text, or a dictionary of its keys. The rest is as for `frames`.
        """
        if isinstance(layout, Mapping):
            layout = _files.to_toml(layout)
        file = (
            layout.encode() if isinstance(layout, str) and "\n" in layout else _files.read(layout)
        )
        return Frames(
            Coding(
                self._coder(_USUAL, max_errors, (1, 0, 0), packed, file), OCTETS, has_word_axis=True
            )
        )

    def evaluate(self, polynomials: Any) -> Array:
        """In the family "grs", the words of polynomials of the shape (..., k), whose constants come first."""
        return self._convert("polynomials", polynomials, self.k, self.n)

    def interpolate(self, codewords: Any) -> Array:
        """The reverse. The constant of each polynomial is its secret."""
        return self._convert("codewords", codewords, self.n, self.k)

    def _convert(self, name: str, given: Any, length: int, result_length: int) -> Array:
        alphabet = self._alphabet
        symbols = alphabet.symbols(name, given, length)
        result = alphabet.empty(symbols.shape[:-1], result_length)
        self._native.evaluate(alphabet.to_raw(symbols), result, name == "codewords")
        return alphabet.from_raw(result)

    def share(self, secret: int) -> dict[int, int]:
        """In the family "grs", the share of each party, with coefficients from the operating system's randomness.

        A party is its number among the `points`, or else its position.
        """
        parties = self._native.points() or range(self.n)
        if 0 in (self._native.points() or ()):
            raise ValueError("the share at the point 0 would be the secret itself")
        others = [secrets.randbelow(self.alphabet_size) for _ in range(self.k - 1)]
        return dict(zip(parties, self.evaluate([self._symbol("secret", secret), *others]).tolist()))

    def recover(
        self, shares: Mapping[int, Any] | Iterable[tuple[int, Any]], *, quorum: int = 0
    ) -> Recovered:
        """The secret of some parties' shares, in any order, and the parties that lied.

        A share is a symbol, or a sequence of its digits. Among m shares, (m - k) // 2 liars are found out, and at least
        `quorum` must agree. If too few do, this raises `ValueError`. The time that it takes depends on the shares.
        """
        pairs = list(shares.items() if isinstance(shares, Mapping) else shares)
        parties = [count("a party", party, 64) for party, _ in pairs]
        alphabet = self._alphabet
        symbols = np.array(
            [self._symbol(f"the share of party {party}", own) for party, own in pairs], self.dtype
        )
        secret = alphabet.empty((), 1)
        liars = self._native.recover(
            parties, alphabet.to_raw(symbols), secret, count("quorum", quorum)
        )
        if liars is None:
            raise ValueError("too many of the shares disagree")
        return Recovered(int(alphabet.from_raw(secret)[0]), sorted(liars))

    def _symbol(self, name: str, value: Any) -> int:
        digits = [value] if np.ndim(value) == 0 else list(value)
        radices = [self.alphabet_size] if np.ndim(value) == 0 else list(self.radices)
        if len(digits) != len(radices):
            raise ValueError(f"{name} has {len(digits)} digits, but a symbol has {len(radices)}")
        digits = [count(name, own, 1 << 13) for own in digits]
        if any(own >= radix for own, radix in zip(digits, radices)):
            raise ValueError(f"{name} is {value}, which is out of range")
        return int(digits[0]) if len(digits) == 1 else self._alphabet.join(digits)

    def digits(self, symbol: int) -> tuple[int, ...]:
        """The coefficients of the element that a symbol stands for, constant first."""
        return self._alphabet.digits(self._symbol("symbol", symbol))

    @property
    def lee_radius(self) -> int:
        """The Lee weight up to which `decode(..., metric="lee")` corrects every error."""
        return self._native.lee_radius()

    @property
    def message_maxima(self) -> Array:
        """The largest value of each symbol of a message. Only in a code that is not free do they differ."""
        if self._native.is_free():
            return np.full(self.k, self.alphabet_size - 1, self.dtype)
        raw = self._alphabet.empty((), self.k)
        raw[:] = np.array(self._native.message_maxima(), raw.dtype)
        return self._alphabet.from_raw(raw)

    @property
    def generator_polynomial(self) -> Array | None:
        """The coefficients of the generator, constant first, if the code is cyclic or a shortened cyclic one."""
        coefficients = self._native.generator_polynomial()
        return None if coefficients is None else self._rows([coefficients])[0]

    @property
    def generator_matrix(self) -> Array:
        """Codewords that generate the code, one in each row."""
        return self._rows(self._native.matrix(True)).reshape(-1, self.n)

    @property
    def parity_check_matrix(self) -> Array:
        """A matrix over the alphabet whose product with just the codewords is zero."""
        return self._rows(self._native.matrix(False)).reshape(-1, self.n)

    def _rows(self, rows: Sequence[Sequence[Sequence[int]]]) -> Array:
        return np.array([[self._alphabet.join(own) for own in row] for row in rows], self.dtype)

    @property
    def notes(self) -> list[str]:
        """Where the code relies on a default that differs from what other encoders do, or is very slow."""
        return self._native.notes()

    def to_toml(self) -> str:
        """Its code file, with every default filled in unless the ring is wide."""
        return self._native.to_toml() or self._file.decode(errors="replace")


def _find(source: str | os.PathLike[str]) -> bytes:
    """The catalogue comes before a file of the same name."""
    files = {name: file for name, _, file in _native.catalogue()}
    if isinstance(source, str) and source.lower() in files:
        return files[source.lower()].encode()
    if not os.path.lexists(source):
        close = difflib.get_close_matches(os.fspath(source).lower(), files, 1)
        advice = f"; did you mean {close[0]!r}?" if close else ""
        raise ValueError(
            f"{os.fspath(source)!r} is neither a code in the catalogue nor a file{advice}"
        )
    return _files.read(source)


def _numbers(name: str, given: Any, dtype: type[np.number[Any]]) -> Array:
    array = np.asarray(given)
    if array.ndim == 0 or not np.can_cast(array.dtype, dtype, "same_kind"):
        raise TypeError(
            f"{name} must be an array of {np.dtype(dtype)} or the like, not {array.dtype} of the shape {array.shape}"
        )
    return array.astype(dtype)
