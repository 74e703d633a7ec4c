# What the replicates of a job concluded: which hypotheses they rejected, and on which side.
#
# A tally's `outcomes` is a matrix of counts, with a row for each scenario and a column for each
# outcome that came. A column's name holds the hypotheses that were rejected for benefit, those
# rejected for harm, and whether the study ended short of its events. A set of hypotheses is an
# integer, in which the first is worth 1, the second 2, the third 4 and so on.

outcome_names <- function(benefit, harm = 0L, is_short = 0L) {
  sprintf("%d %d %d", benefit, harm, is_short)
}

# The set of the `chosen` names among all the `hypotheses`.
hypothesis_set <- function(chosen, hypotheses) {
  as.integer(sum(2^(which(hypotheses %in% chosen) - 1)))
}

# A replicate meets this rule if it rejects any hypothesis of the set `among`, or with `all` every
# one. Each has a value for every scenario, or one for all. The set -1 holds every hypothesis.
rejection_rule <- function(among = -1L, all = FALSE) {
  list(among = among, all = all)
}

# For each scenario, the replicates whose outcome `is_counted(benefit, harm, is_short)`.
count_outcomes <- function(tally, is_counted) {
  counts <- tally$outcomes
  parts <- matrix(as.integer(unlist(strsplit(colnames(counts), " ", fixed = TRUE))), 3)
  part <- function(i) rep(parts[i, ], each = nrow(counts))
  rowSums(counts * is_counted(part(1), part(2), part(3) == 1), na.rm = TRUE)
}

count_rejections <- function(tally, rule = rejection_rule()) {
  count_outcomes(tally, function(benefit, harm, is_short) {
    rejected <- bitwAnd(bitwOr(benefit, harm), rule$among)
    (rule$all & rejected == rule$among) | (!rule$all & rejected != 0)
  })
}

# The rejections on the `assumed` side of each scenario's test, and on the `opposite` one. They are
# NA where `assumed_side` is, for a test that has one side or no direction.
count_sides <- function(tally, assumed_side) {
  benefit <- count_outcomes(tally, function(benefit, harm, is_short) benefit != 0)
  harm <- count_outcomes(tally, function(benefit, harm, is_short) harm != 0)
  is_turned <- rep_len(assumed_side %||% NA, length(benefit)) < 0
  list(
    assumed = as.double(ifelse(is_turned, harm, benefit)),
    opposite = as.double(ifelse(is_turned, benefit, harm))
  )
}

count_short <- function(tally) {
  count_outcomes(tally, function(benefit, harm, is_short) is_short)
}

# The rule by which a replicate of each row is a success, which is what `power` reports.
success_rule <- function(job, rows) {
  if (is.null(job$hypotheses)) {
    return(rejection_rule())
  }
  bind_columns(map_rows(rows, function(row) {
    hypotheses <- job$hypotheses(row)
    success <- job$success(row)
    is_word <- identical(success, "any") || identical(success, "all")
    chosen <- if (is_word) hypotheses else success
    rejection_rule(hypothesis_set(chosen, hypotheses), all = !identical(success, "any"))
  }))
}

# The columns `power_<name>` of each hypothesis, `power_any` and `power_all`.
hypothesis_columns <- function(job, rows, tally) {
  hypotheses <- map_rows(rows, job$hypotheses)
  share <- function(chosen, all = FALSE) {
    among <- vapply(hypotheses, function(own) hypothesis_set(chosen %||% own, own), 0L)
    replace(count_rejections(tally, rejection_rule(among, all)) / rows$nsim, among == 0, NA)
  }
  names <- unique(unlist(hypotheses))
  columns <- c(lapply(names, share), list(share(NULL), share(NULL, all = TRUE)))
  stats::setNames(columns, paste0("power_", c(names, "any", "all")))
}
