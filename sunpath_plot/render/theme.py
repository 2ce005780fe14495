"""Colours. Shade differs from sun in weight as well as hue, so that a grey print still reads."""

from dataclasses import dataclass

from matplotlib.colors import LinearSegmentedColormap

from ..choices import THEMES
from ..errors import require_choice


@dataclass(frozen=True)
class Theme:
    ink: str
    muted: str
    grid: str
    band: str
    sun: str
    sun_text: str
    sunlit: str
    pale_sun: str
    shade: str
    pale_shade: str
    hour: str
    saving: str
    chosen: str
    night: str
    kinds: dict[str, tuple[str, str]]
    """The fill and the edge of each kind of obstruction."""
    causes: tuple[tuple[str, str], ...]
    """Fills and hatches that tell obstructions apart: from building-like to tree-like, then "others"."""
    light_ramp: tuple[str, ...]
    energy_ramp: tuple[str, ...]
    is_grey: bool = False

    @staticmethod
    def ramp(colours: tuple[str, ...]) -> LinearSegmentedColormap:
        return LinearSegmentedColormap.from_list("ramp", colours)


_COLOUR = Theme(
    ink="#1F2933",
    muted="#5B6875",
    grid="#1F29331A",
    band="#FFF5DA",
    sun="#E8940A",
    sun_text="#7D4A00",
    sunlit="#FFE29A",
    pale_sun="#FFE29A",
    shade="#2F3A8F",
    pale_shade="#AEB4DF",
    hour="#8793A0",
    saving="#1F8A8A",
    chosen="#C8324B",
    night="#232B45",
    kinds={
        "building": ("#ABA6B2", "#5F5966"),
        "tree": ("#6FA56B", "#3B6E3F"),
        "evergreen": ("#4C8A6B", "#275A43"),
        "deciduous": ("#9CC266", "#5A8030"),
        "terrain": ("#BBA583", "#85704E"),
        "other": ("#8FA6B8", "#526A7D"),
    },
    causes=tuple(
        (fill, "")
        for fill in (
            "#6B74C9",
            "#9B6BB5",
            "#7FB6DC",
            "#E79BB5",
            "#C8584F",
            "#A98457",
            "#9CBF5A",
            "#3F8F70",
            "#8793A0",
        )
    ),
    light_ramp=("#262C63", "#59489B", "#A6578F", "#E27A55", "#F7B53B", "#FFEFA8"),
    energy_ramp=("#FFFCF2", "#FFE9A3", "#FFCB5C", "#FBA94C", "#F58B55"),
)
_BLACK_AND_WHITE = Theme(
    ink="#000000",
    muted="#444444",
    grid="#00000022",
    band="#F6F6F6",
    sun="#777777",
    sun_text="#222222",
    sunlit="#FFFFFF",
    pale_sun="#DDDDDD",
    shade="#000000",
    pale_shade="#999999",
    hour="#999999",
    saving="#222222",
    chosen="#222222",
    night="#333333",
    kinds={kind: ("#999999" if kind == "building" else "#BBBBBB", "#444444") for kind in _COLOUR.kinds},
    causes=tuple(
        (fill, hatch) for hatch in ("", "////", "....") for fill in ("#777777", "#AAAAAA", "#D5D5D5")
    ),
    light_ramp=("#222222", "#FAFAFA"),
    energy_ramp=("#FFFFFF", "#A0A0A0"),
    is_grey=True,
)


def theme_named(name: str) -> Theme:
    require_choice("theme", name, THEMES)
    return _BLACK_AND_WHITE if name == "bw" else _COLOUR
