"""The shape of a tree that was given none, by the word that was typed as its kind."""

from dataclasses import dataclass, field

_HEDGES = ("hedge", "hecke")
_CONIFERS = ("conifer", "spruce", "fir", "pine", "cedar", "cypress", "nadelbaum")
_WITHOUT_A_TRUNK = (*_HEDGES, "bush", "shrub")
# This is what the SOLWEIG model takes where the height of a crown's base is not known.
_TRUNK_SHARE = 0.25


@dataclass
class UsualTree:
    """Settles what one tree's keys leave out. Asked again, as for a proposal, it gives its first answers."""

    word: str
    form: str | None = field(default=None, init=False)
    base_m: float | None = field(default=None, init=False)

    @property
    def is_hedge(self) -> bool:
        return self.word in _HEDGES

    def settled_form(self, is_wide: bool) -> str:
        """``is_wide`` is for a tree read as over twice as wide as it is high, which is a row of them."""
        if self.form is None:
            self.form = "box" if self.is_hedge or is_wide else "cone" if self.word in _CONIFERS else "round"
        return self.form

    def settled_base_m(self, form: str, height_m: float) -> float:
        if form != "round" or self.word in _WITHOUT_A_TRUNK:
            return 0.0
        if self.base_m is None:
            self.base_m = _TRUNK_SHARE * height_m
        return min(self.base_m, height_m)
