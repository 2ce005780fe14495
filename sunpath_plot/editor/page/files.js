// Files that are dropped, chosen or downloaded: photos, plans to trace, weather, logs and surroundings.
/** @import { Offer, Path, Uploaded, UploadedPhoto } from "./types.js" */
import { upload } from "./api.js";
import { checkField, choiceField, dialog, textField } from "./dialog.js";
import { html } from "./dom.js";
import { addLog } from "./log.js";
import { attempt, commit, complain, state, tell } from "./store.js";
import { showTab } from "./tabs.js";

const PHOTOS = "image/*,.heic,.heif,.avif";
const TABLES = ".csv,.tsv,.txt,.json,.xlsx,.xls,.ods,.zip,.gz";

/** @param {string} accept @param {(file: File) => unknown} use */
export function pickFile(accept, use) {
  const input = html("input", { type: "file", accept, onchange: () => input.files?.[0] && use(input.files[0]) });
  input.click();
}

/** @param {UploadedPhoto} photo */
async function askForLens({ file, lens, lenses, knows_its_width }) {
  const { points = [], point = "" } = state.view ?? {};
  const width = textField("Field of view across it, °", "field_of_view");
  const choice = choiceField("What took it?", "lens", lenses, lens);
  /** @param {string} chosen */
  const explain = (chosen) => {
    width.hidden = ["sphere", "panorama"].includes(chosen);
    let usual = "180";
    if (chosen === "flat") usual = knows_its_width ? "as the photo says" : "about 67 for a phone held sideways";
    width.querySelector("input")?.setAttribute("placeholder", usual);
  };
  choice.onchange = (event) => explain(/** @type {HTMLSelectElement} */ (event.target).value);
  explain(lens);
  const owners = [["", "Every point"], ...points.map((name, index) => [String(index), `${name} only`])];
  const isAdded = await dialog({
    title: `Add ${file}`,
    body: [
      choice,
      width,
      points.length > 1 && choiceField("It is the view from", "owner", owners, String(points.indexOf(point))),
    ],
    action: "Find the sky",
    doing: "Finding the sky",
    other: ["It is a plan to trace", () => trace(file)],
    submit({ lens: chosen, field_of_view, owner }) {
      const entry = { file, lens: chosen, ...(field_of_view && !width.hidden ? { field_of_view } : {}) };
      if (owner) state.asked.point = points[Number(owner)];
      return commit({ do: "add_photo", owner: owner ? ["points", Number(owner)] : [], entry });
    },
  });
  if (isAdded && state.selected?.includes("photos")) showTab("photo");
}

/** @param {string} file */
async function trace(file) {
  await commit({ do: "add_underlay", file });
  state.selected = null;
  showTab("plan");
}

/**
 * Adds lidar, a grid of heights or a map, and asks where it is if it does not say.
 * @param {Uploaded} uploaded @param {{purpose?: string, in_feet?: boolean}} [more] What a new site is for, if this file begins one.
 * @returns {Promise<boolean>} Whether it was added.
 */
export async function addSurroundings({ file, lacks_system }, more = {}) {
  const add = (system = "") => commit({ do: "add_surroundings", file, system, ...more });
  const isAdded = lacks_system
    ? await dialog({
        title: `Where is ${file}?`,
        body: [
          html("p", {}, "The file does not say which map grid it uses. A town nearby is usually enough to tell."),
          textField("The nearest town, or the grid's code", "system", "Delft, or EPSG:28992"),
        ],
        action: "Place it",
        doing: "Reading it",
        submit: ({ system }) => add(system),
      })
    : await add().then(() => true);
  if (isAdded) showTab("plan");
  return isAdded;
}

/** Puts an uploaded file to the use that suits it. @param {Uploaded | UploadedPhoto} uploaded */
export async function use(uploaded) {
  const { file, kind } = uploaded;
  if ("lens" in uploaded) {
    // On the plan, a picture that no camera took can only be a drawing.
    const isDrawing = state.tab === "plan" && !uploaded.knows_its_width && uploaded.lens === "flat";
    await (isDrawing ? trace(file) : askForLens(uploaded));
  } else if (kind === "plan") await trace(file);
  else if (kind === "surroundings") await addSurroundings(uploaded);
  else if (kind === "log") await addLog(uploaded);
  else if (kind === "load") await commit({ do: "set", path: ["consumption"], value: file });
  else await useWeather(uploaded);
}

/** A table of sunlight may be the place's weather, or what a sensor saw in the site's shade. @param {Uploaded} uploaded */
function useWeather(uploaded) {
  const asWeather = () => commit({ do: "set", path: ["weather"], value: uploaded.file });
  if (!uploaded.may_be_log) return asWeather();
  return dialog({
    title: `What is ${uploaded.file}?`,
    body: html("p", {}, "Weather is used for the year's light. A log from a sensor here shows where shade falls."),
    action: "It is the weather",
    other: ["It is a sensor's log", () => void addLog(uploaded)],
    submit: asWeather,
  });
}

/** @param {File} file @param {string} [kind] What it is for, if the user has said. */
export async function addFile(file, kind) {
  tell(`Reading ${file.name}…`);
  try {
    const uploaded = await upload(file, kind);
    tell("");
    await use(uploaded);
  } catch (error) {
    complain(error);
  }
}

/** @param {File[]} files */
export async function addFiles(files) {
  for (const file of files) await addFile(file);
}

export const addPhoto = () => pickFile(PHOTOS, addFile);
export const pickLog = () => pickFile(TABLES, addFile);
export const pickLoad = () => pickFile(TABLES, (file) => addFile(file, "load"));
export const addAnyFile = () => pickFile("", addFile);
export const removeWeather = () => attempt({ do: "delete", path: ["weather"] });

/** Says what would be sent where, and downloads only once the user agrees. @param {Offer} offer */
export function fetchOffer({ what, title, words }) {
  return dialog({
    title,
    body: html("p", {}, words),
    action: "Send and download",
    doing: "Downloading",
    submit: () => commit({ do: "fetch", what }),
  });
}

/** @param {Path} path */
export function findSkyAgain(path) {
  return dialog({
    title: "Find the sky again",
    body: [
      html("p", {}, "This starts afresh, without your brush strokes. Undo brings them back."),
      checkField("It was taken under trees", "canopy"),
    ],
    action: "Find the sky",
    doing: "Finding the sky",
    submit: ({ canopy }) => commit({ do: "find_sky", path, canopy: Boolean(canopy) }),
  });
}
