// The photo view: aiming a photo, mending its sky, and ringing obstructions in it.
/** @import { PictureView } from "./tabs.js" */
/** @import { NewMark, Photo, View, XY } from "./types.js" */
import { dialog, textField } from "./dialog.js";
import { button, html, inputOf, svg } from "./dom.js";
import { picture } from "./pictures.js";
import { ARROWS, clamp, follow, labelPlacer, pathOf, placeOf, stageSize, sunPaths } from "./stage.js";
import { attempt, commit, idOf, inTurn, redraw, refresh, state } from "./store.js";
import { Viewport } from "./viewport.js";

/** @type {Record<string, string>} */
const TOOLS = {
  Move: "Drag to look around. Does the pink line follow the edge of the sky?",
  Sun: "Click the middle of the sun.",
  Landmark: "Click something whose bearing you know.",
  "Sky brush": "Paint over sky that is tinted pink.",
  "Not-sky brush": "Paint over anything solid that is not tinted.",
  "Ring a tree": "Draw round a tree or a building, to see what it costs and what a trim would win.",
};
/** What a photo that is not aimed needs next, and the tool for that. */
const STEPS = {
  sun: ["Sun", "Click the middle of the sun. If it is not in the picture, use Landmark, or type the heading."],
  "second mark": [
    "Landmark",
    "A sweep needs a second mark. Click something far from the first whose bearing you know, or type its field of view.",
  ],
  "field of view": ["Move", "Type its field of view in the list. It is about 67° for a phone that is held sideways."],
  check: ["Move", "These marks do not aim it. See the warning, and check the marks and the lens in the list."],
};
const RING_CORNERS = 20;
const viewport = new Viewport(1, redraw);
let tool = "Move";
/** The radius of the brush, in pixels on the page. */
let brush = 14;
let showsMask = true;
/** @type {XY[]} What is being drawn, in the photo's pixels. */
let trail = [];
/** @type {XY} Where the keyboard acts, from the middle of the picture on the page. */
let cursor = [0, 0];

/** @param {string} name */
function usePhotoTool(name) {
  tool = name;
  redraw();
}

/** @param {Photo} photo @param {XY} pixel */
async function mark({ path, has_time }, pixel) {
  const put = (/** @type {Omit<NewMark, "pixel">} */ more) => commit({ do: "mark", path, mark: { pixel, ...more } });
  const tryThePhotosOwnTime = () =>
    put({ sun: "taken" }).then(
      () => true,
      () => false,
    );
  if (tool === "Landmark") {
    const body = [
      textField("Its bearing, °", "azimuth", "135 or SE"),
      textField("Its angle above level, °", "altitude", "0 on a far horizon"),
    ];
    await dialog({
      title: "What did you click?",
      body,
      action: "Mark it",
      submit: (typed) => put({ azimuth: typed.azimuth, altitude: typed.altitude || "0" }),
    });
  } else if (!has_time || !(await tryThePhotosOwnTime())) {
    const words = has_time ? "The photo's own time does not fit a sun there." : "The photo does not say.";
    const body = [
      html("p", {}, `${words} The sun's place at that moment gives north.`),
      textField("Date and clock time", "sun", "2026-05-04 14:32"),
    ];
    await dialog({
      title: "When was it taken?",
      body,
      action: "Mark the sun",
      submit: (typed) => put({ sun: typed.sun }),
    });
  }
  const step = state.view?.photo?.step;
  if (step !== "sun") usePhotoTool(step ? STEPS[step][0] : "Move");
}

/** @param {Photo} photo @param {XY[]} points In the photo's pixels. */
async function act(photo, points) {
  const { path, size } = photo;
  const radius = brush / viewport.scale;
  if (tool.endsWith("brush")) await attempt({ do: "brush", path, points, radius, sky: tool === "Sky brush" });
  else if (tool === "Ring a tree") {
    const [x, y] = points[0];
    const every = Math.ceil(points.length / RING_CORNERS);
    const round = Array.from({ length: 12 }, (_, at) => [
      x + 4 * radius * Math.cos((at * Math.PI) / 6),
      y + 4 * radius * Math.sin((at * Math.PI) / 6),
    ]);
    const ring = points.length > 2 ? points.filter((_, at) => at % every === 0) : round;
    await attempt({ do: "ring", path, polygon: ring.map(([a, b]) => [clamp(a, 0, size[0]), clamp(b, 0, size[1])]) });
    tool = "Move";
  } else if (tool !== "Move") await mark(photo, points[0]);
  if (trail === points) trail = [];
  redraw();
}

/** @param {PointerEvent} event @param {Photo} photo */
function pressed(event, photo) {
  if (tool === "Move") return viewport.pan(event, () => {});
  const points = [viewport.fromPage(placeOf(event))];
  trail = points;
  return follow(event, {
    move(_, at) {
      points.push(viewport.fromPage(at));
      redraw();
    },
    end: () => act(photo, points),
    cancel() {
      trail = [];
      redraw();
    },
  });
}

/** @returns {XY} */
function cursorOnPage() {
  const [width, height] = stageSize();
  return [clamp(width / 2 + cursor[0], 0, width), clamp(height / 2 + cursor[1], 0, height)];
}

/** @param {KeyboardEvent} event @param {Photo} photo */
function keyed(event, photo) {
  const way = ARROWS[event.key];
  const far = event.shiftKey ? 20 : 3;
  if (way && tool === "Move") viewport.shift(viewport.centre, [-40 * way[0], -40 * way[1]]);
  else if (way) cursor = [cursor[0] + way[0] * far, cursor[1] + way[1] * far];
  else if (["Enter", " "].includes(event.key)) act(photo, [viewport.fromPage(cursorOnPage())]);
  else return;
  event.preventDefault();
  redraw();
}

/** @param {View} view */
function draw({ photo, entries }) {
  if (!photo) return [];
  const [left, right, bottom, top] = photo.frame;
  viewport.fitOnce(`${photo.photo_key} ${photo.frame}`, [left, top], [right, bottom]);
  const { toPage, scale } = viewport;
  const [width, height] = stageSize();
  const more = { path: photo.path };
  const [x, y] = toPage([0, 0]);
  const layer = (/** @type {string} */ key, /** @type {string | undefined} */ href) =>
    href &&
    svg("image", {
      "data-key": key,
      href,
      x,
      y,
      width: photo.size[0] * scale,
      height: photo.size[1] * scale,
      preserveAspectRatio: "none",
    });
  const place = labelPlacer();
  const regions = photo.regions.map(({ path, corners, after }) => {
    const entry = entries.find(({ id }) => id === idOf(path));
    const across = corners.reduce((sum, [a]) => sum + a / corners.length, 0);
    const highest = Math.min(...corners.map(([, b]) => b));
    const [a, b] = toPage([across, highest]);
    const kind = `region${entry?.id === state.selected ? " selected" : ""}`;
    return [
      svg("path", { class: kind, d: pathOf([corners], toPage, true) }),
      after.length && svg("path", { class: "trimmed", d: pathOf([after], toPage, true) }),
      entry &&
        place(
          entry.name,
          [a, b],
          [
            [0, -10],
            [0, -26],
            [0, 12],
          ],
          "name",
        ),
    ];
  });
  const marks = photo.marks.map(({ at, is_sun }, index) => {
    const [cx, cy] = toPage(at);
    return [
      svg("circle", { class: "mark", cx, cy, r: 12 }),
      place(
        is_sun ? "Sun" : `Mark ${index + 1}`,
        [cx, cy],
        [
          [0, 24],
          [0, -23],
        ],
        "name",
      ),
    ];
  });
  const [cx, cy] = photo.circle ? toPage([photo.circle[0], photo.circle[1]]) : [];
  const isBrush = tool.endsWith("brush");
  return [
    svg("rect", { class: "mat", width, height, rx: 6 }),
    layer("photo", picture("photo", photo.photo_key, more, photo.photo_key)?.url),
    showsMask && layer("mask", picture("mask", photo.mask_key, more, photo.photo_key)?.url),
    svg(
      "g",
      { class: "on-photo", "data-key": "marks" },
      photo.circle && svg("circle", { class: "region", cx, cy, r: photo.circle[2] * scale }),
      photo.lines && !isBrush && sunPaths(photo.lines, toPage, [], place),
      regions,
      marks,
      trail.length &&
        svg("path", {
          class: isBrush ? `stroke ${tool === "Sky brush" ? "of-sky" : ""}` : "region selected",
          "data-key": "trail",
          "stroke-width": 2 * brush,
          d: `${pathOf([trail], toPage)}h0`,
        }),
    ),
    svg("rect", {
      class: tool === "Move" ? "catcher moving" : "catcher",
      "data-key": "catcher",
      width,
      height,
      tabindex: 0,
      role: "application",
      "aria-label": "The photo. Arrow keys move the cross, and Enter uses the tool there.",
      onpointerdown: (/** @type {PointerEvent} */ event) => void pressed(event, photo),
      onkeydown: (/** @type {KeyboardEvent} */ event) => keyed(event, photo),
    }),
    tool !== "Move" &&
      svg("path", { class: "cross", "data-key": "cross", d: `M${cursorOnPage()}m-12 0h24m-12 -12v24` }),
  ];
}

/** Opens the photo that is selected, or that a selected region is in, or else the first. */
function enter() {
  const photos = state.view?.entries.filter(({ type }) => type === "photo") ?? [];
  const photo = photos.find(({ id }) => `${state.selected}/`.startsWith(`${id}/`)) ?? photos[0];
  state.asked.photo = photo?.id;
  if (!state.selected?.startsWith(photo?.id)) state.selected = photo?.id;
  usePhotoTool("Move");
  refresh();
  // The answer says what an unaimed photo needs next.
  inTurn(async () => usePhotoTool(state.view?.photo?.step ? STEPS[state.view.photo.step][0] : tool));
}

/** @type {PictureView} */
export const photoView = {
  title: "Photo",
  hasPhotoButton: false,
  isOffered: (view) => view?.entries.some(({ type }) => type === "photo") ?? false,
  canStay: (view) => view.entries.some(({ id }) => id === state.asked.photo),
  enter,
  draw,
  viewport,
  tools: () =>
    Object.keys(TOOLS).map((name) => button(name, () => usePhotoTool(name), { "aria-pressed": String(tool === name) })),
  overlay: () => [viewport.buttons()],
  foot(view) {
    const toggle = (/** @type {Event} */ event) => {
      showsMask = inputOf(event).checked;
      redraw();
    };
    const resize = (/** @type {Event} */ event) => {
      brush = Number(inputOf(event).value);
    };
    const step = view.photo?.step;
    const isNext = step && (tool === STEPS[step][0] || step !== "sun");
    return html(
      "div",
      { class: "photo-foot", "data-key": "photo" },
      html(
        "p",
        { "aria-live": "polite" },
        step && html("strong", {}, "Which way does it face? "),
        isNext ? STEPS[step][1] : TOOLS[tool],
      ),
      tool.endsWith("brush") &&
        html(
          "label",
          { "data-key": "size" },
          "Brush size",
          html("input", { type: "range", min: 2, max: 60, value: brush, oninput: resize }),
        ),
      html("label", {}, html("input", { type: "checkbox", checked: showsMask, onchange: toggle }), "Outline the sky"),
    );
  },
};
