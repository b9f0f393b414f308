#import "parts.typ": *
#import "sources.typ": source

= Stability <stability>

The paper calls all three schemes stable for any step, cell size and damping. The projection keeps
$bold(m)$ bounded, so an unstable run need not overflow: it fills with spin waves.

== One spin wave

Take exchange alone, a uniform $bold(m)$, and a small wave on it. Let $xi$ be $Delta t$ times the wave's
frequency, and $sigma = xi slash (1 + xi)$. A step multiplies the wave by a $3 times 3$ matrix, which
@derivation derives. It depends on the direction of $bold(m)$, since the sweep takes the components
in turn. @image-amplification shows where its largest eigenvalue exceeds 1. Growing waves in the
solver match it within #the.wave_gap.

- *GSPM* is stable at every step and damping, as long as exchange acts alone.
- *Scheme A* amplifies short waves at long steps, once $alpha$ passes #the.most_alpha_a.
- *Scheme B* amplifies waves below $alpha$~=~#the.least_alpha_b, if $bold(m)$ has both an $x$ and a $z$
  part. Its $bold(g)$ comes from the unprojected $bold(m)^*$, and so brings back the length that the
  projection took off. To leading order, in the $x$-$z$ plane, a step raises the wave by the share
  $ 1/2 m_x^2 m_z^2 sigma^3 (1 - sigma) - alpha sigma, $ <growth-of-b>
  which is positive for some $xi$ and $bold(m)$ if $alpha < 1 slash 54$, close to that bound. Above
  $alpha = 1$ both new schemes fail at long steps.

#picture("amplification", place: top)

The paper's film lies in the $x$-$y$ plane, where $m_z$ is small. We took a _smaller film_ of
#the.standing_grid of its cells, with its step and $alpha$~=~#the.standing_alpha, and left it in no field for
#the.standing_duration (@image-standing). Lying, it ends with #the.lying_ratios of its first energy
under all three schemes. Stood on its edge it is the same magnet, and ends with #the.standing_others
under GSPM and A, but with #the.standing_b times its energy under B.

#if the.has_stable_b [
  *A repair of Scheme B.* After the projection, add $(1 - alpha) (bold(m)^(n+1) - bold(m)^*)$ to
  $bold(g)$. That takes no solve, and is of order $Delta t^2$. This _Scheme B, stabilised_ has slopes of
  #the.full_slopes_stabilised on the full equation, no growing exchange wave up to
  $alpha$~=~#the.most_alpha_b-stable, and ends the standing film with #the.standing_repaired of its energy.
  Its price is some false damping, of the order $sigma^4$, where Scheme B had false growth.
]

== With the stray field

In no applied field the true energy never rises. So we ask whether it has risen by more than
#the.limit_energy_growth after #the.stability_steps steps, on a magnet of #the.stability_grid cells
that starts from a smooth state with a little noise. The cells range from #the.stability_cells, and
the steps from #the.stability_dts (@image-stability). Runs keep their energy down at up to
#the.beyond_explicit times the step that an explicit method allows, which is the schemes' real merit.
But at $alpha$~=~#the.stability_alphas, the runs that gain energy number #the.gains_by_alpha, out of
#the.runs_per_alpha each. With no damping a gain may be a mere drift, so we go on with the damped runs.

Of their #the.damped_gains gains, exchange alone predicts a growing wave in #the.gains_by_exchange. With
the stray field of a wave in a thin film#source("kalinikos"), the analysis predicts
#the.gains_by_stray_field more, and misses #the.gains_missed (@table-predictions). This second cause
acts on GSPM too, and our repairs leave it: the sweep's last row uses $g_1^*$, whose stray field is that of
the old $m_2$. The analysis errs on the safe side, and also allows a growing wave in #the.false_alarms of the
#the.calm_runs runs that gain nothing.
