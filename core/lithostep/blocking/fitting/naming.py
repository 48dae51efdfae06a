"""What named each layer and what came second, in the few words that fit a table's cell."""

from collections.abc import Sequence

from lithostep.blocking.fitting.columns import Column
from lithostep.blocking.fitting.reasons import Reason, Reasons

_WORDS = {"state": "state rule", "pick": "pick", "minerals": "minerals", "learned": "learned model"}


def claims_on(reasons: Sequence[Reason], layer: int) -> list[Reason]:
    """All that would name a layer, the strongest first, without evidence. `reasons` are a model's own."""
    assert isinstance(reasons, Reasons)
    return reasons.claims(layer)


def source_words(claim: Reason) -> str:
    """Such as "row 3", counted from 1, or "learned model"."""
    return _WORDS[claim.source] if claim.row is None else f"row {claim.row + 1}"


def first_and_second(reasons: Sequence[Reason], layer: int, rock: str) -> tuple[str, str]:
    """What gave a layer the name `rock`, and the next other rock that claims it; "" where there is none."""
    claims = claims_on(reasons, layer)
    return (
        next((source_words(claim) for claim in claims if claim.rock == rock), ""),
        next((claim.rock for claim in claims if claim.rock != rock), ""),
    )


def naming_columns(reasons: Sequence[Reason], rocks: Sequence[str]) -> list[Column]:
    """The last columns of the table of layers."""
    pairs = [first_and_second(reasons, layer, rock) for layer, rock in enumerate(rocks)]
    return [
        Column("named_by", [first or None for first, _ in pairs]),
        Column("second_rock", [second or None for _, second in pairs]),
    ]
