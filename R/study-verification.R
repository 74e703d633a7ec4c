# The part of a description that says how its true error rates are found, and what may mend them.

new_verification <- function(
    # `nulls(trials)` gives `new_nulls()`: the job's trials under each null hypothesis that matters.
    nulls = NULL,
    # How many nulls each row has, which its verification costs in proportion.
    null_count = function(rows) 1,
    # Whether the column `type1_each` keeps the error under every null. A print that cannot afford
    # them all then tries the first few, and `reason` must say so.
    keeps_each_null = FALSE,
    # `claim(rows)` is a `power_claim()`, where the power that was promised is not the row's own.
    # Its `of` names the hypothesis.
    claim = NULL,
    # For each row: by "simulation" of the job, by "enumeration", or not at all, because its figures
    # are "exact" already, its level holds by "construction", or it has "none" to verify.
    route = function(rows) "simulation",
    # A sentence that explains a row's route, or NULL.
    reason = function(row) NULL,
    # `enumerate(trials)` gives `exact_tally()`, for the routes "enumeration" and "exact".
    enumerate = NULL,
    # The share of `alpha` that the test can spend: a half, if two sides only set the level.
    alpha_share = function(rows) 1,
    # The columns that give the rows another nominal level.
    with_level = function(rows, alpha) list(alpha = alpha),
    # What a rejection shows on the side of benefit and on that of harm. Each follows "showing".
    findings = function(row) c("benefit", "harm"),
    # The tests of a row's hypothesis, its own among them. Each is a list of the columns that choose
    # it, and is named in words, as in "the log-rank test".
    tests = function(row) list(),
    # Changes that may mend a `problem` (see `problem_kinds`), in the form of `tests`. Beside them
    # may stand one `advice()`, for a row that none of them mends.
    remedies = function(row, problem) tests(row),
    # For a study that can resample a pilot, `obstacles(rows)` gives `resampling_obstacles()`.
    obstacles = NULL) {
  as.list(environment())
}

# The `tests` or `remedies` that put each of the names of `labels` in the column `name`.
choices_of <- function(name, labels) {
  stats::setNames(lapply(names(labels), function(value) stats::setNames(list(value), name)), labels)
}

# A remedy that is only told: with arguments for a print, and without for a document.
advice <- function(code, words = code) {
  list(structure(list(code = code, words = words), class = "trialpower_advice"))
}

# The `trials` have a row for each null hypothesis of each scenario, and `of_row` says which
# scenario that is. A replicate that meets the rule `error` makes a type I error. Where a scenario
# has several nulls, `label` names each: see `null_phrases()`.
new_nulls <- function(trials, of_row = seq_len(nrow(trials)), error = rejection_rule(),
                      label = NA_character_) {
  list(
    trials = trials, of_row = of_row, error = lapply(error, rep_len, length(of_row)),
    label = rep_len(label, length(of_row))
  )
}

# Each label of a null as it completes "when". It is such a phrase already, or the names of the true
# hypotheses joined by "+".
null_phrases <- function(labels) {
  labels <- as.character(labels)
  is_names <- !grepl(" ", labels, fixed = TRUE)
  names <- strsplit(labels[is_names], "+", fixed = TRUE)
  replace(labels, is_names, vapply(names, true_nulls_text, ""))
}

true_nulls_text <- function(names) {
  is_one <- length(names) == 1
  paste(
    if (is_one) "only the null hypothesis of" else "the null hypotheses of", format_list(names),
    if (is_one) "is true" else "are true"
  )
}

# The `nulls` of a study with one hypothesis, which `make_true(trials)` makes true.
single_null <- function(make_true) {
  function(trials) new_nulls(make_true(trials))
}

# The tally of one replicate's worth of probability, from the exact chances that a test rejects on
# `either` side, rejects for `harm`, and is `undefined`.
exact_tally <- function(either, harm, undefined) {
  benefit <- either - harm
  outcomes <- cbind(benefit, either - benefit)
  colnames(outcomes) <- outcome_names(1:0, 0:1)
  list(outcomes = outcomes, failed = undefined, cause = rep(NA_character_, length(either)))
}

# The `findings` of a study that compares a high-risk with a low-risk group.
risk_group_findings <- c("that high-risk patients do worse", "that high-risk patients do better")
