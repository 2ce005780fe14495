// Pictures from the server, which need the token and so cannot be plain links.
import { ask, complain, redraw } from "./store.js";

/** @type {Map<string, {key: string, family: string, url: string}>} */
const pictures = new Map();

/**
 * The address of a picture, fetched again whenever its key changes. Meanwhile the last of its family stands in.
 * @param {"backdrop" | "photo" | "mask"} of @param {string} key @param {object} more @param {string} family
 */
export function pictureUrl(of, key, more = {}, family = "") {
  const last = pictures.get(of);
  if (last?.key === key) return last.url;
  const picture = { key, family, url: last?.family === family ? last.url : "" };
  pictures.set(of, picture);
  ask("picture", { of, ...more }).then((blob) => {
    if (pictures.get(of) !== picture) return;
    picture.url = URL.createObjectURL(blob);
    redraw();
    if (last?.url) setTimeout(() => URL.revokeObjectURL(last.url), 2000);
  }, complain);
  return picture.url;
}
