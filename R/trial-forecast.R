# What the formula expects of a trial, and what it shows to be wrong with a design.

# The `month` of each look. For each comparison and look: the `counts` that it waits for, and the
# expected `events` and `hr`. For each hypothesis: its `planned` count, and its `power` alone at
# `alpha`. `changes` replace or add columns, as the size and the targets of a search do.
trial_forecast <- function(model, changes = list()) {
  check_interrupt()
  forecast <- from_rust(rs_trial_forecast(replace(model$columns, names(changes), changes)))
  names <- list(model$protocol$comparisons$name, NULL)
  by_look <- c("counts", "events", "hr")
  forecast[by_look] <- lapply(forecast[by_look], function(values) {
    matrix(replace(values, is.nan(values), NA), length(names[[1]]), dimnames = names)
  })
  forecast
}

# The forecast of a design that can be run as it stands.
runnable_forecast <- function(model) {
  for (look in open_looks(model$protocol)) {
    refuse_look(
      look, "is open: it has a trigger, and no count",
      "Give it `events`, or let `samplesize_trial()` find them.", "design"
    )
  }
  check_counts_come(trial_forecast(model))
}

check_counts_come <- function(forecast) {
  for (look in which(is.infinite(forecast$month))) {
    worst <- which.max(forecast$counts[, look] / forecast$most)
    refuse_look(
      look,
      paste0(
        "waits for ", format_count(forecast$counts[worst, look], "event"), " of ",
        ticked(rownames(forecast$counts)[worst]), ", but only ",
        format_number(forecast$most[worst], 4), " are ever expected"
      ),
      "Plan for fewer events, enrol more patients, or give the look a `max_month`.", "design"
    )
  }
  forecast
}

# A row for each of the `levels` of each hypothesis, and each look at which it expects a test.
forecast_bounds <- function(model, forecast, levels) {
  protocol <- model$protocol
  hypotheses <- protocol$hypotheses
  do.call(rbind, lapply(seq_len(nrow(hypotheses)), function(i) {
    batches <- unname(split(levels[[i]], seq_along(levels[[i]]) %/% 32))
    bounds <- bind_tallies(lapply(batches, function(alphas) {
      check_interrupt()
      settings <- vector_cells(list(dates = forecast$month, levels = alphas))
      from_rust(rs_trial_bounds(c(model$columns, settings, list(hypothesis = i))))
    }))
    ratio <- protocol$ratio[match(hypotheses$arm[i], protocol$arms)]
    hr <- exp(-bounds$z * (1 + ratio) / sqrt(bounds$events * ratio))
    list2DF(c(
      list(hypothesis = rep(hypotheses$name[i], length(hr))),
      bounds[c("alpha", "look", "events", "timing", "z")],
      list(
        p_nominal = z_p_value(bounds$z, 1),
        hr = replace(hr, hypotheses$endpoint[i] == "response" | is.infinite(bounds$z), NA),
        power = bounds$power
      )
    ))
  }))
}

# Sentences on what is allowed, but probably not meant.
trial_doubts <- function(row, model, forecast) {
  hypotheses <- model$protocol$hypotheses
  least <- max(trial_links(model)$kendall, 0)
  together <- which(diff(forecast$month) < 1e-6)
  backward <- hypotheses$name[forecast$power < 0.99 * forecast$alpha & forecast$power > 0]
  c(
    if (isTRUE(row$kendall < least - 1e-6)) {
      paste0(
        "`kendall` was raised from ", format_number(row$kendall), " to as much as ",
        format_number(least, 3), ", the least that these curves allow where PFS never exceeds OS."
      )
    },
    harmed_layer_doubts(model),
    sprintf("Looks %d and %d are expected on one date.", together, together + 1),
    spent_alpha_doubts(expected_tests(model$protocol, forecast), "is expected to spend"),
    if (length(backward) > 0) {
      paste0(
        "For ", format_list(ticked(backward)), " the treatment is assumed to be worse than ",
        "control, and the tests look only for benefit."
      )
    }
  )
}

harmed_layer_doubts <- function(model) {
  unlist(lapply(names(model$endpoints), function(name) {
    cells <- which(model$endpoints[[name]]$is_harmed, arr.ind = TRUE)
    sprintf(
      "The values of `%s` imply that the arm `%s` harms the layer `%s`, though `%s` gains.", name,
      model$protocol$arms[cells[, 1]], model$layers$name[cells[, 2]],
      model$layers$populations[cells[, 2]]
    )
  }))
}

# The tests of a forecast, in the form that `with_spending_times()` gives.
expected_tests <- function(protocol, forecast) {
  cells <- which(!is.na(protocol$max_timing), arr.ind = TRUE)
  tests <- list2DF(list(
    hypothesis = protocol$hypotheses$name[cells[, 1]], look = unname(cells[, 2]),
    events = forecast$events[cells]
  ))
  with_spending_times(tests, protocol, forecast$planned)
}

# Gives `tests` of a `hypothesis` at a `look` the `timing` by which they spend, where they have
# none, and says whether each `is_interim`.
with_spending_times <- function(tests, protocol, planned) {
  number <- match(tests$hypothesis, protocol$hypotheses$name)
  tests$is_interim <- tests$look < protocol$hypotheses$last_look[number]
  timing <- pmin(tests$events / planned[number], protocol$max_timing[cbind(number, tests$look)])
  timing[!tests$is_interim] <- 1
  tests$timing <- ifelse(is_given(tests, "timing"), tests[["timing"]], timing)
  tests
}

spent_alpha_doubts <- function(tests, verb) {
  spent <- tests[tests$is_interim & tests$timing > 1 - 1e-6, ]
  spent <- spent[!duplicated(spent$hypothesis), ]
  sprintf(
    "`%s` %s all its alpha at look %d, before its last test. To keep some, give it a `max_timing`.",
    spent$hypothesis, verb, as.integer(spent$look)
  )
}
