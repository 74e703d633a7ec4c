# What the forms of binary and survival trials have in common.

hypothesis_ways <- function(margin_hint) {
  ways(
    "hypothesis", "To show", superiority = way("superiority"),
    `non-inferiority` = way("non-inferiority", margin = margin_hint)
  )
}

# `counted` is what the analyses wait for.
interim_ways <- function(counted, takes_futility_hr = FALSE) {
  plan_ways(
    "sequential.", counted = counted, none = way("none"), takes_futility_hr = takes_futility_hr
  )
}
