import io
import random
import struct
import zlib
from contextlib import suppress

import pytest
from PIL import Image, ImageCms, PngImagePlugin

from elicit import ElicitError
from elicit.formats.photos import shrunk
from elicit.formats.tables.source import Source
from elicit.model import capacity

RED, BLUE = (200, 0, 0), (0, 0, 200)
PLACE = "12 Alder Quay"


def saved(picture, format, **options):
    file = io.BytesIO()
    picture.save(file, format, **options)
    return Source(f"pond.{format.lower()}", file.getvalue())


def flag(width=60, height=30):
    """Red on the left, and blue on the right."""
    picture = Image.new("RGB", (width, height), RED)
    picture.paste(BLUE, (width // 2, 0, width, height))
    return picture


def result(source):
    return Image.open(io.BytesIO(shrunk(source)[0]))


def test_a_large_picture_shrinks_and_a_small_one_does_not_grow():
    sizes = [Image.open(io.BytesIO(one)).size for one in shrunk(saved(flag(3000, 1500), "JPEG"))]
    assert sizes == [(960, 480), (120, 120)]
    assert result(saved(flag(), "PNG")).size == (60, 30)


@pytest.mark.parametrize("format", ["JPEG", "PNG", "WEBP"])
def test_a_picture_is_turned_upright_and_loses_all_that_was_written_into_it(format):
    exif, text = Image.Exif(), PngImagePlugin.PngInfo()
    exif[0x0112], exif[0x010E] = 6, PLACE  # a quarter turn clockwise, and a description
    exif.get_ifd(0x8825)[0x1B] = PLACE.encode()  # GPS
    text.add_text("Comment", PLACE)
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    notes = {"comment": PLACE, "xmp": PLACE.encode(), "pnginfo": text, "icc_profile": profile}
    source = saved(flag(), format, exif=exif, **notes)
    source = Source(source.name, source.data + PLACE.encode())
    for data in shrunk(source):
        picture = Image.open(io.BytesIO(data))
        assert PLACE.encode() not in data and [name for name, _ in picture.applist] == ["APP0"]
        assert picture.height >= picture.width
        assert picture.getpixel((5, 5)) == pytest.approx(RED, abs=12)


@pytest.mark.parametrize(
    ("picture", "format", "colour"),
    [
        (flag().convert("CMYK"), "JPEG", RED),
        (flag().quantize(), "GIF", RED),
        (Image.new("RGBA", (9, 9), (0, 0, 0, 0)), "PNG", (255, 255, 255)),
        (Image.new("LA", (9, 9), (0, 128)), "PNG", (127, 127, 127)),
        (Image.new("I;16", (9, 9), 100 * 256), "PNG", (100, 100, 100)),
        (Image.new("1", (9, 9), 1), "PNG", (255, 255, 255)),
        (Image.new("RGB", (4000, 1), RED), "PNG", RED),
    ],
    ids=["for print", "palette", "clear", "half clear", "16 bits", "1 bit", "a line"],
)
def test_every_kind_of_picture_keeps_its_colours(picture, format, colour):
    assert result(saved(picture, format)).getpixel((0, 0)) == pytest.approx(colour, abs=12)


def claiming(side):
    """A tiny PNG whose heading gives this width and height."""
    data = saved(flag(), "PNG").data
    heading = b"IHDR" + struct.pack(">II", side, side) + data[24:29]
    return data[:12] + heading + struct.pack(">I", zlib.crc32(heading)) + data[33:]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "is not a JPEG"),
        (b"https://example.org/pond.jpg", "is not a JPEG"),
        (b'<svg xmlns="http://www.w3.org/2000/svg"/>', "is not a JPEG"),
        (saved(flag(), "TIFF").data, "is not a JPEG"),
        (saved(flag(600, 300), "JPEG").data[:-900], "cut short"),
        *((claiming(side), "more than 60 megapixels") for side in (8000, 10_000, 50_000)),
        (bytes(capacity.PHOTO_BYTES + 1), "larger than 20 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else len(value),
)
def test_what_is_no_fit_picture_is_refused_by_name(data, message):
    with pytest.raises(ElicitError, match=f"^pond.jpg .*{message}"):
        shrunk(Source("pond.jpg", data))


@pytest.mark.parametrize("format", ["JPEG", "PNG", "WEBP", "GIF"])
def test_a_damaged_file_is_read_or_refused_and_never_crashes(format):
    exif, chance = Image.Exif(), random.Random(format)
    exif[0x0112], exif[0x010E], exif[0x011A] = 6, PLACE, 72.0
    whole = saved(flag(), format, exif=exif).data
    for _ in range(100):
        data = bytearray(whole)
        for _ in range(3):
            data[chance.randrange(min(len(data), 200))] = chance.randrange(256)
        with suppress(ElicitError):
            assert result(Source("pond", bytes(data))).format == "JPEG"
