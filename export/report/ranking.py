"""The report of `chipx alternates`."""

from collections.abc import Iterator, Sequence

from rich.cells import cell_len
from rich.text import Text

from ...compare.alternates.candidate import Verdict
from ...compare.comparison import Ranked
from . import cards, view
from .layout import clean, pad, paragraph
from .terminal import OUTCOME_STYLES, VERDICT_STYLES, point_lines

_POINTS = 2
_NAMES = 4


def families(ranked: Sequence[Ranked]) -> list[list[Ranked]]:
    """The alternates, with those of one datasheet together where their answers and kinds of point are the same."""
    groups: dict[object, list[Ranked]] = {}
    for one in ranked:
        found = one.candidate
        if found.verdict is not Verdict.NOT_ALTERNATE:
            points = frozenset((point.kind, point.key) for point in found.all_points)
            likeness = one.parameter_set.source.sha256, found.fit, found.electrical, one.standing, points
            groups.setdefault(likeness, []).append(one)
    return list(groups.values())


def why_none(reference: str, language: str, *, classless: bool) -> str:
    """Why a part has no alternate, and the way out."""
    return view.labels(language)("text.no_class" if classless else "text.no_alternates", reference=reference)


def ranking(
    reference: str, ranked: Sequence[Ranked], limit: int | None, language: str, width: int, *, classless: bool = False
) -> Text:
    """The first `limit` alternates, each with its answers and what stands most in the way."""
    words, usable = view.labels(language), families(ranked)
    shown = usable[:limit]
    counts = {
        "text.more_parts": sum(map(len, usable[len(shown) :])),
        "text.other_kinds": len(ranked) - sum(map(len, usable)),
    }
    notes = [why_none(reference, language, classless=classless)] if classless or not usable else []
    notes += [words(entry, count=count) for entry, count in counts.items() if count]
    name_width = max((cell_len(clean(own[0].candidate.part)) for own in shown), default=0) + 2
    verdict_width = max((cell_len(words(f"verdict.{own[0].candidate.verdict}")) for own in shown), default=0) + 2

    def lines() -> Iterator[Text]:
        yield Text(clean(words("title.report", reference=reference)), "bold underline")
        for rank, (first, *alike) in enumerate(shown, 1):
            candidate = first.candidate
            lead = Text.assemble(
                f"{rank:>{len(str(len(shown)))}} ",
                (pad(clean(candidate.part), name_width), "bold"),
                (pad(words(f"verdict.{candidate.verdict}"), verdict_width), VERDICT_STYLES[candidate.verdict]),
            )
            yield from paragraph(cards.two_answers(candidate, words), width, lead)
            if first.standing:
                yield from paragraph(words(f"standing.{first.standing}"), width, "  ! ", OUTCOME_STYLES[first.standing])
            yield from point_lines(candidate, words, width, most=_POINTS)
            if alike:
                names = words.join((one.candidate.part for one in alike), _NAMES)
                yield from paragraph(words("text.like", parts=names), width, "  = ", "dim")
        for note in notes:
            yield from paragraph(note, width, style="dim")

    return Text("\n").join(lines())
