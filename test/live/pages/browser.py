"""Headless Chromium, driven through its DevTools protocol on a pair of pipes."""

import base64
import json
import os
import select
import shutil
import subprocess

FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --remote-debugging-pipe"
).split()


class Browser:
    def __init__(self, profile):
        program = shutil.which(os.environ.get("CHROMIUM", "chromium"))
        assert program, "chromium is not on PATH; set CHROMIUM to the browser"
        # Chromium's sandbox does not start as root.
        flags = FLAGS + ["--no-sandbox"] * (os.geteuid() == 0) + [f"--user-data-dir={profile}"]
        # It reads commands from descriptor 3 and answers on 4.
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", program, *flags],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0,
        )
        self.unread = b""
        self.calls = 0
        self.events = []
        self.session = {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        self.call("Emulation.setScrollbarsHidden", hidden=True)
        for domain in ("Page", "Network", "Runtime", "Log"):
            self.call(f"{domain}.enable")

    def close(self):
        # Asked, not signalled, so that it removes its temporary files.
        try:
            self.process.communicate(b'{"id": 0, "method": "Browser.close"}\0', timeout=30)
        finally:
            self.process.kill()

    def receive(self):
        while b"\0" not in self.unread:
            assert select.select([self.process.stdout], [], [], 120)[0], "Chromium does not answer"
            chunk = self.process.stdout.read(1 << 16)
            assert chunk, "Chromium has quit"
            self.unread += chunk
        text, self.unread = self.unread.split(b"\0", 1)
        message = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method, **parameters):
        self.calls += 1
        command = dict(id=self.calls, method=method, params=parameters, **self.session)
        self.process.stdin.write(json.dumps(command).encode() + b"\0")
        while (answer := self.receive()).get("id") != self.calls:
            pass
        assert "error" not in answer, answer
        return answer["result"]

    def seen(self, method):
        """The parameters of each such event since the page was opened."""
        return [event["params"] for event in self.events if event["method"] == method]

    def open(self, url, width=1440, height=900):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height,
                  deviceScaleFactor=1, mobile=False)
        self.events.clear()
        self.call("Page.navigate", url=url)
        self.wait_for_load()

    def wait_for_load(self):
        while not self.seen("Page.loadEventFired"):
            self.receive()
        self.settle()

    def evaluate(self, expression):
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def each(self, selector, expression):
        """The expression's value for each element `e` that matches."""
        return self.evaluate(
            f"[...document.querySelectorAll({json.dumps(selector)})].map(e => {expression})"
        )

    def middle(self, selector):
        box = self.each(selector, "e.getBoundingClientRect().toJSON()")[0]
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def texts(self, selector):
        """The text of each element that matches and is displayed, with its spaces tidied."""
        texts = self.each(selector, "e.getBoundingClientRect().width > 0 "
                                    "? e.innerText ?? e.textContent : null")
        return [" ".join(text.split()) for text in texts if text is not None]

    def type(self, selector, text):
        """Replaces the text of a field."""
        self.each(selector, "e.select()")
        self.call("Input.insertText", text=text)

    def pick(self, selector, value):
        """Chooses an option of a list."""
        self.each(selector, f"(e.value = {json.dumps(value)}, "
                            "e.dispatchEvent(new Event('input', {bubbles: true})))")

    def press(self, key, shift=False):
        text = {"text": "\r"} if key == "Enter" else {}
        self.call("Input.dispatchKeyEvent", type="keyDown", key=key, modifiers=8 * shift, **text)

    def is_in_sight(self, selector):
        """Whether the first match is on the screen, with nothing over its middle."""
        x, y = self.middle(selector)
        return self.each(selector, f"e.contains(document.elementFromPoint({x}, {y}))")[0]

    def tap(self, selector):
        """Scrolls to the first match, and clicks it."""
        self.evaluate(f"one({json.dumps(selector)}).scrollIntoView({{block: 'end'}})")
        assert self.is_in_sight(selector), selector
        self.click(self.middle(selector))
        self.settle()

    def go_back(self):
        history = self.call("Page.getNavigationHistory")
        self.events.clear()
        self.call("Page.navigateToHistoryEntry",
                  entryId=history["entries"][history["currentIndex"] - 1]["id"])
        while not self.seen("Page.frameNavigated") + self.seen("Page.navigatedWithinDocument"):
            self.receive()

    def reload(self):
        self.events.clear()
        self.call("Page.reload")
        self.wait_for_load()

    def settle(self):
        """Waits until the page has been painted."""
        self.call("Runtime.evaluate", awaitPromise=True, expression=(
            "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"))

    def drag(self, start, end):
        for kind, (x, y) in (("Pressed", start), ("Moved", end), ("Released", end)):
            self.call("Input.dispatchMouseEvent", type=f"mouse{kind}", x=x, y=y, button="left",
                      buttons=int(kind != "Released"), clickCount=1)

    def click(self, point):
        self.drag(point, point)

    def screenshot(self, **options):
        self.settle()
        return base64.b64decode(self.call("Page.captureScreenshot", **options)["data"])

    def print_to_pdf(self):
        a4 = dict(paperWidth=8.27, paperHeight=11.69)
        return base64.b64decode(self.call("Page.printToPDF", **a4)["data"])

    def printed_pages(self):
        """The text on each sheet of paper."""
        text = subprocess.run(["pdftotext", "-layout", "-", "-"], input=self.print_to_pdf(),
                              capture_output=True, check=True).stdout.decode()
        return text.split("\f")[:-1]
