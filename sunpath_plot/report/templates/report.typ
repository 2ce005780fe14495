#import "style.typ": *
#import "pages.typ": on-one-page, paginated
#show: styled.with(data.kind)

#let verdict-colour(met) = if met { rgb("#25694B") } else { rgb("#B02A41") }

#let table-cell(item, index, column, cell) = {
  let is-total = index >= item.rows.len() - item.totals
  if item.verdicts != none and column == 0 {
    let (name, ..test) = cell.split("\n")
    [#text(weight: 600, name) \ #text(size: 8pt, fill: muted, test.join())]
  } else if item.verdicts != none and column == item.widths.len() - 1 {
    text(weight: 600, fill: verdict-colour(item.verdicts.at(index)), cell)
  } else { table.cell(fill: if is-total { wash }, text(weight: if is-total { 600 } else { 400 }, cell)) }
}

#let ruled-table(item, has-header: true) = {
  set text(size: 8.8pt)
  set par(leading: 0.5em)
  table(
    columns: item.widths.map(width => width * 1fr),
    align: (x, y) => (if item.left.at(x) { left } else { right }) + (if has-header and y == 0 { bottom } else { top }),
    inset: (x: 4pt, y: 3.9pt),
    stroke: (x, y) => (bottom: if has-header and y == 0 { 0.6pt + ink } else { 0.4pt + rule }),
    ..if has-header { (table.header(..item.header.map(cell => text(size: 8pt, fill: muted, weight: 600, cell))),) },
    ..item.rows.enumerate().map(((index, row)) => row.enumerate().map(((column, cell)) => table-cell(item, index, column, cell))).flatten(),
  )
}

#let heat-cell(value) = if value == none { [] } else {
  table.cell(
    fill: if value == 0 { rgb("#FFF5DA") } else { shade.lighten(88% - value * 0.88%) },
    text(fill: if value > 50 { white } else if value == 0 { muted } else { ink }, str(value)),
  )
}

#let heat-table(item) = block(breakable: false, {
  set text(size: 8pt)
  table(
    columns: (26pt,) + item.header.map(_ => 1fr),
    align: (x, y) => if x == 0 { left } else { center },
    inset: (x: 0pt, y: 3.8pt),
    stroke: 0.8pt + white,
    table.header([], ..item.header.map(cell => text(fill: muted, weight: 600, cell))),
    ..item.rows.map(((month, values)) => (month,) + values.map(heat-cell)).flatten(),
  )
})

#let set-block(item, scale: 1, is-at-top: true) = {
  if item.type == "heading" { heading(level: item.level, item.text) }
  else if item.type == "lead" { block(sticky: true, text(fill: muted, item.text)) }
  else if item.type == "paragraph" { par(item.text) }
  else if item.type == "bullets" { list(..item.items) }
  else if item.type == "figure" { align(center, image(item.file, width: item.width * scale * 100%, alt: item.description)) }
  else if item.type == "table" { ruled-table(item, has-header: is-at-top or not item.continues) }
  else if item.type == "heat" { heat-table(item) }
  else if item.type == "terms" {
    block(breakable: false, grid(columns: (92pt, 1fr), row-gutter: 7.5pt,
      ..item.rows.map(((term, meaning)) => (text(weight: 600, term), meaning)).flatten()))
  }
}

// As tall as the block, but quicker to lay out: a number takes one line, as does its row's first cell.
#let skeleton(item) = if item.type == "heat" {
  item + (header: item.header.slice(0, 1), rows: item.rows.map(((month, _)) => (month, (none,))))
} else if item.type == "table" and item.verdicts == none {
  item + (rows: item.rows.map(((first, ..rest)) => (first, ..rest.map(cell => if first != "" and cell.len() < 8 and "\n" not in cell { "" } else { cell }))))
} else { item }

#let tile(index, (name, value, unit, remark)) = grid.cell(
  fill: if index == 0 { shade } else { wash },
  {
    set text(fill: if index == 0 { white } else { ink })
    stack(
      spacing: 7pt,
      text(size: 8.5pt, weight: 600, name),
      text(size: if value.len() > 22 { 10.5pt } else if value.contains("–") and value.len() > 13 { 13pt } else if value.contains("→") or value.contains("–") { 16.5pt } else { 20pt }, weight: 600)[#value#text(size: 10.5pt, unit)],
      text(size: 7.8pt, fill: if index == 0 { white } else { muted }, remark),
    )
  },
)

// Page 1 stands alone.
#grid(
  columns: (1fr, auto),
  column-gutter: 16pt,
  stack(
    spacing: 9pt,
    text(size: 10.5pt, weight: 600, fill: sun.darken(22%), data.kind),
    text(size: if data.title.len() > 90 { 14pt } else if data.title.len() > 40 { 19pt } else { 26pt }, weight: 600, data.title),
    text(size: 10pt, fill: muted, data.place),
  ),
  if data.logo != none { image(data.logo, width: 120pt, height: 46pt, fit: "contain", alt: "Logo") },
)
#block(above: 12pt, below: 14pt, width: 100%, inset: (y: 8pt), stroke: (top: 0.8pt + sun, bottom: 0.4pt + rule), grid(
  columns: data.people.map(((_, who)) => calc.min(calc.max(who.len(), 18), 60) * 1fr) + (18fr,) * (4 - data.people.len()),
  column-gutter: 12pt,
  ..data.people.map(((role, who)) => stack(spacing: 5pt, caption(role), who)),
))
#par(text(size: 13pt, weight: 600, data.lead))
#if data.verdict != "" { par(text(size: 10.5pt, data.verdict)) }
#if data.tiles != () { block(above: 13pt, below: 11pt, grid(
  // A range of money needs more room than one amount.
  columns: data.tiles.enumerate().map(((index, item)) => {
    if item.at(1).contains("–") { 1.55fr } else if index == 0 { 1.12fr } else { 1fr }
  }),
  column-gutter: 4pt,
  inset: (x: 8pt, y: 9pt),
  ..data.tiles.enumerate().map(((index, item)) => tile(index, item)),
)) }
#for (words, met) in data.criteria {
  block(spacing: 6pt, text(weight: 600, fill: verdict-colour(met), words))
}
#if data.rules != none { block(above: 12pt, ruled-table(data.rules)) }
#if data.months != () { block(above: 12pt, {
  set text(size: 8.3pt)
  table(
    columns: (auto,) + (1fr,) * 12,
    align: (x, y) => if x == 0 { left } else { right },
    inset: (x: 0pt, y: 4pt),
    stroke: (x, y) => (bottom: 0.4pt + rule),
    ..data.months.at(0).map(cell => text(fill: muted, weight: 600, cell)),
    ..data.months.slice(1).flatten(),
  )
}) }
#if data.costs != none {
  heading(level: 2, outlined: false, data.costs.title)
  ruled-table(data.costs.table)
}
// The pictures share what room is left, and shrink if they must.
#for (title, picture) in data.pictures {
  heading(level: 2, outlined: false, title)
  block(height: 1fr, width: 100%, align(center + top, layout(room => {
    let chart = image.with(picture, alt: title)
    if measure(chart(width: room.width)).height <= room.height { chart(width: 100%) } else { chart(height: room.height) }
  })))
}
#if data.notes != "" { block(above: 9pt, [#text(weight: 600, "Notes.") #data.notes]) }
#block(above: 9pt, text(size: 8.3pt, fill: muted, data.basis))

#if data.brief {
  pagebreak()
  on-one-page(for item in data.units.flatten() { set-block(item, is-at-top: false) })
} else {
  let units = data.units.map(items => {
    let first = items.first()
    let continues = first.at("continues", default: false)
    (
      body: (scale, is-at-top) => for item in items { set-block(item, scale: scale, is-at-top: is-at-top) },
      skeleton: is-at-top => for item in items { set-block(skeleton(item), is-at-top: is-at-top) },
      continues: continues,
      gap: if continues { 0 } else if first.type != "heading" { 10 } else if first.level == 1 { 24 } else { 16 },
      figures: items.map(item => item.at("height", default: 0)).sum(),
    )
  })
  paginated(units, data.width * 1in, data.height * 1in)
}
