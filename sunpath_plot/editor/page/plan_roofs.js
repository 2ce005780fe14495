// Roofs on the plan: picking their faces, finding them in lidar, and the panels on them.
/** @import { Scales } from "./plan_scale.js" */
/** @import { Entry, FoundFace, PanelString, View, XY } from "./types.js" */
import { isStale, slow } from "./answers.js";
import { button, html, svg } from "./dom.js";
import { closeIn, middleOf } from "./plan_scale.js";
import { bodyMoved } from "./plan_things.js";
import { follow, gripped, label, labelPlacer, pathOf } from "./stage.js";
import { ask, attempt, commit, complain, inTurn, redraw, remove, select, state, tell } from "./store.js";

/** @type {FoundFace[]} The faces that were found near the last click on the relief. */
let found = [];
/** The plan that they were found on. */
let foundOn = "";
let stringsWhenFound = 0;
let isLooking = false;
/** @type {boolean | null} It is null until the first answer. */
let hadPanels = null;
/** @type {string | null} The place of the panel that was clicked. */
let chosenPanel = null;

export function forgetFaces() {
  found = [];
  chosenPanel = null;
}

/** Until a solar site has panels, a click on a roof picks that face. After that, the building is selected first. */
function canPick(/** @type {View} */ view, /** @type {Entry} */ building) {
  return view.purpose.is_for_panels && (!slow.answer?.panels.length || state.selected === building.id);
}

/** The faces of the drawn roofs. Dragging one moves its building. @param {View} view @param {Scales} scale */
export function faces(view, { toPage, step, metres }) {
  return view.entries.flatMap((building) =>
    (building.faces ?? []).map(({ line, side, name, area }) => {
      const chosen = view.entries.find(({ id }) => id === area);
      if (!chosen && !canPick(view, building)) return null;
      const grip = gripped({
        key: `${building.id} ${name}`,
        label: `${building.name}: ${name}`,
        entry: building,
        step,
        moved: (by) => bodyMoved(building, metres(by)),
        remove: () => chosen && remove(chosen),
        tap: () => (chosen ? select(chosen.id) : attempt({ do: "pick_face", path: building.path ?? [], side })),
      });
      return svg("path", { class: `face ${chosen ? "" : "free"}`, d: pathOf([line], toPage, true), ...grip });
    }),
  );
}

/** Stands the site at a place on the relief if it is free to move, and looks for roofs there. @param {XY} at */
export async function findRoofs(at) {
  isLooking = true;
  found = [];
  const before = state.view?.plan.subject;
  try {
    await commit({ do: "stand_at", at });
    foundOn = state.view?.plan.subject ?? "";
    const { faces: near, warnings } = await inTurn(() => ask("roofs", { at: foundOn === before ? at : [0, 0] }));
    found = near;
    closeIn(
      near.flatMap(({ corners }) => corners.map(([x, y]) => /** @type {XY} */ ([x, y]))),
      9,
    );
    stringsWhenFound = slow.answer?.panels.length ?? 0;
    tell(warnings.join(" "));
  } catch (error) {
    complain(error);
  }
  isLooking = false;
  redraw();
}

/** The faces that were found and are not areas yet, each with its light. @param {View} view @param {Scales} scale */
export function foundFaces(view, { toPage }) {
  // Once panels are laid out the choice has been made, and the other faces would only be in the way.
  const count = slow.answer?.panels.length ?? 0;
  if (count > stringsWhenFound) found = [];
  if (foundOn !== view.plan.subject) return [];
  const place = labelPlacer();
  return found.map((face) => {
    const line = face.corners.map(([x, y]) => /** @type {XY} */ ([x, y]));
    const pick = () => {
      found = found.filter((other) => other !== face);
      attempt({ do: "add_face", corners: face.corners });
    };
    const grip = {
      role: "button",
      tabindex: 0,
      "aria-label": face.words,
      onpointerdown: (/** @type {PointerEvent} */ event) => follow(event, { move() {}, end: pick }),
      onkeydown: (/** @type {KeyboardEvent} */ { key }) => void (key === "Enter" && pick()),
    };
    return svg(
      "g",
      { class: "found", "data-key": face.words, ...grip },
      svg("title", {}, face.words),
      svg("path", { d: pathOf([line], toPage, true), fill: face.colour }),
      place(face.light, toPage(middleOf(line)), [[0, 0]], "name"),
    );
  });
}

/** @param {PanelString} string @param {number} index */
function takeAway({ path, orientation, each }, index) {
  chosenPanel = null;
  const positions = each.filter((_, other) => other !== index).map(({ position }) => position);
  return isStale() || attempt({ do: "keep_panels", path, orientation, positions });
}

/** @param {View} view @param {Scales} scale */
export function panels(view, { toPage, step, scale }) {
  // The first layout brings the roof close, so that each panel can be read and clicked.
  const hasPanels = slow.answer ? slow.answer.panels.length > 0 : hadPanels;
  if (hasPanels && hadPanels === false)
    closeIn(
      view.entries.flatMap(({ type, plan }) => (type === "area" && plan?.line) || []),
      2.5,
    );
  hadPanels = hasPanels;
  const drawn = (slow.answer?.panels ?? []).flatMap((string) => {
    const entry = view.entries.find(({ id }) => id === string.area);
    return string.each.map(({ line, words, colour, position }, index) => {
      if (!entry) return null;
      const tap = () => {
        chosenPanel = String(position);
        select(entry.id);
      };
      const name = `${entry.name}: panel ${index + 1}`;
      const grip = gripped({ key: name, label: name, entry, step, tap, remove: () => takeAway(string, index) });
      const isChosen = chosenPanel === String(position) && state.selected === entry.id;
      return svg(
        "g",
        { class: `panel ${isChosen ? "chosen" : ""}`, ...grip },
        svg("title", {}, `${words}${words.endsWith("%") ? " of an unshaded panel" : " kWh a year"}`),
        svg("path", { d: pathOf([line], toPage, true), fill: colour }),
        scale > 22 && label(words, toPage(middleOf(line)), "small"),
      );
    });
  });
  return svg("g", { class: isStale() ? "stale" : null, "data-key": "panels" }, drawn);
}

/** The button that takes away the panel that was clicked. */
export function panelButton() {
  const string = slow.answer?.panels.find(({ area }) => area === state.selected);
  const index = string?.each.findIndex(({ position }) => String(position) === chosenPanel) ?? -1;
  return string && index >= 0 && button("Take this panel away", () => takeAway(string, index), { class: "danger" });
}

/** Says what the number on each panel is. */
export function panelKey() {
  const words = slow.answer?.panels[0]?.each[0]?.words;
  const what = words?.endsWith("%") ? "share of an unshaded one's yield" : "kWh a year";
  return words && html("small", { class: "panel-key" }, `Each panel shows its ${what}.`);
}

/** The next step toward panels on a roof, if there is one. @param {View} view */
export function roofHint({ purpose, entries, plan }) {
  if (!purpose.is_for_panels) return null;
  if (isLooking) return "Looking for roofs…";
  const hasAreas = entries.some(({ type }) => type === "area");
  if (found.length && !hasAreas) return "Click a face. Each shows its light, in kWh/m² a year.";
  if (slow.answer?.panels.length) return null;
  if (hasAreas) return "Click any other face, then type the number of panels.";
  if (entries.some((entry) => entry.faces?.length)) return "Click each face of the roof that could take panels.";
  return plan.shows_roofs ? "Click the roof of your house. Scroll or pinch to zoom." : null;
}
