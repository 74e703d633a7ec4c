# A model formula in place of column names, such as `Surv(days, status == 2) ~ arm`.

# Replaces the entries of `wanted` by the formula's terms. A plain name becomes a column name, and
# any other term a one-sided formula, which `evaluate_term()` computes. `roles` names the entries
# that the `outcome`, the `first` term, any `further` terms and a `strata()` term go to. Its
# `strata_terms` may name other functions that stand for strata().
expand_formula <- function(formula, wanted, roles) {
  argument <- roles$outcome
  if (length(formula) != 3) {
    refuse(
      paste("The formula in", ticked(argument), "has no outcome."),
      "Write it as in `Surv(time, event) ~ arm`.", argument
    )
  }
  as_entry <- function(term) {
    if (is.name(term)) as.character(term) else rlang::new_formula(NULL, term, environment(formula))
  }
  outcome <- formula_outcome(formula[[2]], argument)
  wanted[names(outcome)] <- lapply(outcome, as_entry)
  terms <- formula_terms(formula[[3]])
  is_strata <- vapply(terms, term_kind, "") %in% (roles$strata_terms %||% "strata")
  strata <- do.call(c, lapply(terms[is_strata], function(term) as.list(term)[-1]))
  check_formula_terms(terms[!is_strata], terms[is_strata], roles)
  terms <- terms[!is_strata]
  if (length(terms) > 0) {
    wanted[[roles$first]] <- as_entry(terms[[1]])
  }
  several <- list(further = terms[-1], strata = unique(strata))
  for (role in names(several)[lengths(several) > 0]) {
    name <- roles[[role]]
    # The column of tumour lines has a default, which the formula replaces.
    if (!is.null(wanted[[name]]) && is.null(roles$strata_terms)) {
      problem <- paste0("The formula has terms for ", ticked(name), ", which is given too.")
      refuse(problem, "Name them all in one place.", name)
    }
    wanted[[name]] <- lapply(several[[role]], as_entry)
  }
  wanted
}

# Surv() is taken apart, not called, so that its columns are read like any others.
formula_outcome <- function(outcome, argument) {
  outcome <- without_brackets(outcome)
  if (!rlang::is_call(outcome, "Surv") || argument != "time") {
    return(stats::setNames(list(outcome), argument))
  }
  parts <- tryCatch(
    as.list(match.call(function(time, event) NULL, outcome))[-1], error = function(error) NULL
  )
  if (is.null(parts$time)) {
    refuse(
      "Only right-censored times can be analysed.", "Write them as `Surv(time, event)`.", argument
    )
  }
  # Surv(time) alone means that every time is an event.
  lapply(list(time = parts$time, event = parts$event %||% TRUE), without_brackets)
}

has_surv_outcome <- function(formula) {
  rlang::is_call(without_brackets(formula[[2]]), "Surv")
}

without_brackets <- function(code) {
  while (rlang::is_call(code, "(")) code <- code[[2]]
  code
}

# The distinct terms of a formula's right side. Brackets only group them, and 1 is no term.
formula_terms <- function(side) {
  side <- without_brackets(side)
  if (rlang::is_call(side, "+")) {
    return(unique(do.call(c, lapply(as.list(side)[-1], formula_terms))))
  }
  if (identical(side, 1)) list() else list(side)
}

check_formula_terms <- function(terms, strata, roles) {
  refuse_term <- function(terms, remedy) {
    if (length(terms) > 0) {
      problem <- paste0("This analysis cannot take the term ", ticked(deparse1(terms[[1]])), ".")
      refuse(problem, trimws(paste("Leave it out.", remedy)), roles$outcome)
    }
  }
  advice <- unsupported_terms()[vapply(terms, term_kind, "")]
  if (is.null(roles$strata)) advice <- sub(" strata.*", "", advice)
  refuse_term(terms[!is.na(advice)], advice[!is.na(advice)][1])
  is_column <- function(term) is.language(term) && !identical(term, quote(.))
  refuse_term(Filter(Negate(is_column), terms), "Name each column.")
  has_options <- function(term) length(term) == 1 || any(nzchar(names(term)))
  refuse_term(Filter(has_options, strata), "Or give it columns alone, with no options.")
  refuse_term(if (is.null(roles$strata)) strata, "analyze_survival() takes strata.")
  refuse_term(
    if (is.null(roles$first)) terms else if (is.null(roles$further)) terms[-1],
    "analyze_marker() adjusts for covariates."
  )
  if (length(terms) == 0 && !is.null(roles$first)) {
    refuse(
      "The formula names no group.", "Write it as in `Surv(time, event) ~ arm`.", roles$outcome
    )
  }
}

# What these mean to coxph() no analysis here does. Each has its own advice, or none.
unsupported_terms <- function() {
  arithmetic <- "To compute a value, put it inside I()."
  c(
    `*` = "", `:` = "", `|` = "", `~` = "", `-` = arithmetic, `/` = arithmetic, `^` = arithmetic,
    `%in%` = arithmetic, offset = "", tt = "", pspline = "", ridge = "",
    cluster = "No analysis here has a robust variance. strata() compares within each cluster.",
    frailty = "Only analyze_pdx() fits a frailty. strata() compares within each cluster."
  )
}

# The function or operator of a term, with "frailty" for its kin such as frailty.gamma().
term_kind <- function(term) {
  name <- if (is.call(term) && !rlang::is_formula(term)) rlang::call_name(term)
  if (rlang::is_formula(term)) "~" else sub("^frailty[.].*", "frailty", name %||% "")
}
