// The page: its header, its tabs, and the keys and drops that work anywhere on it.
/** @import { View } from "./types.js" */
import { download, downloads, openFromDisk, save } from "./actions.js";
import { catchUp, slow } from "./answers.js";
import { connection, messageOf, requestProgress } from "./api.js";
import { copy, paste } from "./clipboard.js";
import { button, byId, html, render } from "./dom.js";
import { figures } from "./figures.js";
import { addFiles, addPhoto } from "./files.js";
import { photoView } from "./photo.js";
import { isFetchingPictures } from "./pictures.js";
import { planView } from "./plan.js";
import { fileText, settings } from "./sheets.js";
import { side } from "./side.js";
import { skyView } from "./sky.js";
import { ARROWS, finishNudge, stage } from "./stage.js";
import { begin, takeFirstFile } from "./start.js";
import {
  changes,
  complain,
  isUnsaved,
  noticeTheDisk,
  open,
  redo,
  redraw,
  refresh,
  select,
  state,
  undo,
} from "./store.js";
import { HOME_TAB, PICTURE_VIEWS, showTab } from "./tabs.js";
import { zoomByWheelAndPinch } from "./viewport.js";

PICTURE_VIEWS.set("sky", skyView).set("plan", planView).set("photo", photoView);

const HEARTBEAT_MS = 3000;
let isDue = false;
let isStopped = false;
/** @type {string | null} */
let scrolledTo = null;
/** @type {unknown} */
let drawnView = null;
/** @type {unknown} */
let drawnAnswer = null;

/** @param {View | null} view */
function header(view) {
  return [
    html("div", { class: "title" }, html("h1", {}, view?.name || state.file || "New site"), html("p", {}, view?.about)),
    html("span", { id: "status" }, isUnsaved() ? "Unsaved changes" : state.doc.text && "Saved"),
    button("Undo", undo, { disabled: !state.done.length }),
    button("Redo", redo, { disabled: !state.undone.length }),
    button("Save", save),
    button("Download", () => view && downloads(view), { class: "primary", disabled: !view }),
  ];
}

/** @param {View | null} view @param {string} shown */
function tabs(view, shown) {
  const offered = [...PICTURE_VIEWS].filter(([, picture]) => picture.isOffered(view));
  const names = [...offered.map(([key, { title }]) => [key, title]), ["settings", "Settings"], ["text", "Site file"]];
  const tab = (/** @type {string[]} */ [key, name]) =>
    button(name, () => showTab(key), { "aria-current": key === shown && "page", disabled: !view && key !== shown });
  return html("nav", { "aria-label": "Views" }, names.map(tab));
}

function banner() {
  const keep = () => download(new Blob([state.doc.text]), ".yaml");
  if (isStopped) {
    const words = "The editor has stopped. Run sunpath edit again, and it will offer any unsaved changes.";
    return html("p", {}, words, isUnsaved() && button("Download my changes", keep));
  }
  const words = `${state.file} has been changed by something else.`;
  return state.isChangedOnDisk && html("p", {}, words, button("Open that one", openFromDisk));
}

/** The answer, and the view of the sky, are for the area or the point that is selected. */
function followTheSelection() {
  const chosen = state.view?.entries.find(({ id, type }) => id === state.selected && ["point", "area"].includes(type));
  state.asked.subject = chosen?.id ?? null;
  if (!chosen || chosen.name === state.asked.point || !state.view?.points.includes(chosen.name)) return;
  state.asked.point = chosen.name;
  if (!state.ghost) refresh();
}

function draw() {
  isDue = false;
  const { view } = state;
  followTheSelection();
  catchUp();
  const opened = PICTURE_VIEWS.get(state.tab);
  if (view && opened && !opened.canStay(view)) showTab(HOME_TAB);
  // A site with mistakes has no view, and can be put right only in its text.
  const isBroken = !view && state.mistakes.length > 0 && state.doc.text !== "";
  const tab = isBroken ? "text" : state.tab;
  const picture = view && PICTURE_VIEWS.get(tab);
  // While a thing follows the pointer, only the picture changes between one answer and the next.
  const isOnlyMoved = state.ghost && view && picture && view === drawnView && slow.answer === drawnAnswer;
  [drawnView, drawnAnswer] = [view, slow.answer];
  if (isOnlyMoved) return render(stage, ...picture.draw(view));
  document.title = `${isUnsaved() ? "• " : ""}${view?.name || "New site"} · sunpath`;
  render(byId("header"), header(view));
  render(byId("banner"), banner());
  render(byId("toast"), state.toast && html("p", {}, state.toast));
  render(
    byId("toolbar"),
    tabs(view, tab),
    view &&
      picture &&
      html("div", { class: "tools" }, picture.tools(view), picture.hasPhotoButton && button("+ Photo", addPhoto)),
  );
  render(byId("foot"), view && picture?.foot(view));
  if (tab === "text") render(byId("over"), fileText());
  else render(byId("over"), view && (picture ? picture.overlay(view) : settings(view)));
  render(
    byId("figures"),
    view
      ? figures(view)
      : tab === "text" && html("p", {}, "The figures come back once the site file's mistakes are put right."),
  );
  render(byId("side"), view && side(view));
  render(stage, ...(view && picture ? picture.draw(view) : []));
  // On a phone the list is under the picture, and the page must not scroll away from what is being drawn.
  if (scrolledTo !== state.selected && document.documentElement.scrollHeight <= innerHeight) {
    document.querySelector(".entries .selected")?.scrollIntoView({ block: "nearest" });
  }
  scrolledTo = state.selected;
  document.body.setAttribute(
    "aria-busy",
    String(state.waiting > 0 || state.ghost !== null || slow.isAsking || isFetchingPictures()),
  );
}

/** @param {KeyboardEvent} event */
function shortcut(event) {
  if (!ARROWS[event.key] && event.key !== "Shift") finishNudge();
  if (document.querySelector("dialog")) return;
  const key = event.key.toLowerCase();
  const target = /** @type {HTMLElement} */ (event.target);
  const isTyping = target.matches("textarea, input:not([type])");
  if (key === "escape" && !isTyping) {
    for (const picture of PICTURE_VIEWS.values()) picture.dropTool?.();
    select(null);
  }
  // While text is being typed, undo and redo are left to its own box.
  /** @type {Record<string, () => unknown>} */
  const actions = isTyping ? { s: save } : { s: save, z: event.shiftKey ? redo : undo, y: redo, v: paste };
  if (!isTyping && getSelection()?.isCollapsed !== false) actions.c = copy;
  const action = actions[key];
  if (!(event.ctrlKey || event.metaKey) || !action) return;
  event.preventDefault();
  // What is half typed is a change too.
  if (isTyping) target.blur();
  action();
}

changes.addEventListener("change", () => {
  // Any request that goes with the change is on its way before the drawing starts.
  if (!isDue) setTimeout(draw);
  document.body.setAttribute("aria-busy", "true");
  isDue = true;
});
for (const name of ["lost", "alive"]) {
  connection.addEventListener(name, () => {
    if (isStopped !== (name === "lost")) redraw();
    isStopped = name === "lost";
  });
}
addEventListener("keydown", shortcut, true);
addEventListener("pointerdown", finishNudge, true);
addEventListener("beforeunload", (event) => isUnsaved() && event.preventDefault());
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length && takeFirstFile) takeFirstFile(files[0]);
  else if (state.view && !document.querySelector("dialog")) addFiles(files);
});
zoomByWheelAndPinch(() => PICTURE_VIEWS.get(state.tab)?.viewport);

async function heartbeat() {
  const { version } = await requestProgress();
  const isFree = !state.ghost && !state.isChangedOnDisk && !document.querySelector("dialog");
  if (state.file && version !== state.version && isFree) await noticeTheDisk();
}
setInterval(() => isStopped || heartbeat().catch(messageOf), HEARTBEAT_MS);

open().then(begin).catch(complain);
