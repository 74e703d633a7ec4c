# Plain-R references for xenograft experiments. They share no code with the package.

reference_pdx_case <- function(name) {
  mice <- read_reference("pdx-data.csv")
  mice[mice$case == name, -1]
}

# The exact power of the ANOVA with fixed lines.
reference_pdx_power <- function(lines, animals, log_ratio, sigma2, alpha = 0.05, sides = 2) {
  df <- 2 * lines * animals - lines - 1
  shift <- log_ratio / sqrt(2 * sigma2 / (lines * animals))
  critical <- stats::qt(1 - alpha / sides, df)
  1 - stats::pt(critical, df, shift) + (sides == 2) * stats::pt(-critical, df, shift)
}

# The frailty model's log likelihood, with each line's effect integrated out by integrate().
reference_pdx_loglik <- function(mice, log_hr, hazard, shape, tau2) {
  of_line <- function(mice) {
    given <- Vectorize(function(z) {
      rate <- hazard * exp(log_hr * mice$arm + sqrt(tau2) * z)
      log_hazards <- log(rate * shape * mice$time^(shape - 1))
      sum(mice$event * log_hazards - rate * mice$time^shape) + stats::dnorm(z, log = TRUE)
    })
    peak <- stats::optimize(given, c(-8, 8), maximum = TRUE)
    height <- function(z) exp(given(peak$maximum + z) - peak$objective)
    side <- function(from, to) stats::integrate(height, from, to, rel.tol = 1e-10)$value
    peak$objective + log(side(-9, 0) + side(0, 9))
  }
  sum(vapply(split(mice, mice$line, drop = TRUE), of_line, 0))
}

# The restricted log likelihood at tau2 and sigma2, but for a constant.
reference_pdx_reml <- function(mice, variances) {
  covariance <- variances[1] * outer(mice$line, mice$line, "==") + variances[2] * diag(nrow(mice))
  root <- t(chol(covariance))
  fit <- stats::lm.fit(solve(root, cbind(1, mice$arm)), solve(root, log(mice$time)))
  -sum(log(diag(root)), log(abs(diag(qr.R(fit$qr)))), fit$residuals^2 / 2)
}

reference_pdx_lme <- function(mice) {
  control <- nlme::lmeControl(niterEM = 200, msTol = 1e-12)
  nlme::lme(log(time) ~ arm, data.frame(mice), ~ 1 | line, control = control)
}

# survreg() on the hazard scale, with standard errors by the delta method. The intercept must
# be that of the typical line.
reference_pdx_survreg <- function(mice, right_side, ...) {
  formula <- stats::update(survival::Surv(time, event) ~ 1, right_side)
  fit <- survival::survreg(formula, mice, rel.tolerance = 1e-13, maxiter = 100, ...)
  kept <- c("(Intercept)", "arm", "Log(scale)")
  b <- unname(stats::coef(fit)[kept[1:2]])
  shape <- 1 / fit$scale
  hazard <- exp(-b[1] * shape)
  median <- exp(b[1]) * log(2)^fit$scale
  jacobian <- rbind(
    shape * c(0, -1, b[2]), hazard * shape * c(-1, 0, b[1]), c(0, 0, -shape),
    median * c(1, 0, log(log(2)) * fit$scale)
  )
  list(
    estimate = c(-b[2] * shape, hazard, shape, median), loglik = fit$loglik[2],
    std_error = sqrt(diag(jacobian %*% stats::vcov(fit)[kept, kept] %*% t(jacobian)))
  )
}

pdx_term <- function(analysis, terms, column = "estimate") {
  analysis$estimates[[column]][match(terms, analysis$estimates$term)]
}
