term <- function(analysis, name) analysis$estimates$estimate[analysis$estimates$term == name]
statistic <- function(mice, test) analyze_pdx(mice, test = test)$tests$statistic

unbalanced <- data.frame(simulate_pdx(6, 4, 24, 40, icc = 0.4, seed = 1))[-c(1:6, 20, 31), ]
mixed <- summary(nlme::lme(log(time) ~ arm, unbalanced, ~ 1 | line))$tTable
fixed <- stats::coef(summary(stats::lm(log(time) ~ arm + line, unbalanced)))
weibull <- survival::survreg(survival::Surv(time, event) ~ arm + line, pdx_pilot)

mice <- read_reference("pdx-data.csv")
fits <- read_reference("pdx-frailty-fits.csv")
frailty <- vapply(fits$case, function(case) {
  fit <- analyze_pdx(mice[mice$case == case, ])
  c(term(fit, "log_hr"), fit$estimates$std_error[1], term(fit, "tau2"), fit$loglik)
}, numeric(4))

published <- split(read_reference("pdx-published-power.csv"), ~model)
power <- function(table, ...) {
  power_pdx(scenarios = table[c("lines", "animals")], tau2 = 0.2, ..., seed = 1)$power
}
lognormal <- function(...) {
  power(published$anova, median_control = 1, median_treatment = exp(0.5), sigma2 = 0.5, ...)
}
exact <- with(published$anova, {
  df <- 2 * lines * animals - lines - 1
  stats::pf(stats::qf(0.95, 1, df), 1, df, ncp = 0.25 * lines * animals, lower.tail = FALSE)
})

rbind(
  compare(
    "pdx: mixed ANOVA t, unbalanced", "lme()",
    statistic(unbalanced, "anova"), mixed["arm", "t-value"], 1e-4
  ),
  compare(
    "pdx: fixed ANOVA t", "lm()", statistic(unbalanced, "anova_fixed"), fixed["arm", 3], 1e-8
  ),
  compare(
    "pdx: frailty estimates and likelihood", "60-point quadrature in plain R",
    frailty, t(fits[c("log_hr", "log_hr_se", "tau2", "loglik")]), 1e-3
  ),
  compare(
    "pdx: fixed Weibull log hazard ratio", "survreg()",
    term(analyze_pdx(pdx_pilot, test = "weibull_fixed"), "log_hr"),
    -stats::coef(weibull)[["arm"]] / weibull$scale, 1e-6
  ),
  compare_shares(
    "pdx: fixed ANOVA power", "noncentral t",
    lognormal(test = "anova_fixed", nsim = 2e4), exact, 2e4
  ),
  compare_shares(
    "pdx: mixed ANOVA power", "Li et al. (2025), Table S2",
    lognormal(), published$anova$power, 1e4, 2000
  ),
  compare_shares(
    "pdx: frailty power", "Li et al. (2025), Table S4",
    power(
      published$frailty, median_control = log(2) / 0.3, hr = exp(0.5), outcome = "weibull",
      follow_up = 8, nsim = 2000
    ),
    published$frailty$power, 2000, 2000
  )
)
