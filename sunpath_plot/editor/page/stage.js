// Dragging on the picture, by pointer or by arrow keys, and the drawing that its views share.
/** @import { Entry, Gesture, SunLines, XY } from "./types.js" */
import { byId, svg } from "./dom.js";
import { attempt, redraw, refresh, select, state } from "./store.js";

/**
 * @typedef {object} Drag
 * @property {(by: XY, at: XY) => void} move By so many pixels from where it began, and now at a place.
 * @property {(hasMoved: boolean, at: XY) => void} end
 * @property {() => void} [cancel]
 *
 * @typedef {object} Grip Something in the picture that can be selected, and perhaps moved or removed.
 * @property {string} key
 * @property {string} label
 * @property {Entry} entry
 * @property {XY} step The pixels that an arrow key moves it.
 * @property {((by: XY) => {gesture: Gesture, ghost: Entry}) | null} [moved] The change that a move by so many pixels
 *   asks for, and the ghost: the entry as it is drawn until the server has answered.
 * @property {() => unknown} [remove]
 * @property {() => unknown} [tap] What a click or Enter does, in place of selecting its entry.
 */

export const stage = byId("stage");
/** A press that moves no more than this many pixels is a click. */
const SLOP = 3;
const NUDGE_MS = 350;
/** @type {Record<string, XY>} */
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
/** @type {{drag: Drag, key: string, by: XY, timer: number} | null} */
let nudge = null;

/** @type {XY} Kept, since asking in the middle of drawing would lay the page out again. */
let size = [stage.clientWidth, stage.clientHeight];
new ResizeObserver(() => {
  size = [stage.clientWidth, stage.clientHeight];
  redraw();
}).observe(byId("frame"));

export function stageSize() {
  return size;
}

/** @param {MouseEvent} event @returns {XY} */
export function placeOf(event) {
  const box = stage.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

/** Follows a pressed pointer until it is let go, or Escape is pressed. @param {PointerEvent} down @param {Drag} drag */
export function follow(down, drag) {
  down.stopPropagation();
  if (down.button || !down.isPrimary) return;
  const start = placeOf(down);
  const listening = new AbortController();
  const options = { signal: listening.signal };
  let hasMoved = false;
  /** @param {PointerEvent} event */
  const move = (event) => {
    const at = placeOf(event);
    hasMoved ||= event.isPrimary && Math.hypot(at[0] - start[0], at[1] - start[1]) > SLOP;
    if (hasMoved && event.isPrimary) drag.move([at[0] - start[0], at[1] - start[1]], at);
  };
  const cancel = () => {
    listening.abort();
    drag.cancel?.();
  };
  /** @param {PointerEvent} event */
  const end = (event) => {
    listening.abort();
    drag.end(hasMoved, placeOf(event));
  };
  addEventListener("pointermove", move, options);
  addEventListener("pointerup", end, options);
  addEventListener("pointercancel", cancel, options);
  // A second finger makes it a pinch.
  addEventListener("pointerdown", (event) => event.isPrimary || cancel(), { ...options, capture: true });
  addEventListener("keydown", (event) => event.key === "Escape" && cancel(), options);
}

/** The shape follows at once, and the figures as fast as they come. @param {Grip} grip @returns {Drag} */
function dragOf({ moved, tap }) {
  /** @type {{gesture: Gesture, ghost: Entry} | undefined} */
  let last;
  return {
    move(by) {
      const next = moved?.(by);
      if (!next || JSON.stringify(next.gesture) === JSON.stringify(last?.gesture)) return;
      last = next;
      state.ghost = next.ghost;
      refresh(next.gesture);
    },
    async end(hasMoved) {
      if (!hasMoved) tap?.();
      if (last) await attempt(last.gesture);
      if (state.ghost === last?.ghost) state.ghost = null;
      redraw();
    },
    cancel() {
      state.ghost = null;
      refresh();
    },
  };
}

/** A run of arrow keys is one change, which ends at a pause or at anything else. */
export function finishNudge() {
  if (!nudge) return;
  clearTimeout(nudge.timer);
  nudge.drag.end(true, [0, 0]);
  nudge = null;
}

/** @param {KeyboardEvent} event @param {Grip} grip */
function pressed(event, grip) {
  const way = ARROWS[event.key];
  const isDelete = ["Delete", "Backspace"].includes(event.key);
  if (way && grip.moved) {
    if (nudge?.key !== grip.key) finishNudge();
    nudge ??= { drag: dragOf(grip), key: grip.key, by: [0, 0], timer: 0 };
    const far = event.shiftKey ? 5 : 1;
    nudge.by = [nudge.by[0] + way[0] * grip.step[0] * far, nudge.by[1] + way[1] * grip.step[1] * far];
    clearTimeout(nudge.timer);
    nudge.timer = setTimeout(finishNudge, NUDGE_MS);
    nudge.drag.move(nudge.by, [0, 0]);
  } else if (!isDelete && !["Enter", " "].includes(event.key)) return;
  event.preventDefault();
  event.stopPropagation();
  if (isDelete) grip.remove?.();
  else if (grip.tap && !way) grip.tap();
  else select(grip.entry.id);
}

/** The attributes of something that can be selected and moved. @param {Grip} grip */
export function gripped(grip) {
  return {
    "data-key": grip.key,
    "aria-label": grip.label,
    role: "button",
    tabindex: 0,
    "data-moves": Boolean(grip.moved),
    /** @param {KeyboardEvent} event */
    onkeydown: (event) => pressed(event, grip),
    /** @param {PointerEvent} event */
    onpointerdown(event) {
      follow(event, dragOf(grip));
      if (!grip.tap) select(grip.entry.id);
    },
  };
}

/** @param {XY} at @param {Grip} grip @param {string} kind */
export function handle([x, y], grip, kind = "") {
  return svg(
    "g",
    { class: `handle ${kind}`, transform: `translate(${x} ${y})`, ...gripped(grip) },
    svg("circle", { class: "reach" }),
    svg("rect", { x: -5.5, y: -5.5, width: 11, height: 11, rx: kind === "round" ? 6 : 2.5 }),
  );
}

/** A plus between two corners. @param {XY} at @param {string} label @param {Gesture} gesture */
export function adder([x, y], label, gesture) {
  /** @param {KeyboardEvent} event */
  const onkeydown = (event) => void (["Enter", " "].includes(event.key) && attempt(gesture));
  /** @param {PointerEvent} event */
  const onpointerdown = (event) => follow(event, { move() {}, end: () => attempt(gesture) });
  const place = { class: "adder", transform: `translate(${x} ${y})`, "data-key": label };
  return svg(
    "g",
    { ...place, "aria-label": label, role: "button", tabindex: 0, onpointerdown, onkeydown },
    svg("title", {}, label),
    svg("circle", { r: 7 }),
    svg("path", { d: "M-3.5 0h7M0 -3.5v7" }),
  );
}

/** @param {XY[][]} lines @param {(point: XY) => XY} toPage */
export function pathOf(lines, toPage, isClosed = false) {
  const text = (/** @type {XY} */ point) => toPage(point).map((value) => value.toFixed(1));
  return lines.map((line) => `M${line.map(text).join("L")}${isClosed ? "Z" : ""}`).join("");
}

/** @param {string} text @param {XY} at @param {string} kind */
export function label(text, [x, y], kind = "") {
  return svg("text", { x, y, class: `label ${kind}` }, text);
}

/**
 * Gives a function that makes a label at the first of some offsets where it overprints no earlier one. If there is
 * none, the label is left out.
 */
export function labelPlacer() {
  /** @type {[number, number, number][]} The x, y and half width of each that is placed so far. */
  const taken = [];
  /** @param {string} text @param {XY} at @param {XY[]} offsets */
  return (text, [x, y], offsets, kind = "") => {
    const half = halfWidth(text);
    const places = offsets.map(
      ([right, down]) => /** @type {XY} */ ([x + right, y < 0 ? y + down : Math.max(y + down, 9)]),
    );
    const free = places.find(([a, b]) =>
      taken.every(([otherX, otherY, other]) => Math.abs(otherX - a) > other + half || Math.abs(otherY - b) > 14),
    );
    if (!free) return null;
    taken.push([...free, half]);
    return label(text, free, kind);
  };
}

/** About half of a label's width, in pixels. @param {string} text */
export function halfWidth(text) {
  return 3.4 * text.length + 3;
}

/** @param {string} text @param {XY} at */
export function tip(text, [x, y]) {
  const half = 3.6 * text.length + 10;
  const place = [Math.min(Math.max(x, half + 4), stageSize()[0] - half - 4), Math.max(y, 18)];
  return svg(
    "g",
    { class: "tip", transform: `translate(${place})`, "data-key": "tip" },
    svg("rect", { x: -half, y: -13, width: 2 * half, height: 26, rx: 5 }),
    svg("text", {}, text),
  );
}

/**
 * The month curves, their shade and the hours, and names where there is room for them.
 * @param {SunLines} lines @param {(point: XY) => XY} toPage @param {[string, XY][]} names
 */
export function sunPaths({ months, hours }, toPage, names = [], place = labelPlacer()) {
  const strokes = (/** @type {string} */ kind, /** @type {XY[][]} */ lines) => {
    const d = pathOf(lines, toPage);
    return [svg("path", { class: `${kind} casing`, d }), svg("path", { class: kind, d })];
  };
  /** @param {string} text @param {XY | null} at @param {number[]} rises */
  const placed = (text, at, rises, kind = "") =>
    at &&
    place(
      text,
      toPage(at),
      rises.map((rise) => [0, -rise]),
      kind,
    );
  const last = months.length - 1;
  const rises = (/** @type {number} */ index) => ([0, last - 1].includes(index) ? [-11, 10] : [10, -11]);
  return svg(
    "g",
    { class: "sun-paths", "data-key": "sun paths" },
    svg("path", {
      class: "hours",
      d: pathOf(
        hours.flatMap(({ lines }) => lines),
        toPage,
      ),
    }),
    /** @type {const} */ (["sun", "partial", "shade"]).map((kind) =>
      strokes(
        kind,
        months.flatMap((month) => month[kind]),
      ),
    ),
    months.map(({ name, at }, index) => placed(name, at, rises(index), "month")),
    hours.map(({ name, at }) => placed(name, at, [13, 26], "hour")),
    names.map(([name, at]) => placed(name, at, [0, -15, 15, -30, 30], "name")),
  );
}

/** The entries, with the one being dragged as the pointer has it. */
export function entriesShown() {
  const { ghost } = state;
  return (state.view?.entries ?? []).map((entry) => (ghost?.id === entry.id ? { ...ghost, cost: entry.cost } : entry));
}

/** @param {number} value @param {number} low @param {number} high */
export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}
