"""The decoders beyond the radius, frames, shares, the search and the simulator."""

import doctest
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import ringfec


def test_the_lee_metric_and_the_layers_reach_further() -> None:
    golay = ringfec.Code("z4-golay-24-12")
    word = np.zeros(24, int)
    word[[1, 5, 9, 13, 17]] = [1, 3, 1, 1, 3]
    assert golay.lee_radius == 5 and not golay.decode(word, metric="lee").codewords.any()
    small = ringfec.Code("z4-bch-7-4")
    assert not small.decode([0, 1, 0, 0, 2, 0, 0]).ok
    assert small.decode_each_layer([0, 1, 0, 0, 2, 0, 0]).error_positions.tolist() == [1, 4]
    assert not small.decode([0, 1, 0, 0, 0, 0, 0], max_errors=0).ok


def test_soft_decisions() -> None:
    code = ringfec.Code("z4-bch-7-4")
    words = [[0, 1, 0, 0, 3, 0, 0]] * 2
    sureness = [9, 0.5, 9, 9, 0.1, np.inf, 9]
    assert not code.decode_soft(words, sureness).codewords.any()
    second = [1, 0, 1, 1, 0, 1, 1]
    assert not code.decode_soft(
        words, sureness, strategy="chase", alternatives=second
    ).codewords.any()
    with pytest.raises(ValueError, match="NaN"):
        code.decode_soft(words, [np.nan] * 7)


def test_multistage_decoding_of_noisy_samples() -> None:
    code = ringfec.Code("z8-graded-255-54-4-0")
    random = np.random.default_rng(1)
    messages = random.integers(code.message_maxima.astype(int) + 1, size=(3, 4, code.k))
    points = np.exp(2j * np.pi * code.encode(messages) / 8)
    noise = random.normal(0, 0.17, (2, *points.shape))
    result = code.decode_multistage(points + noise[0] + 1j * noise[1])
    assert np.array_equal(result.messages, messages) and result.corrections.sum() > 20
    with pytest.raises(ValueError, match=r"\(\.\.\., 255\)"):
        code.decode_multistage(points[..., 1:])


@pytest.mark.parametrize("ring", ["GF(256)", "Z2^64", "GF(2^127 - 1)"])
def test_joint_decoding(ring: str) -> None:
    code = ringfec.Code(ring=ring, family="grs", points=range(1, 12), k=8)
    random = np.random.default_rng(1)
    sent = code.encode(random.integers(256, size=(2, 6, 8)))
    words = sent.copy()
    words[..., [2, 9]] = random.integers(256, size=(2, 6, 2)).astype(code.dtype)
    assert not code.decode(words).ok.all()
    result = code.decode_jointly(words)
    assert np.array_equal(result.codewords, sent) and result.ok.shape == (2, 6)


def test_frames_and_pages() -> None:
    frames = ringfec.Code("ccsds-255-223").frames(interleave=5, shorten=23)
    data = np.random.default_rng(1).bytes(frames.message_size)
    frame = bytearray(frames.encode(data))
    frame[300:420] = bytes(120)
    assert not frames.decode(frame).ok.any()
    assert frames.decode(frame, joint=True).messages == data
    assert frames.decode(frame, np.isin(range(frames.size), range(300, 420))).messages == data

    words = [{"message": ["0..512"], "parity": ["520..527"]}]
    pages = ringfec.Code("nand-4148-4096").pages({"size": 528, "erased": True, "word": words})
    dump = bytearray(pages.encode(data[:512] + b"\xff" * 512))
    dump[0] ^= 0x81
    dump[600] ^= 0x10
    result = pages.decode(dump)
    assert result.messages == data[:512] + b"\xff" * 512
    assert (result.erased.tolist(), result.corrections.tolist()) == ([[False], [True]], [[2], [1]])


def test_shares_are_python_integers() -> None:
    prime = 2**255 - 19
    code = ringfec.Code(ring=f"GF({prime})", family="grs", points=range(1, 8), k=3)
    shares = {
        party: (prime - 5 + 7 * party + 2**200 * party**2) % prime for party in range(7, 1, -1)
    }
    shares[4] += 1
    assert code.recover(shares) == (prime - 5, [4])
    with pytest.raises(ValueError, match="disagree"):
        code.recover(shares, quorum=6)
    for pairs, cause in [
        ([(1, 0), (2, 0)], "3 are needed"),
        ([(1, 0), (1, 0), (2, 0)], "party 1 is given twice"),
        ([(9, 0)], "no party 9"),
        ([(1, prime)], "party 1 .* out of range"),
    ]:
        with pytest.raises(ValueError, match=cause):
            code.recover(pairs)

    ring = ringfec.Code(ring="Z2^128", family="grs", points=range(1, 8), k=3)
    by_digits = {party: ring.digits(own) for party, own in ring.share(2**128 - 1).items()}
    assert len(by_digits[1]) == 3 and ring.recover(by_digits).secret == 2**128 - 1
    assert ring.interpolate(ring.evaluate([[2**300, 1, 2]])).tolist() == [[2**300, 1, 2]]


def test_the_matrices_are_orthogonal() -> None:
    code = ringfec.Code(ring="Z9", n=26, t=2)
    product = code.generator_matrix.astype(int) @ code.parity_check_matrix.T
    assert code.generator_matrix.shape == (code.k, 26) and not (product % 9).any()
    assert (code.parity_check_matrix[:, 0] != 0).any()
    assert ringfec.Code("z4-bch-7-4").generator_polynomial.tolist() == [3, 1, 2, 1]


def test_identify() -> None:
    random = np.random.default_rng(1)
    words = ringfec.Code("dvb-204-188").encode(random.integers(256, size=(12, 188)))
    words[::3, 17] ^= 5
    found = ringfec.identify([bytes(own) for own in words])
    assert found and (found.clean, found.corrected, found.catalogue["dvb-204-188"]) == (8, 4, 0)
    assert found.code.decode(words).ok.all()
    assert ringfec.identify(random.integers(16, size=(12, 15))) is None


def test_the_simulator_gives_rows_for_pandas() -> None:
    rows = ringfec.simulate(
        ["z4-bch-63-45", ringfec.Code(ring="Z9", n=26, t=2)], p=[0.05, 0.1], frame_errors=2000
    )
    table = pd.DataFrame(rows)
    assert table.code.tolist()[1:3] == ["z4-bch-63-45", "(26, 17) over 9 symbols"]
    assert np.allclose(table.fer, table.theory_fer, rtol=0.1) and table.frames.dtype == int


@pytest.mark.skipif(os.name != "posix", reason="it sends a signal")
def test_ctrl_c_stops_a_simulation() -> None:
    # The timer's thread can run only if the simulation has released the GIL.
    script = f"""
import os, signal, threading, ringfec
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.5, os.kill, [os.getpid(), {int(signal.SIGINT)}]).start()
ringfec.simulate("z4-bch-7-4", p=1e-9, max_frames=1e15)
"""
    run = subprocess.run([sys.executable, "-I", "-c", script], capture_output=True, timeout=120)
    assert b"KeyboardInterrupt" in run.stderr


def test_the_docstrings_and_the_manual(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    for module in (ringfec, sys.modules[ringfec.Code.__module__]):
        results = doctest.testmod(module)
        assert results.attempted and not results.failed
    page = (Path(__file__).parents[2] / "docs" / "python.md").read_text()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.S)), {})
    assert (tmp_path / "rates.png").stat().st_size
