# One row's design and assumptions together, and the columns in which Rust takes them.

# A list of the row's `protocol`, its `layers`, the `endpoints` that it assumes, and the `columns`.
trial_model <- function(row, design = row$design) {
  protocol <- read_protocol(design)
  layers <- trial_layers(row$prevalence)
  check_trial_populations(protocol, layers)
  assumed <- Filter(function(name) !is.na(row[[name]]), names(trial_endpoint_names))
  comparisons <- protocol$comparisons
  for (i in which(!comparisons$endpoint %in% assumed)) {
    endpoint <- comparisons$endpoint[i]
    is_look <- is.na(comparisons$arm[i])
    user <- if (is_look) "A look" else paste("The hypothesis", ticked(comparisons$name[i]))
    refuse(
      paste0(user, " needs the endpoint ", ticked(endpoint), ", which is missing."),
      paste0("Give it, as in `", endpoint, " = trial_endpoint(...)`."), endpoint
    )
  }
  endpoints <- sapply(assumed, function(name) {
    endpoint_layers(name, structured_arguments(row[[name]]), layers, protocol$arms)
  }, simplify = FALSE)
  columns <- c(
    protocol_columns(protocol, layers$populations), trial_enrolment_columns(row),
    vector_cells(list(layer_share = layers$share)), list(kendall = row$kendall),
    unlist(unname(Map(endpoint_columns, endpoints, assumed)), recursive = FALSE)
  )
  list(protocol = protocol, layers = layers, endpoints = endpoints, columns = columns)
}

check_trial_populations <- function(protocol, layers) {
  hypotheses <- protocol$hypotheses
  for (i in which(!hypotheses$population %in% layers$populations)) {
    population <- hypotheses$population[i]
    refuse_hypothesis(
      hypotheses$name[i],
      paste0("is in the population ", ticked(population), ", which has no share"),
      paste0("Give it one, as in `prevalence = c(", population, " = 0.4)`."), "prevalence"
    )
  }
  for (name in intersect(protocol$arms, layers$populations)) {
    refuse(paste(ticked(name), "names both an arm and a subgroup."), "Rename one.", "prevalence")
  }
}

endpoint_layers <- function(name, arguments, layers, arms) {
  is_response <- name == "response"
  if (is_response == is.null(arguments[["p_control"]])) {
    needs <- if (is_response) "`p_control` and `p_treatment`" else "a control curve and an effect"
    refuse(paste0(ticked(name), " must be a `trial_endpoint()` with ", needs, "."), argument = name)
  }
  setting <- list(name = name, arguments = arguments, layers = layers, arms = arms)
  c(if (is_response) response_layers(setting) else time_layers(setting), list(stated = arguments))
}

endpoint_columns <- function(endpoint, name) {
  if (name == "response") {
    return(c(vector_cells(list(response_rates = endpoint$rates)), list(lag = endpoint$stated$lag)))
  }
  part <- function(name) lapply(endpoint$curves, `[[`, name)
  factors <- lapply(seq_along(endpoint$factor), function(layer) {
    endpoint$factor[layer] * c(rep(1, length(endpoint$from)), endpoint$hr[, , layer])
  })
  vectors <- list(
    points = lengths(part("at")), at = part("at"), survival = part("survival"),
    shape = part("shape"), cure = part("cure"), from = endpoint$from, factors = factors,
    attr_rate = endpoint$stated$attr_rate
  )
  stats::setNames(vector_cells(lapply(vectors, unlist)), paste0(name, "_", names(vectors)))
}

trial_enrolment_columns <- function(row) {
  columns <- list(n = numeric_column(row, "n"), accrual = row$accrual, ramp_up = row$ramp_up)
  if (is_given(row, "enroll_rate")) {
    columns$accrual <- NA_real_
    steps <- step_columns(row$enroll_rate, "rate")
    columns[c("enroll_rates", "enroll_from")] <- lapply(steps, as.list)
  }
  columns
}

# For each arm, from control, and each layer: the least `ratio` of the cumulative hazards of PFS to
# OS, its `month`, and the `kendall` that is used. Each is empty unless both are assumed.
trial_links <- function(model) {
  # The links do not depend on the size, which may be still to find.
  links <- from_rust(rs_trial_links(replace(model$columns, "n", 1)))
  lapply(links, matrix, nrow = 1 + length(model$protocol$arms))
}

check_curve_order <- function(model) {
  links <- trial_links(model)
  for (cell in which(links$ratio < 1 - 1e-9)) {
    place <- arrayInd(cell, dim(links$ratio))
    refuse(
      paste0(
        "PFS lies above OS at month ", format_number(links$month[cell], 3), ", in the arm ",
        ticked(c("control", model$protocol$arms)[place[1]]), " and the layer ",
        ticked(model$layers$name[place[2]]), "."
      ),
      "A death ends PFS too, so no patients can have both curves. Check the medians and effects.",
      "pfs"
    )
  }
}

complete_trial <- function(rows) {
  require_one_of(rows, c("accrual", "enroll_rate"), TRUE)
  for (row in map_rows(rows, identity)) {
    model <- trial_model(row, row[["design"]] %||% row$target_design)
    check_curve_order(model)
    arms <- 1 + length(model$protocol$arms)
    for (n in Filter(function(n) isTRUE(n < arms), c(row[["n"]], row[["target_n"]]))) {
      refuse_value("n", paste("at least", arms, "for so many arms"), n)
    }
  }
  rows
}
