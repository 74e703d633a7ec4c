study <- simulate_gep(seed = 1)
study$FU <- ceiling(study$FU)
outcome <- survival::Surv(study$FU, study$event)
curves <- summary(survival::survfit(outcome ~ study$GEP), times = 48)
loglog_se <- curves$std.err / (curves$surv * log(curves$surv))
z <- analyze_gep(study)$tests$statistic

reference <- read_reference("gep-power.csv")
power <- function(test) {
  power_gep(scenarios = reference[1:6], test = test, nsim = 1e5, seed = 1)$power
}
assays <- data.frame(sensitivity = c(0.545, 0.495), specificity = c(0.785, 0.735))
sizes <- samplesize_gep(c(0.8, 0.9), scenarios = assays, seed = 1)

rbind(
  compare(
    "gep: Kaplan-Meier z, tied times", "survfit()",
    z[1], -diff(curves$surv) / sqrt(sum(curves$std.err^2)), 1e-8
  ),
  compare(
    "gep: log(-log) z", "survfit()",
    z[2], diff(log(-log(curves$surv))) / sqrt(sum(loglog_se^2)), 1e-8
  ),
  compare(
    "gep: log-rank z", "survdiff()", z[3], sqrt(survival::survdiff(outcome ~ study$GEP)$chisq), 1e-8
  ),
  compare(
    "gep: Cox z", "coxph()",
    z[4], summary(survival::coxph(outcome ~ study$GEP))$coefficients[, "z"], 1e-6
  ),
  compare_shares(
    "gep: power and type I error", "a separate simulation",
    c(power("km"), power("logrank")), c(reference$power_km, reference$power_logrank),
    1e5, reference$nsim
  ),
  # Four standard errors of a size, which are 0.6% each.
  compare(
    "gep: size, as a ratio", "a separate simulation",
    sizes$n / c(414, 551, 793, 1073), rep(1, 4), 0.024
  )
)
