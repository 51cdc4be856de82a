"""Making printed text comparable: widths, dashes, look-alike letters, traditional characters."""

import re
import unicodedata
from functools import lru_cache

from ..document import RAISED

CJK = "\u3400-\u9fff"
_DASHES = dict.fromkeys("‐‑‒–—―−﹣－─━⎯﹘\u00ad", "-")
_MARKS = {"∼": "~", "〜": "~", "˜": "~", "⁓": "~", "˚": "°", "º": "°", "∘": "°", "∗": "*", "≦": "≤", "≧": "≥"}
_MARKS |= {"∝": "μ"}  # What the code of a Latin font's µ is in a Symbol font.
_MARKS |= {"⩽": "≤", "⩾": "≥", "“": '"', "”": '"', "’": "'", "\u200b": "", "\ufeff": ""}
_LOOK_ALIKES = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧАВЕКМНОРСТХаеорсхнкмтв", "ABEZHIKMNOPTXABEKMHOPCTXaeopcxhkmtb", strict=True))
_PLAIN = str.maketrans(_DASHES | _MARKS | _LOOK_ALIKES)
# The traditional characters that the words of datasheets have, and their simplified forms.
_SIMPLIFIED = str.maketrans(
    "並個偵備僅儘優儲內兩別動務匯協參啓啟喚單圍圖團壓壞學實將對導帶幾廠強彙後徑從復徵態應換揮損擇擬敘數斷於時會條極"
    "標樣機檔檢檻權歐歷歸氣沒況減測準溫滯漲灣為無熱爲狀現環產異當發監碼種稱積穩節範簡納級細組結絕綜維線編緩總繼續義"
    "聯腳臺與蓋薦處號術補裝覆規觸訂計訊記設許註試詳認說調論證識議護變讓負責貯購躍載輯輸轉迴這連週進過達遞遲選還邏釋"
    "鋁鋰錄鎖鐘門閉開間閥閾闊關階際隻雙離電靈靜響項預頭頻額類餘驅驗體點",
    "并个侦备仅尽优储内两别动务汇协参启启唤单围图团压坏学实将对导带几厂强汇后径从复征态应换挥损择拟叙数断于时会条极"
    "标样机档检槛权欧历归气没况减测准温滞涨湾为无热为状现环产异当发监码种称积稳节范简纳级细组结绝综维线编缓总继续义"
    "联脚台与盖荐处号术补装复规触订计讯记设许注试详认说调论证识议护变让负责贮购跃载辑输转回这连周进过达递迟选还逻释"
    "铝锂录锁钟门闭开间阀阈阔关阶际只双离电灵静响项预头频额类余驱验体点",
)
_COMMON_SIGNS = (("\u00b5", "μ"), ("−", "-"), ("–", "-"), ("－", "-"), ("℃", "°C"), ("．", "."), ("（", "("))
_WIDE_RUN = re.compile(r"[^\x00-\x7f\u4e00-\u9fff]+")
_TRADITIONAL = re.compile(f"[{''.join(map(chr, _SIMPLIFIED))}]")
_SPACE_IN_CHINESE = re.compile(rf" (?<=[{CJK}] )(?=[{CJK}])")
_BROKEN_WORD = re.compile(r"-\n(?<=[a-z]-\n)(?=[a-z])")
_RAISED_DEGREE = re.compile(r"\^\{[oO0°。]\} ?(?=C)|\^\{°\}")
_RAISED_CELSIUS = re.compile(r"\^\{([-+]\d+)\}(?=°C)")  # A degree sign set low makes its figure look raised.
# On a lone 10, a single raised digit may as well be a footnote's mark, and is left for the reader of the cell.
_EXPONENT = re.compile(
    r"(?:(?<=[*×x·∙⋅X]10)|(?<=[*×x·∙⋅X] 10)|(?<![\d.]10)(?<=10)(?= ?\^\{(?:[-+]|\d\d))) ?\^\{([-+]?) ?(\d{1,2})\}"
)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
_MARK = re.compile("[•①-⑳⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]")
_MARK_ON_FIGURE = re.compile(r"(?<=\d) ?(?:•+|[①-⑳]+)$")  # A circled number, or a dingbat in its place.
_RAISED_ON_FIGURE = re.compile(r"(?<=\d)[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]+")


@lru_cache(maxsize=4096)
def _plain(run: str) -> str:
    return unicodedata.normalize("NFKC", run.translate(_PLAIN)).translate(_PLAIN)


@lru_cache(maxsize=32768)
def clean(text: str) -> str:
    """`text` on one line, in plain characters, without what was raised."""
    if not text.isascii():
        if _MARK.search(text):
            text = _RAISED_ON_FIGURE.sub(lambda run: f"^{{{run[0].translate(_SUPERSCRIPTS)}}}", text)
            text = _MARK_ON_FIGURE.sub("", text)
        text = text.replace("∞C", "°C")  # A Symbol font read as Mac Roman.
        text = _WIDE_RUN.sub(lambda run: _plain(run[0]), text)
    if "^{" in text:
        text = RAISED.sub(" ", _EXPONENT.sub(r"^\1\2", _RAISED_DEGREE.sub("°", _RAISED_CELSIUS.sub(r"\1", text))))
    text = " ".join((_BROKEN_WORD.sub("", text) if "-\n" in text else text).split())
    return text if text.isascii() else _SPACE_IN_CHINESE.sub("", text.replace("° C", "°C").replace("°°", "°"))


@lru_cache(maxsize=32768)
def fold(text: str) -> str:
    """`text` for matching words: clean, lower case, simplified Chinese."""
    text = clean(text).lower()
    return text if text.isascii() or not _TRADITIONAL.search(text) else text.translate(_SIMPLIFIED)


def is_blank(text: str) -> bool:
    """Empty, or a dash or the like that says so."""
    return clean(text).strip("-_/\\ .一~") in ("", "N/A", "n/a", "NA", "无")


def fold_roughly(text: str) -> str:
    """Near enough to `fold` for a first look at a whole page, and several times quicker."""
    for sign, plain in _COMMON_SIGNS:
        text = text.replace(sign, plain)
    return (fold(text) if "電" in text or "單" in text else text).lower()
