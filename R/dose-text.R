# The evaluation of a dose-finding design, in words and tables.

dose_finding_columns <- function(result) {
  rows <- result$rows
  none <- rows$dose == 0
  per_dose <- function(text) ifelse(none, "-", text)
  selected <- format_fixed(rows$selected)
  if (!all(is.na(rows[["selected_low"]]))) {
    interval <- paste(format_fixed(rows$selected_low), "to", format_fixed(rows$selected_high))
    selected <- ifelse(is_simulated(rows), paste0(selected, " (", interval, ")"), selected)
  }
  list(
    dose = paste0(ifelse(rows$right %in% TRUE, "right: ", ""), ifelse(none, "none", rows$dose)),
    true_toxicity = per_dose(format_number(rows$dose_toxicity)),
    selected = selected,
    patients = per_dose(format_fixed(rows$patients, 2)),
    toxicities = per_dose(format_fixed(rows$toxicities, 2))
  )
}

dose_finding_lines <- function(result, varying) {
  heading <- paste0("Doses", if (any(is_simulated(result$rows))) " (95% Monte Carlo intervals)")
  scenario_sections(result, varying, heading, function(scenario) {
    totals <- Filter(Negate(is.na), scenario$rows[1, names(dose_totals)])
    c(
      table_lines(dose_finding_columns(scenario)), "",
      glossary_lines(names(totals), vapply(totals, format_detail, ""), dose_totals[names(totals)])
    )
  })
}

dose_toxicity_text <- function(row) {
  toxicity <- row$toxicity[[1]]
  if (length(toxicity) == 1) {
    return(paste("one dose, with a true toxicity rate of", format_percent(toxicity)))
  }
  paste0(
    length(toxicity), " doses, whose true chances of ",
    named(row, "endpoint", "a dose-limiting toxicity"), " are ",
    format_list(format_percent(toxicity))
  )
}

# "dose 3", "dose 2 or 3" where two are as near the target, or "no dose".
right_dose_text <- function(row) {
  right <- which(right_doses(row$toxicity[[1]], row$target)) - 1
  if (right[1] == 0) "no dose" else paste("dose", format_list(right, "or"))
}

dose_finding_text <- function(result) {
  rows <- result$rows[!duplicated(result$rows$dose), , drop = FALSE]
  row <- rows[1, , drop = FALSE]
  rows <- rows[rows$dose > 0 | rows$selected > 0 | nrow(rows) == 1, , drop = FALSE]
  doses <- ifelse(rows$dose == 0, "no dose", paste("dose", rows$dose))
  all_toxic <- isTRUE(right_doses(row$toxicity[[1]], row$target)[1])
  c(
    paste0(
      "The trial treats at most ", format_count(row$max_n, "patient"),
      if (row$max_n - row$expected_n >= 0.5) {
        paste(", and about", round(row$expected_n), "on average")
      },
      if (!is.na(row$target)) {
        paste0(
          ". It makes the right selection, ", right_dose_text(row), ", with a chance of ",
          format_chance(row$accuracy), error_text(row, "accuracy")
        )
      },
      "."
    ),
    paste0(
      "The chance of selection is ", format_list(paste(format_chance(rows$selected), "for", doses)),
      ", and the trial expects ", about(row$expected_toxicities, "toxicity", "toxicities"), "."
    ),
    if (all_toxic) {
      paste0(
        "Every dose exceeds the target of ", format_percent(row$target), " by over 10 percentage ",
        "points, so the right decision is to select none."
      )
    } else if (!is.na(row$target)) {
      paste0(
        "The right dose is the nearest to the target of ", format_percent(row$target),
        ", and is given to ", about(row$patients_right, "patient"), ". It or a neighbour is ",
        "selected with a chance of ", format_chance(row$accuracy_near), "."
      )
    }
  )
}

dose_words <- function(design) {
  new_words(
    design, dose_toxicity_text, notes = dose_notes,
    cautions = function(result) {
      if (any(vapply(result$rows$toxicity, is.unsorted, NA))) {
        "The true toxicity falls at some dose, although the design assumes that it rises."
      }
    }
  )
}

# As in "The trial of ABC-123".
dose_trial_text <- function(row) {
  paste0("The trial", sprintf(" of %s", row[[".treatment"]]))
}

dose_notes <- function(result) {
  rows <- result$rows
  lowest <- vapply(rows$toxicity, min, 0)
  c(
    if (!is.null(result$solved) && nrow(rows) == 1) {
      paste0("The accuracy is the chance of selecting ", right_dose_text(rows), ".")
    },
    if (any(lowest > rows$target + 1e-9, na.rm = TRUE)) {
      paste(
        "Where every dose exceeds the target by over 0.1, the right decision is no dose.",
        "Within that, the lowest dose still counts as right."
      )
    }
  )
}
