# Interim looks in a two-arm trial: the argument `sequential`, and the columns that it adds.

# A design sets `alpha` and `sides`. Giving other values beside it is a contradiction.
take_design_level <- function(rows) {
  if (all(is.na(rows$sequential))) {
    return(rows)
  }
  defaults <- left_at_default(rows)
  for (name in c("alpha", "sides")) {
    supplied <- structured_setting(rows$sequential, name)
    refuse_rows(
      rows, !name %in% defaults & abs(supplied - rows[[name]]) > 1e-12,
      function(row) {
        paste0(
          ticked(name), " is ", format_number(row[[name]]), ", but the design in `sequential` has ",
          format_number(structured_setting(row$sequential, name)), "."
        )
      },
      paste0("Leave ", ticked(name), " out, or change it in `design_sequential()`."), name
    )
    rows[[name]] <- ifelse(is.na(supplied), rows[[name]], supplied)
  }
  rows$defaults[!is.na(rows$sequential)] <- paste(
    setdiff(defaults, c("alpha", "sides")), collapse = " "
  )
  planned <- structured_setting(rows$sequential, "power")
  if ("power" %in% defaults && any(planned != rows$target_power, na.rm = TRUE)) {
    notify(paste0(
      "The target is the default `power` of ", format_number(rows$target_power[1]),
      ", not the power of the design in `sequential`. Give `power` to change it."
    ))
  }
  rows
}

# An updated design's bounds belong to its own counts, so the argument `name`, whose values are
# `given`, cannot end the trial at another.
check_final_count <- function(rows, given, name, unit, remedy) {
  rows$given <- given
  refuse_rows(
    rows, given != final_count(rows$sequential),
    function(row) {
      paste0(
        ticked(name), " is ", format_number(row$given), ", but the updated design in `sequential` ",
        "ends at ", format_count(final_count(row$sequential), unit), "."
      )
    },
    paste(remedy, "For a final analysis at another count, add it to the design's `observed`."), name
  )
}

refuse_fixed_size <- function(rows, broken, unit, power_function) {
  refuse_rows(
    rows, broken & is_updated(rows$sequential),
    function(row) {
      paste0(
        "The updated design in `sequential` ends at ",
        format_count(final_count(row$sequential), unit), ", so there is no size left to find."
      )
    },
    paste0("Use `", power_function, "()` for its power, or size a trial on the original design."),
    "sequential"
  )
}

# `stops` has the chances of stopping for `benefit`, for `harm` and for `futility`, and `progress`
# the trial's `n`, and maybe its `events` and `time`. Each is a matrix with a row a look and a
# column a scenario. `assumed_side` is as in `new_job()`.
look_columns <- function(design, stops, assumed_side, progress, z = design$z) {
  looks <- nrow(design)
  ending <- stops$benefit + stops$harm + stops$futility
  ending[looks, ] <- pmax(1 - colSums(ending[-looks, , drop = FALSE]), 0)
  expected <- lapply(progress, function(at_look) colSums(ending * at_look))
  names(expected) <- paste0("expected_", sub("time", "duration", names(progress)))
  counts <- setdiff(names(progress), "time")
  progress[counts] <- lapply(progress[counts], round_up)
  is_turned <- rep(assumed_side < 0, each = looks)
  by_look <- c(
    progress, list(z = z, z_futility = design$z_futility),
    list(
      efficacy = ifelse(is_turned %in% TRUE, stops$harm, stops$benefit),
      opposite = as.double(ifelse(is_turned, stops$benefit, stops$harm)), futility = stops$futility
    )
  )
  by_look <- lapply(by_look, function(x) column_vectors(matrix(x, looks, ncol(ending))))
  c(expected, stats::setNames(by_look, paste0("look_", names(by_look))))
}

column_vectors <- function(x) {
  new_vectors(unname(split(x, col(x))))
}

# Whether harm counts as a rejection. With a margin or a prior, two sides only set the level.
tests_harm <- function(rows) {
  rows$sides == 2 & rows$hypothesis == "superiority" & rows$method != "bayes"
}

two_arm_alpha_share <- function(rows) {
  ifelse(rows$hypothesis == "superiority" & rows$method != "bayes", 1, 1 / rows$sides)
}

# A design holds the level too.
two_arm_level <- function(rows, alpha) {
  refuse_rows(
    rows, is_updated(rows$sequential),
    "The design in `sequential` is under way, and another level would move its past bounds.",
    "Calibrate the level before the first look, on the original design.", "x"
  )
  at_level <- function(text, alpha) {
    if (is.na(text)) text else structured_text(replace(structured_arguments(text), "alpha", alpha))
  }
  list(alpha = alpha, sequential = mapply(at_level, rows$sequential, alpha, USE.NAMES = FALSE))
}

# The simulated chances of stopping at each look.
stopping_measures <- function(means) {
  by_look <- function(stop) {
    chances <- column_vectors(t(measure_at(means, stop, seq_len(max_looks))))
    new_vectors(lapply(chances, function(x) x[!is.na(x)]))
  }
  stops <- c("efficacy", "opposite", "futility")
  stats::setNames(lapply(stops, by_look), paste0("look_", stops))
}

# What a simulation has `found`, with no stops on the opposite side where a test has none.
with_opposite_looks <- function(found) {
  one_sided <- is.na(found$power_opposite)
  found$look_opposite[one_sided] <- lapply(found$look_opposite[one_sided], `*`, NA)
  found
}

# Unless futility is `binding`, the type I error must hold without it.
without_futility <- function(trials) {
  is_optional <- !(trials[["binding"]] %||% FALSE)
  trials$look_z_futility[is_optional] <- lapply(trials$look_z[is_optional], `*`, NA)
  trials
}

# The remedy that drops a row's interim looks, and keeps its level.
without_looks <- function(row) {
  if (!is.na(row$sequential) && !is_updated(row$sequential)) {
    level <- if (row$alpha != shared_parameters()$alpha$default) list(alpha = row$alpha)
    list(`a design with no interim analysis` = c(list(sequential = NA_character_), level))
  }
}

# The columns `names` of a result, with those that tell its two sides apart.
two_arm_result_columns <- function(columns, names) {
  names <- union(names, c("power_opposite", "look_opposite"))
  every_column(columns, names, vectors = names[startsWith(names, "look_")])
}
