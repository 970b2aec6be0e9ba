// The look of a PDF report. All content arrives as JSON strings, which typst shows as they are.
#let paper = json(bytes(sys.inputs.paper))

#let ink = rgb("#1f2a33")
#let muted = rgb("#566471")
#let accent = rgb("#17608a")
#let hairline = 0.4pt + rgb("#d0d7de")
#let verdicts = (
  meets: (sign: "✓", bar: rgb("#1d7a3e"), ink: rgb("#14592c"), fill: rgb("#d9f2e1")),
  fails: (sign: "✕", bar: rgb("#b3261a"), ink: rgb("#8f1d12"), fill: rgb("#fbdcd9")),
  inconclusive: (sign: "?", bar: rgb("#c98a00"), ink: rgb("#664500"), fill: rgb("#ffebb8")),
)
#let sans(size, body, ..style) = text(font: "DejaVu Sans", size: size, ..style, body)
#let aside(words) = if words != "" { par(leading: 0.5em, sans(6.8pt, fill: muted, words)) }
#let shortened(words, most) = if words.clusters().len() > most { words.clusters().slice(0, most).join() + "…" } else { words }

#set document(title: paper.title, date: none)
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10.5pt, fill: ink, ligatures: false, hyphenate: false)
#set par(leading: 0.52em, spacing: 0.8em)
#set list(marker: text(fill: accent, "•"), spacing: 0.55em)
#set page(
  paper: "a4",
  margin: (x: 51pt, top: 48pt, bottom: 56pt),
  footer: context sans(6.8pt, fill: muted, grid(
    columns: (1fr, auto),
    stroke: (top: hairline),
    inset: (top: 5pt),
    (shortened(paper.title, 70), paper.footer).filter(part => part != "").join(" · "),
    [Page #counter(page).display() of #counter(page).final().first()],
  )),
)
// A name with no spaces may break anywhere, and so stays in its column. See LONGEST_WORD in tables.py.
#show regex("\S{25,}"): word => word.text.clusters().map(box).join()
#show heading.where(level: 1): it => block(above: 20pt, below: 9pt, sticky: true, width: 100%,
  stroke: (bottom: 0.7pt + accent), inset: (bottom: 5pt), text(size: 15pt, fill: accent, it.body))
#show heading.where(level: 2): it => block(above: 14pt, below: 6pt, sticky: true, text(size: 11.5pt, it.body))

#let subheading(words) = if words != "" { heading(level: 2, words) }
#let picture(own, alt) = image(bytes(own.svg), format: "svg", width: own.width * 1pt, alt: alt)

#let badge(verdict, words, size) = {
  let look = verdicts.at(verdict)
  box(fill: look.fill, radius: 1em, inset: (x: 0.5 * size), outset: (y: 0.35 * size),
    sans(size, fill: look.ink, weight: "bold", look.sign + "\u{a0}" + words.replace(" ", "\u{a0}")))
}

#let notice(body) = block(width: 100%, fill: rgb("#fff4d9"), inset: (x: 9pt, y: 6.5pt), radius: 2pt, spacing: 6pt, body)

#let finding(own) = block(
  width: 100%,
  fill: rgb("#f3f6f9"),
  stroke: (left: 3pt + if own.verdict == none { accent } else { verdicts.at(own.verdict).bar }),
  inset: (x: 11pt, y: 9pt),
  spacing: 8pt,
  breakable: own.text.len() > 1500,
  text(size: 12pt, {
    if own.verdict != none { badge(own.verdict, own.words, 8.5pt) + h(6pt) }
    own.text
  }),
)

#let figures(own) = if own.items.len() > 0 {
  let across = calc.ceil(own.items.len() / calc.ceil(own.items.len() / 5))
  let longest = calc.max(..own.items.map(item => item.value.clusters().len()))
  let size = calc.clamp((493 / across - 18) / (0.66 * calc.max(longest, 1)), 8, 12) * 1pt
  block(spacing: 8pt, grid(columns: (1fr,) * across, gutter: 5pt, ..own.items.map(item => grid.cell(
    stroke: hairline,
    inset: 6.5pt,
    breakable: false,
    stack(spacing: 5pt, ..(aside(item.label), sans(size, weight: "bold", item.value), aside(item.note)).filter(part => part != none)),
  ))))
}

#let plots(own) = block(above: 14pt, breakable: false, grid(
  columns: own.plots.map(plot => plot.width * 1pt),
  column-gutter: 14pt,
  row-gutter: 3pt,
  ..own.plots.map(plot => grid.cell(align: bottom, text(size: 10.5pt, weight: "bold", plot.title))),
  ..own.plots.map(plot => stack(spacing: 3pt, picture(plot, plot.title), aside(plot.note))),
))

#let diagram(own) = {
  subheading(own.title)
  block(sticky: own.pictures.len() > 0, below: 6pt, aside(own.note))
  // Small sheets share a line.
  align(center, par(leading: 10pt, own.pictures.map(sheet => box(picture(sheet, own.title))).join(h(10pt, weak: true))))
}

#let tabled(own) = {
  subheading(own.title)
  if own.note != "" { block(sticky: true, below: 4pt, aside(own.note)) }
  set text(font: "DejaVu Sans", size: 7.4pt)
  for part in own.parts {
    block(above: 4pt, below: 9pt, breakable: own.rows.len() > 8 or own.rows.flatten().sum(default: "").len() > 3000, table(
      columns: part.widths.map(width => width * 1pt),
      inset: (x: 4.5pt, y: 3.8pt),
      align: (_, row) => left + if row == 0 { bottom } else { top },
      stroke: (_, row) => (bottom: if row == 0 { 0.7pt + muted } else { hairline }),
      table.header(..part.columns.map(column => text(fill: muted, own.columns.at(column)))),
      ..own.rows.zip(own.badges).map(((row, badges)) => part.columns.map(column => {
        let ((cell, interval), verdict) = (row.at(column), badges.at(column))
        table.cell(breakable: cell.len() > 500, {
          if verdict == none { cell } else { badge(verdict, cell, 6.6pt) }
          if interval != "" { linebreak() + text(size: 6.2pt, fill: muted, interval) }
        })
      })).flatten(),
    ))
  }
}

#let shown = (
  finding: finding,
  figures: figures,
  plots: plots,
  diagram: diagram,
  table: tabled,
  notes: own => subheading(own.title) + block(breakable: own.items.len() > 6 or own.items.sum(default: "").len() > 900, list(..own.items)),
  warnings: own => own.items.map(item => notice[*Warning.* #item]).join(),
  paragraphs: own => block(spacing: 14pt, own.items.map(lines => par(lines.join(linebreak()))).join()),
)

#block(below: 11pt, text(size: 23pt, weight: "bold", paper.title))
#if paper.subtitle != "" { block(above: 10pt, below: 14pt, text(size: 12.5pt, fill: muted, paper.subtitle)) }
#if paper.facts.len() > 0 {
  block(above: 12pt, below: 10pt, stroke: (y: hairline), inset: (y: 7pt), grid(
    columns: (1fr,) * calc.ceil(paper.facts.len() / calc.ceil(paper.facts.len() / 4)),
    gutter: 9pt,
    ..paper.facts.map(((name, value)) => stack(spacing: 4pt, sans(6.8pt, fill: muted, name), value)),
  ))
}
#for words in paper.notices { notice(strong(words)) }

#for section in paper.sections {
  if section.heading != "" { heading(level: 1, section.heading) }
  for own in section.blocks { (shown.at(own.type))(own) }
}

#if paper.signatures.len() > 0 {
  let blank(label, content) = stack(spacing: 3pt, box(height: 20pt, align(bottom, content)), line(length: 100%, stroke: 0.5pt + muted), aside(label))
  block(above: 18pt, breakable: false, grid(
    columns: (2fr, 2fr, 1fr),
    column-gutter: 16pt,
    row-gutter: 6pt,
    ..paper.signatures.map(((role, name)) => (blank(role, name), blank("Signature", ""), blank("Date", ""))).flatten(),
  ))
}
