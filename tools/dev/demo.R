# The GOG-210 calculation, for the expected assay and a cautious one.
library(trialpower)

assays <- data.frame(
  label = c("expected", "cautious"),
  sensitivity = c(0.545, 0.495),
  specificity = c(0.785, 0.735)
)
cat("\n")
print(power_gep(scenarios = assays, nsim = 1e5, seed = 210))
cat("\n")
print(samplesize_gep(power = c(0.8, 0.9), scenarios = assays, nsim = 1e5, seed = 210))
