// The document, its history and what is shown of it. Requests for a view go one at a time and in order, so a
// late answer can never replace a newer one.
/** @import { Answers, Asked, Doc, Entry, Gesture, Mistake, Opened, Path, Requests, Unsaved, View } from "./types.js" */
import { messageOf, request } from "./api.js";

const KEPT = `sunpath ${location.search}`;
const MOST_UNDONE = 300;
const KEEP_AFTER_MS = 300;
const EQUINOX = 79;

export const state = {
  /** @type {Doc} */ doc: { text: "", strokes: {} },
  /** @type {Doc} */ saved: { text: "", strokes: {} },
  /** @type {string | null} The site file as it is being typed, before it is applied. */ typed: null,
  /** @type {Doc[]} */ undone: [],
  /** @type {Doc[]} */ done: [],
  /** @type {string | null} */ file: null,
  version: "",
  /** @type {View | null} */ view: null,
  /** @type {Mistake[]} */ mistakes: [],
  /** @type {Doc | null} The document that the view shows part of the way through a drag. */ previewed: null,
  isChangedOnDisk: false,
  /** @type {Required<Omit<Asked, "dragged">>} */
  asked: {
    day: EQUINOX,
    minute: 870,
    point: null,
    off: [],
    photo: null,
    plan_view: null,
    subject: null,
    log: null,
    period: "",
  },
  tab: "sky",
  /** @type {string | null} */ selected: null,
  /** @type {Entry | null} The entry being dragged, as the pointer has it. */ ghost: null,
  /** @type {Map<string, {path: Path, value: string, message: string}>} */ refused: new Map(),
  toast: "",
  waiting: 0,
};

export const changes = new EventTarget();
let queue = Promise.resolve();
/** @type {{gesture?: Gesture} | null} The refresh that is waiting for its turn. */
let wanted = null;
let toastTimer = 0;
let keepTimer = 0;

export function redraw() {
  changes.dispatchEvent(new Event("change"));
}

/** Shows a message for long enough to read it. An empty one clears the last. @param {string} message */
export function tell(message) {
  state.toast = message;
  clearTimeout(toastTimer);
  if (message) toastTimer = setTimeout(() => tell(""), 3000 + 45 * message.length);
  redraw();
}

/** @param {unknown} error */
export function complain(error) {
  tell(messageOf(error));
}

/** @param {Path} path */
export function idOf(path) {
  return path.join("/");
}

export function isUnsaved() {
  return state.typed !== null || JSON.stringify(state.doc) !== JSON.stringify(state.saved);
}

/** Starts some work once all earlier work has ended, well or badly. @template T @param {() => Promise<T>} work */
export function inTurn(work) {
  state.waiting += 1;
  redraw();
  const result = queue.then(work).finally(() => {
    state.waiting -= 1;
    redraw();
  });
  queue = result.then(
    () => {},
    () => {},
  );
  return result;
}

/**
 * Asks a question about the document as it is now.
 * @template {keyof Answers} Q @param {Q} question @param {Omit<Requests[Q], "document" | "asked">} more
 */
export function ask(question, more) {
  return request(question, /** @type {Requests[Q]} */ ({ document: state.doc, asked: state.asked, ...more }));
}

/** @type {WeakMap<object, string>} */
const texts = new WeakMap();

/** The old object if the new one says the same, so that what is drawn from it can be left alone. @template {object} T @param {T} now @param {T | undefined} old */
function orSame(now, old) {
  texts.set(now, JSON.stringify(now));
  return old && texts.get(old) === texts.get(now) ? old : now;
}

/** @param {Gesture} [gesture] */
async function show(gesture, isPreview = false) {
  const asked = { ...state.asked, dragged: isPreview ? state.ghost?.id : null };
  const answer = await request("view", { document: state.doc, asked, gesture });
  const [old, { view }] = [state.view, answer];
  state.view = view && {
    ...view,
    entries: view.entries.map((entry, index) => orSame(entry, old?.entries[index])),
    site: orSame(view.site, old?.site),
    moment: orSame(view.moment, old?.moment),
  };
  state.mistakes = answer.mistakes;
  return answer;
}

/**
 * Shows the document again, or as a gesture would leave it. Of those that wait, only the last is sent.
 * @param {Gesture} [gesture]
 */
export function refresh(gesture) {
  const isWaiting = wanted !== null;
  wanted = { gesture };
  if (isWaiting) return redraw();
  inTurn(async () => {
    const sent = wanted;
    wanted = null;
    if (!sent) return;
    // Part of the way through a drag, an entry may well be where it cannot stay.
    await show(sent.gesture, Boolean(sent.gesture)).then(
      ({ document }) => {
        state.previewed = sent.gesture ? document : null;
      },
      sent.gesture ? messageOf : complain,
    );
  });
}

/** Stores the unsaved work in the browser for a reload, and on the disk for a restart. */
function keep() {
  const { doc, typed, saved, version, asked, selected, tab } = state;
  clearTimeout(keepTimer);
  const document = { ...doc, text: typed ?? doc.text };
  keepTimer = setTimeout(() => request("keep", { document, version }).catch(messageOf), KEEP_AFTER_MS);
  try {
    sessionStorage.setItem(KEPT, JSON.stringify({ doc, typed, saved, version, asked, selected, tab }));
  } catch {
    tell("These changes are too large to survive a reload. Save them soon.");
  }
}

/** @param {string} text */
export function type(text) {
  state.typed = text === state.doc.text ? null : text;
  keep();
  redraw();
}

/** Makes a document the current one. @param {Doc} doc */
function become(doc) {
  state.doc = doc;
  if (state.typed === doc.text) state.typed = null;
  state.previewed = null;
  state.refused.clear();
  keep();
}

/**
 * Makes a change that can be undone. If it is refused, this rejects and the document stays as it was.
 * @param {Gesture} gesture
 */
export function commit(gesture) {
  wanted = null;
  return inTurn(async () => {
    // Ids are positions in the file, which these gestures may shift.
    if (["delete", "retype"].includes(gesture.do)) state.asked.off = [];
    const answer = await show(gesture);
    if (JSON.stringify(answer.document) !== JSON.stringify(state.doc)) {
      state.done = state.doc.text ? [...state.done, state.doc].slice(-MOST_UNDONE) : [];
      state.undone = [];
    }
    if (typeof answer.selected === "string") state.selected = answer.selected || null;
    become(answer.document);
  });
}

/** Like {@link commit}, but a refusal is told. @param {Gesture} gesture */
export function attempt(gesture) {
  return commit(gesture).catch((error) => {
    complain(error);
    refresh();
  });
}

/** @param {"done" | "undone"} from @param {"done" | "undone"} to */
function step(from, to) {
  return inTurn(async () => {
    const doc = state[from].pop();
    if (!doc) return;
    state[to].push(state.doc);
    state.doc = doc;
    state.asked.off = [];
    await show().finally(() => become(doc));
  }).catch(complain);
}

export const undo = () => step("done", "undone");
export const redo = () => step("undone", "done");

/** Takes the file on disk as the document. Undo brings back any unsaved work. @param {Opened} opened */
export async function adopt({ document, version, file }) {
  if (isUnsaved() && state.doc.text !== document.text) state.done.push(state.doc);
  Object.assign(state, { doc: document, saved: document, version, file, isChangedOnDisk: false });
  if (document.text || file) await show();
  become(document);
}

/** Carries on with work that was not saved. Undo goes back to the file. @param {Opened} opened @param {Unsaved} unsaved */
export async function resume(opened, { document, version }) {
  const { document: saved, file } = opened;
  Object.assign(state, { doc: document, saved, version, file, done: saved.text ? [saved] : [] });
  await show();
  become(document);
}

/**
 * Reads the site file, unless unsaved work has come through a reload.
 * @returns {Promise<Opened>} Its `unsaved` is any work from before a restart, which waits for the user's choice.
 */
export function open() {
  return inTurn(async () => {
    const opened = await request("open", {});
    const kept = JSON.parse(sessionStorage.getItem(KEPT) ?? "null");
    if (kept?.typed) kept.doc = { ...kept.doc, text: kept.typed };
    if (kept && JSON.stringify(kept.doc) !== JSON.stringify(kept.saved)) {
      Object.assign(state, kept);
      await resume({ ...opened, document: kept.saved }, { document: kept.doc, version: kept.version });
      tell("Your unsaved changes are still here.");
    } else if (opened.unsaved && JSON.stringify(opened.unsaved.document) !== JSON.stringify(opened.document)) {
      return opened;
    } else await adopt(opened);
    return { ...opened, unsaved: null };
  });
}

/** Follows a site file that something else has written, or says so if that would lose unsaved work. */
export function noticeTheDisk() {
  return inTurn(async () => {
    const opened = await request("open", {});
    if (opened.version === state.version) return;
    state.isChangedOnDisk = true;
    if (isUnsaved()) return;
    await adopt(opened);
    tell(`${state.file} was changed by something else, and is shown as it is now.`);
  });
}

/** @param {string | null} id */
export function select(id) {
  state.selected = id;
  redraw();
}

/** @param {Entry} entry */
export function remove(entry) {
  state.selected = null;
  return attempt({ do: "delete", path: entry.path ?? [] });
}
