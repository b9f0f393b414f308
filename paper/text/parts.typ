// How the text reaches the results. No number of a result is typed into the text.

#let facts = json("/facts.json")
#let catalogue = json("/catalogue.json")
#let claims = csv("/claims.csv", row-type: dictionary)

#let measured(id) = claims.find(row => row.id == id).measured
#let fails(start) = claims.any(row => row.id.starts-with(start) and row.verdict == "fails")

#let verdict(row) = {
  let colour = if row.verdict == "holds" { rgb("#006B4E") } else { rgb("#B00020") }
  text(fill: colour, weight: "bold", row.verdict)
}

#let ruled(header, rows, ..options) = {
  set text(size: 8pt)
  set par(justify: false)
  set table.cell(breakable: false)
  table(
    stroke: none, inset: (x: 4pt, y: 2.5pt), ..options,
    table.header(table.hline(), ..header.map(strong), table.hline(stroke: 0.5pt)),
    ..rows.flatten(), table.hline(),
  )
}

#let verdicts(source) = {
  let published = row => if source == "paper" { (row.paper,) } else { () }
  ruled(
    ("claim", ..published((paper: "paper")), "measured", "criterion", "verdict"),
    claims.filter(row => row.source == source).map(row => (
      row.claim, ..published(row), row.measured, row.criterion, verdict(row),
    )),
    columns: (3fr, ..published((paper: 1.3fr)), 3.2fr, 2.6fr, auto),
    fill: (_, y) => if calc.odd(y) { luma(245) },
  )
}

// The paper's figures and tables keep its numbers. The further ones count S1, S2, ...
#let numbered(name, entries) = {
  let own = key => key.match(regex("^(?:figure|table)(\d+)_"))
  if own(name) != none { return own(name).captures.first() }
  "S" + str(entries.keys().filter(key => own(key) == none).position(key => key == name) + 1)
}

#let shown(name, entries, body, kind) = [#figure(
  body, kind: kind, caption: entries.at(name).caption, numbering: _ => numbered(name, entries),
) #label(repr(kind) + "-" + name)]

#let picture(name, width: 100%) = shown(
  name, catalogue.figures, image("/figures/" + name + ".pdf", width: width), image,
)

#let listing(name) = {
  let (header, ..rows) = csv("/tables/" + name + ".csv")
  if facts.caveat != "" { rows = rows.slice(0, -1) } // each page's header says it
  let body = ruled(header, rows, columns: header.len(), align: (x, _) => if x > 0 { right } else { left })
  shown(name, catalogue.tables, body, table)
}

// What the catalogue holds and no section shows, such as a new experiment's figure.
#let the-rest() = context {
  let placed = query(selector(figure).before(here())).map(item => str(item.label))
  for name in catalogue.figures.keys() { if "image-" + name not in placed { picture(name) } }
  for name in catalogue.tables.keys() { if "table-" + name not in placed { listing(name) } }
}
