// The column under the answer: warnings, questions, the list of things, the report's sentences and the rules.
/** @import { Entry, View } from "./types.js" */

import { isStale, slow } from "./answers.js";
import { canCopy, duplicate } from "./clipboard.js";
import { button, html, inputOf, unlessChanged } from "./dom.js";
import { cornerTable, fieldGrid } from "./fields.js";
import { findSkyAgain } from "./files.js";
import { attempt, refresh, remove, select, state } from "./store.js";
import { showTab } from "./tabs.js";

const TAGS = { new: "proposed", changed: "to change", removed: "to go" };

/** @param {Entry} entry */
function proposedSwitch({ form, path }) {
  if (form?.is_new === undefined || !path) return null;
  /** @param {Event} event */
  const onchange = (event) =>
    attempt({ do: "set", path: [...path, "=proposed"], value: inputOf(event).checked ? "new" : "" });
  const checked = state.waiting ? {} : { checked: form.is_new };
  return html(
    "label",
    { class: "check" },
    html("input", { type: "checkbox", role: "switch", ...checked, onchange, "aria-label": "Proposed" }),
    "Proposed: it is not there yet",
  );
}

/** @param {Entry} entry */
function details(entry) {
  const { form, path, type } = entry;
  if (!form || !path)
    return html("p", { class: "quiet details" }, "This comes from another file, which is kept as it is.");
  const isOutOfReach = (state.tab === "sky" && !entry.sky_handles) || (state.tab === "plan" && !entry.plan_handles);
  const other = entry.sky_handles ? "Sky" : entry.plan_handles && "Plan";
  const elsewhere = other
    ? `Drag this one in the ${other} tab.`
    : "This one cannot be dragged from here. Type its values.";
  return html(
    "div",
    { class: "details" },
    type === "thing" && isOutOfReach && html("p", { class: "quiet" }, elsewhere),
    proposedSwitch(entry),
    fieldGrid(form.fields),
    form.corners && cornerTable(form.corners),
    html(
      "div",
      { class: "actions" },
      form.can_turn && button("Turn the roof", () => attempt({ do: "turn_roof", path })),
      type === "photo" && state.tab !== "photo" && button("Open", () => showTab("photo")),
      type === "photo" && button("Find the sky again", () => findSkyAgain(path)),
      canCopy(entry) && button("Duplicate", () => duplicate(entry)),
      button("Delete", () => remove(entry), { class: "danger" }),
    ),
  );
}

/** @param {Entry} entry */
function row(entry) {
  const { id, name, colours, type, proposed } = entry;
  const cost = entry.is_off ? "off" : (entry.cost ?? slow.answer?.costs[id]);
  const isBehind = !entry.cost && (isStale() || slow.answer?.is_partial);
  const isSelected = id === state.selected;
  const onchange = () => {
    state.asked.off = state.asked.off.includes(id)
      ? state.asked.off.filter((other) => other !== id)
      : [...state.asked.off, id];
    refresh();
  };
  const onclick = () => {
    select(isSelected ? null : id);
    if (!isSelected && type === "photo" && state.tab === "photo") showTab("photo");
  };
  const checked = !state.asked.off.includes(id);
  const toggle = {
    type: "checkbox",
    role: "switch",
    checked,
    onchange,
    "aria-label": `Count ${name}`,
    title: "Switch it off to see the sun without it",
  };
  return html(
    "li",
    { "data-key": id, class: isSelected && "selected" },
    html(
      "div",
      { class: "row" },
      html(
        "button",
        { type: "button", onclick, "aria-expanded": String(isSelected) },
        html("span", { class: `swatch ${type}`, styles: { background: colours?.[0] ?? "" } }),
        html("span", { class: "name" }, name, proposed && html("small", { class: "tag" }, TAGS[proposed])),
        html("span", { class: `cost ${isBehind ? "stale" : ""}` }, cost),
      ),
      colours && html("input", toggle),
    ),
    isSelected && details(entry),
  );
}

/** @param {Entry} entry */
function keptRow(entry) {
  // The selected row has fields, which depend on more than its entry.
  const isSelected = entry.id === state.selected;
  const inputs = [entry, isSelected && !state.ghost ? {} : isSelected, slow.answer, isStale(), state.asked.off];
  return unlessChanged(entry.id, inputs, () => row(entry));
}

/** @param {View} view */
export function side(view) {
  const verdicts = (slow.answer?.rules ?? []).map(({ title, test, value, outcome, met }) =>
    html(
      "li",
      { title: test },
      html("span", {}, title, !value && html("small", {}, test)),
      html("strong", { class: met ? "met" : "unmet" }, value && `${value} · `, outcome),
    ),
  );
  const { answer } = slow;
  const warnings = [...new Set([...view.warnings, ...(isStale() ? [] : (answer?.warnings ?? []))])];
  const isThing = (/** @type {Entry} */ { type }) => ["thing", "photo", "region"].includes(type);
  const isFile = (/** @type {Entry} */ { type }) => ["file", "underlay"].includes(type);
  /** @param {string} key @param {string | undefined} title @param {Entry[]} entries */
  const list = (key, title, entries) =>
    entries.length > 0 && [
      title && html("h2", { "data-key": key }, title),
      html("ul", { class: "entries", "data-key": key }, entries.map(keptRow)),
    ];
  return [
    html(
      "div",
      { class: "scroll" },
      warnings.length &&
        html(
          "ul",
          { class: "warnings", "data-key": "warnings", "aria-label": "Warnings" },
          warnings.map((text) => html("li", {}, text)),
        ),
      view.site.questions.length &&
        html("div", { class: "questions", "data-key": "questions" }, fieldGrid(view.site.questions)),
      list(
        "places",
        undefined,
        view.entries.filter((entry) => !isThing(entry) && !isFile(entry)),
      ),
      list("things", answer?.costs_title, view.entries.filter(isThing)),
      list("files", "Under the plan", view.entries.filter(isFile)),
      answer?.sentences.length && html("h2", { class: "says", "data-key": "says" }, "The report goes on"),
      html(
        "p",
        { class: `sentences ${isStale() ? "stale" : ""}`, "data-key": "sentences" },
        answer?.sentences.join(" "),
      ),
      view.notes.map((text) => html("p", { class: "note" }, text)),
    ),
    verdicts.length &&
      html(
        "ul",
        { class: `rules ${isStale() ? "stale" : ""}`, "data-key": "rules", "aria-label": "Sunlight rules" },
        verdicts,
      ),
  ];
}
