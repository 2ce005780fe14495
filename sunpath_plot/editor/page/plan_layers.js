// What lies flat on the plan: the relief, a traced drawing, the shadows and the map.
/** @import { Scales } from "./plan_scale.js" */
/** @import { Shadow, View, XY } from "./types.js" */
import { headline, isMapStale, slow } from "./answers.js";
import { html, svg } from "./dom.js";
import { periodChoice } from "./figures.js";
import { picture } from "./pictures.js";
import { viewport } from "./plan_scale.js";
import { pathOf, placeOf, stage, stageSize, tip } from "./stage.js";
import { redraw, state } from "./store.js";

/** @type {XY | null} Where the pointer is on the page, while the map is shown. */
let pointer = null;

/** @param {PointerEvent} event */
function point(event) {
  if (!slow.showsMap || state.tab !== "plan") return;
  pointer = event.type === "pointerleave" && event.pointerType === "mouse" ? null : placeOf(event);
  redraw();
}
for (const name of /** @type {const} */ (["pointermove", "pointerdown", "pointerleave"])) {
  stage.addEventListener(name, point, true);
}

/** @param {string} key @param {string} href @param {XY[]} box Its lower left and upper right. @param {Scales} scale */
function image(key, href, box, { toPage }, more = {}) {
  const [[left, bottom], [right, top]] = box.map(toPage);
  const place = { x: left, y: top, width: right - left, height: bottom - top };
  return svg("image", { "data-key": key, href, ...place, preserveAspectRatio: "none", ...more });
}

/** A square that holds what is in view. It moves and grows in steps, so that it is seldom fetched again. */
function reliefBox() {
  const size = Math.SQRT2 ** Math.ceil(2 * Math.log2((1.15 * Math.max(...stageSize())) / viewport.scale));
  const [x, y] = viewport.centre.map((metres) => (Math.round((8 * metres) / size) * size) / 8);
  return /** @type {[XY, XY]} */ ([
    [x - size / 2, y - size / 2],
    [x + size / 2, y + size / 2],
  ]);
}

/** @param {View} view @param {Scales} scale */
export function underlays({ plan: { relief, tracing, subject } }, scale) {
  const box = reliefBox();
  const land = relief && picture("relief", `${relief} ${box}`, { box }, subject);
  const drawing = tracing && picture("underlay", tracing.key);
  const [x, y] = tracing?.middle ?? [0, 0];
  const half = (tracing?.width ?? 0) / 2;
  // The drawing's height is not known here, so it is fitted to the width of a box that is far taller.
  /** @type {XY[]} */
  const tall = [
    [x - half, y - 8 * half],
    [x + half, y + 8 * half],
  ];
  return [
    land && image("relief", land.url, land.details.box ?? box, scale),
    drawing && image("tracing", drawing.url, tall, scale, { preserveAspectRatio: "xMidYMid meet", class: "tracing" }),
  ];
}

/** @param {Shadow[] | undefined} cast @param {string} key @param {Scales} scale */
export function shadows(cast, key, { toPage }) {
  const drawn = (cast ?? []).map(({ through, rings }) =>
    svg("path", { d: pathOf(rings, toPage, true), opacity: 1 - through }),
  );
  return svg("g", { class: "shadows", "data-key": key }, drawn);
}

/** The shadow that what is proposed would add. @param {View} view @param {Scales} scale */
export function newShadow(view, { toPage }) {
  return [
    svg(
      "pattern",
      { id: "hatch", patternUnits: "userSpaceOnUse", width: 7, height: 7, patternTransform: "rotate(45)" },
      svg("path", { class: "hatch", d: "M3 0V7" }),
    ),
    svg("path", { class: "new-shadow", "data-key": "new", d: pathOf(view.shadows?.new ?? [], toPage, true) }),
  ];
}

/** @param {Scales} scale */
export function sunMap(scale) {
  const { patches = [], line = [] } = slow.map ?? {};
  const d = pathOf(line, scale.toPage);
  return svg(
    "g",
    { class: `map ${isMapStale() ? "stale" : ""}`, "data-key": "map" },
    patches.map((patch, index) => image(`patch ${index}`, patch.picture, patch.box, scale)),
    svg("path", { class: "full-sun casing", d }),
    svg("path", { class: "full-sun", d }),
  );
}

/** The map's value under the pointer. */
export function mapTip() {
  if (!pointer || !slow.map || isMapStale()) return null;
  const [x, y] = viewport.fromPage(pointer);
  for (const { box, values } of slow.map.patches) {
    const [[left, bottom], [right, top]] = box;
    const row = values[Math.floor(((top - y) / (top - bottom)) * values.length)];
    const value = row?.[Math.floor(((x - left) / (right - left)) * row.length)];
    if (typeof value !== "number") continue;
    const words = slow.map.unit === "h" ? `${value.toFixed(1)} h a day` : `${Math.round(value)} ${slow.map.unit}`;
    return tip(words, [pointer[0], pointer[1] - 26]);
  }
  return null;
}

/** @param {View} view */
export function mapKey(view) {
  const { map } = slow;
  const ramp = html("span", { class: "ramp", styles: { background: `linear-gradient(to right, ${map?.ramp})` } });
  return html(
    "div",
    { class: "map-key" },
    headline()?.kind !== "hours" && periodChoice(view, "Months"),
    isMapStale()
      ? html("p", { role: "status" }, "Making the map", html("progress"))
      : map && [
          html("strong", {}, map.title),
          html("p", {}, String(map.least), ramp, `${map.most} ${map.unit}`),
          map.line.length && html("p", {}, html("span", { class: "line" }), "6 hours, which is full sun"),
        ],
  );
}
