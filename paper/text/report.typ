#import "parts.typ": *

#let title = "Two improved Gauss-Seidel projection methods, run again"
#set document(title: title, date: none)
#set page(
  paper: "a4", margin: (x: 2.1cm, y: 2.2cm), numbering: "1",
  header: align(center, text(fill: rgb("#B00020"), weight: "bold", facts.caveat)),
)
#set text(size: 10pt, lang: "en", region: "gb")
#set par(justify: true)
#set heading(numbering: "1.1")
#show figure.caption: set text(size: 9pt)
#show figure.where(kind: table): set figure.caption(position: top)
#show figure: set block(above: 1.3em, below: 1.3em)
#show figure.where(kind: image): set figure(placement: top)

#align(center)[
  #text(size: 16pt, weight: "bold", title)

  gspmag #facts.version
]

#include "verdicts.typ"
#include "method.typ"
#include "accuracy.typ"
#include "cost.typ"
#include "film.typ"
#include "harder.typ"
#include "validation.typ"
#the-rest()

= Sources
#set text(size: 9pt)
- P. Li, C. Xie, R. Du, J. Chen and X.-P. Wang, "Two improved Gauss-Seidel projection methods for
  Landau-Lifshitz-Gilbert equation", J. Comput. Phys. 401, 109046 (2020): the paper.
- X.-P. Wang, C. J. García-Cervera and W. E, J. Comput. Phys. 171, 357 (2001), and
  C. J. García-Cervera and W. E, IEEE Trans. Magn. 39, 1766 (2003): GSPM and its updates.
- A. J. Newell, W. Williams and D. J. Dunlop, J. Geophys. Res. 98, 9551 (1993): the tensor.
- S. Lepadatu, "Speeding up explicit numerical evaluation methods for micromagnetic simulations
  using demagnetizing field polynomial extrapolation" (2022): the idea behind `multirate`.
- The muMAG standard problems, with the submissions of M. Donahue (2) and of Martins (3), and
  OOMMF 2.1a0 by M. Donahue and D. Porter (4).
- A. Baker et al., J. Magn. Magn. Mater. 421, 428 (2017): the resonance problem.
- R. Hertel and H. Kronmüller, J. Magn. Magn. Mater. 238, 185 (2002): the twisted flower.
