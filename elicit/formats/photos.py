"""Make a picture fit for a ballot: upright, small, and with nothing in the file but its pixels."""

import io
import struct
import threading
import warnings

from PIL import ExifTags, Image, ImageCms, ImageOps, UnidentifiedImageError

from elicit.formats.tables.source import Source
from elicit.model import capacity
from elicit.model.errors import ElicitError

_FORMATS = ("JPEG", "PNG", "WEBP", "GIF")  # Pillow opens many more, some by running other programs
_LARGE = (960, 960)  # a phone's width, at three pixels to one
_SMALL = (120, 120)
_QUALITY = 80
_ONE_AT_A_TIME = threading.Lock()  # a picture can take 500 MB, and filters of warnings are global


def shrunk(source: Source) -> tuple[bytes, bytes]:
    """Two new JPEG files: the whole picture, and a square from its middle for a list."""
    if len(source.data) > capacity.PHOTO_BYTES:
        limit = capacity.PHOTO_BYTES // 2**20
        raise ElicitError(f"{source.name} is larger than {limit} MB. Save a smaller copy.")
    try:
        with _ONE_AT_A_TIME, warnings.catch_warnings(action="ignore"):
            picture = _decoded(source)
    except Image.DecompressionBombError:
        most = f"{capacity.PHOTO_PIXELS // 10**6} megapixels"
        raise ElicitError(f"{source.name} has more than {most}. Save a smaller copy.") from None
    except UnidentifiedImageError:
        raise ElicitError(
            f"{source.name} is not a JPEG, PNG, WebP or GIF picture. Save a copy as one of those."
        ) from None
    except (OSError, ValueError, SyntaxError):
        raise ElicitError(f"{source.name} is damaged or cut short. Try another copy.") from None
    return _jpeg(picture), _jpeg(ImageOps.fit(picture, _SMALL))


def _decoded(source: Source) -> Image.Image:
    picture: Image.Image = Image.open(io.BytesIO(source.data), formats=_FORMATS)
    if picture.width * picture.height > capacity.PHOTO_PIXELS:  # known before any is decoded
        raise Image.DecompressionBombError
    picture.draft(None, _LARGE)
    turned = _orientation(picture)
    if picture.mode.startswith("I"):  # 16-bit greys, which a conversion would clip to white
        picture = picture.convert("I").point(lambda grey: grey * (1 / 256)).convert("L")
    if picture.mode in ("1", "P") or picture.has_transparency_data:
        picture = picture.convert("RGBA")
    picture.thumbnail(_LARGE)
    # A new image has no place, date or camera to pass on.
    bare = Image.new("RGB", picture.size, "white")
    bare.paste(_in_usual_colours(picture), mask=picture if picture.mode == "RGBA" else None)
    bare.getexif()[ExifTags.Base.Orientation] = turned
    return ImageOps.exif_transpose(bare)


def _orientation(picture: Image.Image) -> int:
    """How the camera was held. Metadata that cannot be read is no reason to refuse a picture."""
    picture.load()
    try:
        turned = picture.getexif().get(ExifTags.Base.Orientation)
    except (OSError, ValueError, SyntaxError, struct.error):
        return 1
    return turned if isinstance(turned, int) else 1


def _in_usual_colours(picture: Image.Image) -> Image.Image:
    """Phones use wider colours than sRGB, which look dull once their profile is dropped."""
    try:
        own, usual = io.BytesIO(picture.info["icc_profile"]), ImageCms.createProfile("sRGB")
        return ImageCms.profileToProfile(picture, own, usual, outputMode="RGB") or picture
    except (KeyError, TypeError, ImageCms.PyCMSError):
        return picture.convert("RGB")


def _jpeg(picture: Image.Image) -> bytes:
    file = io.BytesIO()
    picture.save(file, "JPEG", quality=_QUALITY, optimize=True)
    return file.getvalue()
