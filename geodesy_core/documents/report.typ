// The A4 report. Its content comes as JSON from paper.py, so users' text is only ever text.
#let report = json(bytes(sys.inputs.report))
#let tones = (good: rgb("#14702e"), bad: rgb("#b3261e"), warn: rgb("#8a5a00"), muted: luma(90))
#let toned(tone, body) = text(fill: tones.at(tone, default: black), body)
#let hairline = 0.3pt + luma(150)

#set document(title: report.heading)
#set page(paper: "a4", margin: (left: 25mm, rest: 16mm))
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10.5pt, lang: report.lang, hyphenate: false)
#set heading(numbering: "1")
#show heading: set text(size: 12.5pt)

#let shrunk(body) = layout(room => {
  let width = measure(body).width
  if width > room.width { scale(room.width / width * 100%, origin: left, reflow: true, box(width: width, body)) } else { body }
})

// On each further page, the caption says that the table is continued.
#let captioned(it, body, breakable: true) = block(breakable: breakable, above: 1.3em, {
  let pages = counter(it.caption)
  let caption = pages.step() + context if pages.get().first() > 1 { it.continued } else { it.caption }
  grid(columns: 100%, row-gutter: 0.6em, grid.header(caption), { set text(9.5pt); body })
})

// Words over a column wrap, so that the numbers set its width.
#let wrapped(words, room) = context {
  set par(leading: 0.4em)
  let longest = calc.max(..words.split(" ").map(word => measure(word).width))
  box(width: calc.min(measure(words).width, calc.max(longest, room)) + 0.5pt, words)
}

#let cell(it, header: false, ruled: false, room: 0mm) = {
  let body = if it.style == "symbol" {
    box(it.pieces.map(((main, low)) => main + if low != "" { sub(typographic: false, low) }).join())
  } else if it.style == "code" { raw(it.text) }
  else if header and ruled { text(8pt, weight: "regular", wrapped(it.text, room * it.columns)) }
  else if it.style == "number" and not header { box(it.text) } else { it.text }
  if it.above != "" { body = stack(spacing: 2pt, text(0.8em, tones.bad, it.above), body) }
  if it.words != "" { body = stack(spacing: 4pt, text(8pt, weight: "regular", wrapped(it.words, room * it.columns)), body) }
  toned(it.tone, text(weight: if header or it.tone == "strong" { "bold" } else { "regular" }, [#body]))
}

#let piece-of(it) = {
  let columns = it.head.first().map(each => each.columns).sum()
  let room = calc.min(27mm, if it.wide { 230mm } else { 140mm } / columns)
  let placed(line, header: false) = line.map(each => table.cell(
    rowspan: each.rows, colspan: each.columns,
    align: if header and it.ruled { center + if each.words != "" { bottom } else { horizon } }
      else if each.style == "number" or (header and each.style == "symbol") { horizon + right } else { horizon + left },
    // A long remark across the table wraps, and does not stretch it.
    if each.columns > 3 and each.text.clusters().len() > 100 { box(width: 150mm, cell(each)) }
    else { cell(each, header: header, ruled: it.ruled or columns > 7, room: room) },
  ))
  let drawn = table(
    columns: columns,
    // Staggered lines hold only cells that span two of them, and would get no height of their own.
    rows: (..it.head.map(_ => auto), ..it.body.map(line => if it.ruled and line.all(each => each.rows > 1) { 1.3em } else { auto })),
    stroke: if it.ruled { hairline } else { (x: none, y: hairline) },
    inset: (x: 4pt, y: 3pt),
    table.header(..it.head.map(line => placed(line, header: true)).flatten()),
    ..it.body.map(placed).flatten(),
  )
  if it.prose { drawn } else { shrunk(drawn) }
}

#let table-of(it) = {
  let (first, ..others) = it.pieces
  let whole = if others == () {
    let staggered = first.body.flatten().any(each => each.rows > 1)
    captioned(it, breakable: first.body.len() > if staggered { 30 } else { 16 }, piece-of(first))
  } else {
    set par(leading: 3mm)
    let boxed(piece) = box(baseline: 100%, { set par(leading: 0.65em); piece-of(piece) })
    captioned(it, it.pieces.map(boxed).join(h(3mm, weak: true) + sym.zws))
  }
  if it.wide { page(flipped: true, margin: (top: 20mm, rest: 14mm), whole) } else { whole }
}

#let verdict(it) = toned(it.tone, [#it.text #if it.maths != "" { eval(it.maths, mode: "math") }])

#let rows-of(it) = captioned(it, breakable: it.rows.len() > 6, context {
  show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
  let marked = it.header.len() > 3
  let values = it.rows.map(row => if row.value == "" { toned("muted", row.elsewhere) } else {
    text(weight: if row.strong { "bold" } else { "regular" }, row.value)
  })
  let widest(bodies) = calc.max(..bodies.map(body => measure(body).width)) + 7pt
  let value-width = calc.min(45mm, widest((strong(it.header.at(2)), ..values)))
  let mark-width = if marked { widest((strong(it.header.last()), ..it.rows.map(row => verdict(row.mark)))) } else { 0pt }
  let label-width = 48mm
  let room = 169mm - label-width - value-width - mark-width
  let line(row, value) = {
    let formula = box(math.equation(math.display(eval(row.maths, mode: "math"))))
    let notes = row.notes.map(((words, tone)) => toned(tone, words))
    if row.code != "" { notes.insert(0, raw(row.code)) }
    let ends = (align(right, value), if marked { verdict(row.mark) })
    let body(formula) = stack(spacing: 5pt, ..if row.maths != "" { (formula,) }, ..notes)
    // A long formula takes a line of its own, under its name and its value.
    if row.maths.len() > 60 and measure(formula).width > room * 1.1 {
      table.cell(colspan: 4, inset: (x: 0pt), grid(
        columns: (1fr, value-width, mark-width), inset: (x: 3pt), row-gutter: 5pt,
        row.label, ..ends, grid.cell(colspan: 3, pad(left: 8mm, body(shrunk(formula)))),
      ))
    } else { (pad(right: 2mm, row.label), body(if row.maths.len() > 60 { shrunk(formula) } else { formula }), ..ends) }
  }
  set table.cell(breakable: false)
  set par(leading: 0.45em)
  table(
    columns: (label-width, room, value-width, mark-width),
    align: horizon, stroke: (x: none, y: hairline), inset: (x: 3pt, y: 3.5pt),
    table.header(..it.header.slice(0, 2).map(strong), align(right, strong(it.header.at(2))), if marked { strong(it.header.last()) }),
    ..it.rows.zip(values).map(((row, value)) => line(row, value)).flatten(),
  )
})

#let picture(it) = {
  let drawn = image(bytes(it.svg), format: "svg", width: it.width * 1mm, height: it.height * 1mm)
  if it.paper == "" { figure(drawn, caption: it.caption, numbering: none) } else {
    let name = place(bottom + center, dy: -3mm, text(8pt, it.caption))
    page(paper: it.paper, flipped: it.width > it.height, margin: 5mm, numbering: none, foreground: name, align(center + horizon, drawn))
  }
}

#let prose(it) = {
  let slanted(words) = { show regex("\b\p{L}{1,2}\b"): emph; words }
  let styles = (strong: strong, maths: slanted, sub: sub.with(typographic: false), super: super.with(typographic: false))
  let body = it.runs.map(((words, style)) => styles.at(style, default: text)(words)).join()
  if it.answer { pad(left: 8mm, body) } else { block(sticky: true, body) }
}

#let blank(under, filled: "") = stack(
  block(width: 100%, stroke: (bottom: 0.4pt), inset: (bottom: 3pt), align(center, if filled == "" { hide[x] } else { filled })),
  v(2pt), align(center, text(7.5pt, tones.muted, under)),
)

#page({
  set align(center)
  set text(12pt)
  for line in report.above.filter(line => line != "") { par(line) }
  v(3fr)
  par(text(14pt, upper(report.kind)))
  par(text(18pt, weight: "bold", report.title))
  for line in report.below.filter(line => line != "") { par(line) }
  v(2fr)
  let signed(it) = ([#strong(it.role) \ #it.post], blank(report.blanks.signature), blank(report.blanks.name, filled: it.name), blank(report.blanks.date, filled: it.date))
  grid(
    columns: (1fr, 28mm, 58mm, 24mm), column-gutter: 4mm, row-gutter: 10mm, align: left + bottom,
    ..report.signatures.map(signed).flatten(), strong(report.blanks.grade), blank(""),
  )
  v(2fr)
  report.foot
})

#set page(numbering: "1")
#for part in report.parts {
  if part.kind == "heading" { heading(part.text) }
  else if part.kind == "text" { par(toned(part.tone, part.text)) }
  else if part.kind == "prose" { prose(part) }
  else if part.kind == "room" { block(breakable: false, for _ in range(part.lines) { block(width: 100%, height: 7.5mm, spacing: 0pt, stroke: (bottom: hairline)) }) }
  else if part.kind == "rows" { rows-of(part) }
  else if part.kind == "picture" { picture(part) }
  else { table-of(part) }
}
