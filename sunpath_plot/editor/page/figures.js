// The answer in large type, and the bars of its months.
/** @import { Figure, Headline, View } from "./types.js" */
import { headline, isStale, slow } from "./answers.js";
import { html, inputOf, svg } from "./dom.js";
import { refresh, state } from "./store.js";

const MONTHS = "January February March April May June July August September October November December".split(" ");

/** Chooses the months for the answer and for the map. The date moves into a chosen month. @param {string} period */
function choosePeriod(period) {
  state.asked.period = /** @type {typeof state.asked.period} */ (period);
  if (Number(period)) state.asked.day = (Date.UTC(2025, Number(period) - 1, 21) - Date.UTC(2025, 0, 1)) / 864e5;
  refresh();
}

/** @param {View} view @param {string} label */
export function periodChoice({ purpose }, label) {
  const year = "The whole year";
  const usual = [["", purpose.usual_months], ...(purpose.usual_months === year ? [] : [["year", year]])];
  const options = [...usual, ...MONTHS.map((name, index) => [String(index + 1), name])];
  const onchange = (/** @type {Event} */ event) => choosePeriod(inputOf(event).value);
  return html(
    "select",
    { class: "period", value: state.asked.period, onchange, "aria-label": label },
    options.map(([value, words]) => html("option", { value }, words)),
  );
}

/** @param {Headline} shown */
function monthBars({ bars, bars_title, kind }) {
  const scale = 44 / Math.max(...bars.map(({ got, lost }) => got + lost), 1e-9);
  const canChoose = kind !== "rule";
  const drawn = bars.map(({ name, got, lost, words }, index) => {
    const [bar, period] = [{ x: 26 * index + 1, width: 22 }, String(index + 1)];
    const isChosen = canChoose && state.asked.period === period;
    const onclick = canChoose ? () => choosePeriod(isChosen ? "" : period) : null;
    return svg(
      "g",
      { class: `${canChoose ? "month" : ""} ${isChosen ? "chosen" : ""}`, onclick },
      svg("title", {}, words),
      svg("rect", { class: "column", x: bar.x - 2, width: 26, height: 62, rx: 4 }),
      svg("rect", { ...bar, class: "got", y: 47 - got * scale, height: Math.max(got, 0) * scale }),
      svg("rect", { ...bar, class: "lost", y: 47 - (got + lost) * scale, height: Math.max(lost, 0) * scale }),
      svg("text", { x: bar.x + 11, y: 59 }, name[0]),
    );
  });
  const label = `${bars_title}. ${bars.map(({ words }) => words).join(". ")}`;
  return html(
    "figure",
    { class: "months" },
    svg("svg", { viewBox: "-1 0 312 62", role: "img", "aria-label": label }, drawn),
    html("figcaption", {}, bars_title),
  );
}

/** @param {Figure} figure @param {number} index @param {Headline} shown */
function figure({ name, value, words, is_met }, index, { kind }) {
  const tone = is_met === undefined ? null : is_met ? "met" : "unmet";
  const live = state.ghost ? "off" : "polite";
  const id = kind === "loss" && !index && "loss";
  const output = html("output", { id, class: tone, "aria-live": live }, value);
  return html("p", {}, html("small", {}, name), output, html("span", {}, words));
}

/** @param {View} view */
export function figures(view) {
  const shown = headline();
  const isBehind = !view.headline && (isStale() || (state.ghost !== null && !state.previewed));
  if (!shown?.figures.length) {
    const words = shown?.lead || (isBehind ? "Working it out…" : slow.problem);
    return html("p", { class: "prompt", role: "status" }, words);
  }
  const isHours = shown.kind === "hours";
  // Until one bed is selected, none of their figures is the largest.
  const kinds = `headline ${shown.kind} ${isHours && shown.figures.length > 1 && !state.asked.subject ? "equals" : ""}`;
  return [
    html(
      "div",
      { class: `answer ${isBehind ? "stale" : ""}` },
      isHours && html("label", { class: "when" }, "Direct sun a day", periodChoice(view, "Months")),
      !isHours &&
        (shown.kind === "electricity" || state.asked.period) &&
        html("div", { class: "aside" }, periodChoice(view, "Months of the answer")),
      html(
        "div",
        { class: kinds },
        shown.figures.map((one, index) => figure(one, index, shown)),
      ),
      html("p", { class: "lead" }, shown.lead),
      shown.note && html("p", { class: "note" }, shown.note),
      html("p", { class: "change" }, isBehind ? "Updating…" : view.change),
    ),
    monthBars(shown),
  ];
}
