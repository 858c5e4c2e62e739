"""Pictures and video as scenes. PIL and ffmpeg say what each file shows."""

import struct
import subprocess
import zlib
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageOps, PngImagePlugin
from pytest import approx

from footage import film, luma_of, settings, still
from support import CAMSIM, camsim, run

WHITE = 219 * 2 * 70_000 / (4 * 5.6**2) * 1000 / 60 / 20_000  # Codes, under the default light.
TILES = np.random.default_rng(1).integers(40, 256, (3, 4, 3), dtype=np.uint8)
CARD = Image.fromarray(TILES).resize((128, 96), Image.NEAREST)


def tiles_of(picture):
    rows, columns = picture.shape[:2]
    return picture[rows // 6::rows // 3, columns // 8::columns // 4]


def expected(image):
    """The middle of the image, made linear by sRGB's curve, through a clear pixel's response."""
    fitted = ImageOps.fit(image.convert("RGB"), (128, 96), Image.NEAREST)
    srgb = tiles_of(np.asarray(fitted)) / 255
    linear = np.where(srgb <= 0.04045, srgb / 12.92, ((srgb + 0.055) / 1.055)**2.4)
    return WHITE * linear @ [0.30, 0.59, 0.11]


def assert_shows(path, image):
    assert tiles_of(still(scene=path)) == approx(expected(image), abs=2.5)


def ffmpeg(*arguments):
    run("ffmpeg", "-v", "error", "-y", *arguments)


@pytest.mark.parametrize("name, mode, options", [
    ("a.png", "RGB", {}), ("a.png", "L", {}), ("a.png", "P", {}), ("a.png", "P", {"bits": 4}),
    ("a.png", "1", {}), ("a.jpg", "RGB", {}), ("a.jpg", "L", {}), ("a.jpg", "CMYK", {}),
    ("a.jpg", "RGB", {"progressive": True}), ("a.jpg", "RGB", {"subsampling": 0})], ids=str)
def test_kinds_of_picture(name, mode, options):
    (CARD.quantize(12) if mode == "P" else CARD.convert(mode, dither=Image.NONE)).save(
        name, **options)
    assert_shows(name, Image.open(name))


@pytest.mark.parametrize("options, depth, interlace", [
    (["-pix_fmt", "rgb48be"], 16, 0), (["-pix_fmt", "rgba64be"], 16, 0),
    (["-flags", "+ildct"], 8, 1)], ids=str)
def test_deep_and_interlaced_png(options, depth, interlace):
    CARD.save("card.png")
    ffmpeg("-i", "card.png", *options, "a.png")
    header = Path("a.png").read_bytes()
    assert (header[24], header[28]) == (depth, interlace)
    assert_shows("a.png", Image.open("a.png"))


def test_deep_grey_png():
    grey = CARD.convert("L")
    Image.fromarray(np.asarray(grey).astype(np.uint16) * 257).save("a.png")
    assert_shows("a.png", grey)


@pytest.mark.parametrize("gamma", [1.0, 0.7])
def test_png_gama_is_honoured(gamma):
    """The PNG standard: a sample is the light to the power of gAMA."""
    chunks = PngImagePlugin.PngInfo()
    chunks.add(b"gAMA", struct.pack(">I", round(gamma * 100_000)))
    CARD.save("a.png", pnginfo=chunks)
    light = (TILES / 255)**(1 / gamma)
    assert tiles_of(still(scene="a.png")) == approx(WHITE * light @ [0.30, 0.59, 0.11], abs=2.5)


@pytest.mark.parametrize("mode", ["RGBA", "LA", "P"])
def test_transparency_shows_mid_grey(mode):
    image = CARD.copy()
    image.putalpha(Image.fromarray(np.uint8([[0, 100, 200, 255]])).resize(CARD.size, Image.NEAREST))
    image.convert(mode).save("a.png")
    backdrop = Image.new("RGBA", CARD.size, (118, 118, 118))
    assert_shows("a.png", Image.alpha_composite(backdrop, Image.open("a.png").convert("RGBA")))


@pytest.mark.parametrize("name", ["a.jpg", "a.png"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_exif_orientation(name, orientation):
    exif = Image.Exif()
    exif[0x112] = orientation
    (CARD.transpose(Image.TRANSPOSE) if orientation > 4 else CARD).save(name, exif=exif.tobytes())
    assert_shows(name, ImageOps.exif_transpose(Image.open(name)))


@pytest.mark.parametrize("size", [(1, 1), (1, 999), (333, 97), (129, 401), (2001, 1501)], ids=str)
def test_any_size_is_cropped_to_its_middle(size):
    image = Image.new("RGB", size, (250, 120, 30))
    if min(size) > 1:
        card = ImageOps.contain(CARD, size, Image.NEAREST)
        image.paste(card, ((size[0] - card.width) // 2, (size[1] - card.height) // 2))
    image.save("a.png")
    assert_shows("a.png", image)


def refusal(name):
    done = camsim("capture", "cxd1261", "--set", f"scene={name}", "-o", "out.png", status=2)
    assert name in done.stderr and not Path("out.png").exists()
    return done.stderr


@pytest.mark.parametrize("name, options", [
    ("a.png", {}), ("a.jpg", {}), ("a.jpg", {"progressive": True})], ids=str)
def test_truncated_picture_is_refused(name, options):
    CARD.save(name, **options)
    whole = Path(name).read_bytes()
    for length in (30, len(whole) // 2, len(whole) - 20):
        Path(name).write_bytes(whole[:length])
        assert "truncated" in refusal(name)


def test_picture_over_the_limit_is_refused():
    CARD.save("a.png")
    png = bytearray(Path("a.png").read_bytes())
    png[16:24] = struct.pack(">II", 12_000, 10_001)
    png[29:33] = struct.pack(">I", zlib.crc32(png[12:29]))
    Path("a.png").write_bytes(png)
    assert "12000x10001 is past the limit" in refusal("a.png")

    CARD.save("a.jpg")
    jpeg = bytearray(Path("a.jpg").read_bytes())
    struct.pack_into(">HH", jpeg, jpeg.index(b"\xFF\xC0") + 5, 10_001, 12_000)
    Path("a.jpg").write_bytes(jpeg)
    assert "12000x10001 is past the limit" in refusal("a.jpg")


@pytest.mark.parametrize("content, cause", [
    (b"", "is empty"), (b"GIF89a", "not a PNG, JPEG, BMP, PNM or Y4M"),
    (b"YUV4MPEG2 F25:1\n", "no size"), (b"YUV4MPEG2 W4 H4\nFRAME\nxx", "no whole frame"),
    (b"YUV4MPEG2 W4 H4 C999\n", "colour space"), (b"YUV4MPEG2 W4 H4 F1\n", "not a ratio")])
def test_other_bad_files(content, cause):
    Path("a.y4m").write_bytes(content)
    assert cause in refusal("a.y4m")


def advice(name):
    done = camsim("capture", "cxd1261", "--set", f"scene={name}", "-o", "out.png", status=2)
    return done.stderr.split("convert it with: ")[1]


@pytest.mark.parametrize("name", [
    "a.tiff", "a.webp", "a.gif", "a.mkv", "it's a \"$(touch bad)\" `touch bad`; *.tiff", "-y.tiff",
    "concat:a.tiff", "my%20dog.tiff", "é\t\n'; touch bad #.tiff", "scene.png"], ids=repr)
def test_the_refusal_gives_a_command_that_converts_the_file(name):
    CARD.save("card.png")
    kind = "a.tiff" if name == "scene.png" else "a" + Path(name).suffix
    if kind == "a.mkv":
        ffmpeg("-i", "card.png", "-c:v", "ffv1", kind)
    else:
        CARD.save(kind, lossless=True)
    Path(kind).rename(name)
    before = set(Path().iterdir())
    run("bash", "-c", advice(name), stdin=subprocess.DEVNULL)
    [made] = set(Path().iterdir()) - before
    assert made.suffix == (".y4m" if kind == "a.mkv" else ".png")
    assert_shows(made, CARD)


@pytest.mark.parametrize("name", ["a.bmp", "a.ppm"])
def test_bmp_and_pnm_are_scenes(name):
    CARD.save(name)
    assert_shows(name, CARD)


@pytest.mark.parametrize("layout", [
    "yuv420p", "yuvj420p", "yuv422p", "yuv444p", "yuv411p", "yuv420p10le", "yuva444p", "gray",
    "gray16le"])
def test_y4m_layouts(layout):
    card = CARD.convert("L") if layout.startswith("gray") else CARD
    # ffmpeg 5 writes short chroma rows for deep video of an odd width.
    card.resize((130 if "10" in layout else 129, 97), Image.NEAREST).save("card.png")
    ffmpeg("-i", "card.png", "-pix_fmt", layout, "-strict", "-1", "a.y4m")
    assert_shows("a.y4m", card)


def test_video_plays_at_its_own_rate_and_a_file_repeats_but_a_pipe_holds():
    source = ["-f", "lavfi", "-i", "color=s=64x48:r=10:d=0.3,geq=lum=100+50*N:cb=128:cr=128"]
    ffmpeg(*source, "a.y4m")
    from_file = film(scene="a.y4m", frames=12, start="1frames")[:, 100, 100]
    greys = [expected(Image.new("L", (4, 3), round((y - 16) * 255 / 219)))[0, 0]
             for y in (100, 150, 200)]
    shown = [n // 3 for n in range(1, 13)]
    assert from_file == approx([greys[n % 3] for n in shown], abs=2)

    with subprocess.Popen(["ffmpeg", "-v", "error", *source, "-f", "yuv4mpegpipe", "-"],
                          stdout=subprocess.PIPE) as feed:
        done = run(CAMSIM, "capture", "cxd1261", *settings(scene="-", noise=0), "--from", "1frames",
                   "--frames", 12, "-o", "-", stdin=feed.stdout, text=False)
    assert luma_of(done.stdout)[:, 100, 100] == approx([greys[min(n, 2)] for n in shown], abs=2)
