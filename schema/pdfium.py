"""The one way into pdfium, for the readers and the reports alike.

pdfium must not run in two threads at once, even on different files, so a document is open only under a lock. Whatever
is made from it must be closed within that block: pypdfium2 would leave it to the garbage collector, which runs in any
thread and takes no lock.
"""

import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium_c
from pypdfium2 import PdfiumError

_LOCK = threading.RLock()


@contextmanager
def opened_pdf(data: bytes) -> Iterator[Any]:
    """The document, which may have no pages, with pdfium to this thread alone. Raises PdfiumError."""
    with _LOCK:
        # pypdfium2's own loader answers a document without pages with the error of the last file that failed.
        handle = pdfium_c.FPDF_LoadMemDocument64(data, len(data), None)
        if not handle:
            raise PdfiumError("the document cannot be loaded", err_code=pdfium_c.FPDF_GetLastError())
        with pypdfium2.PdfDocument(handle) as document:
            yield document


@contextmanager
def opened_page(document: Any, index: int) -> Iterator[Any]:
    """The page at `index`, from 0. A CropBox that leaves nothing of it is a fault of the file, and is ignored."""
    with closing(document[index]) as page:
        left, bottom, right, top = page.get_bbox()
        if left < right and bottom < top:
            yield page
            return
        page.set_cropbox(0, 0, 0, 0)
    with closing(document[index]) as page:
        yield page


def page_picture(page: Any, mode: str, scale: float, rotation: int = 0) -> Any:
    """A Pillow image of the page with its comments, in the mode `L` or `RGB`. It shares no memory with pdfium."""
    with closing(page.render(scale=scale, rotation=rotation, grayscale=mode == "L")) as bitmap:
        return bitmap.to_pil().convert(mode)
