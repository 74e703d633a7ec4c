# A design as an argument of other functions: the structured value of `design_sequential()`.

# A form offers `futility_hr` only for a study that `takes_futility_hr`.
design_parameter <- function(meaning, takes_futility_hr = FALSE) {
  structure <- design_structure()
  structure$parameters$futility_hr$in_form <- takes_futility_hr
  structured_parameter("Interim analyses", meaning, structure, listed = FALSE)
}

design_structure <- function() {
  new_structure(
    "design_sequential", sequential_parameters(), plan_text, design_arguments_of,
    example = list(timing = c(0.5, 1))
  )
}

# The arguments of each design in a result of `design_sequential()`.
design_arguments_of <- function(x, name) {
  if (!is.data.frame(x)) {
    return(NULL)
  }
  result <- inspect_result(x)
  if (length(result$lost) > 0 || result$study$name != "sequential") {
    refuse_value(name, "a whole result of `design_sequential()`", x)
  }
  lapply(split_scenarios(result), function(design) {
    arguments <- as.list(result_call(design))[-1]
    looks <- design$rows[order(design$rows$look), ]
    bounds <- function(rows) suppressWarnings(as.double(c(rows$z, rows$z_futility)))
    again <- read_design(structured_text(arguments))
    if (!isTRUE(all.equal(bounds(looks), bounds(again), tolerance = 1e-6))) {
      refuse(
        paste0("The looks of ", ticked(name), " are not those that its settings give."),
        "Pass every row of the design, and change it only through `design_sequential()`.", name
      )
    }
    arguments
  })
}

# The design that a text stands for. A search asks for one design many times.
read_design <- function(text) {
  remember(text, function() read_structured(text, design_structure()))
}

# As `by_part()`, with the design of each part, or NULL for rows that have no interim look.
by_design <- function(rows, fun, texts = rows$sequential) {
  by_part(rows, texts, function(rows, text) fun(rows, if (!is.na(text)) read_design(text)))
}

has_futility <- function(texts) {
  grepl("futility", texts, fixed = TRUE)
}

has_binding_futility <- function(texts) {
  grepl("; binding TRUE", texts, fixed = TRUE)
}

has_futility_hr <- function(texts) {
  grepl("; futility_hr ", texts, fixed = TRUE)
}

# For the argument `name` of a function that has no events from which to find such bounds.
refuse_futility_hr <- function(texts, name) {
  if (any(has_futility_hr(texts))) {
    refuse(
      paste0(
        "The design in ", ticked(name), " has `futility_hr`, which is a bound on z only for the ",
        "events of a survival trial."
      ),
      paste(
        "Use `futility_power` or `futility_spending` here, or give the design to",
        "`power_survival()` and its result to `monitor_survival()`."
      ),
      name
    )
  }
}

is_updated <- function(texts) {
  grepl("; planned ", texts, fixed = TRUE)
}

# The events or patients at the final analysis of each updated design, and NA for any other.
final_count <- function(texts) {
  counts <- by_text(replace(texts, !is_updated(texts), NA), function(plan) {
    if (length(plan$observed) == length(plan$timing)) max(plan$observed) else plan$planned
  })
  round_up(unlist(counts))
}
