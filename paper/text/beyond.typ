#import "parts.typ": *
#import "sources.typ": source

= Beyond the paper's magnet <beyond>

The solver also has several materials, the Dzyaloshinskii-Moriya interaction (DMI), periodic
boundaries, currents and temperature, and it finds modes and barriers. Their tests are the workflow's target `validation`, which is
no part of the paper's run. They were computed on an #the.validation_cpu, and this report takes them
from #if the.validation_is_shipped [the results that the repository ships] else [its own results
folder].

== Closed forms and published results

#if facts.validation_agreeing == facts.validation_count [All] else [#the.validation_agreeing of the]
#the.validation_count values in @table-validation lie within the gap that we allow.

- *Wall pinning*#source("heistracher"). A field frees a wall from the border of two materials, which
  differ in the constants named. The closed form is for a continuum; in cells of 1~nm our fields
  differ from it by #the.pinning_excess.
- *DMI*#source("cortes"). The tilt at the end of a chain, and the radius of a skyrmion in a disc and
  in a cylinder of #the.cylinder_grid cells, are set beside OOMMF's.
- *Kittel's mode* of an infinite permalloy film in 0.1~T tests the periodic stray field.
- *Currents.* A current drives the vortex of µMAG problem 5, and reverses the free layer of a spin
  valve. The references are from uMagNUS and OOMMF, after 1~ns#if facts.current_duration != "1 ns" [\; our runs last #the.current_duration].
- *Temperature.* Free spins at 300~K follow Langevin's function. The allowed gap is
  #the.limit_langevin sampling errors.

#listing("validation", words: (0, 1))

== The paper's schemes on a ring and a bilayer

The heat solve needs a full box of one material. But it equals $g_i = m_i + Delta t thin P h_i$, with
$P = (I - Delta t thin epsilon Delta_h)^(-1)$, and in this form $bold(h)$ may come from any magnet,
while the box's $P$ only smooths it. The count of solves stays the same. We try this on
#the.magnet_grid cells: as a full box, as a ring, and as a bilayer whose upper layer has #the.upper_Ms
times the $M_"s"$ and #the.upper_A times the $A$ of permalloy. Over #the.magnet_duration in cells of #the.magnet_cell, the slopes are #the.magnet_slopes
(@table-magnet_orders). The error on the ring is #the.ring_error times that on the box, and on the
bilayer #the.bilayer_error times. For @table-magnet_steps each run takes #the.magnet_steps steps of one
of #the.magnet_dts, and is judged as in @stability. The stable step is shorter than on the box in
#the.ring_shorter of #the.magnet_cases cases on the ring, and in #the.bilayer_shorter on the bilayer.

#listing("magnet_orders", words: (0, 1))
#listing("magnet_steps", words: (0, 1))

#let agreeing(name) = {
  let (all, good) = (rows-of(name), rows-of(name).filter(row => row.last() == "yes"))
  let some = if good == all [All] else [#good.len() of the]
  [#some #all.len() values in #ref(label("table-" + name)) lie within the gap that we allow.]
}

#if rows-of("modes_and_barriers") != () [
  == Modes, barriers and vanishing fields

  #agreeing("modes_and_barriers")

  - *Modes.* One periodic cell has Kittel's frequency and decay rate. The references for the
    resonance problem#source("baker"), and for a magnet with two materials, a hole and DMI, are
    eigenvalues of a dense matrix of differences of the field. Those for the platelet are from
    magnum.np's example of its eigensolver. The strongest mode, and the second, are those that move
    the mean most.
  - *Barriers.* A grain in a reduced field $h$ across its axis has $K_"u" V (1 - h)^2$. A thin wire
    reverses by a wall, which costs $4 sqrt(A K_"u")$ times its cross-section.
  - *Vanishing fields.* The same grain switches on the astroid of Stoner and Wohlfarth.

  #listing("modes_and_barriers", words: (0, 1))
]

#if rows-of("samples") != () [
  == Constants in time, strain, bonds and a moving window

  #agreeing("samples") A pulse takes most of the anisotropy of one spin away, and SciPy's
  `solve_ivp` gives the reference. A sheared cell, and two cells with a negative bond in a field,
  rest where their energy is least. A wall that a moving window follows keeps Walker's speed. The
  field of a long round wire is Ampère's, in all cells but those within one cell of its surface. A
  disk of partly filled cells has its true volume.

  #listing("samples", words: (0, 1))
]
