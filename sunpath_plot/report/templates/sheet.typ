#import "style.typ": *
#show: styled.with("Field sheet")

#let blank(name) = [#text(fill: muted, name) #box(width: 1fr, stroke: (bottom: 0.5pt + muted), outset: (bottom: 2pt))]

#page(flipped: true)[
  #text(size: 17pt, weight: 600, data.title) #h(8pt) #text(size: 11pt, fill: muted, data.place + " · solar time")
  #block(above: 8pt)[Pencil in the skyline as you read it. #data.declination]
  #block(height: 1fr, width: 100%, image(data.chart, width: 100%, height: 100%, fit: "contain", alt: "A blank sun-path chart"))
]

= Readings
#v(6pt)
#grid(
  columns: (1fr, 1fr),
  column-gutter: 20pt,
  row-gutter: 17pt,
  blank("Where you stood"), blank("Date"),
  blank("Height of your eye above the ground (" + data.units + ")"), blank("Surveyed by"),
  blank("Collector's tilt"), blank("Direction it faces"),
)
#let tick = box(width: 8pt, height: 8pt, stroke: 0.6pt + muted, baseline: 1pt)
#block(above: 16pt)[Bearings are #h(4pt) #tick #h(2pt) magnetic, as the compass shows them #h(10pt) #tick #h(2pt) true, already corrected]
#text(fill: muted)[
  For a tree, give both edges and its top. For a roofline or a hill, use a row for each corner, from left to right.
  Left and right are as you face the thing.
]
#block(height: 1fr, table(
  columns: (2.3fr, 1.4fr, 1fr, 1fr, 1fr, 1fr, 1fr),
  rows: (auto,) + (1fr,) * 22,
  stroke: 0.5pt + rule.darken(15%),
  fill: (x, y) => if y == 0 { wash },
  table.header(..("Name", "Kind and shape", "Left edge\nor corner, °", "Right\nedge, °", "Altitude\nof top, °", "Altitude\nof base, °", "Distance,\n" + data.units)
    .map(name => text(size: 8.5pt, weight: 600, name))),
))

#pagebreak()
= A protractor for a plumb line
+ Glue this page to card, and cut round the outline.
+ Pierce the small circle. Hang a thread through it, with a nut or a key on the end.
+ Tape a straw along the straight edge, and sight the top of the obstruction through it. *Never sight the sun.*
+ Let the thread settle, pinch it to the card, and read the altitude. Level is 0°.
+ Check it: read one thing from each end of the straw. If the two differ, use their mean.

#let radius = 84mm
#let rim = 9mm
#let at(angle, distance) = (radius + distance * calc.sin(angle * 1deg), rim + distance * calc.cos(angle * 1deg))
#let centred(position, body) = place(dx: position.at(0) - 30mm, dy: position.at(1) - 5mm, box(width: 60mm, height: 10mm, align(center + horizon, body)))

#v(16mm)
#align(center, box(width: 2 * radius, height: radius + rim, {
  set align(left)
  place(polygon(stroke: 0.8pt + ink, (0mm, 0mm), ..range(-90, 91).map(angle => at(angle, radius)), (2 * radius, 0mm)))
  for angle in range(-90, 91) {
    let length = if calc.rem(angle, 10) == 0 { 8mm } else if calc.rem(angle, 5) == 0 { 5.5mm } else { 3mm }
    place(line(start: at(angle, radius), end: at(angle, radius - length), stroke: 0.45pt + ink))
    if calc.rem(angle, 10) == 0 {
      place(line(start: at(angle, 8mm), end: at(angle, radius - 17mm), stroke: 0.35pt + rule.darken(15%)))
      centred(at(angle, radius - 12.5mm), rotate(-angle * 1deg, text(size: 11pt, weight: 600, str(calc.abs(angle)))))
    }
  }
  place(dx: radius - 1.2mm, dy: rim - 1.2mm, circle(radius: 1.2mm, stroke: 0.6pt + ink))
  centred((radius, 3.5mm), text(size: 8.5pt, fill: muted, "Sight along this edge"))
}))
#v(10mm)
#align(center, text(fill: muted)[Its angles are right at any size, so long as the page is not stretched one way.])
