"""`python -m tests.play.pictures` takes anew the fallback picture of each toy that has changed."""

import hashlib
import io

import numpy as np
from PIL import Image, PngImagePlugin
from scipy.cluster.vq import vq

from tests.play.driving import TOYS, Reader, chromium


def digest(toy):
    return hashlib.sha256(toy.script().encode()).hexdigest()[:16]


def is_current(toy):
    if not toy.picture.exists():
        return False
    with Image.open(toy.picture) as picture:
        return picture.info.get("script") == digest(toy)


def few_colours(picture):
    """The commonest colours as they are, and a spread of the others for the edges of letters."""
    common = [colour for _, colour in sorted(picture.getcolors(1 << 24), reverse=True)[:20]]
    spread = picture.quantize(20, Image.Quantize.MAXCOVERAGE).getpalette()[: 3 * 20]
    palette = np.append(common, spread).reshape(-1, 3)
    pixels = np.asarray(picture)
    few = Image.fromarray(
        vq(pixels.reshape(-1, 3) / 1, palette / 1)[0].astype("u1").reshape(pixels.shape[:2])
    )
    few.putpalette(palette.ravel().tolist())
    return few


def take(reader, toy):
    page = reader.open(toy).page
    page.evaluate("pose()")
    picture = Image.open(io.BytesIO(page.locator("main").screenshot())).convert("RGB")
    notes = PngImagePlugin.PngInfo()
    notes.add_text("script", digest(toy))
    few_colours(picture).save(toy.picture, optimize=True, pnginfo=notes)


if __name__ == "__main__":
    with chromium() as browser:
        reader = Reader(browser)
        for toy in TOYS.values():
            if not is_current(toy):
                take(reader, toy)
                print(f"{toy.picture.name}: {toy.picture.stat().st_size:,} bytes")
