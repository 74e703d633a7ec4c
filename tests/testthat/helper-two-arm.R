# Plain-R references for two-arm trials, and checks that their results share.

# The chance that `p_value(on_control, on_treatment)` is at most alpha, over every table.
reference_binary_power <- function(sizes, rates, alpha, p_value) {
  tables <- expand.grid(control = 0:sizes[1], treatment = 0:sizes[2])
  rejects <- mapply(p_value, tables$control, tables$treatment) <= alpha * (1 + 1e-12)
  chances <- dbinom(tables$control, sizes[1], rates[1]) *
    dbinom(tables$treatment, sizes[2], rates[2])
  sum(chances[which(rejects)])
}

# The one-sided p-value of Farrington and Manning's test, from a numerical restricted fit.
reference_margin_p <- function(counts, sizes, margin) {
  loglik <- function(rate) sum(dbinom(counts, sizes, c(rate + margin, rate), log = TRUE))
  fitted <- optimize(loglik, c(0, 1 - margin), maximum = TRUE, tol = 1e-10)$maximum + c(margin, 0)
  z <- (diff(counts / sizes) + margin) / sqrt(sum(fitted * (1 - fitted) / sizes))
  pnorm(z, lower.tail = FALSE)
}

# The chance of an event by `month`, by numerical integration over the date of entry.
reference_event_chance <- function(hazard, attr_rate, accrual, month) {
  exit <- hazard - log(1 - attr_rate) / 12
  given_entry <- function(entry) hazard / exit * pexp(month - entry, exit) / accrual
  integrate(given_entry, 0, min(accrual, month), rel.tol = 1e-10)$value
}

# The log-rank z of `survdiff()`, positive in favour of treatment.
survdiff_z <- function(trial) {
  fit <- survival::survdiff(survival::Surv(time, event) ~ arm, trial)
  (fit$exp[2] - fit$obs[2]) / sqrt(fit$var[2, 2])
}

rpact_spending <- c(obrien_fleming = "OF", pocock = "P", hsd = "HSD")

# rpact's version of a result of `design_sequential()`.
rpact_design <- function(design) {
  plan <- design[1, ]
  futility <- if (!is.na(plan$futility_spending)) {
    list(
      typeBetaSpending = paste0("bs", rpact_spending[[plan$futility_spending]]),
      gammaB = plan$futility_gamma, bindingFutility = FALSE
    )
  } else if (!all(is.na(design$z_futility))) {
    list(futilityBounds = utils::head(design$z_futility, -1), bindingFutility = FALSE)
  }
  do.call(rpact::getDesignGroupSequential, c(futility, list(
    informationRates = design$timing, alpha = plan$alpha, beta = 1 - plan$target_power,
    sided = plan$sides, typeOfDesign = paste0("as", rpact_spending[[plan$spending]]),
    gammaA = plan$gamma
  )))
}

random_design <- function(sides = sample(2, 1), futility = FALSE) {
  steps <- runif(sample(2:5, 1), 1, 2)
  spending <- sample(names(rpact_spending), 2, replace = TRUE)
  gamma <- function(name) if (name == "hsd") runif(1, -5, 1)
  design_sequential(
    cumsum(steps) / sum(steps), sides * runif(1, 0.01, 0.1), runif(1, 0.75, 0.95),
    sides = sides, spending = spending[1], gamma = gamma(spending[1]),
    futility_spending = if (futility) spending[2], futility_gamma = if (futility) gamma(spending[2])
  )
}
