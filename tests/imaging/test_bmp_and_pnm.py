"""BMP and PNM scenes give the very bytes that a PNG of the same picture gives."""

import random
import struct
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from footage import settings
from saved_files import SAVED_AS
from support import camsim, run

# An odd width, so that rows need padding.
NOISE = np.random.default_rng(1).integers(0, 256, (11, 13, 4), dtype=np.uint8)
GREY = b"P2\n# caf\xc3\xa9\n3 2 # size\n15\n0 5 10\n15 7 3\n"


def seen(scene):
    """In colour, and without the AGC, which would hide a wrong scale."""
    fixed = settings(scene=scene, noise=0, A_INTG=0, A_LINEU=20)
    return np.frombuffer(camsim("capture", "mb86s02", *fixed, "-o", "-", text=False).stdout, "u1")


def assert_like(name, image):
    image.save("reference.png")
    assert np.array_equal(seen(name), seen("reference.png"))


def ffmpeg(*arguments):
    run("ffmpeg", "-v", "error", "-y", *arguments)


@pytest.mark.parametrize("suffix, mode", [
    *(("bmp", mode) for mode in ("1", "L", "P", "RGB", "RGBA")),
    *(("pnm", mode) for mode in ("1", "L", "RGB"))])
def test_as_pillow_writes_them(suffix, mode):
    image = Image.fromarray(NOISE if mode == "RGBA" else NOISE[..., :3]).convert(mode)
    image.save(f"a.{suffix}")
    assert_like(f"a.{suffix}", image)


@pytest.mark.parametrize("suffix, layout", [
    *(("bmp", layout) for layout in
      "bgra bgr24 rgb565le rgb555le rgb444le rgb8 bgr8 rgb4_byte gray pal8 monob".split()),
    *(("pam", layout) for layout in "rgb24 rgba rgba64be gray ya8 ya16be monob".split()),
    ("pbm", "monow"), ("pgm", "gray"), ("pgm", "gray16be"), ("ppm", "rgb24"), ("ppm", "rgb48be")])
def test_as_ffmpeg_writes_them(suffix, layout):
    with_alpha = layout.startswith(("bgra", "rgba", "ya"))
    Image.fromarray(NOISE if with_alpha else NOISE[..., :3]).save("source.png")
    name = f"a.{suffix}"
    ffmpeg("-i", "source.png", "-pix_fmt", layout, name)
    if layout[3:6] in ("565", "555", "444"):  # Widened exactly, which ffmpeg does not do.
        ffmpeg("-i", name, "-f", "rawvideo", "a.raw")
        words = np.fromfile("a.raw", "<u2").reshape(11, 13)
        red, green, blue = map(int, layout[3:6])
        channels = [(words >> shift & 2**bits - 1) * 65535.0 / (2**bits - 1)
                    for shift, bits in ((green + blue, red), (blue, green), (0, blue))]
        np.dstack(channels).round().astype(">u2").tofile("a.raw")
        ffmpeg("-f", "rawvideo", "-pix_fmt", "rgb48be", "-s", "13x11", "-i", "a.raw",
               "reference.png")
    else:
        ffmpeg("-i", name, "reference.png")
    assert np.array_equal(seen(name), seen("reference.png"))


def bmp(width, height, bits, pixels, compression=0, extra=b"", header_size=40):
    header = (struct.pack("<IHHHH", 12, width, height, 1, bits) if header_size == 12 else
              struct.pack("<IiiHHI20x", header_size, width, height, 1, bits, compression)) + extra
    start = 14 + len(header)
    return b"BM" + struct.pack("<I4xI", start + len(pixels), start) + header + pixels


def packed(rows, bits, pad):
    data = [np.packbits(np.unpackbits(row[:, None], axis=1)[:, -bits:]).tobytes() for row in rows]
    return b"".join(row + bytes(-len(row) % pad) for row in data)


def run_lengths(rows, bits, chance):
    out = b""
    for row in rows:
        while len(row):
            count = min(chance.randint(1, 6), len(row))
            if count > 2:
                out += bytes([0, count]) + packed([row[:count]], bits, 2)
            else:
                count = count if bits == 4 else 1
                out += bytes([count]) + packed([row[:count]], bits, 1)
            row = row[count:]
        out += b"\0\0"
    return out + b"\0\1"


def random_bmp(kind, width, height, chance, numbers):
    if kind == "masks":  # A V5 header, as GIMP writes it, with the channels in any order.
        pixels, order = numbers.integers(0, 256, (height, width, 4), "u1"), numbers.permutation(4)
        masks = struct.pack("<4I68x", *(255 << 8 * int(n) for n in np.argsort(order)))
        return bmp(width, height, 32, pixels[::-1, :, order].tobytes(), 3, masks, 124), pixels
    if kind == "no alpha":
        pixels = numbers.integers(0, 256, (height, width, 4), "u1") * np.uint8([1, 1, 1, 0])
        return bmp(width, -height, 32, pixels.tobytes()), pixels[..., 2::-1]
    bits = {"rle4": 4, "rle8": 8}.get(kind) or chance.choice([1, 4, 8])
    palette = numbers.integers(0, 256, (2**bits, 3 if kind == "os2" else 4), "u1")
    rows = numbers.integers(0, 2**bits, (height, width), "u1")
    compression = {"rle8": 1, "rle4": 2}.get(kind, 0)
    data = run_lengths(rows[::-1], bits, chance) if compression else packed(rows[::-1], bits, 4)
    return (bmp(width, height, bits, data, compression, palette.tobytes(),
                12 if kind == "os2" else 40), palette[rows][..., 2::-1])


def random_pnm(kind, width, height, chance, numbers):
    def spaced(words):
        return "".join(f"{word}{chance.choice(blanks)}" for word in words)
    blanks = [" ", "\n", "\r\n", "\t  ", " # 1 2\n", "#\r"]
    white = 1 if kind in "14" else chance.choice([1, 3, 15, 51, 255, 65535])
    values = numbers.integers(0, min(white, 255) + 1, (height, width, 3 if kind in "36" else 1))
    pixels = (values * (255 // min(white, 255))).astype("u1").repeat(3 // values.shape[2], 2)
    values = 1 - values if kind in "14" else values * (257 if white > 255 else 1)
    *header, last = [f"P{kind}", width, height] + ([] if kind in "14" else [white])
    body = (packed(values[..., 0].astype("u1"), 1, 1) if kind == "4" else
            values.astype(">u2" if white > 255 else "u1").tobytes() if kind in "56" else
            "".join(map(str, values.flat)).encode() if kind == "1" and width % 2 else
            spaced(values.flat).encode())
    return f"{spaced(header)}{last}{chance.choice(blanks[:3])}".encode() + body, pixels


KINDS = ["masks", "no alpha", "os2", "palette", "rle4", "rle8", *"123456"]


def random_file(seed):
    chance, kind = random.Random(seed), KINDS[seed % len(KINDS)]
    make = random_pnm if kind.isdigit() else random_bmp
    return make(kind, chance.randint(1, 40), chance.randint(1, 30), chance,
                np.random.default_rng(seed))


@pytest.mark.parametrize("seed", range(3 * len(KINDS)))
def test_random_files_of_every_kind_load_and_are_refused_when_cut(seed):
    content, pixels = random_file(seed)
    Path("a.pic").write_bytes(content)
    assert_like("a.pic", Image.fromarray(np.ascontiguousarray(pixels)))
    Path("a.pic").write_bytes(content[:max(len(content) // 2, 3)])
    assert "truncated" in refusal()


@pytest.mark.parametrize("way", [way for way in SAVED_AS if way != "other case"])
def test_text_as_editors_save_it(way):
    Path("a.pgm").write_bytes(SAVED_AS[way](GREY.decode()))
    assert_like("a.pgm", Image.fromarray(np.uint8([[0, 5, 10], [15, 7, 3]]) * 17))


def refusal():
    done = camsim("capture", "mb86s02", "--set", "scene=a.pic", "-o", "out.y4m", status=2)
    assert "a.pic" in done.stderr and not Path("out.y4m").exists()
    return done.stderr


@pytest.mark.parametrize("content, cause", [
    (GREY.replace(b"7", b"16"), "line 6: a sample is '16', not a whole number from 0 to 15"),
    (GREY.replace(b"5 10", b"5.0 10"), "line 5: a sample is '5.0'"),
    (GREY + b"1 2 3\n", "line 7: there are more samples than 3x2"),
    (b"P5 0 1 255 x", "the width is '0'"), (b"P5 1 1 65536 xx", "the maximum value is '65536'"),
    (b"P5 1 1 9 x", "above the maximum value of 9"), (b"P6 10000 10000 255 x", "truncated"),
    (b"P6 12000 10001 255 ", "12000x10001 is past the limit"),
    (b"P7\nWIDTH 1\nHEIGHT 1\nENDHDR\nx", "lacks DEPTH or MAXVAL"),
    (b"P7\nTUPLTYPE CMYK\n", "'CMYK', not grey or RGB"),
    (bmp(12_000, -10_001, 24, b""), "12000x10001 is past the limit"),
    (bmp(-1, 1, 24, b"xxxx"), "has no pixels"), (bmp(10_000, 10_000, 24, b"x"), "truncated"),
    (bmp(10_000, 10_000, 8, b"\0\1", 1, bytes(4)), "truncated"),
    (bmp(1, 1, 8, b"\1...", 0, bytes(4)), "colour 1 of a palette of 1"),
    (bmp(1, 1, 24, b"xxxx", 4), "24 bits with compression 4"),
    (bmp(1, 1, 16, b"xxxx", 3, bytes(12)), "a colour has no bits")], ids=lambda x: str(x)[:20])
def test_bad_files_are_refused_with_their_cause(content, cause):
    Path("a.pic").write_bytes(content)
    assert cause in refusal()
