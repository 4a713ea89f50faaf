"""Using the built page as a person does, in a real Chromium, from file:// and with the network off."""

from base64 import b64encode
from pathlib import Path

DROP = """([name, data]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([Uint8Array.from(atob(data), (byte) => byte.charCodeAt(0))], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""
# The screen follows the address a moment later, and only then starts its work.
IDLE = """() => new Promise((done) => {
  const settled = () => document.body.getAttribute("aria-busy") !== "true"
    && document.body.dataset.screen === (location.hash.slice(1) || "home");
  const look = () => settled() ? done() : setTimeout(look, 20);
  setTimeout(look, 20);
})"""


class Visitor:
    """One tab. `requests` has every address that it asked for, and `faults` every error of its scripts."""

    def __init__(self, browser, built: Path, locale="es-UY", width=1280, height=800, **settings):
        size = {"width": width, "height": height}
        self.context = browser.new_context(offline=True, locale=locale, viewport=size, **settings)
        self.context.set_default_timeout(120_000)
        self.requests, self.faults, self.dialogs, self.agrees = [], [], [], True
        self.page = page = self.context.new_page()
        self.context.on("request", lambda request: self.requests.append(request.url))
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("dialog", self._answer)
        page.goto(built.resolve().as_uri())

    def _answer(self, dialog):
        self.dialogs.append(dialog.type)
        (dialog.accept if self.agrees else dialog.dismiss)()

    def wait(self):
        self.page.evaluate(IDLE)

    def reload(self):
        self.page.reload()
        self.wait()

    def visit(self, screen):
        self.page.evaluate("(screen) => { location.hash = screen; }", screen)
        self.wait()

    def press(self, words):
        """Click the visible button, link or folded heading with these words."""
        self.page.locator("button:visible, a:visible, summary:visible", has_text=words).first.click()
        self.wait()

    def type(self, words, text):
        """Fill the visible field whose label starts with these words."""
        label = self.page.locator("label.field:visible", has=self.page.locator("b", has_text=words))
        label.first.locator("input, textarea").fill(text)

    def choose(self, field, path):
        self.page.set_input_files(f"#{field}", path)
        self.wait()

    def drop(self, path: Path):
        self.page.evaluate(DROP, [path.name, b64encode(path.read_bytes()).decode()])
        self.wait()

    def save(self, words, folder: Path) -> Path:
        with self.page.expect_download() as started:
            self.press(words)
        started.value.save_as(target := folder / started.value.suggested_filename)
        return target

    def text(self, selector="main"):
        """The words that can be seen."""
        node = self.page.locator(selector)
        return " ".join(node.inner_text().split()) if node.is_visible() else ""
