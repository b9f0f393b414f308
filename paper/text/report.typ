#import "parts.typ": *
#import "sources.typ": references

#let title = "A replication of “Two improved Gauss-Seidel projection methods for Landau-Lifshitz-Gilbert equation”"
#set document(
  title: title, date: none,
  description: verdicts.map(row => row.claim + ": " + row.verdict + ".").join(" "),
)
#set page(
  paper: "a4", margin: (x: 2.2cm, top: 2cm, bottom: 2.2cm), numbering: "1",
  header: align(center, text(fill: rgb("#B00020"), weight: "bold", facts.caveat)),
)
#set text(font: "New Computer Modern", size: 10.5pt, lang: "en", region: "gb")
#set par(justify: true, leading: 0.6em, spacing: 1em)
#set heading(numbering: "1.1")
#show heading.where(level: 1): set text(size: 12.5pt)
#show heading.where(level: 2): set text(size: 11pt)
#show heading: set block(above: 1.4em, below: 0.8em)
#show heading: it => if it.numbering == none { it } else {
  block(counter(heading).display(it.numbering) + h(0.8em) + it.body, sticky: true)
}
#set math.equation(numbering: "(1)")
#show math.equation.where(block: false): box
#set place(clearance: 1.3em)
#set table(inset: (x: 6pt, y: 2.7pt))
#set figure(gap: 0.6em)
#show figure: set block(above: 1.3em, below: 1.3em)
#show figure.where(kind: table): set figure.caption(position: top)
#show figure.caption: it => block(align(left, text(size: 9pt)[
  *#it.supplement #context it.counter.display(it.numbering).* #it.body
]))

#align(center)[
  #par(justify: false, text(size: 15pt, weight: "bold", title))

  gspmag #facts.version
  #v(0.4em)
]

#include "summary.typ"
#pagebreak(weak: true)

// In the paper's order, so that its figures and tables get the numbers that they have there.
#include "method.typ"
#include "accuracy.typ"
#include "film.typ"
#include "stability.typ"
#include "conclusion.typ"
#place.flush()
#references()

#counter(heading).update(0)
#counter(figure.where(kind: image)).update(0)
#counter(figure.where(kind: table)).update(0)
#set heading(numbering: "A.1", supplement: [Appendix])
#set text(size: 10pt)
#set table(inset: (x: 6pt, y: 2.3pt))
#set figure(numbering: n => "A" + str(n))

#include "further.typ"
#include "validation.typ"
#include "beyond.typ"
#the-rest()
