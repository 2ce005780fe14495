"""Everything that the page shows of a draft at once, as one record. What is slower is in ``answer``."""

import numpy as np

from ..assessment.assess import assessed
from ..assessment.engine.costs import beam_taken_percent
from ..assessment.study import Study
from ..render.sunpath.projection import Projection
from ..results import phrases
from ..results.palette import Palette
from ..results.purposes import purpose_of
from . import forms, plan_scene, sky_scene
from .answer import is_slow, month_chosen, months_asked
from .draft import Draft
from .entries import entries, ids, without
from .headline import headline, not_ready
from .records import Headline, Offer, View
from .requests import Asked
from .wording import in_plain_words

_LONGEST_HOUSE_M, _FLATTEST_ROOF_DEG = 20, 15
_TO_COMPARE = "Select what is to be built, and switch on Proposed. The answer then has a before and an after."
_UNSCALED = "The drawing has no scale yet, so what is traced on it has the wrong size. Use Scale."


def whole_view(
    draft: Draft, whole: Study, study: Study, saved: Study | None, asked: Asked, offers: list[Offer]
) -> View:
    """The view of a draft for the day, time and tab that the page ``asked`` for.

    ``whole`` is the study of the draft with everything in it, as it is proposed. ``study`` leaves out the
    obstructions that are switched off. ``saved`` is of the file on disk, if that can be compared.
    """
    site, off, purpose = draft.site, asked.off, purpose_of(draft.site)
    palette = Palette(draft.obstructions)
    projection = Projection("cartesian", study.curves.equator_azimuth_deg)
    day, minute = sky_scene.chosen_day(study, int(asked.day)), int(asked.minute)
    rows = entries(draft, whole, palette, off, asked.dragged)
    top = not_ready(draft) or _quick_headline(draft, study, asked)
    if top and top["kind"] == "loss":
        counted = (silhouette.obstruction for silhouette in study.silhouettes)
        entry_ids = ids(draft)
        taken = beam_taken_percent(study.exposure, study.shade)
        costs = {entry_ids[one]: cost for one, cost in zip(counted, taken, strict=True)}
        for entry in rows:
            if entry["id"] in costs:
                entry["cost"] = phrases.percent(costs[entry["id"]])
    has_collector = purpose.is_for_panels and not study.point.is_centre
    collector = phrases.collector(site, study.collector) if has_collector else None
    has_places = (site.points or site.areas) and not draft.is_indoors
    plates = whole.photos.plates
    notes = [phrases.north(plates), phrases.correction(site), *phrases.credits(site)]
    if purpose.expects_a_change and not site.proposal and draft.obstructions:
        notes.append(_TO_COMPARE)
    warnings = [in_plain_words(text) for text in whole.warnings if text != whole.why_no_figure]
    if draft.underlay and draft.underlay.width_m is None:
        warnings.append(_UNSCALED)
    warnings += _terraces(draft)
    record: View = {
        "name": site.name,
        "about": " · ".join(filter(None, [phrases.place(site), collector, site.sky.short_name])),
        "purpose": {
            "name": purpose.name,
            "is_for_panels": purpose.is_for_panels,
            "expects_a_change": purpose.expects_a_change,
            "tools": purpose.tools,
            "usual_months": phrases.capitalised(phrases.months(purpose.usual_months(site))),
        },
        "paper": site.usual_paper,
        "point": study.point.name,
        "points": [point.name for point in whole.site.assessed_points] if has_places else [],
        "headline": top,
        "change": _switched_off(draft, whole, study, top, off) or _since_saved(study, saved, top),
        "has_proposal": site.proposal is not None,
        "entries": rows,
        "site": forms.site_form(draft, offers),
        "warnings": warnings,
        "notes": [note for note in notes if note],
        "sky": sky_scene.frame(study, projection),
        "backdrop": str([(plate.name, plate.camera) for plate in plates]) if plates else None,
        "moment": sky_scene.moment(study, day, minute, palette, projection),
        "plan": plan_scene.frame(draft),
    }
    if asked.plan_view:
        record["shadows"] = plan_scene.shadows(study, without(draft, off), day, minute, asked.plan_view)
    for entry in rows:
        if entry["type"] == "photo" and entry["id"] == asked.photo and entry["path"]:
            from . import photo_scene

            record["photo"] = photo_scene.scene(draft, whole, entry["path"])
            break
    return record


def _terraces(draft: Draft) -> list[str]:
    """Lidar shows no walls between houses, so a face that was found in it may run along a whole terrace."""
    site, found = draft.site, []
    for area in draft.areas.values() if site.surroundings and purpose_of(site).is_for_panels else ():
        length_m = float(np.ptp(area.outline_m @ area.longest_side))
        if area.tilt_deg > _FLATTEST_ROOF_DEG and not area.roof and length_m > _LONGEST_HOUSE_M:
            found.append(
                f"{area.name} is {phrases.length(length_m, site.units, 0)} long. If it runs on over your "
                "neighbours' roofs, drag its corners in or type its length, so that panels stay on yours."
            )
    return found


def _quick_headline(draft: Draft, study: Study, asked: Asked) -> Headline | None:
    """The headline, if it needs no more than the one point that is being looked from."""
    site = study.site
    if is_slow(site) or len(site.points) > 1 or site.rules or draft.site.proposal:
        return None
    result = assessed(study, months=month_chosen(site, asked), is_quick=True)
    return headline(result, None, months_asked(site, asked))


def _switched_off(draft: Draft, whole: Study, study: Study, top: Headline | None, off: list[str]) -> str:
    """A sentence on the obstructions that are switched off, and on what that regains."""
    names = [one.name for one, entry_id in ids(draft).items() if entry_id in off] if off else []
    gone = phrases.listed(names, 2)
    if not gone:
        return ""
    if top is None or top["kind"] != "loss":
        return f"Without {gone}"
    before, after = (round(one.figures.beam_lost_percent or 0, 1) for one in (whole, study))
    return f"{before - after:z.1f} points regained without {gone}"


def _since_saved(study: Study, saved: Study | None, top: Headline | None) -> str:
    """A sentence on how the loss has changed since the last save, if that is the headline and has changed."""
    if saved is None or top is None or top["kind"] != "loss":
        return ""
    now, then = study.figures.beam_lost_percent, saved.figures.beam_lost_percent
    if phrases.percent(now) == phrases.percent(then):
        return ""
    change = round(now or 0, 1) - round(then or 0, 1)
    return f"{change:+z.1f} points since last saved, at {phrases.percent(then)}".replace("-", "−")
