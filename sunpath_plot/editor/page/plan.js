// The plan view: the site from above, with its shadows.
/** @import { Scales } from "./plan_scale.js" */
/** @import { PictureView } from "./tabs.js" */
/** @import { Entry, View } from "./types.js" */
import { slow } from "./answers.js";
import { button, html, svg } from "./dom.js";
import { addAnyFile, fetchOffer } from "./files.js";
import { mapKey, mapTip, newShadow, shadows, sunMap, underlays } from "./plan_layers.js";
import { faces, findRoofs, forgetFaces, foundFaces, panelButton, panelKey, panels, roofHint } from "./plan_roofs.js";
import { lookAgain, plus, scales, viewport } from "./plan_scale.js";
import { fromAbove, names, selection } from "./plan_things.js";
import { compass, dropTool, toolButtons, toolHint, toolLayer } from "./plan_tools.js";
import { ARROWS, entriesShown, label, pathOf, placeOf, stageSize } from "./stage.js";
import { redraw, select, state } from "./store.js";
import { sliders } from "./time.js";

/** @param {View} view */
const hasAreas = ({ entries }) => entries.some(({ type }) => type === "area");

/** The ground, which pans when it is dragged. A click on lidar looks for roofs. @param {View} view */
function paper(view) {
  const [width, height] = stageSize();
  const isLooking = view.purpose.is_for_panels && view.plan.shows_roofs && !(state.selected && hasAreas(view));
  /** @param {KeyboardEvent} event */
  const onkeydown = ({ key }) => {
    if (ARROWS[key]) viewport.shift(viewport.centre, plus([0, 0], ARROWS[key], -40));
    else if (key === "Enter" && isLooking) findRoofs(viewport.centre);
  };
  /** @param {PointerEvent} event */
  const onpointerdown = (event) =>
    viewport.pan(event, () => (isLooking ? findRoofs(viewport.fromPage(placeOf(event))) : select(null)));
  const named = { role: "application", "aria-label": "The plan. Arrow keys pan it." };
  return svg("rect", { class: "paper", width, height, rx: 6, tabindex: 0, ...named, onkeydown, onpointerdown });
}

/** The squares, the scale bar and the survey point. @param {View} view @param {Scales} scale */
function furniture(view, { toPage, scale, bar, grid, length }) {
  const [width, height] = stageSize();
  const [x, y] = toPage([0, 0]);
  const cell = grid * scale;
  const hasSquares = !view.plan.relief && !view.plan.tracing;
  const isStoodOn =
    !view.points.length && !["none", undefined].includes((view.headline ?? slow.answer?.headline)?.kind);
  return [
    hasSquares && [
      svg(
        "pattern",
        { id: "squares", patternUnits: "userSpaceOnUse", x, y, width: cell, height: cell },
        svg("path", { class: "grid", d: `M0 ${cell}V0H${cell}` }),
      ),
      svg("rect", { class: "squares", "data-key": "squares", width, height, fill: "url(#squares)" }),
    ],
    isStoodOn &&
      !hasAreas(view) && [svg("circle", { class: "origin", cx: x, cy: y, r: 4 }), label("This spot", [x, y - 14])],
    view.plan.tracing?.is_scaled !== false && [
      svg("path", { class: "scale-bar", d: `M14 ${height - 20}v6h${bar * scale}v-6` }),
      label(
        `${length(bar)}${hasSquares ? ` · squares are ${length(grid)}` : ""}`,
        [bar * scale + 24, height - 16],
        "start",
      ),
    ],
  ].flat();
}

/** @param {View} view */
function draw(view) {
  const scale = scales(view);
  const entries = entriesShown();
  const drawn = (/** @type {(entry: Entry) => unknown} */ test) =>
    entries.filter(test).map((entry) => fromAbove(entry, scale));
  const selected = entries.find(({ id }) => id === state.selected);
  const showsMap = slow.showsMap && hasAreas(view);
  const isSmall = (/** @type {Entry} */ { faces: own }) => !own?.length;
  const isBuilt = (/** @type {Entry} */ { plan, type, is_tree }) => plan && type === "thing" && !is_tree;
  const full = new Set(slow.answer?.panels.map(({ area }) => area));
  // Over a whole neighbourhood, shadows would only hide the relief.
  const showsShadows = !showsMap && (!view.plan.relief || hasAreas(view) || entries.some(({ plan }) => plan));
  return [
    paper(view),
    underlays(view, scale),
    svg(
      "g",
      { class: view.plan.relief || view.plan.tracing ? "see-through" : null, "data-key": "site" },
      shadows(showsShadows ? view.shadows?.ground : [], "on the ground", scale),
      drawn((entry) => isBuilt(entry) && !isSmall(entry)),
      svg("path", { class: "open-area", "data-key": "open", d: pathOf(view.shadows?.open ?? [], scale.toPage, true) }),
      showsMap ? sunMap(scale) : [shadows(view.shadows?.area, "on the area", scale), ...newShadow(view, scale)],
      svg("g", { "data-key": "furniture" }, furniture(view, scale)),
      drawn(({ type }) => type === "area"),
      svg("g", { "data-key": "faces" }, faces(view, scale), foundFaces(view, scale)),
      !showsMap && panels(view, scale),
      drawn((entry) => isBuilt(entry) && isSmall(entry)),
      drawn(({ plan, is_tree }) => plan && is_tree),
      drawn(({ type }) => type === "point"),
    ),
    svg(
      "g",
      { "data-key": "names" },
      names(
        entries,
        scale,
        showsMap ? new Set(entries.map(({ id }) => id).filter((id) => id.startsWith("area"))) : full,
      ),
    ),
    svg("g", { "data-key": "selection" }, selected && selection(selected, scale)),
    toolLayer(view, scale),
    compass(view),
    showsMap && mapTip(),
  ];
}

/** What to do next, for a site that has no answer yet. @param {View} view */
function firstHint(view) {
  const { entries, plan, purpose } = view;
  if (plan.relief || entries.some((entry) => entry.plan && entry.type === "thing")) {
    const lacksABed = purpose.tools.includes("Bed") && !hasAreas(view) && !view.points.length;
    return lacksABed && "Add a bed to see its hours of sun.";
  }
  if (plan.tracing) return "Drag the north arrow to match the drawing. Then trace what is on it.";
  return "Add a house or a tree to see its shadow, or drop a plan here to trace.";
}

/** @param {View} view */
function corner(view) {
  const toggle = () => {
    slow.showsMap = !slow.showsMap;
    redraw();
  };
  const offer = !view.plan.relief && view.site.offers.find(({ what }) => what === "surroundings");
  const isBlank = !view.plan.relief && !view.plan.tracing && !view.entries.some(({ plan }) => plan);
  const title = view.purpose.is_for_panels ? "Map of the light" : "Map of sun hours";
  return html(
    "div",
    { class: "corner", "data-key": "corner" },
    isBlank && [button("Choose a plan or lidar", addAnyFile), offer && button(offer.title, () => fetchOffer(offer))],
    hasAreas(view) && [button(title, toggle, { "aria-pressed": String(slow.showsMap) }), slow.showsMap && mapKey(view)],
    panelButton(),
    !slow.showsMap && panelKey(),
  );
}

/** @type {PictureView} */
export const planView = {
  title: "Plan",
  hasPhotoButton: false,
  isOffered: () => true,
  canStay: () => true,
  enter: lookAgain,
  draw,
  foot: (view) => sliders(view, view.shadows?.words),
  viewport,
  dropTool() {
    dropTool();
    forgetFaces();
  },
  tools: toolButtons,
  overlay(view) {
    const hint = toolHint() || roofHint(view) || firstHint(view);
    return [hint && html("p", { class: "hint on-plan" }, hint), corner(view), viewport.buttons()];
  },
};
