// The two tabs that are not pictures: the site's settings, and its file as text.
/** @import { View } from "./types.js" */

import { button, html, inputOf } from "./dom.js";
import { fieldGrid } from "./fields.js";
import { addAnyFile, fetchOffer, pickLoad, removeWeather } from "./files.js";
import { attempt, state, type } from "./store.js";

/** @param {View} view */
export function settings({ site }) {
  const rules = site.rules.map(({ name, title, is_on }) => {
    const onchange = (/** @type {Event} */ event) => attempt({ do: "rule", name, is_on: inputOf(event).checked });
    return html(
      "label",
      { class: "check" },
      html("input", { type: "checkbox", ...(state.waiting ? {} : { checked: is_on }), onchange }),
      title,
    );
  });
  const [place, collector, light, electricity, ...rest] = site.groups.map(({ title, fields }) =>
    html("section", {}, html("h2", {}, title), fieldGrid(fields)),
  );
  electricity.append(html("p", { class: "beside below" }, button("Choose a year of meter readings", pickLoad)));
  const offered = (/** @type {string} */ what) =>
    site.offers.filter((offer) => offer.what === what).map((offer) => button(offer.title, () => fetchOffer(offer)));
  const surroundings = html(
    "section",
    {},
    html("h2", {}, "Surroundings"),
    html("p", {}, "Lidar, a grid of heights or a map gives the hills, buildings and trees without a survey."),
    html("p", { class: "beside" }, button("Choose lidar or a map", addAnyFile), offered("surroundings")),
  );
  const weather = html(
    "section",
    {},
    html("h2", {}, "Weather"),
    html(
      "p",
      {},
      site.weather ?? "An EPW, TMY or PVGIS file from nearby replaces the sky above, and is more accurate.",
    ),
    html(
      "p",
      { class: "beside" },
      button("Choose a weather file", addAnyFile),
      offered("weather"),
      site.weather && button("Stop using it", removeWeather),
    ),
  );
  return html(
    "div",
    { class: "sheet settings", "data-key": "settings" },
    place,
    collector,
    electricity,
    light,
    weather,
    surroundings,
    rest,
    html("section", {}, html("h2", {}, "Sunlight rules"), rules),
  );
}

export function fileText() {
  /** @param {number} line */
  const goTo = (line) => {
    const area = document.querySelector("textarea");
    const lines = state.doc.text.split("\n");
    const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
    area?.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    area?.focus();
  };
  const mistakes = state.mistakes.map(({ message, line }) =>
    html("li", {}, line && button(`Line ${line}`, () => goTo(line), { class: "link" }), ` ${message}`),
  );
  const oninput = (/** @type {Event} */ event) => type(inputOf(event).value);
  /** @param {Event} event */
  const onchange = (event) => {
    state.typed = null;
    attempt({ do: "retype", text: inputOf(event).value });
  };
  return html(
    "div",
    { class: "sheet text", "data-key": "text" },
    mistakes.length && html("ul", { class: "mistakes", role: "alert" }, mistakes),
    html("textarea", {
      ...(state.waiting && document.querySelector("textarea") ? {} : { value: state.typed ?? state.doc.text }),
      oninput,
      onchange,
      spellcheck: "false",
      wrap: "off",
      "aria-label": "The site file",
    }),
    html(
      "p",
      { class: "beside quiet" },
      button("Apply", () => {}),
      "All that the file says is here, and is kept, whether or not the other views show it.",
    ),
  );
}
