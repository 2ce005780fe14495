// The sky view: altitude against azimuth, with obstructions to drag.
/** @import { PictureView } from "./tabs.js" */
/** @import { Box, Entry, Gesture, View, XY } from "./types.js" */
import { slow } from "./answers.js";
import { button, html, inputOf, svg, unlessChanged } from "./dom.js";
import { pickLog } from "./files.js";
import { logKey, logPicture } from "./log.js";
import { picture } from "./pictures.js";
import { adder, clamp, entriesShown, gripped, handle, label, pathOf, stageSize, sunPaths, tip } from "./stage.js";
import { attempt, redraw, refresh, remove, select, state } from "./store.js";
import { sliders } from "./time.js";

const MARGIN = { left: 38, right: 14, top: 8, bottom: 26 };
const GROUND = -4;
const COMPASS = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];
let isAllRound = false;
let limits = { left: 0, right: 360, top: 90 };

/** @param {View} view */
function scales(view) {
  const { centre, reach, top } = view.sky;
  // The frame holds still under a drag.
  if (!state.ghost) {
    const selected = view.entries.find(({ id }) => id === state.selected)?.sky;
    const half = isAllRound || Math.abs((selected?.at?.[0] ?? centre) - centre) > reach ? 180 : reach;
    const tops = view.entries.flatMap(
      ({ sky }) =>
        sky?.rings
          .flat()
          .filter(([x]) => Math.abs(x - centre) < half)
          .map(([, y]) => y) ?? [],
    );
    const tallest = 10 * Math.ceil(tops.reduce((a, b) => Math.max(a, b), 0) / 10 + 0.5);
    limits = {
      left: centre - half,
      right: centre + half,
      top: isAllRound ? 90 : clamp(Math.max(top, tallest), 50, 90),
    };
  }
  const [width, height] = stageSize();
  const across = (width - MARGIN.left - MARGIN.right) / (limits.right - limits.left);
  const up = (height - MARGIN.top - MARGIN.bottom) / (limits.top - GROUND);
  const { left, top: highest } = limits;
  return {
    /** @type {XY} */ step: [across, up],
    /** @type {(point: XY) => XY} */ toPage: ([x, y]) => [
      MARGIN.left + (x - left) * across,
      MARGIN.top + (highest - y) * up,
    ],
    /** @type {(by: XY) => XY} */ degrees: ([x, y]) => [Math.round(x / across), Math.round(-y / up)],
  };
}
/** @typedef {ReturnType<typeof scales>} Scales */

/** Interpolates `values` at `x`, and holds them level past the ends. @param {number} x @param {number[]} xs @param {number[]} values */
function between(x, xs, values) {
  const order = xs.map((_, index) => index).sort((a, b) => xs[a] - xs[b]);
  const next = order.findIndex((index) => xs[index] >= x);
  // Past the last x, `next` is -1, which picks the last value.
  if (next <= 0) return values[order.at(next) ?? 0];
  const [a, b] = [order[next - 1], order[next]];
  return values[a] + ((values[b] - values[a]) * (x - xs[a])) / (xs[b] - xs[a]);
}

/** The last outline, bent to follow the pointer. @param {Entry} entry @param {(point: XY) => XY} bend */
function bent({ sky }, bend) {
  if (!sky) return sky;
  const foot = sky.trunk && bend([sky.trunk[0], sky.trunk[2]]);
  /** @type {[number, number, number] | null} */
  const trunk = foot && sky.trunk && [foot[0], sky.trunk[1], foot[1]];
  return { rings: sky.rings.map((ring) => ring.map(bend)), at: sky.at && bend(sky.at), trunk };
}

/** @param {Entry} entry @param {Box} old @param {Partial<Box>} change */
function resized(entry, old, change) {
  const box = { ...old, ...change };
  const wider = (box.right - box.left) / (old.right - old.left);
  const taller = (box.top - box.base) / (old.top - old.base || 1);
  const sky = bent(entry, ([x, y]) => [box.left + (x - old.left) * wider, box.base + (y - old.base) * taller]);
  /** @type {Gesture} */
  const gesture = { do: "resize", path: entry.path ?? [], old, new: box };
  return { gesture, ghost: { ...entry, sky, sky_handles: { box } } };
}

/** @param {Entry} entry @param {XY} by @param {number} [only] One corner, or else all. */
function cornersMoved(entry, [x, y], only) {
  const { path = [], corners: old = [] } = entry.sky_handles ?? {};
  const moved = old.map(([azimuth, altitude], index) => {
    if (only !== undefined && index !== only) return /** @type {XY} */ ([azimuth, altitude]);
    const rise = only === undefined && altitude <= 0 ? 0 : y;
    return /** @type {XY} */ ([azimuth + x, clamp(altitude + rise, Math.min(altitude, 0), 89)]);
  });
  const xs = old.map(([azimuth]) => azimuth);
  const [dxs, dys] = [0, 1].map((axis) => moved.map((corner, index) => corner[axis] - old[index][axis]));
  const sky = bent(entry, ([a, b]) => [a + between(a, xs, dxs), b > 0 && b < 90 ? b + between(a, xs, dys) : b]);
  return {
    gesture: /** @satisfies {Gesture} */ ({ do: "move_corners", path, old, new: moved }),
    ghost: { ...entry, sky, sky_handles: { path, corners: moved } },
  };
}

/** @param {Entry} entry @param {XY} by */
function bodyMoved(entry, [x, y]) {
  const box = entry.sky_handles?.box;
  if (!box) return cornersMoved(entry, [x, y]);
  const rise = clamp(y, box.base ? 1 - box.base : 1 - box.top, 89 - box.top);
  return resized(entry, box, {
    left: box.left + x,
    right: box.right + x,
    top: box.top + rise,
    // What stands on the ground stays on it.
    base: box.base === 0 ? 0 : box.base + rise,
  });
}

/** @param {Entry} entry @param {Scales} scale */
function silhouette(entry, { toPage, step, degrees }) {
  const { sky, colours = ["", ""] } = entry;
  if (!sky?.rings.length) return null;
  const rings = [-360, 0, 360].flatMap((turn) =>
    sky.rings.map((ring) => ring.map(([x, y]) => /** @type {XY} */ ([x + turn, y]))),
  );
  const inView = rings.filter((ring) => ring.some(([x]) => x > limits.left && x < limits.right));
  const moved = entry.sky_handles ? (/** @type {XY} */ by) => bodyMoved(entry, degrees(by)) : null;
  const grip = { key: entry.id, label: entry.name, entry, step, moved, remove: () => entry.path && remove(entry) };
  const [x, wide, top] = sky.trunk ?? [0, 0, 0];
  /** @type {XY[]} */
  const trunk = [
    [x - wide / 2, 0],
    [x - wide / 3, top],
    [x + wide / 3, top],
    [x + wide / 2, 0],
  ];
  return svg(
    "g",
    { class: `thing ${entry.is_off ? "off" : ""} ${entry.proposed ?? ""}`, ...gripped(grip) },
    sky.trunk && svg("path", { class: "trunk", d: pathOf([trunk], toPage, true) }),
    svg("path", { class: "body", d: pathOf(inView, toPage, true), fill: colours[0], stroke: colours[1] }),
    entry.sky_after &&
      svg("path", { class: "after", d: pathOf(entry.sky_after.rings, toPage, true), fill: colours[0] }),
  );
}

/** @param {Entry} entry @param {Box} box @param {Scales} scale */
function boxHandles(entry, box, { toPage, step, degrees }) {
  const [middle, level] = [(box.left + box.right) / 2, (box.top + box.base) / 2];
  /** @type {[string, XY, (by: XY) => Partial<Box>][]} */
  const sides = [
    ["top", [middle, box.top], ([, y]) => ({ top: clamp(box.top + y, box.base + 1, 90) })],
    ["left edge", [box.left, level], ([x]) => ({ left: clamp(box.left + x, box.right - 179, box.right - 1) })],
    ["right edge", [box.right, level], ([x]) => ({ right: clamp(box.right + x, box.left + 1, box.left + 179) })],
    ["gap under", [middle, box.base], ([, y]) => ({ base: clamp(box.base + y, 0, box.top - 1) })],
  ];
  const [[x, y], [right, bottom]] = [toPage([box.left, box.top]), toPage([box.right, box.base])];
  return [
    svg("rect", { class: "bounds", x, y, width: right - x, height: Math.max(bottom - y, 0) }),
    ...sides.map(([name, at, change]) => {
      const moved = (/** @type {XY} */ by) => resized(entry, box, change(degrees(by)));
      return handle(toPage(at), { key: name, label: `${entry.name}: ${name}`, entry, step, moved });
    }),
  ];
}

/** @param {Entry} entry @param {XY[]} corners @param {Scales} scale */
function cornerHandles(entry, corners, { toPage, step, degrees }) {
  const path = entry.sky_handles?.path ?? [];
  return corners.flatMap((corner, index) => {
    const next = corners[index + 1];
    /** @type {XY} */
    const at = next ? [Math.round((corner[0] + next[0]) / 2), Math.round((corner[1] + next[1]) / 2)] : corner;
    const grip = {
      key: `corner ${index}`,
      label: `${entry.name}: corner ${index + 1}`,
      entry,
      step,
      moved: (/** @type {XY} */ by) => cornersMoved(entry, degrees(by), index),
      remove: () => attempt({ do: "delete", path: [...path, index] }),
    };
    const hasRoom = next && Math.abs(next[0] - corner[0]) * step[0] > 44 && Math.abs(next[0] - corner[0]) < 180;
    /** @type {Gesture} */
    const gesture = { do: "add_corner", path, index: index + 1, at };
    return [
      handle(toPage(corner), grip),
      ...(hasRoom ? [adder(toPage(at), `Add a corner after corner ${index + 1}`, gesture)] : []),
    ];
  });
}

/** @param {Entry} entry @param {Scales} scale */
function selection(entry, scale) {
  const { box, corners } = entry.sky_handles ?? {};
  const top =
    box?.top ?? Math.max(...(corners ?? entry.sky?.rings.flat() ?? []).map(([, y]) => y), entry.sky?.at?.[1] ?? 0);
  const middle = box ? (box.left + box.right) / 2 : entry.sky?.at?.[0];
  const [x, y] = scale.toPage([middle ?? 0, top]);
  const cost = entry.cost ?? (state.ghost ? null : slow.answer?.costs[entry.id]);
  const remark = entry.is_off ? "switched off" : cost && `costs ${cost}`;
  const words = [box ? `Top ${Math.round(top)}°` : entry.name, remark].filter(Boolean).join(" · ");
  const summary = middle !== undefined && tip(words, [x, y - 28]);
  if (box) return [...boxHandles(entry, box, scale), summary];
  if (corners) return [...cornerHandles(entry, corners, scale), summary];
  return [summary];
}

/** @param {Scales} scale */
function axes({ toPage, step }) {
  const every = (/** @type {number} */ from, /** @type {number} */ to, /** @type {number} */ gap) =>
    Array.from(
      { length: Math.floor(to / gap) - Math.ceil(from / gap) + 1 },
      (_, index) => (Math.ceil(from / gap) + index) * gap,
    );
  const azimuths = every(limits.left, limits.right, 45);
  const altitudes = every(0, limits.top, step[1] > 4 ? 10 : 20);
  /** @type {XY[][]} */
  const lines = [
    ...every(limits.left, limits.right, 15).map(
      (x) =>
        /** @type {XY[]} */ ([
          [x, 0],
          [x, 90],
        ]),
    ),
    ...altitudes.map(
      (y) =>
        /** @type {XY[]} */ ([
          [limits.left, y],
          [limits.right, y],
        ]),
    ),
  ];
  const names = azimuths.map((azimuth) => {
    const [x, y] = toPage([azimuth, GROUND]);
    const bearing = (azimuth + 720) % 360;
    return label(`${COMPASS[bearing / 45]} ${bearing}°`, [Math.min(x, stageSize()[0] - 28), y + 14], "axis");
  });
  const heights = altitudes.map((y) => label(`${y}°`, [MARGIN.left - 17, toPage([0, y])[1]], "axis"));
  return { grid: svg("path", { class: "grid", d: pathOf(lines, toPage) }), names: [...names, ...heights] };
}

/** @param {View} view */
function draw(view) {
  const scale = scales(view);
  const { toPage } = scale;
  const box = (/** @type {XY} */ from, /** @type {XY} */ to) => {
    const [[x, y], [right, bottom]] = [toPage(from), toPage(to)];
    return { x, y, width: Math.max(right - x, 0), height: Math.max(bottom - y, 0) };
  };
  const frame = box([limits.left, limits.top], [limits.right, GROUND]);
  const frameKey = JSON.stringify([limits, stageSize()]);
  const entries = entriesShown();
  const href = view.backdrop && picture("backdrop", view.backdrop)?.url;
  const log = logPicture(view);
  const selected = entries.find(({ id }) => id === state.selected);
  const sun = view.moment.sun && toPage(view.moment.sun);
  // Wide silhouettes, such as hills, are drawn first so that the others can be picked in front of them.
  const outlined = view.entries.filter(({ sky }) => sky?.rings.length);
  const isWide = (/** @type {Entry} */ entry) =>
    entry.sky?.rings.some((ring) => ring.some(([x]) => Math.abs(x - ring[0][0]) > 70));
  const behindFirst = [...outlined.filter(isWide), ...outlined.filter((entry) => !isWide(entry))];
  /** @type {[string, XY][]} */
  const named = entries.flatMap(({ id, name, sky }) =>
    sky?.at && id !== state.selected ? [[name, [sky.at[0], Math.max(sky.at[1], 2)]]] : [],
  );
  return [
    svg("clipPath", { id: "sky-frame" }, svg("rect", { ...frame, rx: 6 })),
    svg(
      "linearGradient",
      { id: "air", x2: 0, y2: 1 },
      svg("stop", { "stop-color": "#CFE3F7" }),
      svg("stop", { offset: 1, "stop-color": "#FBFCFE" }),
    ),
    svg(
      "g",
      { "clip-path": "url(#sky-frame)", class: `${href ? "on-photo" : ""} ${log ? "on-log" : ""}`, "data-key": "sky" },
      svg("rect", { ...frame, fill: "url(#air)", onpointerdown: () => select(null) }),
      svg("rect", { ...box([limits.left, 0], [limits.right, GROUND]), class: "ground" }),
      href &&
        svg("image", {
          href,
          preserveAspectRatio: "none",
          ...box([view.sky.centre - 180, 90], [view.sky.centre + 180, -6]),
        }),
      log &&
        svg("image", {
          class: "log",
          href: log,
          preserveAspectRatio: "none",
          ...box([view.sky.centre - 180, 90], [view.sky.centre + 180, 0]),
        }),
      unlessChanged("grid", [frameKey], () => axes(scale).grid),
      behindFirst.map(({ id }) => {
        const entry = entries.find((one) => one.id === id) ?? entries[0];
        return unlessChanged(id, [entry, frameKey], () => silhouette(entry, scale));
      }),
      unlessChanged("sun paths", [view.sky, state.selected, frameKey], () => sunPaths(view.sky, toPage, named)),
      svg("path", { class: "today", "data-key": "today", d: pathOf(view.moment.path, toPage) }),
      sun && svg("circle", { class: "the-sun", cx: sun[0], cy: sun[1], r: 9 }),
    ),
    unlessChanged("axes", [frameKey], () => svg("g", {}, axes(scale).names)),
    svg("g", { "data-key": "selection" }, selected && selection(selected, scale)),
  ];
}

/** The sunny bearing that is farthest from what is there already. @param {View} view */
function freeAzimuth({ sky, entries }) {
  const taken = entries.flatMap((entry) => (entry.sky?.at ? [entry.sky.at[0]] : []));
  const room = (/** @type {number} */ at) => Math.min(...taken.map((other) => Math.abs(other - at)), 35);
  return [-35, 35, 0, -65, 65]
    .map((turn) => sky.centre + turn)
    .reduce((best, at) => (room(at) > room(best) ? at : best));
}

/** Chooses the point or the area that the sky is seen from, by selecting it. @param {View} view */
function pointChoice({ point, points, entries }) {
  /** @param {Event} event */
  const onchange = (event) => {
    state.asked.point = inputOf(event).value;
    select(entries.find(({ name, colours }) => name === state.asked.point && !colours)?.id ?? null);
    refresh();
  };
  const options = points.map((name) => html("option", { value: name }, name));
  return html(
    "label",
    { class: "corner point", "data-key": "point" },
    "Seen from",
    html("select", { value: point, onchange, "aria-label": "The point" }, options),
  );
}

/** @type {PictureView} */
export const skyView = {
  title: "Sky",
  hasPhotoButton: true,
  isOffered: () => true,
  canStay: () => true,
  enter: () => refresh(),
  draw,
  foot: (view) => sliders(view, "The chart's hour lines are solar time."),
  tools: (view) => [
    .../** @type {const} */ (["tree", "building", "hills"]).map((what) =>
      button(`+ ${what[0].toUpperCase()}${what.slice(1)}`, () =>
        attempt({ do: "add_in_sky", what, azimuth: freeAzimuth(state.view ?? view) }),
      ),
    ),
    view.purpose.is_for_panels && button("+ Meter's log", pickLog),
  ],
  overlay(view) {
    const toggle = () => {
      isAllRound = !isAllRound;
      redraw();
    };
    const selected = view.entries.find(({ id }) => id === state.selected);
    const hint = view.entries.every(({ type }) => ["point", "area", "underlay"].includes(type))
      ? "Nothing shades this spot yet. Drop a photo here, add a tree, or draw the house under Plan."
      : selected?.plan_handles && !selected.sky_handles && `${selected.name} is moved in the Plan view.`;
    return [
      hint && !view.log && html("p", { class: "hint" }, hint),
      logKey(view),
      view.points.length > 1 && pointChoice(view),
      html(
        "div",
        { class: "zoom in-sky", "data-key": "round" },
        button("All round", toggle, { "aria-pressed": String(isAllRound) }),
      ),
    ];
  },
};
