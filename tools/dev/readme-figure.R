# Draws the README's plot.
library(trialpower)

assays <- data.frame(
  label = c("expected assay", "cautious assay"),
  sensitivity = c(0.545, 0.495),
  specificity = c(0.785, 0.735)
)
sizes <- samplesize_gep(power = 0.9, scenarios = assays, nsim = 1e5, seed = 210)
ggplot2::ggsave("man/figures/sizes.png", plot(sizes), width = 6.5, height = 4, dpi = 96)
