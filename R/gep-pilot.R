# An earlier cohort as the assumptions of a validation study.

# The arguments that a pilot supplies, as the `pilot` of `scenario_grid()`.
gep_read_pilot <- function(pilot) {
  if (is.null(pilot)) {
    return(NULL)
  }
  fit <- pilot_estimates(pilot, "gep")
  check_pilot_months(pilot)
  if (anyNA(fit[c("surv_low", "surv_high", "sensitivity", "specificity", "attr_rate")])) {
    refuse(
      "`pilot` lacks estimates: it needs recurrences, and both groups followed to the horizon.",
      "Analyse it with a shorter `horizon`, or give the assumptions themselves.", "pilot"
    )
  }
  # Bayes' rule on the share of each group and its Kaplan-Meier risk.
  share <- mean(pilot$data$GEP == "MR-High")
  recur <- c((1 - share) * (1 - fit$surv_low), share * (1 - fit$surv_high))
  latent <- list(
    recur_rate = sum(recur), sensitivity = recur[2] / sum(recur),
    specificity = (1 - share) * fit$surv_low / (1 - sum(recur))
  )
  by_label <- lapply(stats::setNames(nm = names(latent)), function(name) {
    function(rows) {
      if (name == "specificity" && any(rows$label_by == "observed")) {
        warn_of_biased_pilot(fit, latent)
      }
      if (name == "recur_rate") check_pilot_horizon(rows, pilot)
      ifelse(rows$label_by == "latent", latent[[name]], fit[[name]])
    }
  })
  estimates <- c(Map(c, latent, fit[names(latent)]), fit["attr_rate"])
  fill <- c(by_label, list(attr_rate = fit$attr_rate, horizon = pilot$horizon))
  cohort_pilot(pilot, pilot$data$FU, fill, estimates)
}

# A size goes with the inverse square of Youden's index, so a tenth of it is a fifth of the size.
warn_of_biased_pilot <- function(fit, latent) {
  youden <- vapply(list(fit, latent), function(x) x$sensitivity + x$specificity - 1, 0)
  if (abs(youden[1] - youden[2]) > 0.1 * abs(youden[2])) {
    accuracy <- function(x) format_list(format_fixed(c(x$sensitivity, x$specificity)))
    caution(
      paste0(
        "Censoring biases the pilot's sensitivity and specificity. They are ", accuracy(fit),
        " among patients with a known outcome, but ", accuracy(latent), " by Kaplan-Meier."
      ),
      "Use `label_by = \"latent\"`, which takes the second pair."
    )
  }
}
