# An earlier cohort as the assumptions of a validation study.

# The `pilot` of `scenario_grid()`. Without one, it is the pilot that `scenarios` came from.
gep_read_pilot <- function(pilot, scenarios = NULL) {
  kept <- if (is.null(pilot)) inherited_pilot("gep", scenarios) else keep_gep_pilot(pilot)
  if (is.null(kept)) {
    return(NULL)
  }
  observed <- kept$variants$observed$own
  latent <- kept$variants$latent$own
  names <- c("recur_rate", "sensitivity", "specificity")
  by_label <- sapply(names, simplify = FALSE, function(name) {
    function(rows) {
      if (name == "specificity" && any(rows$label_by == "observed" & !resamples(rows))) {
        warn_of_biased_pilot(observed, latent)
      }
      if (name == "recur_rate") check_pilot_horizon(rows, pilot)
      ifelse(rows$label_by == "latent", latent[[name]], observed[[name]])
    }
  })
  fill <- if (!is.null(pilot)) c(by_label, observed["attr_rate"], list(horizon = pilot$horizon))
  resampling_pilot(kept, scenarios, fill, Map(c, latent, observed))
}

keep_gep_pilot <- function(pilot) {
  fit <- pilot_estimates(pilot, "gep")
  check_pilot_months(pilot)
  if (anyNA(fit[c("surv_low", "surv_high", "sensitivity", "specificity", "attr_rate")])) {
    refuse(
      "`pilot` lacks estimates: it needs recurrences, and both groups followed to the horizon.",
      "Analyse it with a shorter `horizon`, or give the assumptions themselves.", "pilot"
    )
  }
  data <- pilot$data
  patients <- list(
    time = data$FU, event = data$event, group = data$GEP == "MR-High", horizon = pilot$horizon
  )
  # Bayes' rule on the share of each group and its Kaplan-Meier risk.
  share <- mean(patients$group)
  recur <- c((1 - share) * (1 - fit$surv_low), share * (1 - fit$surv_high))
  latent <- list(
    recur_rate = sum(recur), sensitivity = recur[2] / sum(recur),
    specificity = (1 - share) * fit$surv_low / (1 - sum(recur))
  )
  variant <- function(own) {
    list(
      patients = patients, own = c(own, fit["attr_rate"]), effect = c("sensitivity", "specificity"),
      fixed = list(horizon = pilot$horizon, shape = 1), hr = exp(fit$log_hr)
    )
  }
  keep_cohort("gep", pilot, data$FU, patients, "label_by", function() {
    list(observed = variant(fit[names(latent)]), latent = variant(latent))
  })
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
