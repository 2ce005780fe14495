// The tools that draw on the plan, scale a traced drawing and turn north.
/** @import { Scales } from "./plan_scale.js" */
/** @import { Gesture, View, XY } from "./types.js" */
import { dialog, textField } from "./dialog.js";
import { button, svg } from "./dom.js";
import { plus, viewport } from "./plan_scale.js";
import { lengths } from "./plan_things.js";
import { ARROWS, follow, label, pathOf, placeOf, stageSize } from "./stage.js";
import { attempt, commit, redraw } from "./store.js";

/** @typedef {Extract<Gesture, {do: "add_on_plan"}>["what"] | "fence"} What */
/** @type {Record<string, {what: What, size: XY, hint: string}>} `size` is that of what a click makes, in metres. */
const TOOLS = {
  House: { what: "house", size: [10, 7], hint: "Drag on the plan to draw the house." },
  Building: { what: "building", size: [4, 3], hint: "Drag on the plan to draw a building with a flat roof." },
  Chimney: { what: "chimney", size: [0.7, 0.7], hint: "Click where the chimney stands on a roof." },
  Fence: { what: "fence", size: [6, 0], hint: "Drag from one end of the fence to the other." },
  Tree: { what: "tree", size: [5, 5], hint: "Click where the tree stands, or drag across its crown." },
  Area: { what: "area", size: [8, 6], hint: "Drag over the ground that could take panels." },
  Bed: { what: "area", size: [3, 1.5], hint: "Drag on the plan to draw the bed." },
  Garden: { what: "area", size: [8, 10], hint: "Drag on the plan to draw the garden that may lose sun." },
  Window: { what: "window", size: [0, 0], hint: "Click where the window is. It goes on the nearest wall." },
  Point: { what: "point", size: [0, 0], hint: "Click the spot to assess." },
};
const SCALE = "Scale";
/** @type {string | null} */
let tool = null;
/** @type {[XY, XY] | null} The two corners or ends of what is being drawn. */
let drawing = null;
/** @type {number | null} The bearing of the plan's top while north is being dragged. */
let heading = null;
/** The drawing for which the scale tool was last handed to the user. */
let offeredFor = "";

export function dropTool() {
  tool = null;
  drawing = null;
}

/** @param {[XY, XY] | null} ends */
function show(ends) {
  drawing = ends;
  redraw();
}

/** @param {string} name @param {XY} from @param {XY} [to] Without it, the usual size round a place. */
function add(name, from, to) {
  const { what, size } = TOOLS[name];
  const [a, b] = to && size[0] ? [from, to] : [plus(from, size, -0.5), plus(from, size, 0.5)];
  dropTool();
  if (what === "fence") return attempt({ do: "add_fence", start: a, end: b });
  const [low, high] = [Math.min, Math.max].map((pick) => /** @type {XY} */ ([pick(a[0], b[0]), pick(a[1], b[1])]));
  return attempt({ do: "add_on_plan", what, low, high });
}

/** @param {XY} start @param {XY} end @param {View} view */
async function askForLength(start, end, { plan }) {
  show([start, end]);
  await dialog({
    title: "How far apart are they?",
    body: textField(`The real distance, ${plan.unit}`, "length", "12.5"),
    action: "Scale the drawing",
    submit: ({ length }) => commit({ do: "scale_underlay", start, end, length }),
  });
  dropTool();
  redraw();
}

/** @param {PointerEvent} event @param {string} name @param {View} view @param {Scales} scale */
function drawWith(event, name, view, { snapped }) {
  const onPlan = (/** @type {XY} */ at) =>
    /** @type {XY} */ (viewport.fromPage(at).map((metres) => (name === SCALE ? metres : snapped(metres))));
  const pressed = onPlan(placeOf(event));
  // The scale takes two clicks, so its first end may be there already.
  const first = name === SCALE && drawing?.[0];
  const from = first || pressed;
  follow(event, {
    move: (_, at) => show([from, onPlan(at)]),
    end(hasMoved, at) {
      if (name !== SCALE) add(name, from, hasMoved ? onPlan(at) : undefined);
      else if (first || hasMoved) askForLength(from, onPlan(at), view);
      else show([from, from]);
    },
    cancel: () => show(null),
  });
}

/** What is being drawn, and over it the sheet that catches the pointer. @param {View} view @param {Scales} scale */
export function toolLayer(view, scale) {
  const armed = tool;
  if (!armed) return null;
  const [width, height] = stageSize();
  const isLine = armed === SCALE || armed === "Fence";
  /** @type {XY[] | null} */
  const shape =
    drawing &&
    (isLine ? drawing : [drawing[0], [drawing[1][0], drawing[0][1]], drawing[1], [drawing[0][0], drawing[1][1]]]);
  /** @param {PointerEvent} event */
  const onpointermove = (event) => armed === SCALE && drawing && show([drawing[0], viewport.fromPage(placeOf(event))]);
  return [
    shape &&
      svg(
        "g",
        { "data-key": "drawing" },
        svg("path", { class: isLine ? "ruler" : "bounds", d: pathOf([shape], scale.toPage, true) }),
        armed !== SCALE && lengths(shape, scale).slice(0, isLine ? 1 : 4),
      ),
    svg("rect", {
      class: "catcher",
      "data-key": "catcher",
      width,
      height,
      onpointermove,
      onpointerdown: (/** @type {PointerEvent} */ event) => drawWith(event, armed, view, scale),
    }),
  ];
}

/** What to do with the tool in hand, if there is one. */
export function toolHint() {
  if (tool !== SCALE) return tool && TOOLS[tool].hint;
  return drawing
    ? "Now click the other end."
    : "Click one end of something whose length you know, such as a scale bar.";
}

/** @param {string} name @param {MouseEvent} event */
function choose(name, event) {
  // From the keyboard there is nothing to draw with, so it is put near the middle, ready to move.
  if (!event.detail && name !== SCALE) {
    const isSolid = ["House", "Building", "Tree", "Fence"].includes(name);
    return add(name, /** @type {XY} */ (plus(viewport.centre, [0, isSolid ? -9 : 0]).map(Math.round)));
  }
  tool = tool === name ? null : name;
  return show(null);
}

/** @param {View} view */
export function toolButtons({ purpose, plan }) {
  // A new drawing must be scaled before anything else, so that tool is put in the user's hand.
  if (plan.tracing && !plan.tracing.is_scaled && offeredFor !== plan.tracing.key) tool = SCALE;
  offeredFor = plan.tracing?.key ?? "";
  const toolButton = (/** @type {string} */ name) =>
    button(name === SCALE ? name : `+ ${name}`, (event) => choose(name, event), {
      "aria-pressed": String(tool === name),
    });
  return [...purpose.tools, ...(plan.tracing ? [SCALE] : [])].map(toolButton);
}

/** The arrow to north. Dragging it turns the plan's north, unless surroundings have fixed that. @param {View} view */
export function compass({ plan }) {
  /** @type {XY} */
  const middle = [stageSize()[0] - 44, 46];
  /** @param {XY} at */
  const turnTo = ([x, y]) => {
    heading = (360 - Math.round((Math.atan2(x - middle[0], middle[1] - y) * 180) / Math.PI)) % 360;
    redraw();
  };
  const cancel = () => {
    heading = null;
    redraw();
  };
  const end = () => (heading === null ? cancel() : attempt({ do: "turn_plan", heading }).then(cancel));
  const grip = !plan.relief && {
    role: "slider",
    tabindex: 0,
    "aria-label": "North",
    "aria-valuenow": Math.round(plan.heading),
    onpointerdown: (/** @type {PointerEvent} */ event) => follow(event, { move: (_, at) => turnTo(at), end, cancel }),
    /** @param {KeyboardEvent} event */
    onkeydown({ key, shiftKey }) {
      if (ARROWS[key]?.[0]) attempt({ do: "turn_plan", heading: plan.heading - ARROWS[key][0] * (shiftKey ? 5 : 1) });
    },
  };
  const turn = -(heading ?? plan.heading);
  return svg(
    "g",
    { class: "north", "data-key": "north", transform: `translate(${middle})`, ...grip },
    grip && svg("title", {}, "Drag this to point north"),
    svg("circle", { r: 32 }),
    svg(
      "g",
      { transform: `rotate(${turn})` },
      heading !== null && svg("path", { class: "bounds", d: "M0 -3000V3000" }),
      svg("path", { class: "arrow", d: "M0 -10l8 28l-8 -7l-8 7z" }),
    ),
    label("N", [20 * Math.sin((turn * Math.PI) / 180), -20 * Math.cos((turn * Math.PI) / 180)], "name"),
  );
}
