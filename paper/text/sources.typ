// In the order of their first mention.
#let sources = (
  paper: [P. Li, C. Xie, R. Du, J. Chen and X.-P. Wang, "Two improved Gauss-Seidel projection
    methods for Landau-Lifshitz-Gilbert equation", _J. Comput. Phys._ *401*, 109046 (2020).],
  newell: [A. J. Newell, W. Williams and D. J. Dunlop, _J. Geophys. Res._ *98*, 9551 (1993).],
  gspm: [X.-P. Wang, C. J. García-Cervera and W. E, _J. Comput. Phys._ *171*, 357 (2001).],
  updates: [C. J. García-Cervera and W. E, _IEEE Trans. Magn._ *39*, 1766 (2003).],
  kalinikos: [B. A. Kalinikos and A. N. Slavin, _J. Phys. C_ *19*, 7013 (1986).],
  lepadatu: [S. Lepadatu, "Speeding up explicit numerical evaluation methods for micromagnetic
    simulations using demagnetizing field polynomial extrapolation" (2022).],
  mumag: [The µMAG standard problems, with the submissions of M. Donahue (problem 2) and of Martins
    (problem 3), and OOMMF 2.1a0 by M. Donahue and D. Porter (problem 4).],
  baker: [A. Baker et al., _J. Magn. Magn. Mater._ *421*, 428 (2017).],
  hertel: [R. Hertel and H. Kronmüller, _J. Magn. Magn. Mater._ *238*, 185 (2002).],
  heistracher: [P. Heistracher et al., _J. Magn. Magn. Mater._ *548*, 168875 (2022).],
  cortes: [D. Cortés-Ortuño et al., _New J. Phys._ *20*, 113015 (2018).],
)

#let source(name) = [~\[#(sources.keys().position(key => key == name) + 1)\]]

#let references() = {
  heading(numbering: none)[References]
  set text(size: 8.5pt)
  enum(numbering: "[1]", ..sources.values())
}
