# The Bayesian optimal interval design, in words and printed tables.

boin_rates <- c("escalate_rate", "de_escalate_rate")

boin_words <- function() {
  dose_words(
    function(row, wording) {
      escalation_design_text(row, wording, "the Bayesian optimal interval design", "liu2015")
    },
    boin_conduct_text,
    notes = function(result) {
      if (result$verb$name == "evaluate") {
        c(dose_notes(result), if (!any(is_simulated(result$rows))) "All figures are exact.")
      }
    }
  )
}

boin_conduct_text <- function(row, wording) {
  rates <- format_chance(unlist(from_rust(rs_boin_table(row))[boin_rates]))
  c(
    paste0(
      "After each ", if (row$cohort == 1) "patient" else "cohort",
      " the dose is raised if its DLT rate is at most ", rates[1], ", lowered if it is above ",
      rates[2], ", and otherwise kept."
    ),
    paste(
      "Once three patients have had a dose, it and all higher doses are closed if its DLT rate is",
      "more than 95% likely to exceed the target. The trial stops if dose 1 is closed."
    ),
    if (isTRUE(is.finite(row[["enough"]]))) {
      paste0(
        "It also ends if the next cohort would stay at a dose that at least ",
        format_count(ceiling(row$enough), "patient has", "patients have"), " had."
      )
    },
    "The MTD is the dose whose isotonic estimate is nearest the target."
  )
}

# The first lines of the decision table.
boin_table_text <- function(result) {
  rows <- result$rows[!is.na(result$rows$drop), , drop = FALSE]
  rows <- utils::head(rows[order(rows$patients), ], 4)
  if (nrow(rows) == 0) {
    return("With so few patients at a dose, no number of DLTs closes it.")
  }
  paste0(
    "With ", format_list(rows$patients),
    " patients at the current dose, it is raised after at most ",
    format_list(rows$escalate), " DLTs, lowered after at least ", format_list(rows$de_escalate),
    ", and closed after at least ", format_list(rows$drop),
    if (nrow(rows) > 1) ", respectively", "."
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
