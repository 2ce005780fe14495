// Requests to the editor's own server.
/** @import { Mistake } from "./types.js" */

const token = new URLSearchParams(location.search).get("token") ?? "";

export class Refusal extends Error {
  /** @param {Mistake[]} mistakes @param {boolean} isConflict */
  constructor(mistakes, isConflict = false) {
    super(mistakes.map(({ message }) => message[0].toUpperCase() + message.slice(1)).join(" "));
    this.isConflict = isConflict;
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
  if (answer.refused) throw new Refusal(answer.refused, answer.is_conflict);
  return answer;
}

/** @param {string} question @param {object} body */
export function request(question, body = {}) {
  return post(question, JSON.stringify(body));
}

/** @param {"photo" | "weather"} kind @param {File} file */
export function upload(kind, file) {
  return post(`upload?${new URLSearchParams({ kind, name: file.name })}`, file);
}

/** @param {unknown} error */
export function messageOf(error) {
  if (error instanceof Refusal) return error.message;
  throw error;
}
