// The first dialogs: carrying on with unsaved work, and beginning or opening a site.
/** @import { Opened, Uploaded, UploadedPhoto } from "./types.js" */
import { messageOf, Refusal, request, upload } from "./api.js";
import { checkField, dialog, textField } from "./dialog.js";
import { button, html } from "./dom.js";
import { addSurroundings, pickFile, use } from "./files.js";
import { adopt, commit, complain, inTurn, resume, state } from "./store.js";
import { showFirstTab, showTab } from "./tabs.js";

const MOST_LISTED = 6;
export const PURPOSES = [
  ["solar", "Solar panels", "The kWh, and what shade takes"],
  ["garden", "A garden", "The hours of sun on each bed"],
  ["planning", "A neighbour's plans", "What a new building would take"],
];
/** @type {((file: File) => unknown) | null} While the first dialog is open, it takes the files that are dropped. */
export let takeFirstFile = null;

/** @param {Opened} opened */
async function start({ others }) {
  /** @type {Uploaded | UploadedPhoto | undefined} It is used once there is a site. */
  let waiting;
  /** @type {(work: (typed: Record<string, string>) => unknown) => unknown} */
  let run = () => null;
  let isOpened = false;
  const place = textField("Where is it?", "place", "A town, 47.37, 8.54, or a link from a map");
  const said = html(
    "span",
    { class: "quiet", role: "status" },
    "A photo, a plan, lidar or a site file can be dropped here.",
  );
  /** @param {string} name @param {File} [file] A site file from another folder becomes a new site, with its text. */
  const openSite = (name, file) =>
    run(async () => {
      if (file && !others.includes(name)) await commit({ do: "retype", text: await file.text() });
      else await takeUp(await request("open", { name }));
      isOpened = true;
    });
  /** @param {File} file */
  const take = async (file) => {
    if (/\.ya?ml$/i.test(file.name)) return openSite(file.name, file);
    said.textContent = `Reading ${file.name}…`;
    const uploaded = await upload(file).catch((error) => {
      said.textContent = messageOf(error);
    });
    if (!uploaded) return;
    if (uploaded.kind === "surroundings") {
      return run(async ({ purpose, feet }) => {
        isOpened = await addSurroundings(uploaded, { purpose, in_feet: Boolean(feet) });
        if (!isOpened) throw new Refusal([{ message: `${file.name} was not placed.`, line: null }]);
      });
    }
    waiting = uploaded;
    const where = "place" in uploaded ? uploaded.place : null;
    if (where) /** @type {HTMLInputElement} */ (place.lastChild).value = where.join(", ");
    said.textContent = where ? `From ${file.name}.` : `${file.name} does not say where. Type the place.`;
  };
  const purposes = PURPOSES.map(([value, name, words], index) =>
    html(
      "label",
      { class: "card" },
      html("input", { type: "radio", name: "purpose", value, checked: !index }),
      html("strong", {}, name),
      html("small", {}, words),
    ),
  );
  takeFirstFile = take;
  await dialog({
    title: "Where does the sun reach?",
    body: [
      place,
      html("fieldset", { class: "cards" }, html("legend", {}, "What is it for?"), purposes),
      checkField("I measure in feet", "feet"),
      html(
        "p",
        { class: "beside" },
        button("Open a file…", () => pickFile("", take)),
        others.slice(0, MOST_LISTED).map((name) => button(name, () => openSite(name), { class: "link" })),
      ),
      said,
    ],
    action: "Start",
    doing: "Reading it",
    isNeeded: true,
    choosing: ["place", "Several towns have that name. Choose yours, or type its country too."],
    offer(act) {
      run = act;
    },
    submit: (typed) =>
      commit({ do: "start", place: typed.place, purpose: typed.purpose, in_feet: Boolean(typed.feet) }),
  });
  takeFirstFile = null;
  if (isOpened) return showFirstTab();
  showTab(state.view?.purpose.is_for_panels ? "sky" : "plan");
  if (waiting) await use(waiting).catch(complain);
}

/** Takes up the site file, or any unsaved work on it if the user wants that. @param {Opened} opened */
async function takeUp(opened) {
  const { unsaved, file } = opened;
  const discard = () => inTurn(() => adopt(opened));
  if (!unsaved) return discard();
  await dialog({
    title: "Carry on where you left off?",
    body: html("p", {}, `Your last changes to ${file ?? "a new site"} were not saved when the editor stopped.`),
    action: "Carry on",
    submit: () => inTurn(() => resume(opened, unsaved)),
    other: ["Discard them", discard],
    isNeeded: true,
  });
}

/** @param {Opened} opened As the store's `open` gives it. */
export async function begin(opened) {
  if (opened.unsaved) await takeUp(opened);
  await (state.doc.text.trim() ? showFirstTab() : start(opened));
}
