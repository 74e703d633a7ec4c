# The Bayesian optimal interval design, in words and tables.

boin_rates <- c("escalate_rate", "de_escalate_rate")

boin_words <- function() {
  words <- dose_words(boin_design_text)
  words$assumptions <- function(row) if (!is.null(row[["toxicity"]])) dose_toxicity_text(row)
  words$notes <- function(result) {
    if (result$verb$name == "evaluate") {
      c(dose_notes(result), if (!any(is_simulated(result$rows))) "All figures are exact.")
    }
  }
  words
}

boin_design_text <- function(row) {
  rates <- format_chance(unlist(from_rust(rs_boin_table(row))[boin_rates]))
  c(
    paste0(
      dose_trial_text(row), " seeks the dose with a toxicity of ", format_percent(row$target),
      " by the Bayesian optimal interval design", cited(row, "liu2015"), ", in cohorts of ",
      row$cohort, sprintf(" from dose %s", row[["start_dose"]]), "."
    ),
    paste0(
      "It escalates if the toxicity rate at the current dose is at most ", rates[1],
      ", de-escalates if it is above ", rates[2], ", and otherwise stays."
    ),
    paste(
      "From three patients on, a dose and all higher ones are dropped if the posterior chance that",
      "it exceeds the target is above 95%. If dose 1 is dropped, none is selected."
    ),
    if (isTRUE(is.finite(row[["enough"]]))) {
      paste0("The trial ends early if it stays at a dose with ", ceiling(row$enough), " patients.")
    },
    "The dose nearest the target is selected, after isotonic regression of the toxicity rates.",
    if (!is.null(row[["toxicity"]]) && !is_simulated(row)) {
      "The design's operating characteristics are exact."
    }
  )
}

boin_table_text <- function(result) {
  rows <- result$rows[!is.na(result$rows$drop), , drop = FALSE]
  rows <- utils::head(rows[order(rows$patients), ], 6)
  c(
    paste0("The trial treats at most ", format_count(result$rows$n[1], "patient"), "."),
    if (nrow(rows) > 0 && is.null(rows[[".tables"]])) {
      paste0(
        "With ", format_list(rows$patients), " patients at the current dose, the trial escalates ",
        "after at most ", format_list(rows$escalate), " toxicities, de-escalates after at least ",
        format_list(rows$de_escalate), ", and drops the dose after at least ",
        format_list(rows$drop), if (nrow(rows) > 1) ", respectively", "."
      )
    }
  )
}

boin_table_lines <- function(result, varying) {
  scenario_sections(result, varying, "Toxicities at the current dose", function(scenario) {
    row <- scenario$rows[1, ]
    columns <- lapply(boin_table(scenario), function(cells) replace(cells, cells == no_value, "-"))
    names(columns) <- c("patients", "escalate <=", "de_escalate >=", "drop >=")
    c(
      table_lines(columns),
      "",
      wrap_text(paste0(
        "Escalate at a toxicity rate of at most ", format_fixed(row$escalate_rate),
        ", de-escalate above ", format_fixed(row$de_escalate_rate), ", and otherwise stay. ",
        "Dropping a dose drops all higher ones too, and dropping dose 1 ends the trial."
      ))
    )
  })
}
