// Things on the plan: how they are drawn and named, and the handles that move them.
/** @import { Scales } from "./plan_scale.js" */
/** @import { Entry, Gesture, XY } from "./types.js" */
import { svg } from "./dom.js";
import { middleOf, plus } from "./plan_scale.js";
import { adder, gripped, halfWidth, handle, label, labelPlacer, pathOf } from "./stage.js";
import { attempt, remove, state } from "./store.js";

/** @param {Entry} entry @param {XY[]} corners @param {(point: XY) => XY} [carry] How its ridges go along. */
function reshaped(entry, corners, carry) {
  const { path = [], corners: old = [] } = entry.plan_handles ?? {};
  const plan = {
    line: corners,
    is_solid: true,
    ridges: carry ? (entry.plan?.ridges ?? []).map((ridge) => ridge.map(carry)) : [],
  };
  return {
    gesture: /** @satisfies {Gesture} */ ({ do: "move_corners", path, old, new: corners }),
    ghost: { ...entry, plan, plan_handles: { ...entry.plan_handles, corners } },
  };
}

/** @param {Entry} entry @param {number[]} spot */
function spotMoved(entry, spot) {
  /** @type {Gesture} */
  const gesture = { do: "move_spot", path: entry.path ?? [], old: entry.plan_handles?.spot ?? [], new: spot };
  return { gesture, ghost: { ...entry, plan_handles: { spot } } };
}

/** @param {Entry} entry @param {XY} by */
export function bodyMoved(entry, by) {
  const { spot, corners = [] } = entry.plan_handles ?? {};
  if (spot) return spotMoved(entry, [spot[0] + by[0], spot[1] + by[1], ...spot.slice(2)]);
  const carry = (/** @type {XY} */ point) => plus(point, by);
  return reshaped(entry, corners.map(carry), carry);
}

/** Under a roof, the corners beside it follow so as to keep a rectangle. @param {Entry} entry @param {number} index @param {XY} by */
function cornerMoved(entry, index, by) {
  const old = entry.plan_handles?.corners ?? [];
  const corners = old.map((corner, at) => (at === index ? plus(corner, by) : corner));
  if (entry.plan_handles?.is_rectangle && old.length === 4) {
    const opposite = old[(index + 2) % 4];
    for (const beside of [(index + 1) % 4, (index + 3) % 4]) {
      // Each neighbour slides along its side from the opposite corner, by the part of the move that is along it.
      const side = plus(old[beside], opposite, -1);
      corners[beside] = plus(old[beside], side, (by[0] * side[0] + by[1] * side[1]) / (side[0] ** 2 + side[1] ** 2));
    }
  }
  return reshaped(entry, corners);
}

/** @param {Entry} entry @param {XY} knob @param {XY} by */
function turned(entry, knob, by) {
  const corners = entry.plan_handles?.corners ?? [];
  const middle = middleOf(corners);
  const [from, to] = [knob, plus(knob, by)].map(([x, y]) => Math.atan2(y - middle[1], x - middle[0]));
  const angle = (Math.round(((to - from) * 180) / Math.PI) * Math.PI) / 180;
  const carry = (/** @type {XY} */ point) => {
    const [x, y] = plus(point, middle, -1);
    return plus(middle, [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle)]);
  };
  return reshaped(entry, corners.map(carry), carry);
}

/** @param {Entry} entry @param {Scales} scale */
export function fromAbove(entry, { toPage, step, metres, scale }) {
  const { plan, colours = [], plan_handles: handles } = entry;
  const moved = handles ? (/** @type {XY} */ by) => bodyMoved(entry, metres(by)) : null;
  const grip = gripped({
    key: entry.id,
    label: entry.name,
    entry,
    step,
    moved,
    remove: () => entry.path && remove(entry),
  });
  const kinds = [
    "from-above",
    "thing",
    entry.type,
    entry.is_off && "off",
    entry.is_tree && "tree",
    entry.proposed,
    entry.id === state.selected && "selected",
    handles?.is_line && "fence",
    plan && !plan.is_solid && "screen",
  ];
  const paint = {
    class: "body",
    fill: entry.is_tree ? colours[0] : `color-mix(in srgb, ${colours[0] ?? "white"} 45%, white)`,
    stroke: colours[1],
  };
  const [cx, cy] = handles?.spot ? toPage([handles.spot[0], handles.spot[1]]) : [0, 0];
  return svg(
    "g",
    { class: kinds.filter(Boolean).join(" "), ...grip },
    entry.type === "point" && svg("circle", { class: "reach", cx, cy }),
    typeof entry.facing === "number" &&
      svg("path", {
        class: "facing",
        d: "M-5 -8l5 -8l5 8z",
        transform: `translate(${cx} ${cy}) rotate(${entry.facing})`,
      }),
    handles?.spot
      ? svg("circle", { ...paint, cx, cy, r: handles.spot[2] * scale || 6 })
      : plan && svg("path", { ...paint, d: pathOf([plan.line], toPage, plan.is_solid) }),
    (entry.type === "area" || handles?.is_line) &&
      plan &&
      svg("path", { class: "rim", d: pathOf([plan.line], toPage, true) }),
    plan && svg("path", { class: "ridges", stroke: colours[1], d: pathOf(plan.ridges, toPage) }),
  );
}

/** @param {XY[]} corners @param {Scales} scale */
export function lengths(corners, { toPage, length }) {
  const middle = toPage(middleOf(corners));
  return corners.map((corner, index) => {
    const next = corners[(index + 1) % corners.length];
    const [a, b] = [toPage(corner), toPage(next)];
    const at = middleOf([a, b]);
    const long = Math.hypot(b[0] - a[0], b[1] - a[1]);
    /** @type {XY} */
    const aside = [(b[1] - a[1]) / long, (a[0] - b[0]) / long];
    const outward = Math.sign(aside[0] * (at[0] - middle[0]) + aside[1] * (at[1] - middle[1])) || 1;
    const gap = outward * (17 + 14 * Math.abs(aside[0]));
    return long > 26 && label(length(Math.hypot(...plus(next, corner, -1))), plus(at, aside, gap), "length");
  });
}

/** A fence is dragged by its ends, and keeps its thickness. @param {Entry} entry @param {XY[]} corners @param {Scales} scale */
function fenceEnds(entry, [a, b, c, d], scale) {
  const ends = [middleOf([a, d]), middleOf([b, c])];
  const thickness = Math.hypot(...plus(c, b, -1));
  const handles = ends.map((end, index) => {
    const moved = (/** @type {XY} */ by) => {
      const [from, to] = ends.map((one) => (one === end ? plus(one, scale.metres(by)) : one));
      const [x, y] = plus(to, from, -1);
      const half = thickness / 2 / (Math.hypot(x, y) || 1);
      const aside = (/** @type {XY} */ at, /** @type {number} */ way) => plus(at, [-y, x], way * half);
      return reshaped(entry, [aside(from, -1), aside(to, -1), aside(to, 1), aside(from, 1)]);
    };
    return handle(scale.toPage(end), {
      key: `end ${index}`,
      label: `${entry.name}: end ${index + 1}`,
      entry,
      step: scale.step,
      moved,
    });
  });
  return [lengths(ends, scale)[0], ...handles];
}

/** @param {Entry} entry @param {Scales} scale */
export function selection(entry, scale) {
  const { toPage, step, metres, length } = scale;
  const { spot, corners, path = [], is_rectangle } = entry.plan_handles ?? {};
  if (spot?.[2]) {
    const moved = (/** @type {XY} */ by) =>
      spotMoved(entry, [spot[0], spot[1], Math.max(spot[2] + metres(by)[0], 0.2)]);
    const rim = toPage([spot[0] + spot[2], spot[1]]);
    return [
      handle(rim, { key: "radius", label: `${entry.name}: radius`, entry, step, moved }),
      label(`${length(2 * spot[2])} across`, plus(rim, [48, 0]), "length"),
    ];
  }
  if (!corners) return [];
  if (entry.plan_handles?.is_line) return fenceEnds(entry, corners, scale);
  const reach = plus(corners[0], middleOf(corners), -1);
  const knob = plus(corners[0], reach, 30 / scale.scale / Math.hypot(...reach));
  const turn = (/** @type {XY} */ [x, y]) => turned(entry, knob, [x / scale.scale, -y / scale.scale]);
  return [
    ...lengths(corners, scale),
    ...corners.flatMap((corner, index) => {
      const at = middleOf([corner, corners[(index + 1) % corners.length]]);
      const grip = {
        key: `corner ${index}`,
        label: `${entry.name}: corner ${index + 1}`,
        entry,
        step,
        moved: (/** @type {XY} */ by) => cornerMoved(entry, index, metres(by)),
        remove: () => attempt({ do: "delete", path: [...path, index] }),
      };
      const hasRoom = !is_rectangle && Math.hypot(...plus(at, corner, -1)) * scale.scale > 22;
      /** @type {Gesture} */
      const gesture = { do: "add_corner", path, index: index + 1, at };
      return [
        handle(toPage(corner), grip),
        hasRoom && adder(toPage(at), `Add a corner after corner ${index + 1}`, gesture),
      ];
    }),
    svg("path", { class: "bounds", "data-key": "arm", d: pathOf([[corners[0], knob]], toPage) }),
    handle(toPage(knob), { key: "turn", label: `${entry.name}: turn`, entry, step, moved: turn }, "round"),
  ];
}

/**
 * Where an entry's name may go: its place, and offsets in order of preference. A name keeps off a ridge, and stands
 * beside whatever is too thin or too full to hold it.
 * @param {Entry} entry @param {Scales} scale @param {boolean} isFull @returns {[XY, XY[]] | null}
 */
function namePlaces({ name, type, plan, facing, downhill, plan_handles: handles }, { toPage }, isFull) {
  if (handles?.spot) {
    // A point's name goes above it, unless its arrow is there.
    const facesUp = Math.cos(((facing ?? 180) * Math.PI) / 180) > 0.5;
    const downs = type === "point" ? [facesUp ? 19 : -17, facesUp ? -22 : 24] : [0, -16, 16];
    return [toPage([handles.spot[0], handles.spot[1]]), downs.map((down) => [0, down])];
  }
  if (!plan) return null;
  const corners = (handles?.corners ?? plan.line).map(toPage);
  const middle = middleOf(corners);
  const [across, down] = [0, 1].map((axis) =>
    Math.max(...corners.map((corner) => Math.abs(corner[axis] - middle[axis]))),
  );
  const half = halfWidth(name);
  /** @type {(line: XY[]) => XY[]} The two sides of a line, far enough off for the name to clear it. */
  const beside = ([from, to]) => {
    const [x, y] = plus(to, from, -1).map((part, _, whole) => part / (Math.hypot(...whole) || 1));
    const gap = 13 + half * Math.abs(y);
    return [
      [-y * gap, x * gap],
      [y * gap, -x * gap],
    ];
  };
  if (handles?.is_line) return [middle, beside(corners)];
  /** @type {XY[]} */
  const outside = [
    [0, -down - 11],
    [0, down + 11],
    [across + half + 4, 0],
    [-across - half - 4, 0],
  ];
  // A roof's name goes beyond its eaves, since past its ridge it would seem to name the other face.
  if (isFull && typeof downhill === "number") {
    const [x, y] = [Math.sin((downhill * Math.PI) / 180), -Math.cos((downhill * Math.PI) / 180)];
    outside.sort(([a, b], [c, d]) => (c * x + d * y) / Math.hypot(c, d) - (a * x + b * y) / Math.hypot(a, b));
  }
  if (isFull || across < half || down < 9) return [middle, outside];
  const ridge = plan.ridges.find((line) => line.length > 1)?.map(toPage);
  return [middle, ridge ? [...beside(ridge), ...outside] : [[0, 0], [0, -16], [0, 16], ...outside]];
}

/** @param {Entry[]} entries @param {Scales} scale @param {Set<string>} full The ids of those with panels on them. */
export function names(entries, scale, full) {
  const place = labelPlacer();
  return entries.map((entry) => {
    const isCovered = entry.faces?.some(({ area }) => area);
    const found = !isCovered && namePlaces(entry, scale, full.has(entry.id));
    return found && place(entry.name, ...found, entry.type === "point" ? "" : "name");
  });
}
