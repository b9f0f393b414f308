// How the text reaches the results. No number of a result is typed into the text.

#let facts = json("/facts.json")
#let catalogue = json("/catalogue.json")
#let checks = csv("/claims.csv", row-type: dictionary)
#let verdicts = csv("/verdicts.csv", row-type: dictionary)

#let fails(start) = checks.any(row => row.id.starts-with(start) and row.verdict == "fails")
#let confirmed(id) = verdicts.find(row => row.id == id).verdict == "confirmed"

#let symbols = (
  alpha: $alpha$, "α": $alpha$, dt: $Delta t$, dx: $Delta x$, mx: $m_x$, my: $m_y$, mz: $m_z$,
  l_ex: $l_"ex"$, Hc: $H_"c"$, Ms: $M_"s"$, Ku: $K_"u"$, "A and Ku": [$A$ and $K_"u"$],
  "mean m": [mean $bold(m)$], "by A, K": [by $A$, $K$], "by A": [by $A$], "by K": [by $K$],
  "x axis": [$x$ axis], "along x": [along $x$], "d\u{a0}=": [$d$~=],
  "L /": [$L$ /], "T/": $T slash$,
)

// Plain text, as the tables and facts hold it, with powers of ten, signs and symbols set properly.
#let typeset(plain) = {
  show regex("\b\d+(\.\d+)?e[+-]?\d+\b"): it => {
    let (factor, exponent) = it.text.split("e")
    box(if factor == "1" { $10^#int(exponent)$ } else { $#factor times 10^#int(exponent)$ })
  }
  let names = symbols.keys().map(name => name + if name.last() in "=/" { "" } else { "\b" })
  show regex("\b(" + names.join("|") + ")"): it => symbols.at(it.text)
  plain
    .replace(regex("(^|[\s(])-(\d)"), found => found.captures.join("−"))
    .replace(regex("(\d) x "), found => found.captures.first() + "\u{a0}×\u{a0}")
    .replace(regex("(\d) (mT|nm|ps|ns|aJ)\b"), found => found.captures.join("\u{a0}"))
    .replace(regex(" ([±=]) (\d)"), found => "\u{a0}" + found.captures.join("\u{a0}"))
    .replace("'", "’")
}

// The facts, ready for a sentence.
#let the = facts.pairs().map(((k, v)) => (k, if type(v) == str { typeset(v) } else { v })).to-dict()

#let ruled(header, cells, size: 9pt, ..options) = {
  set text(size: size)
  set par(justify: false, leading: 0.5em)
  table(
    stroke: none, ..options,
    table.hline(stroke: 0.8pt), ..header.map(table.cell.with(inset: (y: 4pt))),
    table.hline(stroke: 0.4pt), ..cells, table.hline(stroke: 0.8pt),
  )
}

#let shown(name, entry, body, kind, place) = [#figure(
  body, kind: kind, placement: place, caption: typeset(entry.caption),
) #label(repr(kind) + "-" + name)]

#let picture(name, place: none) = shown(
  name, catalogue.figures.at(name), image("/figures/" + name + ".pdf"), image, place,
)

// Without the header, and without the row that a caveat adds.
#let rows-of(name) = csv("/tables/" + name + ".csv").slice(1).filter(row => (
  facts.caveat == "" or row.first() != facts.caveat
))

// `arrange` may change the rows, and `without` names columns to leave out. A rule goes above each
// row whose first cell is in `rules`. The columns in `words` are set to the left.
#let listing(
  name, arrange: rows => rows, without: (), rules: (), words: (0,), place: none,
) = {
  let whole = csv("/tables/" + name + ".csv")
  let kept = range(whole.first().len()).filter(x => whole.first().at(x) not in without)
  let (header, ..rows) = whole.map(row => kept.map(x => row.at(x)))
  if facts.caveat != "" { rows = rows.slice(0, -1) } // each page's header says it
  if header.len() > 6 { // a wide table has no room for the whole names
    let short(name) = name.replace(regex("^Scheme ([AB],)"), found => found.captures.first())
    (header, rows) = (header.map(short), rows.map(row => row.map(short)))
  }
  let cells = arrange(rows).map(row => (
    if row.first() in rules { (table.hline(stroke: 0.25pt),) } else { () }, row.map(typeset),
  ))
  let body = ruled(
    header.map(typeset), cells.flatten(), columns: header.len(),
    align: (x, _) => bottom + if x in words { left } else { right },
  )
  shown(name, catalogue.tables.at(name), body, table, place)
}

// A table of CPU times, with each ratio's spread beside it.
#let cpu-times(name) = listing(
  name, place: top, words: range(9),
  rules: ("ratio-A, whole step", "ratio-B, whole step"),
  arrange: rows => rows.filter(row => not row.first().contains(regex("spread|source"))).map(row => {
    let spread = rows.find(other => other.first() == row.first() + ", spread")
    if spread == none { return row }
    let values = row.zip(spread).slice(1).map(pair => pair.filter(x => x != "").join(" ± "))
    (row.first() + ", whole step", ..values)
  }),
)

// What the catalogues hold and no section shows, such as a new experiment's figure.
#let the-rest() = context {
  let placed = query(selector(figure).before(here())).filter(item => item.has("label"))
  let labels = placed.map(item => str(item.label))
  for (name, entry) in catalogue.figures {
    if "image-" + name not in labels and entry.at("in_report", default: true) { picture(name) }
  }
  for name in catalogue.tables.keys().filter(name => rows-of(name) != ()) {
    if "table-" + name not in labels { listing(name) }
  }
}
