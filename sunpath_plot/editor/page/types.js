/**
 * What the server sends.
 *
 * @typedef {[number, number]} XY
 * @typedef {(string | number)[]} Path
 * @typedef {{text: string, strokes: Record<string, object[]>}} Doc
 * @typedef {{do: string} & Record<string, unknown>} Gesture
 * @typedef {{message: string, line: number | null}} Mistake
 * @typedef {{label: string, path: Path, value: string, unit: string, choices: [string, string][], span: number,
 *   hint: string, is_fixed: boolean, removes?: Path}} Field
 * @typedef {{path: Path, headings: string[], rows: string[][]}} Corners
 * @typedef {{fields: Field[], corners?: Corners | null, can_turn?: boolean}} Form
 * @typedef {{left: number, right: number, top: number, base: number}} Box
 * @typedef {{box?: Box, path?: Path, corners?: XY[], spot?: number[], is_rectangle?: boolean}} Handles
 * @typedef {{rings: XY[][], at: XY | null, trunk: [number, number, number] | null}} SkyOutline
 * @typedef {{line: XY[], is_solid: boolean, ridges: XY[][]}} PlanOutline
 * @typedef {{id: string, type: string, name: string, path: Path | null, colours?: [string, string], cost?: string,
 *   is_tree?: boolean, is_off?: boolean, is_unaimed?: boolean, facing?: number | null,
 *   form?: Form, sky?: SkyOutline | null,
 *   plan?: PlanOutline | null, sky_handles?: Handles | null, plan_handles?: Handles | null}} Entry
 * @typedef {{months: {name: string, at: XY | null, sun: XY[][], shade: XY[][], partial: XY[][]}[],
 *   hours: {name: string, at: XY, lines: XY[][]}[]}} SunLines
 * @typedef {{through: number, rings: XY[][]}} Shadow
 * @typedef {{path: Path, size: XY, frame: [number, number, number, number], circle: [number, number, number] | null,
 *   has_time: boolean, marks: {at: XY, path: Path, is_sun: boolean}[], regions: {path: Path, corners: XY[]}[],
 *   lines: SunLines | null, photo_key: string, mask_key: string}} Photo
 * @typedef {{title: string, test: string, value: string, outcome: string, met: boolean}} Verdict
 * @typedef {{picture: string, box: [XY, XY], ramp: string[], most: number, title: string}} SunMap
 *
 * @typedef {object} View
 * @property {string} name
 * @property {string} about
 * @property {string} purpose
 * @property {string} point
 * @property {string[]} points
 * @property {{loss: string, change: string, more: string,
 *   months: {name: string, beam: number, lost: number, share: string}[]}} figures
 * @property {Entry[]} entries
 * @property {{groups: {title: string, fields: Field[]}[], weather: string | null,
 *   rules: {name: string, title: string, is_on: boolean}[]}} site
 * @property {string[]} warnings
 * @property {string[]} notes
 * @property {SunLines & {centre: number, reach: number, top: number}} sky
 * @property {string | null} backdrop
 * @property {{day: string, time: string, words: string, strip: [number, number, string][], path: XY[][],
 *   sun: XY | null}} moment
 * @property {{view: [XY, XY], heading: number, unit: string, metres_a_unit: number}} plan
 * @property {boolean} has_extras
 * @property {{ground: Shadow[], area: Shadow[], open: XY[][], words: string}} [shadows]
 * @property {Photo} [photo]
 *
 * @typedef {Node | string | null | undefined | false | 0} Child
 * @typedef {Child | Child[] | Child[][]} Children
 */
export {};
