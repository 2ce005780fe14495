// Saving and downloading.
/** @import { View } from "./types.js" */
import { Refusal, request } from "./api.js";
import { choiceField, dialog, textField } from "./dialog.js";
import { html } from "./dom.js";
import { PURPOSES } from "./start.js";
import { adopt, ask, complain, inTurn, state, tell } from "./store.js";

/** @param {{name?: string, overwrite?: boolean}} more */
function write(more = {}) {
  return inTurn(async () => {
    await adopt(await ask("save", { version: state.version, ...more }));
    const isReady = state.view && state.view.headline?.kind !== "none";
    const unready = isReady ? "" : " It cannot be assessed until what is shown is put right.";
    const kept = state.asked.off.length
      ? " What is switched off still counts in the file: delete it to leave it out."
      : "";
    tell(`Saved ${state.file}.${unready}${kept}`);
  });
}

export const openFromDisk = () => inTurn(async () => adopt(await request("open", {})));

export async function save() {
  try {
    // A name that was just typed may still be on its way.
    await inTurn(async () => {});
    if (state.file) await write();
    else {
      const body = [
        textField("Name of the site", "name", "", state.view?.name || "My site"),
        html("p", { class: "quiet" }, "It is saved in the folder where the editor was started."),
      ];
      await dialog({ title: "Save the site", body, action: "Save", submit: ({ name }) => write({ name }) });
    }
  } catch (error) {
    if (!(error instanceof Refusal && error.isConflict)) return complain(error);
    await dialog({
      title: "The file has changed",
      body: html("p", {}, error.message),
      action: "Replace it with mine",
      submit: () => write({ overwrite: true }),
      other: ["Open that one", openFromDisk],
    });
  }
}

/** @param {Blob} blob @param {string} ending */
export function download(blob, ending) {
  const href = URL.createObjectURL(blob);
  html("a", { href, download: `${(state.file ?? "site").replace(/\.ya?ml$/i, "")}${ending}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {View} view */
export function downloads(view) {
  const obstructions = view.entries.filter(({ type, colours, proposed }) => type !== "photo" && colours && !proposed);
  const comparisons = [
    ["", view.has_proposal ? "What is proposed" : "No comparison"],
    ...obstructions.map(({ id, name }) => [`+${id}`, `${name} is added`]).reverse(),
    ...obstructions.map(({ id, name }) => [`-${id}`, `${name} is removed`]),
  ];
  /** @type {Record<string, string>} */
  const endings = { report: "-report.pdf", brief: "-report.pdf", chart: "-chart.png", plans: "-shadows.pdf" };
  const kinds = [
    ["report", "The full report (PDF)"],
    ["brief", "A two-page report (PDF)"],
    ["chart", "The sun-path chart (PNG)"],
    ["plans", "Shadow plans (PDF)"],
  ];
  // The comparison that is offered first is for the first obstruction that is switched off.
  const [off] = state.asked.off;
  const sign = view.purpose.expects_a_change ? "+" : "-";
  return dialog({
    title: "Download",
    body: [
      choiceField("What", "what", kinds),
      choiceField(
        "Before and after",
        "compare",
        comparisons,
        obstructions.some(({ id }) => id === off) ? `${sign}${off}` : "",
      ),
      html(
        "div",
        { class: "pair" },
        choiceField("It is for", "purpose", PURPOSES, view.purpose.name),
        choiceField(
          "Paper",
          "paper",
          [
            ["a4", "A4"],
            ["letter", "US Letter"],
          ],
          view.paper,
        ),
      ),
    ],
    action: "Download",
    doing: "Drawing it",
    async submit({ what, compare, purpose, paper }) {
      // Any change that is still on its way belongs in the download.
      await inTurn(async () => {});
      const change = compare ? { id: compare.slice(1), is_new: compare[0] === "+" } : null;
      download(
        await ask("export", {
          what: what === "chart" || what === "plans" ? what : "report",
          brief: what === "brief",
          compare: change,
          purpose,
          paper,
        }),
        endings[what],
      );
    },
  });
}
