"""RapidOCR's two steps, each on its own: finding lines of text, and reading one."""

import threading
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from ....schema.errors import ChipxError

Picture = NDArray[np.uint8]
PixelBox = tuple[int, int, int, int]

_LOCK = threading.Lock()  # The engine keeps the steps that a call asks for, and the sizes of its picture.


def _model(folder: Path, step: str) -> str:
    found = sorted(folder.glob(f"*_{step.lower()}_*.onnx"))
    if not found:
        raise ChipxError(f"OCR is installed without its models, which belong in {folder}; install rapidocr again")
    return str(found[-1])


@cache
def _engine() -> Any:
    try:
        import rapidocr
        from rapidocr import RapidOCR
    except ImportError as error:
        raise ChipxError(f"OCR is installed but cannot start: {error}") from None
    models = Path(rapidocr.__file__).parent / "models"
    return RapidOCR(
        params={
            # Without the path of a model, RapidOCR would download it.
            **{f"{step}.model_path": _model(models, step) for step in ("Det", "Cls", "Rec")},
            # The direction classifier turns short upright text over: -70 comes out as OL- and us as sn.
            "Global.use_cls": False,
            "Global.log_level": "critical",
            "Global.max_side_len": 4000,
            "Det.limit_side_len": 64,
            # Every crop is padded to this width, and most cells of a table are short.
            "Rec.rec_img_shape": [3, 48, 96],
        }
    )


def find_lines(picture: Picture, zoom: float) -> list[PixelBox]:
    """The boxes of text in a grey picture, looked for at `zoom` times its size."""
    small = cv2.resize(picture, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA)
    with _LOCK:
        found = _engine()(cv2.cvtColor(small, cv2.COLOR_GRAY2BGR), use_det=True, use_cls=False, use_rec=False)
    corners = getattr(found, "boxes", None)
    if corners is None:
        return []
    low, high = (
        (np.asarray(corners).min(axis=1) / zoom).astype(int),
        (np.asarray(corners).max(axis=1) / zoom).astype(int),
    )
    return [(int(a[0]), int(a[1]), int(b[0]) + 1, int(b[1]) + 1) for a, b in zip(low, high, strict=True)]


def read_crops(crops: Sequence[Picture]) -> list[tuple[str, float]]:
    """The text of each grey crop, and how sure of it the model is."""
    if not crops:
        return []
    with _LOCK:
        engine = _engine()
        engine.use_rec = True
        result = engine.recognize_txt([cv2.cvtColor(crop, cv2.COLOR_GRAY2BGR) for crop in crops])
    return [(text, float(score)) for text, score in zip(result.txts, result.scores, strict=True)]
