"""`python -m tests.app.pictures`, after `make app`: the pictures of the adviser's guide."""

import io

from PIL import Image

from tests.app.driving import Visitor
from tests.browser import chromium
from tests.cli.running import ROOT


def take(visitor, name, selector, from_the_top=False):
    box = visitor.page.locator(selector).bounding_box()
    top = 0 if from_the_top else box["y"] - 12
    margin = {"x": 0, "y": top, "width": 900, "height": box["y"] + box["height"] + 16 - top}
    picture = Image.open(io.BytesIO(visitor.page.screenshot(clip=margin, full_page=True))).convert("RGB")
    picture.quantize(64, dither=Image.Dither.NONE).save(ROOT / f"docs/images/{name}.png", optimize=True)


def walk(visitor, suffix):
    def click(selector):
        visitor.page.locator(selector).first.click()
        visitor.page.mouse.move(0, 0)
        visitor.wait()
        visitor.page.evaluate("scrollTo(0, 0)")

    take(visitor, f"page{suffix}", "#view-home", from_the_top=True)
    for selector in (".doors a", "#example", ".choice"):
        click(selector)
    take(visitor, f"page-question{suffix}", "#questions")
    for selector in (".choice", "#to-chances a", "#after-chances a"):
        click(selector)
    visitor.page.fill("#seed-source", "-")
    click("#make button")
    click("#to-hold")
    visitor.page.fill("#seed", "04871 22310 90455 17002")
    click("#seed-form button")
    take(visitor, f"page-draw{suffix}", "#stage")


if __name__ == "__main__":
    with chromium() as browser:
        for locale, ending in (("en-GB", ""), ("es-UY", ".es")):
            walk(Visitor(browser, ROOT / "dist/exactrawls.html", locale, width=900), ending)
