# Studies that are drawn from a pilot's own patients: their argument, their rules and their warning.

resample_parameter <- function() {
  flag_parameter(
    "Resample the pilot", "whether each study is drawn from the pilot's patients", default = FALSE,
    applies = resamples, is_new = TRUE
  )
}

resample_hint <- "Draws each study from the patients of an uploaded file, in place of a model"

# What an upload fills in beside its estimates. `pilot` is that of `resampling_pilot()`.
resampled_upload <- function(pilot) {
  facts <- pilot$facts[c("pilot_n", "pilot_events", "pilot_months_assumed")]
  c(list(resample = facts$pilot_events >= least_pilot_events), facts)
}

# Keeps the analysis `pilot` of a cohort that was followed for `times`. `patients` are all that its
# hash covers, and `variants()` makes its variants. `...` are further facts for results to record.
keep_cohort <- function(study, pilot, times, patients, key, variants, ...) {
  id <- pilot_hash(study, patients)
  kept <- keep_pilot(id, function() list(study = study, key = key, variants = variants()))
  # The same rows may come again under other names.
  pilot_store$kept[[id]]$facts <- list(
    pilot_n = as.double(length(times)),
    pilot_events = as.double(sum(pilot$data$event == 1 & times <= pilot$horizon)),
    pilot_months_assumed = isTRUE(pilot[["months_assumed"]]),
    pilot_terms = pilot[["terms"]] %||% NA_character_, ...
  )
  kept_pilot(kept$id)
}

# The kept pilot of this `study` type that the result `scenarios` came from, or NULL.
inherited_pilot <- function(study, scenarios) {
  ids <- if (is.data.frame(scenarios)) unique(as.character(scenarios[["pilot_id"]]))
  kept <- if (length(ids) == 1) kept_pilot(ids)
  if (identical(kept$study, study)) keep_pilot(kept$id)
}

# The `pilot` of `scenario_grid()` for a `kept` one. It will `fill` arguments, and record in the
# rows which of them have its `estimates`, once they have been through `amend()`.
resampling_pilot <- function(kept, scenarios, fill, estimates, amend = identity) {
  earlier <- if (is.data.frame(scenarios)) stats::na.omit(as.character(scenarios[["pilot_id"]]))
  if (any(earlier != kept$id)) {
    refuse(
      "`pilot` is not the pilot that `scenarios` came from: its rows or their analysis differ.",
      "Analyse the same data in the same way, or give the assumptions without `scenarios`.", "pilot"
    )
  }
  prepare <- function(rows) {
    rows <- amend(with_outputs(rows, list(pilot_id = kept$id)))
    ratios <- by_variant(rows, function(part, variant, pilot) list(pilot_hr = variant$hr))
    with_pilot(rows, list(facts = c(kept$facts, ratios), estimates = estimates))
  }
  list(fill = fill, facts = kept$facts, prepare = prepare)
}

# As in the core: whether each value is other than the pilot's `own`, of which there may be several.
differs_from <- function(values, own) {
  agrees <- function(one) {
    if (is.na(one)) is.na(values) else (abs(values - one) <= 1e-9 * abs(one)) %in% TRUE
  }
  !Reduce(`|`, lapply(own, agrees))
}

# What keeps the rows that are `blocked` from being resampled: the `reason`, which follows
# "because", and for an error the `remedy` and the `argument` at fault.
new_obstacle <- function(blocked, reason, remedy = NA_character_, argument = "resample") {
  list(blocked = blocked, reason = reason, remedy = remedy, argument = argument)
}

# For each row, the `reason`, `remedy` and `argument` of the first obstacle to resampling its pilot,
# or NA. `further(rows, variant)` lists those of the study type, whose `parameters` name the inputs.
resampling_obstacles <- function(rows, parameters, further = function(rows, variant) NULL) {
  by_variant(rows, function(part, variant, pilot) {
    obstacles <- if (is.null(variant)) {
      list(new_obstacle(TRUE, "they were not at hand when it was verified"))
    } else {
      c(usual_obstacles(part, variant, pilot, parameters), further(part, variant))
    }
    fields <- c("reason", "remedy", "argument")
    found <- sapply(fields, function(field) rep(NA_character_, nrow(part)), simplify = FALSE)
    for (obstacle in rev(obstacles)) {
      for (field in fields) found[[field]][obstacle$blocked] <- obstacle[[field]]
    }
    found
  })
}

usual_obstacles <- function(rows, variant, pilot, parameters) {
  changed <- function(name) {
    blocked <- differs_from(rows[[name]], variant$fixed[[name]])
    if (!any(blocked)) {
      return(new_obstacle(FALSE, ""))
    }
    remedy <- if (name == "horizon") {
      "Analyse the pilot again with that `horizon`."
    } else {
      paste0(
        "Leave ", ticked(name), " out. Only ", format_list(ticked(names(variant$own))),
        " may differ from the pilot's."
      )
    }
    label <- mid_sentence(parameters[[name]]$label)
    new_obstacle(blocked, paste0("an assumption (", label, ") is not the pilot's"), remedy, name)
  }
  c(
    lapply(intersect(names(variant$fixed), names(rows)), changed),
    list(
      new_obstacle(
        pilot$facts$pilot_events < least_pilot_events,
        paste("the pilot has fewer than", least_pilot_events, "events"),
        "Use `resample = FALSE`, with cautious assumptions."
      ),
      new_obstacle(
        !all(is.finite(unlist(variant$own))),
        "the pilot gives no estimate of its effect or its risk",
        "Analyse the pilot with a shorter `horizon` or a simpler model."
      )
    )
  )
}

# Refuses the rows that ask to be resampled and cannot be. `obstacles(rows)` is the study type's.
check_resampling <- function(rows, obstacles) {
  rows <- rows[resamples(rows), , drop = FALSE]
  if (nrow(rows) > 0) {
    refuse_lacking_pilot(rows, !is_given(rows, "pilot_id") | is_pilot_gone(rows))
    found <- obstacles(rows)
    for (i in utils::head(which(!is.na(found$reason)), 1)) {
      problem <- paste0("The pilot cannot be resampled, because ", found$reason[i], ".")
      refuse(problem, found$remedy[i], found$argument[i])
    }
  }
}

# Resampling takes the pilot as the truth, which a small one is far from. One warning for a grid.
warn_of_small_pilot <- function(rows, remedy) {
  rows <- rows[resamples(rows), , drop = FALSE]
  if (nrow(rows) == 0) {
    return(invisible())
  }
  has_own_effect <- by_variant(rows, function(part, variant, pilot) {
    differences <- Map(differs_from, part[variant$effect], variant$own[variant$effect])
    list(is = !Reduce(`|`, differences))
  })$is
  problem <- if (any(rows$pilot_events < ample_pilot_events)) {
    paste("The pilot has only", format_count(min(rows$pilot_events), "recurrence"))
  } else if (any(has_own_effect & rows$n > rows$pilot_n)) {
    paste("The study is larger than its pilot of", format_count(min(rows$pilot_n), "patient"))
  }
  if (!is.null(problem)) {
    caution(
      paste0(problem, ". Resampling takes the pilot as the truth, so the power may be far off."),
      remedy, class = "trialpower_small_pilot"
    )
  }
}

# A verb's `compute`, followed by that warning.
warning_of_small_pilot <- function(compute, remedy) {
  function(study, verb, rows) {
    rows <- compute(study, verb, rows)
    warn_of_small_pilot(rows, remedy)
    rows
  }
}
