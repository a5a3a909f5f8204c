"""What NumPy users expect of shapes, types and errors."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import ringfec

SMALL = ringfec.Code("z4-bch-7-4")
WORD = [3, 1, 2, 1, 0, 0, 0]
DAMAGED = [3, 1, 2, 1, 0, 3, 0]


@pytest.mark.parametrize("leading", [(), (1,), (5,), (2, 3), (0,), (2, 0, 3)])
@pytest.mark.parametrize("name", ["z4-bch-63-45", "kp4-544-514"])
def test_any_leading_shape(name: str, leading: tuple[int, ...]) -> None:
    code = ringfec.Code(name)
    messages = np.random.default_rng(1).integers(code.alphabet_size, size=(*leading, code.k))
    words = code.encode(messages)
    words[..., 9] ^= 2
    result = code.decode(words)
    assert result.codewords.shape == (*leading, code.n) and result.codewords.dtype == code.dtype
    assert np.shape(result.ok) == leading and np.all(result.ok) and np.all(result.corrections == 1)
    assert np.array_equal(result.messages, messages)
    assert np.array_equal(np.nonzero(result.error_values), np.nonzero(words != result.codewords))


@pytest.mark.parametrize("dtype", ["u1", "i1", "<u2", ">i4", "i8", "u8", object])
def test_any_integer_type_and_any_strides(dtype: Any) -> None:
    plain = np.array([DAMAGED, WORD, DAMAGED], dtype)
    frozen = plain.copy()
    frozen.flags.writeable = False
    strided = np.repeat(plain, 2, axis=1)[::-1, ::2]
    for words in (plain, frozen, strided, np.asfortranarray(plain), plain.tolist()):
        result = SMALL.decode(words)
        assert result.codewords.tolist() == [WORD] * 3
        assert [own.tolist() for own in result.error_positions] == [[5], [], [5]]
        assert result.error_values[0, 5] == 3
        assert np.array_equal(words, [DAMAGED, WORD, DAMAGED])
        assert SMALL.encode(np.asarray(words)[:, :4])[1, 3:].tolist() == WORD[:4]


def test_bytes_give_bytes() -> None:
    code = ringfec.Code(family="rs", field=0x11D, n=9, k=5, first_root=0)
    words = bytearray(code.encode(b"helloworld"))
    words[12] ^= 0xFF
    result = code.decode(words)
    assert (result.messages, result.ok.tolist()) == (b"helloworld", [True, True])
    assert code.decode(bytes(words[9:])).messages == b"world"
    assert code.encode(b"") == b"" and code.decode([]).codewords.shape == (0, 9)
    assert code.encode([b"hello", b"world"]).shape == (2, 9)


def test_an_erased_symbol_may_hold_anything() -> None:
    erasures = np.array([True, False, True, False, False, False, False])
    for words in ([-1, 1, 99, 1, 0, 0, 0], np.array([255, 1, 9, 1, 0, 0, 0], np.uint8)):
        assert SMALL.decode(words, erasures).codewords.tolist() == WORD
        assert SMALL.decode([words, words], erasures=erasures).codewords.tolist() == [WORD] * 2
        assert SMALL.decode(np.ma.masked_array(words, erasures)).codewords.tolist() == WORD
    failed = SMALL.decode(np.full(7, 255, np.uint8), np.ones(7, bool))
    assert (
        not failed.ok and failed.codewords.tolist() == [255] * 7 and failed.messages.shape == (4,)
    )


@pytest.mark.parametrize(
    ("call", "kind", "cause"),
    [
        (lambda: SMALL.decode([0, 0, 0, 256, 0, 0, 0]), ValueError, r"words\[3\] is 256"),
        (lambda: SMALL.encode([[0] * 4, [0, -1, 0, 0]]), ValueError, r"messages\[1, 1\] is -1"),
        (lambda: SMALL.encode([-1, 2**63, 0, 0]), ValueError, r"messages\[0\] is -1"),
        (lambda: SMALL.encode([0, 0, 0, 2**70]), ValueError, str(2**70)),
        (lambda: SMALL.decode(np.eye(7, dtype="u1") * 4), ValueError, "word 0: .* 0 is 4"),
        (lambda: SMALL.decode([0] * 8), ValueError, r"\(\.\.\., 7\), not \(8,\)"),
        (lambda: SMALL.decode(3), ValueError, "shape"),
        (lambda: SMALL.decode(b"12345678"), ValueError, "8 bytes"),
        (lambda: SMALL.decode([[0] * 7, [0]]), ValueError, "differ in length"),
        (lambda: SMALL.decode(np.zeros(7)), TypeError, "float64"),
        (lambda: SMALL.decode([0.5] * 7), TypeError, "float"),
        (lambda: SMALL.decode("0000000"), TypeError, "str"),
        (lambda: SMALL.decode(None), TypeError, "NoneType"),
        (lambda: SMALL.decode(WORD, [1, 2]), TypeError, "Booleans"),
        (lambda: SMALL.decode(WORD, [True] * 6), ValueError, "erasures must have the shape"),
        (lambda: SMALL.decode(WORD, metric="euclid"), ValueError, "hamming, lee"),
        (lambda: SMALL.decode(WORD, max_errors=-1), ValueError, "max_errors is -1"),
        (lambda: SMALL.frames(interleave=0), ValueError, "depth"),
        (lambda: ringfec.Code("z4-bch-7-5"), ValueError, "did you mean 'z4-bch-7-4'"),
        (lambda: ringfec.Code(ring="Z4", n=7, chekcs=2), ValueError, "did you mean `checks`"),
        (lambda: ringfec.Code(ring="Z4", n=7.5), TypeError, "n must be"),
        (lambda: ringfec.Code(), TypeError, "either"),
    ],
)
def test_bad_input_is_named(call: Any, kind: type[Exception], cause: str) -> None:
    with pytest.raises(kind, match=cause):
        call()


def test_a_code_is_pickled_and_shared_between_threads(tmp_path: Path) -> None:
    path = tmp_path / "mine.toml"
    path.write_text("ring = 'Z9'\nn = 80\nt = 4", encoding="utf-16")
    first = ringfec.Code(path)
    path.unlink()
    code = pickle.loads(pickle.dumps(first))

    def restores(seed: int) -> bool:
        messages = np.random.default_rng(seed).integers(9, size=(300, code.k))
        words = first.encode(messages)
        words[:, seed] = 8 - words[:, seed]
        return np.array_equal(code.decode(words).messages, messages)

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(restores, range(16)))
