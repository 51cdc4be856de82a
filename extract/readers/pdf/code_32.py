"""Keeping the glyph that has code 32 in a font without a Unicode map.

Such fonts number their glyphs as they come, so 32 may be a digit. pdfium takes it for a space and, beside another
space, drops it: 5.3 becomes .3. A copy of the file in which that code has a character of its own keeps it.
"""

import io
import re
from typing import Any

import pypdfium2.raw as pdfium_c

STAND_IN = 0xF8F0  # A private-use character.
# pdfium writes each object by itself, and a dictionary's keys in order.
_OBJECT = re.compile(rb"\n(\d+) 0 obj\r\n<<([^\r\n]*?/Type/Font(?![A-Za-z])[^\r\n]*)>>\r\nendobj")
_OWN_ENCODING = re.compile(rb"/Encoding(?: \d|<<|/Identity-H)")
_TRAILER = re.compile(rb"trailer\s*<<(.*)/Size (\d+)(.*)>>\s*startxref\s*(\d+)", re.DOTALL)
_MAP = b"begincmap 1 beginbfchar <0020> <%04X> endbfchar endcmap" % STAND_IN


def with_code_32_mapped(document: Any) -> bytes | None:
    """The file with an update that maps code 32 to STAND_IN in such fonts; None if there are none."""
    document.save(out := io.BytesIO(), flags=pdfium_c.FPDF_REMOVE_SECURITY)
    data = out.getvalue()
    fonts = [font for font in _OBJECT.findall(data) if b"/ToUnicode" not in font[1] and _OWN_ENCODING.search(font[1])]
    trailer = _TRAILER.match(data, max(0, data.rfind(b"trailer")))
    if not fonts or trailer is None:
        return None
    before, size, after, previous = trailer.groups()
    objects = [(number, b"<<%s/ToUnicode %s 0 R>>" % (entries, size)) for number, entries in fonts]
    objects.append((size, b"<</Length %d>>stream\n%s\nendstream" % (len(_MAP), _MAP)))
    table = b"xref\n"
    for number, body in objects:
        table += b"%s 1\n%010d 00000 n \n" % (number, out.tell())
        out.write(b"%s 0 obj\n%s\nendobj\n" % (number, body))
    ending = b"trailer<<%s/Size %d%s/Prev %s>>\nstartxref\n%d\n%%%%EOF\n"
    out.write(table + ending % (before, int(size) + 1, after, previous, out.tell()))
    return out.getvalue()
