# The Bayesian optimal interval design, described for the shared layer.

boin_max_patients <- 1000

study_boin <- function() {
  table_view <- new_view(boin_table_lines, boin_table_text, boin_table, plot_boin_table)
  new_study(
    "boin", "a BOIN dose-finding trial", boin_parameters(),
    verbs = list(
      design = new_verb(
        "Decision table of %s", boin_decisions, table_view, part = "patients",
        needed = function(result) c("patients", "escalate", "de_escalate", "drop", boin_rates)
      ),
      # Only a row that proves too large to enumerate is simulated, and only that draws a seed.
      evaluate = evaluate_verb(
        boin_doses, "BOIN", exhibits = boin_exhibits,
        parameters = list(seed = shared_parameter("seed", optional = TRUE))
      )
    ),
    form = boin_form,
    words = boin_words(),
    report = boin_report(),
    complete = complete_boin,
    job = boin_job(),
    plot_data = plot_doses
  )
}

boin_parameters <- function() {
  parameters <- dose_parameters()
  parameters$target[c("lower", "upper", "closed")] <- list(0.05, 0.7, c(TRUE, TRUE))
  c(parameters, list(
    n = shared_parameter("n", lower = 1, upper = boin_max_patients),
    cohort = count_parameter(
      "Cohort size", "patients treated between decisions", upper = boin_max_patients, default = 3
    ),
    enough = number_parameter(
      "Patients at a dose that end the trial", "stop on staying at a dose with so many patients",
      1, Inf, closed = c(TRUE, TRUE), default = Inf, applies = function(rows) is.finite(rows$enough)
    )
  ))
}

complete_boin <- function(rows) {
  if (!is.null(rows[["n"]])) {
    refuse_order(rows, "n", "at least", "cohort", "`n` counts the patients of all cohorts.")
  }
  if (!is.null(rows[["toxicity"]])) {
    refuse_rows(
      rows, rows$start_dose > lengths(rows$toxicity),
      function(row) paste0("`start_dose` is ", row$start_dose, ", beyond the last dose."),
      "Doses are numbered from 1, in the order of `toxicity`.", "start_dose"
    )
  }
  rows
}

boin_decisions <- function(study, verb, rows) {
  do.call(rbind, map_rows(rows, boin_rule_rows))
}

# One design's row for each whole number of cohorts at a dose, and for all `n` patients.
boin_rule_rows <- function(row) {
  found <- from_rust(rs_boin_table(row))
  patients <- unique(c(seq(row$cohort, row$n, row$cohort), row$n))
  bounds <- lapply(found[c("escalate", "de_escalate", "drop")], `[`, patients)
  columns <- c(list(patients = patients), bounds, found[boin_rates])
  with_outputs(row[rep(1, length(patients)), ], columns)
}

boin_job <- function() {
  start <- function(rows, blocks) {
    rows$right <- Map(function(...) right_doses(...)[-1], rows$toxicity, rows$target)
    rs_boin_job(rows, blocks)
  }
  new_job(start, cost = function(rows) 0.2 + 0.005 * rows$n)
}

boin_doses <- function(rows) {
  exact <- in_batches(as.list(rows), rs_boin_evaluate, 1)
  too_large <- vapply(exact, function(found) is.na(found$states), NA)
  rows$nsim <- ifelse(too_large, rows$nsim, NA_real_)
  rows$seed[!too_large] <- NA
  rows <- draw_seed(rows)
  doses <- bind_tallies(exact)[c("selected", "patients")]
  if (any(too_large)) {
    notify(paste(
      "The trial has too many paths to enumerate, so it was simulated",
      format_count(max(rows$nsim, na.rm = TRUE), "time.", "times.")
    ))
    simulated <- too_large[dose_positions(rows)$row]
    found <- simulated_doses(boin_job(), rows[too_large, , drop = FALSE])
    for (name in names(doses)) doses[[name]][simulated] <- found[[name]]
  }
  dose_rows(rows, with_expected_toxicities(doses, rows), max_n = rows$n)
}
