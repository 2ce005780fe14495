// The tabs that show a picture of the site, the interface that they share, and moving between tabs.
/** @import { Children } from "./dom.js" */
/** @import { View } from "./types.js" */
/** @import { Viewport } from "./viewport.js" */
import { refresh, state } from "./store.js";
import { play } from "./time.js";

/**
 * What the page needs from a tab with a picture. To add one, write it and list it in main.js.
 * @typedef {object} PictureView
 * @property {string} title The words on its tab.
 * @property {boolean} hasPhotoButton Whether its tools are followed by the button that adds a photo.
 * @property {(view: View | null) => boolean} isOffered Whether the site has anything for it to show.
 * @property {(view: View) => boolean} canStay Whether what it was opened on is still there.
 * @property {() => void} enter Asks the server for what it draws. It is called when its tab is chosen.
 * @property {(view: View) => Children[]} draw The picture, as SVG elements.
 * @property {(view: View) => Children} tools The buttons above the picture.
 * @property {(view: View) => Children} overlay The hints and buttons that lie over the picture.
 * @property {(view: View) => Children} foot The controls under the picture.
 * @property {Viewport} [viewport] Its zoom and pan, if it has them.
 * @property {() => void} [dropTool] Puts down the tool in hand, if Escape should do that.
 */

/**
 * The views by the name in `state.tab`, in the order of their tabs. main.js fills this, since they import this file.
 * @type {Map<string, PictureView>}
 */
export const PICTURE_VIEWS = new Map();

export const HOME_TAB = "sky";

/** @param {string} tab */
export function showTab(tab) {
  // The server is asked for a photo or for shadows only by the view that draws them.
  play(false);
  state.asked.photo = null;
  state.asked.plan_view = null;
  state.tab = tab;
  const picture = PICTURE_VIEWS.get(tab);
  if (picture) picture.enter();
  else refresh();
}

/** Goes back to the tab from before a reload. A site opens on its plan, unless it is for solar panels at a point. */
export function showFirstTab() {
  const { entries = [], purpose, plan } = state.view ?? {};
  const hasFaces = entries.some(({ id }) => id.startsWith("areas"));
  const isDrawn =
    plan?.relief || plan?.tracing || hasFaces || (entries.some((one) => one.plan) && !purpose?.is_for_panels);
  if (state.tab !== HOME_TAB) showTab(state.tab);
  else if (isDrawn) showTab("plan");
}
