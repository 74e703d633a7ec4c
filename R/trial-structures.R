# The structured values of a trial with several hypotheses: their arguments and their words.

trial_design_structure <- function() {
  part <- function(label, structure, ...) {
    nested_parameter(structured_parameter(label, tolower(label), structure), is_list = TRUE, ...)
  }
  parameters <- list(
    hypotheses = part("Hypotheses", hypothesis_structure(), names = "must"),
    looks = part("Looks", look_structure()),
    ratio = nested_parameter(shared_parameter("ratio", is_vector = TRUE)),
    look_back = flag_parameter("Look back", "whether an earlier test may reject", default = FALSE),
    sides = fixed_sides_parameter(1, halving_advice)
  )
  new_structure(
    "design_trial", parameters, function(design) design_phrase(trial_protocol(design)),
    plot = function(design) plot_graph(trial_protocol(design))
  )
}

name_parameter <- function(label, ...) {
  new_parameter("text", label, tolower(label), ...)
}

trial_count_parameter <- function(label, ...) {
  count_parameter(label, tolower(label), upper = max_trial_patients, ...)
}

# A share that is so small that no one meant it would only underflow.
trial_share_parameter <- function(label, ..., lower = 1e-6) {
  probability_parameter(label, tolower(label), one = TRUE, lower = lower, is_vector = TRUE, ...)
}

hypothesis_structure <- function() {
  parameters <- list(
    endpoint = choice_parameter("Endpoint", "endpoint", trial_endpoint_names),
    alpha = probability_parameter("Initial alpha", "initial alpha", zero = TRUE, default = 0),
    population = name_parameter("Population", default = "all"),
    arm = name_parameter("Treatment arm", default = "treatment"),
    tested_at = count_parameter(
      "Tested at", "looks at which it is tested", upper = trial_limits[["looks"]], is_vector = TRUE
    ),
    pass_to = nested_parameter(trial_share_parameter("Weights", zero = TRUE, lower = 0)),
    planned = trial_count_parameter("Planned events"),
    max_timing = trial_share_parameter("Cap on the spending time", default = 1),
    spending = choice_parameter(
      "Alpha spending", "alpha spending function", spending_names, default = "obrien_fleming"
    ),
    gamma = number_parameter("Gamma of the alpha spending", "parameter of the spending", -20, 10)
  )
  new_structure("trial_hypothesis", parameters, hypothesis_phrase, plot = refuse_part_plot)
}

look_structure <- function() {
  months <- function(label, ...) months_parameter(label, tolower(label), ...)
  parameters <- list(
    trigger = name_parameter("Trigger", is_vector = TRUE),
    events = trial_count_parameter("Number of events", is_vector = TRUE),
    timing = trial_share_parameter("Share of the planned events"),
    month = months("Earliest month", 1e-6), min_follow_up = months("Least follow-up"),
    gap = months("Least gap", default = 0),
    max_month = number_parameter(
      "Latest month", "latest month", 1e-6, Inf, closed = c(TRUE, TRUE), default = Inf
    ),
    z_futility = nested_parameter(
      number_parameter("Futility bound", "futility bound on z", -10, 10, is_vector = TRUE)
    )
  )
  describe <- function(look) paste("an analysis", look_phrase(look))
  new_structure("trial_look", parameters, describe, plot = refuse_part_plot)
}

# `column` is the argument that holds the endpoint, where a treatment's values find control's.
endpoint_structure <- function(column = NULL) {
  from_control <- function(control, ...) {
    function(value, row) {
      reference <- structured_arguments(row[[column]])[[control]]
      if (!is.numeric(reference)) {
        return(list(0.9 * value, 1.1 * value))
      }
      is_paired <- length(reference) > 1 && setequal(names(reference), names(value))
      reference <- if (is_paired) reference[names(value)] else rep(mean(reference), length(value))
      ends <- Map(function(own, base) effect_range(1, ...)(own, list(base)), value, reference)
      lapply(1:2, function(end) vapply(ends, `[[`, 0, end))
    }
  }
  rate <- function(label, ...) {
    probability_parameter(label, tolower(label), lower = 1e-9, upper = 1 - 1e-9, main = TRUE, ...)
  }
  parameters <- model_parameters()[c("median_control", "hr", "curve_control", "median_treatment")]
  parameters$median_treatment$range <- from_control("median_control", log, exp)
  parameters <- c(parameters, list(
    attr_rate = shared_parameter("attr_rate"), p_control = rate("Rate on control"),
    p_treatment = rate("Rate on treatment", range = from_control("p_control")),
    lag = months_parameter("Time until it is known", "months until the response is known")
  ))
  new_structure("trial_endpoint", parameters, endpoint_phrase, plot = refuse_part_plot)
}

refuse_part_plot <- function(value) {
  refuse(
    paste0("A result of `", constructor_name(value), "()` has no plot of its own."),
    "Plot the design, or a result of `power_trial()`.", "x"
  )
}

# Named numbers, such as `c(pos = 0.7)`, which belong together and so are one value. The user types
# them with no constructor. `check(values, name)` returns them checked.
named_values_structure <- function(label, describe, check, is_named_only = TRUE, main = FALSE) {
  values <- probability_parameter(label, "", is_vector = TRUE, in_form = FALSE, main = main)
  new_structure(
    "named_values", list(values = values), function(arguments) describe(arguments$values),
    function(value, name) {
      if (is.numeric(value) && (is_named_only || !is.null(names(value)))) {
        list(list(values = check(value, name)))
      }
    }
  )
}

named_values <- function(values = NULL, ...) {
  if (...length() == 0) values
}

# The named numbers in a cell, or NULL.
read_named_values <- function(text) {
  if (!is.na(text)) structured_arguments(text)$values
}

check_named_shares <- function(values, name, example, reserved = NULL) {
  if (!rlang::is_named(values)) {
    refuse_value(name, paste0("named, as in `", example, "`"), values)
  }
  check_trial_names(names(values), name, reserved)
  parameter <- probability_parameter("", "", lower = 1e-6, upper = 1 - 1e-6, is_vector = TRUE)
  check_argument(values, name, nested_parameter(parameter))
}

# The columns of a trial's patients, beside a logical for each subgroup.
patient_columns <- c(
  "look", "month", "id", "arm", "entry", "os", "os_event", "pfs", "pfs_event", "response"
)

prevalence_structure <- function() {
  named_values_structure("Share", subgroups_phrase, main = TRUE, check = function(values, name) {
    reserved <- c("all", "rest", "p_value", patient_columns)
    shares <- sort(check_named_shares(values, name, "c(pos = 0.4)", reserved))
    check_trial_limit(length(shares), "subgroups", name)
    for (i in which(diff(shares) < 1e-6)) {
      refuse(
        paste("The subgroups", format_list(ticked(names(shares)[i + 0:1])), "have the same share."),
        "Subgroups are nested, and each share is of all patients, so they must differ.", name
      )
    }
    shares
  })
}

target_structure <- function() {
  named_values_structure(
    "Power",
    function(targets) format_list(paste(format_percent(targets), "for", names(targets))),
    function(values, name) check_named_shares(values, name, "c(os = 0.9)"),
    is_named_only = FALSE
  )
}
