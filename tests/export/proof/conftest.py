from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest
from reportlab.pdfgen.canvas import Canvas

from chipx.export.proof import proof_sheet
from chipx.schema.model import Ledger, Unread
from proofing import DOUBTED, at, source_of
from support import entry, protector


@pytest.fixture
def address(request, tmp_path):
    """Where the browser finds the scratch folder: at a `file:` address, or, for the parameter `http`, on a server."""
    if getattr(request, "param", "file") == "file":
        yield tmp_path.as_uri()
        return
    (tmp_path / "favicon.ico").touch()
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)) as server:
        Thread(target=server.serve_forever, args=(0.01,)).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.fixture
def opened(browser, tmp_path, address):
    """Opens proof.html in a new tab. The test fails if a page complains or asks for anything outside itself."""
    context = browser.new_context(viewport={"width": 1280, "height": 800})
    complaints = []
    context.on("weberror", lambda error: complaints.append(error.error))
    context.on("console", lambda message: complaints.append(message.text))
    context.on("request", lambda r: r.url.startswith(("data:", address)) or complaints.append(r.url))

    def open_sheet(*sets, **options):
        if sets:
            (tmp_path / "proof.html").write_text(proof_sheet(sets, datasheets=[tmp_path], **options), encoding="utf-8")
        page = context.new_page()
        page.route("**/proof.html", lambda route: route.continue_())  # Which turns the cache off.
        page.goto(f"{address}/proof.html")
        return page

    yield open_sheet
    context.close()
    assert complaints == []


@pytest.fixture
def part(tmp_path):
    """Two flagged rows and a left-over, on a page of 500 by 800 points."""
    canvas = Canvas(str(tmp_path / "xy.pdf"), pagesize=(500, 800))
    canvas.drawString(50, 685, "Overcharge delay 80 128 200 ms")
    canvas.save()
    left_over = Unread("figures were not read", 1, box=(50, 300, 450, 320), text="Sleep current VDD=2V 0.05 0.1 0.3 µA")
    source = source_of(tmp_path / "xy.pdf", unread=(left_over,), ledger=Ledger(read=30, left_over=3))
    rows = [
        entry("overcharge_delay", 0.08, 0.182, 0.2, evidence=at(100, "80", "182", "200", "ms"), **DOUBTED),
        entry("overdischarge_delay", 0.07, 0.1, 0.13, evidence=at(200), **DOUBTED),
    ]
    return protector(extra=rows, overcharge_delay=None, overdischarge_delay=None, fields={"source": source})
