#import "style.typ": *
#show: styled.with("Site shading assessment")

#let ruled-table(item) = {
  let first-total = item.rows.len() - item.totals
  set text(size: 8.8pt)
  set par(leading: 0.5em)
  // A short table is not split between pages.
  let lines = item.rows.map(row => calc.max(..row.map(cell => cell.split("\n").len() + int(cell.len() / 80)))).sum()
  block(breakable: lines > 15, table(
    columns: item.widths.map(width => width * 1fr),
    align: (x, y) => (if item.left.at(x) { left } else { right }) + (if y == 0 { bottom } else { top }),
    inset: (x: 4pt, y: 3.9pt),
    stroke: (x, y) => (bottom: if y == 0 { 0.6pt + ink } else { 0.4pt + rule }),
    fill: (x, y) => if y > first-total { wash },
    table.header(..item.header.map(cell => text(size: 8pt, fill: muted, weight: 600, cell))),
    ..item.rows.enumerate().map(((index, row)) => row.map(cell => table.cell(
      breakable: cell.len() > 900,
      text(weight: if index >= first-total { 600 } else { 400 }, cell),
    ))).flatten(),
  ))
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

#let set-block(item) = {
  if item.type == "heading" { heading(level: item.level, item.text) }
  else if item.type == "lead" { block(sticky: true, text(fill: muted, item.text)) }
  else if item.type == "paragraph" { par(item.text) }
  else if item.type == "bullets" { block(breakable: item.items.len() > 8, list(..item.items)) }
  else if item.type == "figure" { align(center, image("charts.pdf", page: item.page, width: item.width * 100%, alt: item.description)) }
  else if item.type == "table" { ruled-table(item) }
  else if item.type == "heat" { heat-table(item) }
  else if item.type == "terms" {
    block(breakable: false, grid(columns: (92pt, 1fr), row-gutter: 7.5pt,
      ..item.rows.map(((term, meaning)) => (text(weight: 600, term), meaning)).flatten()))
  }
}

#let tile(index, (name, value, remark)) = grid.cell(
  fill: if index == 0 { shade } else { wash },
  {
    set text(fill: if index == 0 { white } else { ink })
    stack(
      spacing: 7pt,
      text(size: 8.5pt, weight: 600, name),
      text(size: 20pt, weight: 600, value),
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
    text(size: 10.5pt, weight: 600, fill: sun.darken(22%), "Site shading assessment"),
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
#block(above: 13pt, below: 11pt, grid(
  columns: (1.12fr,) + (1fr,) * 4,
  column-gutter: 4pt,
  inset: (x: 8pt, y: 9pt),
  ..data.tiles.enumerate().map(((index, item)) => tile(index, item)),
))
#for (words, met) in data.criteria {
  block(spacing: 6pt, text(weight: 600, fill: if met { rgb("#25694B") } else { rgb("#B02A41") }, words))
}
#block(above: 12pt, {
  set text(size: 8.3pt)
  table(
    columns: (auto,) + (1fr,) * 12,
    align: (x, y) => if x == 0 { left } else { right },
    inset: (x: 0pt, y: 4pt),
    stroke: (x, y) => (bottom: 0.4pt + rule),
    ..data.months.at(0).map(cell => text(fill: muted, weight: 600, cell)),
    ..data.months.slice(1).flatten(),
  )
})
#heading(level: 2, outlined: false, data.chart_title)
#block(height: 1fr, width: 100%, align(center + top, layout(room => {
  let chart = image.with("charts.pdf", page: data.chart, alt: data.chart_title)
  if measure(chart(width: room.width)).height <= room.height { chart(width: 100%) } else { chart(height: room.height) }
})))
#if data.notes != "" { block(above: 9pt, [#text(weight: 600, "Notes.") #data.notes]) }
#block(above: 9pt, text(size: 8.3pt, fill: muted, data.basis))

#pagebreak()
#for item in data.blocks { set-block(item) }
