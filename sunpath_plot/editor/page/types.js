// What the server sends and takes. This file is generated, so do not edit it. Change editor/records.py or
// editor/requests.py, and then run python tools/page_types.py

/** @typedef {[number, number]} XY */
/** @typedef {(string | number)[]} Path The keys and indices that lead to a value in the site file. */

/** An error's message, its line if it is in the site file, and any `choices` that would settle it.
 * @typedef {{message: string, line: number | null, choices?: string[]}} Mistake */
/** A box in which one value of the site file is typed or chosen. It takes `span` of the form's three columns, and
 * shows `hint` while it is empty. One that `is_fixed` can be changed only in the file's text. `removes` is what a
 * button under the box deletes.
 * @typedef {{label: string, path: Path, value: string, unit: string, choices: [string, string][], span: number,
 *     hint: string, is_fixed: boolean, removes?: Path}} Field */
/** A table with a row for each corner, as it is typed in the site file.
 * @typedef {{path: Path, headings: string[], rows: string[][]}} Corners */
/** What can be typed about one entry. `can_turn` offers a button that turns its roof. `is_new` is the state of its
 * Proposed switch, if it has one.
 * @typedef {{fields: Field[], corners?: Corners | null, can_turn?: boolean, is_new?: boolean}} EntryForm */
/** Some of the site's settings, under a heading.
 * @typedef {{title: string, fields: Field[]}} FieldGroup */
/** A sunlight rule that can be switched on for the site.
 * @typedef {{name: string, title: string, is_on: boolean}} RuleSwitch */
/** Something that can be downloaded for the site, and the words that say what is sent where.
 * @typedef {{what: "weather" | "surroundings", title: string, words: string}} Offer */
/** The Settings tab. `weather` is the weather file's name, if there is one. `questions` are the few fields that a
 * solar site always shows, under its answer.
 * @typedef {{groups: FieldGroup[], questions: Field[], rules: RuleSwitch[], weather: string | null,
 *     offers: Offer[]}} SiteForm */
/** The edges of an obstruction that is typed as two azimuths, a top and a base, in degrees.
 * @typedef {{left: number, right: number, top: number, base: number}} Box */
/** What can be dragged: a `box`, a `spot`, or the `corners` that are typed at `path`. A spot is x and y, followed by
 * the radius if it is a crown. `is_rectangle` keeps the corners square, and `is_line` says that they are those of a
 * fence, which is dragged by its ends.
 * @typedef {{box?: Box, spot?: number[], path?: Path, corners?: XY[], is_rectangle?: boolean, is_line?: boolean}}
 *     Handles */
/** A silhouette as rings to fill, with its name `at` a place. A trunk is its azimuth, width and top.
 * @typedef {{rings: XY[][], at: XY | null, trunk: [number, number, number] | null}} SkyOutline */
/** An obstruction or the area from above. The line is closed and filled if it `is_solid`.
 * @typedef {{line: XY[], is_solid: boolean, ridges: XY[][]}} PlanOutline */
/** One face of a drawn roof, by the bearing that picks it. `area` is the id of the area that it is.
 * @typedef {{line: XY[], side: number | null, name: string, area: string | null}} Face */
/** A row in the list beside the picture. `path` is null for an obstruction from another file, which cannot be
 * changed here. `colours` are the fill and the edge. A point's `facing` and an area's `downhill` are in degrees
 * clockwise from the top of the plan. `sky_after` is its outline once it is trimmed.
 * @typedef {{id: string, type: "thing" | "photo" | "region" | "point" | "area" | "underlay" | "file", name: string,
 *     path: Path | null, colours?: [string, string], cost?: string, is_tree?: boolean, is_off?: boolean,
 *     proposed?: "new" | "changed" | "removed" | null, facing?: number | null, downhill?: number | null,
 *     form?: EntryForm, sky?: SkyOutline | null, sky_after?: SkyOutline | null, plan?: PlanOutline | null,
 *     faces?: Face[], sky_handles?: Handles | null, plan_handles?: Handles | null}} Entry */
/** The sun's path on the 21st of a month or two, and the parts of it in full and in partial shade.
 * @typedef {{name: string, at: XY | null, sun: XY[][], shade: XY[][], partial: XY[][]}} MonthLine */
/** Where the sun is at one solar hour through the year.
 * @typedef {{name: string, at: XY, lines: XY[][]}} HourLine */
/** The lines of a sun-path chart. Each has its name `at` its highest place.
 * @typedef {{months: MonthLine[], hours: HourLine[]}} SunLines */
/** The sun's lines, and a frame for them: `reach` degrees each side of `centre`, and up to `top`.
 * @typedef {{months: MonthLine[], hours: HourLine[], centre: number, reach: number, top: number}} SkyFrame */
/** The day and time that the sliders are at, with the sun's path that day and its place then. Each part of the
 * `strip` is a first minute, a last, and "sun", "night" or an obstruction's colour.
 * @typedef {{day: string, time: string, strip: [number, number, string][], words: string, path: XY[][], sun: XY |
 *     null}} Moment */
/** The drawing under the plan: its middle and its width. The page fetches it again when `key` changes.
 * @typedef {{key: string, middle: XY, width: number, is_scaled: boolean}} Tracing */
/** The lower left and upper right corners of the plan, the bearing of its top, and its unit of length. The page goes
 * back to that view when `subject` changes. `relief` changes with the surroundings, and is null if there are none.
 * @typedef {{view: [XY, XY], subject: string, heading: number, unit: string, metres_a_unit: number, relief: string
 *     | null, shows_roofs: boolean, tracing: Tracing | null}} PlanFrame */
/** A shadow's rings, and the share of the beam that gets `through` to it.
 * @typedef {{through: number, rings: XY[][]}} Shadow */
/** The shadows on the ground and on the area at one moment. `open` is the area less what stands on it. `new` is the
 * shadow that what is proposed would add.
 * @typedef {{ground: Shadow[], area: Shadow[], open: XY[][], new: XY[][], words: string}} Shadows */
/** The sun or a landmark, as it is marked in a photo.
 * @typedef {{at: XY, path: Path, is_sun: boolean}} PhotoMark */
/** An obstruction that is ringed in a photo. `after` is the ring once the tree in it is trimmed.
 * @typedef {{path: Path, corners: XY[], after: XY[]}} PhotoRegion */
/** What the photo view draws. `lines` is null until the photo is aimed. `frame` is the left, right, bottom and top
 * of the part to show, and `circle` is a fisheye's x, y and radius. `step` is what it needs next to be aimed. The
 * page fetches the photo or its mask again when its key changes.
 * @typedef {{path: Path, size: XY, frame: [number, number, number, number], circle: [number, number, number] |
 *     null, has_time: boolean, step: "sun" | "second mark" | "field of view" | "check" | null, marks: PhotoMark[],
 *     regions: PhotoRegion[], lines: SunLines | null, photo_key: string, mask_key: string}} Photo */
/** A figure in large type, and the words over and under it. A verdict also says whether it `is_met`.
 * @typedef {{name: string, value: string, words: string, is_met?: boolean}} Figure */
/** What a month gets and what shade takes from it, in one unit, and the same in words.
 * @typedef {{name: string, got: number, lost: number, words: string}} MonthBar */
/** The answer in large type. With no figures, the `lead` says what to do to get some. A `note` says what the figures
 * measure.
 * @typedef {{kind: "electricity" | "loss" | "hours" | "rule" | "none", lead: string, figures: Figure[],
 *     note?: string, bars_title: string, bars: MonthBar[]}} Headline */
/** What the site is for, and how the page suits that. `usual_months` names those that hours are for.
 * @typedef {{name: string, is_for_panels: boolean, expects_a_change: boolean, tools: string[],
 *     usual_months: string}} Purpose */
/** A meter's log. `key` changes when its picture does, and is null if `words` say why it has none.
 * @typedef {{key: string | null, ramp: string[], words: string, warnings: string[]}} Measured */
/** Everything that the page shows of a site. `shadows`, `photo` and `log` are sent only if asked for. `backdrop`
 * changes when the photos behind the sky view do, and is null if there are none. `headline` is null if it takes too
 * long to follow a drag, and then comes with the Answer. `change` says how it differs from the saved site's, or
 * what is switched off.
 * @typedef {{name: string, about: string, purpose: Purpose, paper: string, point: string, points: string[],
 *     headline: Headline | null, change: string, has_proposal: boolean, entries: Entry[], site: SiteForm,
 *     warnings: string[], notes: string[], sky: SkyFrame, backdrop: string | null, moment: Moment, plan: PlanFrame,
 *     shadows?: Shadows, photo?: Photo, log?: Measured}} View */
/** The document after a gesture, with its view or else its mistakes. `selected` is a new entry's id, or is empty if
 * nothing is to be selected any longer.
 * @typedef {{document: Doc, view: View | null, mistakes: Mistake[], selected?: string | null}} Viewed */
/** Work that was not saved when the editor last stopped, and the version that it began from.
 * @typedef {{document: Doc, version: string}} Unsaved */
/** The site file as it is on disk. `version` goes back with a save, to show if it changed meanwhile. While there is
 * no file, `others` are the site files in the folder.
 * @typedef {{document: Doc, version: string, file: string | null, unsaved: Unsaved | null, others: string[]}}
 *     Opened */
/** What a rule or a threshold asks for, and whether that is met.
 * @typedef {{title: string, test: string, value: string, outcome: string, met: boolean}} Verdict */
/** One panel on the plan, with its yield in words and as a colour.
 * @typedef {{position: XY, line: XY[], words: string, colour: string}} Panel */
/** The panels of the item at `path`, on the area that has the id `area`.
 * @typedef {{path: Path, area: string, orientation: "portrait" | "landscape", each: Panel[]}} PanelString */
/** The whole assessment. `sentences` follow the lead. `costs` has a figure for entries, by their ids. One that
 * `is_partial` lacks what each obstruction costs.
 * @typedef {{headline: Headline, sentences: string[], costs: Record<string, string>, costs_title: string,
 *     rules: Verdict[], panels: PanelString[], warnings: string[], is_partial: boolean}} Answer */
/** One area's map: a picture that fills `box`, and each pixel's value, from the top row down.
 * @typedef {{picture: string, box: [XY, XY], values: ((number | null)[])[]}} MapPatch */
/** The areas' hours of sun or their light. `ramp` runs from `least` to `most`, and `line` is at six hours.
 * @typedef {{patches: MapPatch[], line: XY[][], ramp: string[], least: number, most: number, unit: string,
 *     title: string}} SunMap */
/** A roof's face in the surroundings. Its corners have their heights.
 * @typedef {{corners: [number, number, number][], light: string, words: string, colour: string}} FoundFace */
/** The faces near a place that was clicked.
 * @typedef {{faces: FoundFace[], warnings: string[]}} FoundFaces */
/** How much of the slow work in hand is done, from 0 to 1, and the version of the site file on disk.
 * @typedef {{share: number, version: string}} Progress */
/** Whether the unsaved work could be written to the disk.
 * @typedef {{is_kept: boolean}} Kept */
/** The name under which an uploaded file is kept beside the site file, and what it turned out to be. Surroundings
 * may lack their coordinate system. A table of sunlight may be weather or a log. A log may have several `columns`
 * that could be what the panels made.
 * @typedef {{file: string, kind: "photo" | "weather" | "surroundings" | "plan" | "log" | "load",
 *     may_be_log?: boolean, columns?: string[], lacks_system?: boolean}} Uploaded */
/** A new photo's likeliest lens, the others to offer, and the latitude and longitude in its tags.
 * @typedef {{file: string, kind: "photo" | "weather" | "surroundings" | "plan" | "log" | "load",
 *     may_be_log?: boolean, columns?: string[], lacks_system?: boolean, lens: string, lenses: [string, string][],
 *     knows_its_width: boolean, place: XY | null}} UploadedPhoto */
/** The answer to a request that failed. `is_conflict` means that the site file changed on disk.
 * @typedef {{refused: Mistake[], is_conflict?: boolean}} Refused */
/** One stroke of the brush on a photo, in pixels. It paints sky if `sky` is true, and solid otherwise.
 * @typedef {{points: XY[], radius: number, sky: boolean}} Stroke */
/** All that undo goes back through: the site file's text, and brush strokes by the name of their photo.
 * @typedef {{text: string, strokes?: Record<string, Stroke[]>}} Doc */
/** The files of a meter's log, and the column that has its values if that had to be chosen.
 * @typedef {{files: string[], column?: string}} LogFiles */
/** What the page is looking at. `off`, `photo` and `dragged` hold the ids of entries. `subject` is the id of the
 * area or the point that the answer is for. `period` is a month's number, or the year, or empty for the purpose's
 * usual months. `plan_view` is two opposite corners of the plan.
 * @typedef {{day: number, minute: number, point?: string | null, off?: string[], photo?: string | null,
 *     dragged?: string | null, subject?: string | null, period?: "" | "year" | "1" | "2" | "3" | "4" | "5" | "6" |
 *     "7" | "8" | "9" | "10" | "11" | "12", plan_view?: [XY, XY] | null, log?: LogFiles | null}} Asked */
/** What was typed in the field of one key.
 * @typedef {{path: Path, value: string}} Change */
/** The edges of an obstruction that is typed as two azimuths, a top and a base, in degrees.
 * @typedef {{left: number, right: number, top: number, base: number}} Edges */
/** The keys that a photo starts with in the site file.
 * @typedef {{file: string, lens: string, field_of_view?: string | number}} NewPhoto */
/** The keys of a mark on a photo, as they go in the site file.
 * @typedef {{pixel: XY, sun?: string, azimuth?: string | number, altitude?: string | number}} NewMark */
/** The obstruction that is to be built, or else to go, for a comparison of before and after.
 * @typedef {{id: string, is_new: boolean}} Compared */
/** A change to the site.
 * @typedef {{do: "start", place: string, purpose: string, in_feet: boolean}
 *   | {do: "retype", text: string}
 *   | {do: "set", path: Path, value: string}
 *   | {do: "set_together", changes: Change[]}
 *   | {do: "paste", source: string, path: Path}
 *   | {do: "delete", path: Path}
 *   | {do: "rule", name: string, is_on: boolean}
 *   | {do: "add_in_sky", what: "tree" | "building" | "hills", azimuth: number}
 *   | {do: "resize", path: Path, old: Edges, new: Edges}
 *   | {do: "move_corners", path: Path, old: number[][], new: number[][]}
 *   | {do: "add_corner", path: Path, index: number, at: XY}
 *   | {do: "move_spot", path: Path, old: number[], new: number[]}
 *   | {do: "turn_roof", path: Path}
 *   | {do: "add_on_plan", what: "house" | "building" | "tree" | "point" | "window" | "area" | "chimney", low: XY,
 *     high: XY}
 *   | {do: "add_fence", start: XY, end: XY}
 *   | {do: "turn_plan", heading: number}
 *   | {do: "add_underlay", file: string}
 *   | {do: "scale_underlay", start: XY, end: XY, length: string}
 *   | {do: "pick_face", path: Path, side?: number | null}
 *   | {do: "add_face", corners: [number, number, number][]}
 *   | {do: "keep_panels", path: Path, orientation: "portrait" | "landscape", positions: XY[]}
 *   | {do: "add_surroundings", file: string, system?: string, purpose?: string, in_feet?: boolean}
 *   | {do: "stand_at", at: XY}
 *   | {do: "fetch", what: "weather" | "surroundings"}
 *   | {do: "add_photo", owner: Path, entry: NewPhoto}
 *   | {do: "find_sky", path: Path, canopy: boolean}
 *   | {do: "brush", points: XY[], radius: number, sky: boolean, path: Path}
 *   | {do: "mark", path: Path, mark: NewMark}
 *   | {do: "ring", path: Path, polygon: XY[]}} Gesture */
/** What is sent with each question.
 * @typedef {{
 *   open: {name?: string},
 *   keep: {document: Doc, version: string},
 *   save: {document: Doc, version: string, name?: string, overwrite?: boolean},
 *   view: {document: Doc, asked: Asked, gesture?: Gesture | null},
 *   answer: {document: Doc, asked: Asked, with_costs: boolean},
 *   map: {document: Doc, asked: Asked},
 *   roofs: {document: Doc, asked: Asked, at: XY},
 *   picture: {document: Doc, asked: Asked, of: "backdrop" | "photo" | "mask" | "relief" | "underlay" | "log",
 *     path?: Path, box?: [XY, XY]},
 *   export: {document: Doc, asked: Asked, what: "chart" | "plans" | "report", compare?: Compared | null,
 *     purpose?: string, paper?: string, brief?: boolean},
 *   }} Requests */
/** The answer to each question.
 * @typedef {{open: Opened, keep: Kept, save: Opened, view: Viewed, answer: Answer, map: SunMap, roofs: FoundFaces,
 *     picture: Blob, export: Blob}} Answers */

export {};
