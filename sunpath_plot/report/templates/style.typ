// The look that the report and the field sheet share.
#let data = json(bytes(sys.inputs.data))

#let ink = rgb("#1F2933")
#let muted = rgb("#5B6875")
#let rule = rgb("#D5DAE0")
#let shade = rgb("#2F3A8F")
#let sun = rgb("#E8940A")
#let wash = rgb("#F4F5F9")

#let caption(body) = text(size: 7.5pt, fill: muted, weight: 600, tracking: 0.3pt, body)

#let styled(kind, body) = {
  set document(title: kind + ": " + data.title, keywords: data.signature, date: none)
  set text(font: "Source Sans Pro", size: 9.5pt, fill: ink, lang: "en", ligatures: false, hyphenate: false)
  set par(leading: 0.58em, spacing: 0.9em)
  set page(
    paper: data.paper,
    margin: data.margin * 1in,
    footer: context {
      set text(size: 7.5pt, fill: muted)
      let clusters = data.title.clusters()
      let title = if clusters.len() > 60 { clusters.slice(0, 59).join() + "…" } else { data.title }
      [#title · #kind · sunpath-plot #data.version #h(1fr) #counter(page).display("1 / 1", both: true)]
    },
  )
  set list(marker: text(fill: sun, "•"), spacing: 0.7em)
  show heading.where(level: 1): it => block(above: 22pt, below: 9pt, width: 100%, sticky: true, inset: (bottom: 5pt),
    stroke: (bottom: 0.8pt + sun), text(size: 14.5pt, weight: 600, it.body))
  show heading.where(level: 2): it => block(above: 15pt, below: 7pt, sticky: true, text(size: 11pt, weight: 600, fill: shade, it.body))
  // A figure and its unit, a span of time and a place each stay on one line. A very long word may break anywhere.
  show regex("±?[0-9.,]+ (%|kWh/m²|kWh|(m|ft)(?-u:\\b))|[0-9:]{5}–[0-9:]{5}|\\([−0-9.]+(, [−0-9.]+)+\\)"): box
  show regex("[^\s]{24,}"): it => it.text.clusters().map(box).join()
  body
}
