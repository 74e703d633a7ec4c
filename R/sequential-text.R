# Group sequential designs in words.

spending_names <- c(
  obrien_fleming = "Lan-DeMets O'Brien-Fleming",
  pocock = "Lan-DeMets Pocock",
  hsd = "Hwang-Shih-DeCani"
)

sequential_words <- function() {
  new_words(
    function(row, wording) paste0(z_test_text(row, wording, "will have"), "."),
    function(row, wording) we_assume("normal test statistics with independent increments"),
    monitoring = function(result) {
      rows <- every_look(result$rows)
      plan <- row_plan(rows[1, , drop = FALSE])
      place <- paste("at", listed_percents(utils::head(rows$timing, -1)), "of the information")
      looks <- list(z = rows$z, z_futility = as.double(rows$z_futility))
      monitoring_sentences(plan, place, looks, result$wording, plan$sides)
    },
    test = function(row) plan_test_text(row_plan(row)), notes = sequential_notes
  )
}

# The arguments of `design_sequential()` that a row of its result has.
row_plan <- function(row) {
  plan <- lapply(row, `[[`, 1)
  plan$timing <- plan$all_timing
  plan
}

z_test_text <- function(row, wording, has) {
  paste0(
    "The trial ", has, " a group sequential design that compares ",
    sprintf("%s between ", named(wording, "endpoint", NULL)), named(wording, "treatment"), " and ",
    named(wording, "control"), " by ", test_clause("a z test", row), " over all analyses"
  )
}

# The looks and their rules as one phrase, from the arguments of `design_sequential()`. The looks
# are shares of the `counted`. In a trial that is never the information, which a weighted test gains
# at its own pace.
plan_text <- function(plan, counted = "events or patients") {
  futility <- futility_rule_text(plan)
  paste0(
    interim_looks_text(plan, counted), if (is.null(futility)) " and " else ", ",
    spending_text(plan$spending, "alpha spending", plan$gamma),
    if (!is.null(futility)) {
      paste0(" and ", if (!isTRUE(plan[["binding"]])) "non-", "binding futility ", futility)
    },
    sprintf(", %s", update_text(plan))
  )
}

update_text <- function(plan) {
  if (!all(is.na(plan[["planned"]]))) {
    paste(
      "updated for the observed", if (length(plan$observed) > 1) "counts" else "count", "of",
      format_list(format_number(plan$observed)), "against a planned total of",
      format_number(plan$planned)
    )
  }
}

interim_looks_text <- function(plan, counted) {
  interims <- plan$timing[-length(plan$timing)]
  if (length(interims) == 0) {
    return("no interim analysis")
  }
  idle <- !rep_len(plan[["efficacy"]] %||% TRUE, length(interims))
  paste0(
    if (length(interims) == 1) "an interim analysis" else "interim analyses", " at ",
    listed_percents(interims), " of the ", counted,
    if (all(idle)) {
      " for futility alone"
    } else if (any(idle)) {
      paste0(" (for futility alone at ", listed_percents(interims[idle]), ")")
    }
  )
}

futility_rule_text <- function(plan) {
  if (!all(is.na(plan[["futility_power"]]))) {
    paste(
      "at a conditional power under the current trend below", listed_percents(plan$futility_power)
    )
  } else if (!all(is.na(plan[["futility_spending"]]))) {
    paste("by", spending_text(plan$futility_spending, "beta spending", plan$futility_gamma))
  } else if (!all(is.na(plan[["futility_hr"]]))) {
    ratios <- ifelse(is.na(plan$futility_hr), "none", format_ratio(plan$futility_hr))
    paste("at a hazard ratio worse than", paste(ratios, collapse = ", then "))
  }
}

spending_text <- function(name, noun, gamma) {
  paste0(
    spending_names[[name]], " ", noun, if (name == "hsd") paste(" at gamma", format_stated(gamma))
  )
}

spending_source <- function(name) {
  if (name == "hsd") "hwang1990" else "lan1983"
}

listed_percents <- function(shares) {
  format_list(format_percent(signif(shares, 3)))
}

plan_test_text <- function(plan) {
  level <- level_text(plan, "treatment doing better")
  paste0("z test, ", level, ", with ", plan_text(plan, "information"))
}

# A bound that is absent leaves its cell empty.
format_bound <- function(x, decimals) {
  ifelse(is.na(x), "", format_fixed(x, decimals))
}

format_level <- function(p) {
  ifelse(p < 1e-4 & p > 0, sprintf("%.1e", p), format_fixed(p, 5))
}

# The protocol's sentences on a `plan` whose interim analyses take `place`, as in "at 169 events".
# `looks` has each analysis's `z` and `z_futility`, and maybe its `hr` and `hr_futility`. With two
# `sides`, harm rejects too.
monitoring_sentences <- function(plan, place, looks, wording, sides, claim = "superiority") {
  interims <- length(looks$z) - 1
  if (interims == 0) {
    return("There will be no interim analysis.")
  }
  active <- is.finite(looks$z)
  may_stop <- any(active[seq_len(interims)])
  c(
    paste0(
      if (interims > 10) "A total of ", capitalise(format_words(interims)), " interim ",
      if (interims > 1) "analyses" else "analysis", " will take place ", place,
      if (may_stop) {
        paste0(
          ", with ", spending_text(plan$spending, "bounds", plan$gamma),
          cited(spending_source(plan$spending))
        )
      },
      "."
    ),
    sprintf("The bounds were %s.", update_text(plan)),
    efficacy_sentences(plan, looks, wording, sides, claim),
    if (!all(active)) {
      paste0(
        "No alpha is spent at ", at_looks(NULL, !active, "and"), ", which cannot declare ",
        claim, "."
      )
    },
    if (sides == 2 && may_stop) {
      paste("The same bounds in favour of", named(wording, "control"), "stop the trial for harm.")
    },
    futility_sentences(plan, looks)
  )
}

efficacy_sentences <- function(plan, looks, wording, sides, claim) {
  active <- is.finite(looks$z)
  p <- z_p_value(looks$z, sides)
  # Two digits must not round a bound up to the level of a trial that has no looks.
  level <- plan$alpha * sides / plan$sides
  digits <- 2 + (signif(p, 2) >= level & signif(p, 3) < level)
  ratios <- looks[["hr"]][active]
  c(
    paste0(
      capitalise(claim), " will be declared if ",
      if (sides == 2) paste(named(wording, "treatment"), "does better and "), "the ", sided(sides),
      " p-value is below ", at_looks(format_p_value(p, digits), active), "."
    ),
    if (length(ratios) > 0 && !anyNA(ratios)) {
      paste(if (length(ratios) > 1) "These correspond" else "This corresponds", ratios_text(ratios))
    }
  )
}

futility_sentences <- function(plan, looks) {
  thresholds <- c(rep_len(plan[["futility_hr"]] %||% NA, length(looks$z) - 1), NA)
  by_hr <- !all(is.na(thresholds))
  futile <- !is.na(if (by_hr) thresholds else looks$z_futility)
  if (!any(futile)) {
    return(NULL)
  }
  rule <- if (by_hr) {
    paste("the observed hazard ratio is worse than", at_looks(format_ratio(thresholds), futile))
  } else if (all(is.na(plan[["futility_power"]]))) {
    paste0(
      "z, which is positive for benefit, is below ",
      at_looks(format_fixed(looks$z_futility, 2), futile), ", by ",
      spending_text(plan$futility_spending, "beta spending", plan$futility_gamma),
      cited(spending_source(plan$futility_spending))
    )
  } else {
    paste0(
      "the conditional power under the current trend is below ",
      at_looks(format_percent(rep_len(plan$futility_power, length(futile))), futile),
      cited("lan1988")
    )
  }
  ratios <- if (!by_hr) looks[["hr_futility"]][futile]
  is_binding <- isTRUE(plan[["binding"]])
  c(
    paste0("The trial ", if (is_binding) "will" else "may", " stop for futility if ", rule, "."),
    if (length(ratios) > 0 && !anyNA(ratios)) paste("That corresponds", ratios_text(ratios)),
    if (is_binding) {
      "This stop is compulsory (binding): the type I error holds only if it is obeyed."
    } else {
      "This rule is non-binding: the type I error holds without it, and the power allows for it."
    }
  )
}

ratios_text <- function(ratios) {
  paste0(
    "to ", if (length(ratios) > 1) "observed hazard ratios" else "an observed hazard ratio",
    " of about ", format_list(format_fixed(ratios, 2)), "."
  )
}

# "0.0015 at the first, 0.0092 at the second or 0.022 at the final analysis", for the looks `which`.
at_looks <- function(values, which, last = "or") {
  interims <- length(which) - 1
  places <- if (interims == 1) "interim" else format_ordinal(seq_len(interims))
  names <- paste("the", c(places, "final"))
  values <- values[which]
  text <- if (length(unique(values)) > 1) {
    format_list(paste(values, "at", names[which]), last)
  } else {
    is_each <- interims > 1 && all(which == c(rep(TRUE, interims), FALSE))
    where <- if (is_each) "any interim" else format_list(names[which], last)
    paste(c(values[1], where), collapse = " at ")
  }
  paste(text, "analysis")
}

# "Interim 1", "Interim 2" and "Final".
analysis_names <- function(looks) {
  c(sprintf("Interim %d", seq_len(looks - 1)), "Final")
}

nominal_p_heading <- function(sides) {
  paste("Nominal", sided(sides[1]), "p")
}

# An update changes the power, but `inflation` stays relative to the trial that was planned.
sequential_finding_text <- function(result) {
  row <- every_look(result$rows)[1, , drop = FALSE]
  if (is.na(row$drift)) {
    return("The cost of the futility rule depends on the trial's hazard ratio and its events.")
  }
  share <- function(x) format_percent(signif(x, 3))
  cost <- paste(
    "up to", share(row$inflation), "of the information (events or patients) of a trial with no",
    "interim analysis"
  )
  c(
    if (is.na(row$planned)) {
      paste0("For ", format_percent(row$target_power), " power, the design needs ", cost, ".")
    } else {
      paste0(
        "As updated, the design has ", format_chance(row$power), " power at the planned effect. ",
        "It needs ", cost, " and ", format_percent(row$target_power), " power."
      )
    },
    paste0(
      "On average it uses ", share(row$expected_h0), " of that trial's information if there is no ",
      "effect, and ", share(row$expected_h1), " under the planned effect."
    )
  )
}

# The rows of one design in the order of its looks. A rule told without one would be another rule.
every_look <- function(rows) {
  positions <- match(seq_along(rows$all_timing[[1]]), rows$look)
  if (anyNA(positions)) {
    problem <- paste0("`x` lacks look ", format_list(which(is.na(positions))), " of its design.")
    refuse(problem, "Keep every row of the design.", "x")
  }
  rows[positions, , drop = FALSE]
}

sequential_notes <- function(result) {
  paste0(
    "A positive z favours treatment. p_nominal and alpha_spent are totals over the sides. ",
    "h0 is the null hypothesis and h1 the alternative.",
    if (!all(is.na(result$rows$z_futility))) " The chances take futility as obeyed.",
    if (anyNA(result$rows$drift)) {
      " The z of futility_hr, the chances and the cost come with the design's survival trial."
    }
  )
}
