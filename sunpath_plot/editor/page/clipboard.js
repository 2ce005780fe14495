// Copying and pasting things within the page.
/** @import { Entry, Path } from "./types.js" */
import { attempt, state, tell } from "./store.js";

/** @type {{source: string, path: Path} | null} The site file as it was, so that the original may change or go. */
let copied = null;

/** @param {Entry} entry */
export function canCopy({ type, path, plan_handles }) {
  if (type === "area") return Boolean(plan_handles);
  return Boolean(path && ["thing", "point"].includes(type) && path.at(-1) !== "horizon");
}

export function copy() {
  const entry = state.view?.entries.find(({ id }) => id === state.selected);
  if (!entry?.path || !canCopy(entry)) return;
  copied = { source: state.doc.text, path: entry.path };
  tell(`Copied ${entry.name}.`);
}

export async function paste() {
  if (!copied) return;
  const before = state.doc;
  await attempt({ do: "paste", ...copied });
  // The next copy is of this one, so that a row of them does not pile up in one place.
  const path = state.view?.entries.find(({ id }) => id === state.selected)?.path;
  if (path && state.doc !== before) copied = { source: state.doc.text, path };
}

/** @param {Entry} entry */
export function duplicate({ path }) {
  return attempt({ do: "paste", source: state.doc.text, path: path ?? [] });
}
