// Requests to the editor's own server.
/** @import { Answers, Mistake, Progress, Refused, Requests, Uploaded, UploadedPhoto } from "./types.js" */

const token = new URLSearchParams(location.search).get("token") ?? "";

export class Refusal extends Error {
  /** @param {Mistake[]} mistakes @param {boolean} isConflict */
  constructor(mistakes, isConflict = false) {
    super(mistakes.map(({ message }) => message[0].toUpperCase() + message.slice(1)).join(" "));
    this.isConflict = isConflict;
    this.choices = mistakes.flatMap(({ choices }) => choices ?? []);
  }
}

export const connection = new EventTarget();

/** @param {string} message */
function refusal(message) {
  return new Refusal([{ message, line: null }]);
}

/** @param {string} name @param {BodyInit} body @returns {Promise<any>} JSON, or a Blob. */
async function post(name, body) {
  const response = await fetch(`api/${name}`, { method: "POST", headers: { "X-Token": token }, body }).catch(
    () => null,
  );
  const isGone = !response || response.status === 403;
  connection.dispatchEvent(new Event(isGone ? "lost" : "alive"));
  if (isGone) throw refusal("The editor has stopped.");
  if (!response.headers.get("Content-Type")?.includes("json")) {
    if (response.ok) return response.blob();
    throw refusal("That did not work. The terminal says why.");
  }
  const answer = await response.json();
  /** @type {Partial<Refused>} */
  const { refused, is_conflict } = answer;
  if (refused) throw new Refusal(refused, is_conflict);
  return answer;
}

/** @template {keyof Answers} Q @param {Q} question @param {Requests[Q]} body @returns {Promise<Answers[Q]>} */
export function request(question, body) {
  return post(question, JSON.stringify(body));
}

/** @returns {Promise<Progress>} */
export function requestProgress() {
  return post("progress", "{}");
}

/**
 * Sends a file, for the server to keep beside the site file and to say what it is.
 * @param {File} file @param {string} [kind] @returns {Promise<Uploaded | UploadedPhoto>}
 */
export function upload(file, kind = "") {
  return post(`upload?${new URLSearchParams({ name: file.name, kind })}`, file);
}

/** @param {unknown} error */
export function messageOf(error) {
  if (error instanceof Refusal) return error.message;
  throw error;
}
