study <- simulate_marker(
  400, 0.3, 2, 0.3, 48, attr_rate = 0.1, hr_covariate = 1.5, correlation = 0.3, death_rate = 0.2,
  hr_death = 1.5, hr_treatment = 0.8, hr_interaction = 0.5, seed = 1
)
study$time <- ceiling(study$time)
status <- study$event + 2 * study$death
tests <- analyze_marker(study, 48)$tests
z <- stats::setNames(tests$statistic, tests$test)

cox <- function(terms) {
  survival::coxph(stats::reformulate(terms, "survival::Surv(time, event)"), study, eps = 1e-11)
}
models <- lapply(c("covariate + arm", "marker + covariate + arm", "marker * arm + covariate"), cox)
wald <- function(model, term) summary(model)$coefficients[term, "z"]
gains <- diff(vapply(models, function(model) model$loglik[2], 0))
columns <- as.matrix(study[c("marker", "covariate", "arm")])
fine_gray <- cmprsk::crr(study$time, status, columns, gtol = 1e-12)
curves <- survival::survfit(survival::Surv(study$time, factor(status, 0:2)) ~ study$marker)
risks <- summary(curves, times = 48)

sampled <- simulate_marker(1000, 0.15, 2, 0.3, 48, hr_covariate = 1.5, subcohort = 0.2, seed = 1)
assayed <- cbind(sampled, id = seq_len(1000))[!is.na(sampled$marker), ]
case_cohort <- survival::cch(
  survival::Surv(time, event) ~ marker + covariate, assayed, ~subcohort, ~id, cohort.size = 1000,
  method = "LinYing"
)

fits <- source(system.file("validation", "marker-fits.R", package = "trialpower"), TRUE)$value

# Some of these designs were chosen for the warnings that they draw.
simulated <- function(designs) {
  result <- function() power_marker(scenarios = designs, nsim = 4000, seed = 1)
  suppressWarnings(result(), classes = "trialpower_warning")
}
powers <- read_reference("marker-power.csv")
precisions <- read_reference("marker-precision.csv")
precision <- simulated(precisions[2:20])

skewed <- analyze_marker(survival::gbsg, Surv(rfstime, status) ~ pgr, 60, time_unit = "days")
cut_short <- transform(survival::gbsg, time = pmin(rfstime, 60 * 30.4375))
cut_short$status[cut_short$rfstime > cut_short$time] <- 0
concordances <- vapply(c("n", "n/G2"), function(weight) {
  outcome <- survival::Surv(time, status) ~ pgr
  fit <- survival::concordance(outcome, cut_short, reverse = TRUE, timewt = weight)
  c(fit$concordance, sqrt(fit$var))
}, numeric(2))
resampled <- power_marker(c(65, 189), pilot = skewed, resample = TRUE, nsim = 4000, seed = 1)

rbind(
  compare(
    "marker: Harrell's and Uno's C, with standard errors", "concordance()",
    t(skewed$estimates[match(c("c_index", "uno_c"), skewed$estimates$term), 2:3]), concordances,
    1e-8
  ),
  compare_shares(
    "marker: power on resamples of gbsg", "a separate simulation",
    resampled$power, c(0.271, 0.8), 4000, 2500
  ),
  compare(
    "marker: Wald and likelihood ratio z, tied times", "coxph()",
    z[c("cox", "interaction", "lrt", "interaction_lrt")],
    c(wald(models[[2]], "marker"), -wald(models[[3]], "marker:arm"), sqrt(2 * gains)), 1e-6
  ),
  compare(
    "marker: Fine-Gray z", "crr()", z["fine_gray"], fine_gray$coef[1] / sqrt(fine_gray$var[1]), 1e-6
  ),
  compare(
    "marker: Gray's z", "cuminc()",
    z["gray"], sqrt(cmprsk::cuminc(study$time, status, study$marker)$Tests[1, "stat"]), 1e-8
  ),
  compare(
    "marker: Aalen-Johansen z", "survfit()",
    z["cif"], diff(risks$pstate[, 2]) / sqrt(sum(risks$std.err[, 2]^2)), 1e-8
  ),
  compare(
    "marker: case-cohort z", "cch()", analyze_marker(sampled, 48)$tests$statistic[1],
    case_cohort$coefficients[1] / sqrt(case_cohort$var[1]), 1e-6
  ),
  compare(
    "marker: gbsg, mgus2 and nwtco", "stored fits of survival and cmprsk",
    fits$ours, fits$theirs, 1e-6
  ),
  compare_shares(
    "marker: power", "a separate simulation",
    simulated(powers[2:19])$power, powers$power, 4000, 4000
  ),
  compare_shares(
    "marker: chance of a width", "a separate simulation",
    precision$power, precisions$power, 4000, 4000
  ),
  compare_shares(
    "marker: coverage", "a separate simulation",
    precision$coverage, precisions$coverage, 4000, 4000
  )
)
