# The risk ratio and the odds ratio of a trial with a binary endpoint.

# Mantel and Haenszel's estimates, to which a stratum that lacks an arm adds nothing.
ratio_estimates <- function(patients, conf_level) {
  stratum <- patients[["stratum"]] %||% integer(length(patients$arm))
  count <- function(arm, response) {
    as.vector(rowsum(as.double(patients$arm == arm & patients$response == response), stratum))
  }
  x1 <- count(1, 1)
  x0 <- count(0, 1)
  n1 <- x1 + count(1, 0)
  n0 <- x0 + count(0, 0)
  total <- n1 + n0

  # Greenland and Robins (1985).
  r <- sum(x1 * n0 / total)
  s <- sum(x0 * n1 / total)
  variance <- sum(((x1 + x0) * n1 * n0 - x1 * x0 * total) / total^2) / (r * s)
  risk <- wald_ratio("risk_ratio", r / s, variance, conf_level)

  # Robins, Breslow and Greenland (1986).
  r <- x1 * (n0 - x0) / total
  s <- x0 * (n1 - x1) / total
  p <- (x1 + n0 - x0) / total
  variance <- (sum(p * r) / sum(r)^2 + sum(p * s + (1 - p) * r) / (sum(r) * sum(s)) +
                 sum((1 - p) * s) / sum(s)^2) / 2
  rbind(risk, wald_ratio("odds_ratio", sum(r) / sum(s), variance, conf_level))
}
