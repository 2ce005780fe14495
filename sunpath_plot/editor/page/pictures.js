// Pictures from the server, which need the token and so cannot be plain links.
/** @import { Requests } from "./types.js" */
import { ask, complain, redraw } from "./store.js";

/**
 * @typedef {Pick<Requests["picture"], "path" | "box">} Details Which photo it is, or what part of the plan it covers.
 * @typedef {{url: string, key: string, family: string, details: Details}} Picture
 */

/** @type {Map<string, Picture>} */
const pictures = new Map();
/** @type {Set<string>} One picture of each kind is fetched at a time. */
const onTheirWay = new Set();

export const isFetchingPictures = () => onTheirWay.size > 0;

/**
 * A picture, fetched again whenever its key changes. Meanwhile the last of its family stands in.
 * @param {Requests["picture"]["of"]} of @param {string} key @param {Details} details
 */
export function picture(of, key, details = {}, family = "") {
  const last = pictures.get(of);
  if (last?.key !== key && !onTheirWay.has(of)) {
    onTheirWay.add(of);
    ask("picture", { of, ...details })
      .then(URL.createObjectURL, (error) => void complain(error))
      .then((url = "") => {
        pictures.set(of, { url, key, family, details });
        onTheirWay.delete(of);
        redraw();
        if (last?.url) setTimeout(() => URL.revokeObjectURL(last.url), 2000);
      });
  }
  return last?.url && last.family === family ? last : null;
}
