# Exact, just past the switch to the normal approximation, and tied.
studies <- list(
  simulate_wilcox(98, 0.5, 9, 6, seed = 1),
  simulate_wilcox(100, 0.5, 9, 6, seed = 1),
  simulate_wilcox(30, 0.2, 4, 2, counts = TRUE, seed = 1)
)
ours <- vapply(studies, function(study) analyze_wilcox(study)$tests$p_value, 0)
theirs <- vapply(studies, function(study) {
  suppressWarnings(stats::wilcox.test(value ~ group, study))$p.value
}, 0)
shift <- tidy(analyze_wilcox(studies[[1]]))[3, c("estimate", "conf_low", "conf_high")]
inverted <- stats::wilcox.test(value ~ group, studies[[1]], conf.int = TRUE)

reference <- read_reference("wilcox-power.csv")
n <- reference$n_1 + reference$n_2
scenarios <- data.frame(n, prop = reference$n_1 / n, reference[c("median_1", "median_2")])

rbind(
  compare("wilcox: exact p-value", "wilcox.test()", ours[1], theirs[1], 1e-12),
  compare("wilcox: normal p-value, also with ties", "wilcox.test()", ours[-1], theirs[-1], 1e-9),
  compare(
    "wilcox: shift and its interval", "wilcox.test()",
    unlist(shift), c(inverted$estimate, inverted$conf.int), 1e-12
  ),
  compare_shares(
    "wilcox: power and type I error", "exact recursion",
    power_wilcox(scenarios = scenarios, nsim = 2e5, seed = 1)$power, reference$power, 2e5
  )
)
