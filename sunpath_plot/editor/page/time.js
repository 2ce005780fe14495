// The sliders that move the sun.
/** @import { View } from "./types.js" */
import { button, html, inputOf } from "./dom.js";
import { redraw, refresh, state } from "./store.js";

/** @type {Record<string, string>} */
const COLOURS = { sun: "#FFE29A", behind: "#E9E7E2", night: "#232B45" };
const [FRAME_MS, FRAME_MINUTES] = [110, 10];
let player = 0;

/** Moves the time on through the daylight, and back to sunrise. It waits for each frame to be shown. */
function advance() {
  if (state.waiting || state.ghost) return;
  const daylight = state.view?.moment.strip.filter(([, , colour]) => colour !== "night") ?? [];
  const [first, last] = [daylight[0]?.[0] ?? 0, daylight.at(-1)?.[1] ?? 1440];
  const next = state.asked.minute + FRAME_MINUTES;
  state.asked.minute = next < first || next >= last ? 5 * Math.ceil(first / 5) : next;
  refresh();
}

/** @param {boolean} isOn */
export function play(isOn) {
  clearInterval(player);
  player = isOn ? setInterval(advance, FRAME_MS) : 0;
  redraw();
}

/** @param {"day" | "minute"} key @param {string} name @param {string} shown @param {object} more */
function slider(key, name, shown, more) {
  /** @param {Event} event */
  const oninput = (event) => {
    if (key === "minute") play(false);
    state.asked[key] = Number(inputOf(event).value);
    refresh();
  };
  return [
    html("strong", {}, shown),
    html("input", {
      type: "range",
      min: 0,
      ...more,
      value: state.asked[key],
      oninput,
      "aria-label": name,
      "aria-valuetext": shown,
    }),
  ];
}

/** @param {View} view @param {string} [remark] A sentence to follow the one about the sun. */
export function sliders({ moment }, remark) {
  const stops = moment.strip.map(([from, to, colour]) => `${COLOURS[colour] ?? colour} ${from / 14.4}% ${to / 14.4}%`);
  return html(
    "div",
    { class: "sliders", "data-key": "sliders" },
    slider("day", "Date", moment.day, { max: 364 }),
    slider("minute", "Time", moment.time, {
      max: 1435,
      step: 5,
      styles: { background: `linear-gradient(to right, ${stops})` },
    }),
    button(player ? "Pause" : "Play", () => play(!player), { "data-key": "play" }),
    html("p", { id: "moment" }, moment.words, remark && ` ${remark}`),
  );
}
