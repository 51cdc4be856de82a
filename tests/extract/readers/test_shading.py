from types import SimpleNamespace

import numpy as np

from chipx.extract.readers.pdf.symbols import _is_shading


def test_a_tiles_code_is_a_letter_in_another_nameless_font():
    codes, fonts = np.array([12] * 60 + [5, 12, 7], np.uint32), np.array([0] * 60 + [1] * 3)
    characters = SimpleNamespace(codes=codes, fonts=[SimpleNamespace(name="")] * 2)
    assert _is_shading(characters, fonts).tolist() == [True] * 60 + [False] * 3
