// The A4 report. Its content comes as JSON from report.py, so users' text is only ever text.
#let report = json(bytes(sys.inputs.report))
#let tones = (good: rgb("#14702e"), bad: rgb("#b3261e"), warn: rgb("#8a5a00"), muted: luma(90))

#set document(title: report.title)
#set page(paper: "a4", margin: (left: 25mm, rest: 16mm), numbering: "1 / 1")
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10.5pt, lang: report.lang, hyphenate: false)
#show heading.where(level: 2): set text(size: 11pt)

#let shrunk(body) = layout(room => {
  let factor = calc.min(1, room.width / measure(body).width)
  if factor < 1 { scale(factor * 100%, origin: left, reflow: true, box(width: measure(body).width, body)) } else { body }
})

#let cell(it, header: false) = {
  let body = if it.style == "symbol" {
    box(it.pieces.map(((main, low)) => main + if low != "" { sub(typographic: false, low) }).join())
  } else if it.style == "code" { raw(it.text) } else if it.style == "number" and not header { box(it.text) } else { it.text }
  if it.above != "" { body = stack(spacing: 2pt, text(0.8em, tones.bad, it.above), body) }
  set text(fill: tones.at(it.tone, default: black), weight: if header or it.tone == "strong" { "bold" } else { "regular" })
  [#body]
}

#let grid-of(it) = {
  let placed(line, header: false) = line.map(each => table.cell(
    rowspan: each.rows, colspan: each.columns,
    align: horizon + if each.style == "number" or (header and each.style == "symbol") { right } else { left },
    cell(each, header: header),
  ))
  set text(9.5pt)
  let drawn = table(
    columns: it.header.map(each => each.columns).sum(),
    // Staggered lines hold only cells that span two of them, and would get no height of their own.
    rows: (auto, ..it.body.map(line => if it.ruled and line.all(each => each.rows > 1) { 1.3em } else { auto })),
    stroke: if it.ruled { 0.3pt + luma(120) } else { (x: none, y: 0.3pt + luma(170)) },
    inset: (x: 4pt, y: 3pt),
    table.header(..placed(it.header, header: true)),
    ..it.body.map(placed).flatten(),
  )
  if it.title != "" { heading(level: 2, it.title) }
  let short = it.body.len() <= 24
  context if short and it.title == "" and measure(drawn).width < 90mm {
    box(baseline: 100%, inset: (right: 4mm, bottom: 2mm), drawn) // narrow tables stand side by side
  } else { block(breakable: not short, if it.prose { drawn } else { shrunk(drawn) }) }
}

#let formulas(it) = {
  set text(9.5pt)
  show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
  let cells = it.lines.map(((label, maths)) => {
    let formula = math.equation(math.display(eval(maths, mode: "math")))
    (label, if maths.len() < 150 { box(formula) } else { shrunk(formula) }) // measuring is slow, and a short one fits
  })
  let columns = if it.across > 1 { (9fr, 2fr) * it.across } else { (1fr, 2fr) }
  grid(columns: columns, align: horizon, inset: (x: 2pt, y: 3.5pt), ..cells.flatten())
}

#let picture(it) = {
  let drawn = image(bytes(it.svg), format: "svg", width: it.width * 1mm, height: it.height * 1mm)
  if it.paper == "" { figure(shrunk(drawn), caption: it.caption, numbering: none) } else {
    page(paper: it.paper, flipped: it.width > it.height, margin: 5mm, numbering: none, align(center + horizon, drawn))
  }
}

#align(center)[
  #report.institution
  #block(text(16pt, weight: "bold", report.title))
]
#table(columns: (auto, 1fr), stroke: (x: none, y: 0.3pt + luma(170)), ..report.facts.flatten())

#let laid-out(parts) = for part in parts {
  if part.kind == "heading" { heading(part.text) }
  else if part.kind == "text" { par(text(fill: tones.at(part.tone, default: black), part.text)) }
  else if part.kind == "formulas" { formulas(part) }
  else if part.kind == "picture" { picture(part) }
  else if part.kind == "table" { grid-of(part) }
  else { page(flipped: true, margin: (top: 20mm, rest: 14mm), laid-out(part.parts)) }
}
#laid-out(report.parts)
