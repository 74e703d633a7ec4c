trials <- read_reference("responder-data.csv")
reference <- read_reference("responder-fits.csv")
numbers <- function(text) scan(text = text, quiet = TRUE)
fits <- lapply(seq_len(nrow(reference)), function(i) {
  case <- reference[i, ]
  analyze_responder(trials[trials$case == case$case, ], numbers(case$responders), case$delay)
})

# If all respond at once and none is censored, the mixture is the Cox model.
trial <- simulate_responder(200, 1, 0.6, 6, delay = 0, enroll_rate = 20, duration = 1000, seed = 1)
plain <- analyze_responder(trial, responders = 1, delay = 0)
outcome <- survival::Surv(trial$time, trial$event)
cox <- survival::coxph(outcome ~ trial$arm)

power <- function(hr, nsim, ...) {
  power_responder(100, 0.6, hr, log(2) / 0.117, 1, 15.83, 60, ..., nsim = nsim, seed = 1)$power
}

rbind(
  compare(
    "responder: log-likelihoods", "PRIMEplus",
    unlist(lapply(fits, `[`, c("loglik", "loglik_null"))),
    c(rbind(reference$loglik, reference$loglik_null)), 1e-4
  ),
  compare(
    "responder: log hazard ratios", "PRIMEplus",
    unlist(lapply(fits, function(fit) fit$estimates$estimate)), numbers(reference$log_hr), 2e-3
  ),
  compare(
    "responder: estimate and standard error, if all respond", "coxph()",
    c(plain$estimates$estimate, plain$estimates$std_error), c(cox$coefficients, sqrt(cox$var)), 1e-4
  ),
  compare(
    "responder: log-rank z", "survdiff()",
    plain$tests$statistic[2], sqrt(survival::survdiff(outcome ~ trial$arm)$chisq), 1e-8
  ),
  # The references' standard errors, 0.008 and 0.013, are those of 3,000 and 1,200 trials.
  compare_shares(
    "responder: likelihood-ratio power", "PRIMEplus's test",
    power(0.4, 5000, test = "lrt"), 0.746, 5000, 3000
  ),
  compare_shares(
    "responder: re-randomisation power", "PRIMEplus's test",
    power(0.4, 1000, rerandomizations = 99), 0.72, 1000, 1200
  ),
  compare_shares(
    "responder: re-randomisation level", "its exact value",
    power(1, 5000, rerandomizations = 19), 0.05, 5000
  )
)
