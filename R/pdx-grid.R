# From the arguments of a xenograft function to rows that hold the whole model.

# What a call brings beside its parameters, as the `pilot` of `scenario_grid()`. `...` are the
# arguments of the two pairs, in their order.
pdx_given <- function(pilot, ...) {
  given <- matrix(!vapply(list(...), is.null, NA), 2)
  for (pair in pdx_pairs[given[1, ] & given[2, ]]) {
    pdx_refuse_both(data.frame(pair), TRUE, pair)
  }
  pilot <- pdx_read_pilot(pilot)
  if (!is.null(pilot)) {
    prepare <- function(rows) pdx_with_pilot(pdx_fill_model(rows, pilot), pilot)
    list(fill = pilot$arguments, prepare = prepare)
  }
}

pdx_complete <- function(rows) {
  pdx_check_size(pdx_fill_test(pdx_fill_model(rows, pilot = NULL)))
}

pdx_fill_model <- function(rows, pilot) {
  pdx_fill_variance(pdx_fill_effect(pdx_fill_spread(rows, pilot), pilot), pilot)
}

pdx_refuse_both <- function(rows, broken, pair) {
  refuse_rows(
    rows, broken, paste0(format_list(ticked(pair)), " are both given, but each implies the other."),
    "Give one of them.", pair[2]
  )
}

# Completes the columns of a `pair`, given what each of them implies for the other. A row of
# `scenarios` may have both if they agree, as they do in a result.
pdx_fill_pair <- function(rows, pair, implied) {
  pdx_refuse_both(rows, abs(rows[[pair[1]]] - implied[[1]]) > 1e-8 * implied[[1]], pair)
  rows[pair] <- Map(function(given, other) ifelse(is.na(given), other, given), rows[pair], implied)
  rows
}

pdx_refuse_foreign <- function(rows, broken, name, outcome, instead) {
  refuse_rows(
    rows, broken, paste0(ticked(name), " applies only to `outcome = ", quoted(outcome), "`."),
    paste0("Choose that outcome, or give ", ticked(instead), " instead."), name
  )
}

# `sigma2` and `shape` each belong to one outcome, and are NA in the rows of the other.
pdx_fill_spread <- function(rows, pilot) {
  owners <- c(sigma2 = "lognormal", shape = "weibull")
  for (name in names(owners)) {
    applies <- rows$outcome == owners[[name]]
    was_set <- rows[[name]] != (pilot$arguments[[name]] %||% 1)
    other <- setdiff(names(owners), name)
    pdx_refuse_foreign(rows, was_set & !any(applies), name, owners[[name]], other)
    if (anyNA(rows[[name]][applies])) {
      refuse_value(name, paste("a number for a", quoted(owners[[name]]), "outcome"), NA)
    }
    rows[[name]][!applies] <- NA
  }
  rows
}

pdx_fill_effect <- function(rows, pilot) {
  pdx_refuse_foreign(
    rows, rows$outcome != "weibull" & !is.na(rows$hr), "hr", "weibull", "median_treatment"
  )
  unset <- is.na(rows$median_treatment) & is.na(rows$hr)
  if (is.null(pilot) && any(unset)) {
    refuse(
      "`median_treatment` is missing, and has no default.",
      "Give it, or `hr` for a Weibull outcome, or a `pilot`.", "median_treatment"
    )
  } else if (any(unset)) {
    by_hr <- unset & rows$outcome == "weibull" & !is.na(pilot$hr)
    rows$hr[by_hr] <- pilot$hr
    rows$median_treatment[unset & !by_hr] <- rows$median_control[unset & !by_hr] * pilot$ratio
  }
  pdx_fill_pair(rows, pdx_pairs[[1]], list(
    rows$median_control * exp(-log(rows$hr) / rows$shape),
    exp(rows$shape * log(rows$median_control / rows$median_treatment))
  ))
}

pdx_fill_variance <- function(rows, pilot) {
  weibull <- rows$outcome == "weibull"
  pdx_refuse_foreign(rows, weibull & !is.na(rows$icc), "icc", "lognormal", "tau2")
  unset <- is.na(rows$tau2) & is.na(rows$icc)
  if (is.null(pilot)) {
    rows$tau2[unset & weibull] <- 0.1
    rows$icc[unset & !weibull] <- 0.1
    if (!is.null(rows[["defaults"]])) {
      rows$defaults[unset] <- trimws(paste(rows$defaults, ifelse(weibull, "tau2", "icc")))[unset]
    }
  } else if (any(unset)) {
    pdx_check_pilot_variance(pilot)
    rows$tau2[unset] <- pilot$tau2[rows$outcome[unset]]
  }
  rows <- pdx_fill_pair(rows, pdx_pairs[[2]], list(
    rows$sigma2 * rows$icc / (1 - rows$icc), rows$tau2 / (rows$tau2 + rows$sigma2)
  ))
  refuse_rows(
    rows, rows$tau2 > 100,
    function(row) paste0("`tau2` must be at most 100, but comes to ", format_number(row$tau2), "."),
    "Give a lower `icc`, or `tau2` itself.", "tau2"
  )
  rows
}

pdx_fill_test <- function(rows) {
  if (is.null(rows[["test"]])) {
    return(rows)
  }
  censored <- is.finite(rows$follow_up)
  default <- ifelse(censored | rows$outcome == "weibull", "frailty", "anova")
  rows$test <- ifelse(is.na(rows$test), default, rows$test)
  pdx_check_censoring(rows, censored, "a finite `follow_up` censors some")
  rows
}

pdx_check_censoring <- function(rows, censored, reason) {
  refuse_rows(
    rows, censored & pdx_is_anova(rows$test),
    function(row) {
      paste0("`test = ", quoted(row$test), "` needs the time of every mouse, but ", reason, ".")
    },
    "Use `test = \"frailty\"`, which allows for censoring.", "test"
  )
}

# An experiment that is only drawn has the package's own limit.
pdx_check_size <- function(rows) {
  is_fitted <- !is.null(rows[["test"]])
  if (is_fitted) {
    check_counts(rows$lines, "lines", max = pdx_max_lines)
  }
  if (!is.null(rows[["animals"]])) {
    limit <- if (is_fitted) pdx_max_mice else max_subjects
    refuse_rows(
      rows, pdx_mice(rows) > limit,
      function(row) {
        paste0(
          "`lines` and `animals` make ", format_number(pdx_mice(row)), " mice, and the limit is ",
          format_number(limit), "."
        )
      },
      "`animals` counts the mice in one arm of one line.", "animals"
    )
    refuse_rows(
      rows, is_fitted & pdx_mice(rows) == 2, "One line with one mouse in each arm allows no test.",
      "Raise `lines` or `animals`.", "animals"
    )
  }
  rows
}
