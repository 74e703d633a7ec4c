timing <- 1:5 / 5
rpact_bounds <- function(...) {
  rpact::getDesignGroupSequential(informationRates = timing, typeOfDesign = "asOF", ...)
}
# One call of ours is too short for the clock of a busy machine.
twenty <- function(...) function() for (i in 1:20) design_sequential(timing, ...)

seconds <- best_seconds(
  whole = function() rpact::getDesignCharacteristics(rpact_bounds(alpha = 0.05, sided = 2)),
  bounds = function() rpact_bounds(alpha = 0.05, sided = 2),
  ours = twenty(),
  beta = function() rpact_bounds(typeBetaSpending = "bsOF", bindingFutility = FALSE),
  ours_beta = twenty(0.025, sides = 1, futility_spending = "obrien_fleming")
) / c(1, 1, 20, 1, 20)
report_ratio(
  "Speed of a five-look design, against rpact's bounds and characteristics",
  seconds[c("whole", "ours")], at_least = 10
)
report_ratio("Against its bounds alone", seconds[c("bounds", "ours")])
report_ratio("The same with beta spending", seconds[c("beta", "ours_beta")])
