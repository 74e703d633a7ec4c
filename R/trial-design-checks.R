# The rules between the hypotheses and the looks of a design. Each refusal names the one at fault.

trial_limits <- c(hypotheses = 16, looks = 8, `treatment arms` = 4, subgroups = 3)
max_trial_patients <- 1e5

halving_advice <- paste(
  "Every test looks for benefit alone.",
  "For a two-sided level, halve each hypothesis's `alpha`: 0.05 becomes 0.025."
)

check_trial_limit <- function(count, what, argument) {
  if (count > trial_limits[[what]]) {
    refuse(
      paste0("A trial may have at most ", trial_limits[[what]], " ", what, ", not ", count, "."),
      argument = argument
    )
  }
}

# The names of hypotheses, arms and subgroups. Those that are `reserved` have a meaning already.
check_trial_names <- function(names, argument, reserved = NULL) {
  for (name in names[!is_plain_word(names) | grepl(".", names, fixed = TRUE)]) {
    refuse(
      paste0("The name ", quoted(name), " in ", ticked(argument), " is not allowed."),
      "Use letters, digits and underscores, and begin with a letter.", argument
    )
  }
  for (name in names[duplicated(names)]) {
    refuse(paste0(ticked(argument), " names ", quoted(name), " twice."), argument = argument)
  }
  for (name in intersect(names, reserved)) {
    problem <- paste0("The name ", quoted(name), " in ", ticked(argument), " has another meaning.")
    refuse(problem, "Choose another name.", argument)
  }
  names
}

refuse_hypothesis <- function(name, problem, remedy = NULL, argument = "hypotheses") {
  refuse(paste0("The hypothesis ", ticked(name), " ", problem, "."), remedy, argument)
}

refuse_look <- function(look, problem, remedy = NULL, argument = "looks") {
  refuse(paste0("Look ", look, " ", problem, "."), remedy, argument)
}

check_trial_design <- function(design) {
  names <- names(design$hypotheses)
  check_trial_limit(length(names), "hypotheses", "hypotheses")
  check_trial_limit(length(design$looks), "looks", "looks")
  for (name in names) {
    check_weights(design$hypotheses[[name]][["pass_to"]], name, names)
    check_tested_looks(design$hypotheses[[name]], name, length(design$looks))
  }
  for (look in seq_along(design$looks)) {
    check_look(design$looks[[look]], look, names, is_last = look == length(design$looks))
  }
  protocol <- trial_protocol(design)
  check_trial_arms(protocol, names(design[["ratio"]]))
  check_alphas(protocol)
  check_timed_looks(protocol)
}

check_weights <- function(weights, name, names) {
  for (other in setdiff(names(weights), names)) {
    refuse_hypothesis(
      name, paste0("passes alpha to ", ticked(other), ", which is no hypothesis of the design"),
      paste0("The hypotheses are ", format_list(ticked(names)), ".")
    )
  }
  if (name %in% names(weights)) {
    refuse_hypothesis(name, "passes alpha to itself", "Name only others in `pass_to`.")
  }
  if (sum(weights) > 1 + 1e-13) {
    refuse_hypothesis(
      name, paste("passes on weights that sum to", format_number(sum(weights), 15)),
      "The weights in `pass_to` are shares of its alpha, so they must sum to at most 1."
    )
  }
}

check_tested_looks <- function(hypothesis, name, looks) {
  tested <- hypothesis[["tested_at"]] %||% seq_len(looks)
  if (max(tested) > looks) {
    refuse_hypothesis(
      name,
      paste("is tested at look", max(tested), "of a design with", format_count(looks, "look"))
    )
  }
  caps <- length(hypothesis[["max_timing"]])
  if (caps > 1 && caps != length(tested) - 1) {
    refuse_hypothesis(
      name,
      paste("has", caps, "caps in `max_timing` for", format_count(length(tested), "test")),
      "Give one cap, or one for each interim test."
    )
  }
}

check_look <- function(look, number, names, is_last) {
  conditions <- c("trigger", "month", "min_follow_up", "gap")
  if (!any(conditions %in% names(look))) {
    refuse_look(
      number, "has no condition", paste0("Give it ", format_list(ticked(conditions), "or"), ".")
    )
  }
  known <- union(names, names(trial_endpoint_names))
  for (name in setdiff(c(look[["trigger"]], names(look[["z_futility"]])), known)) {
    refuse_look(
      number, paste0("names ", ticked(name), ", which is neither a hypothesis nor an endpoint"),
      paste0("Use ", format_list(ticked(known), "or"), ".")
    )
  }
  if (is_last && !is.null(look[["z_futility"]])) {
    refuse_look(number, "is the last, so it cannot stop for futility", "Leave `z_futility` out.")
  }
}

check_trial_arms <- function(protocol, ratio_names) {
  arms <- protocol$arms
  check_trial_limit(length(arms), "treatment arms", "hypotheses")
  if (!is.null(ratio_names) && !setequal(ratio_names, arms)) {
    refuse(
      paste0(
        "`ratio` names ", format_list(ticked(ratio_names)), ", but the hypotheses have the ",
        if (length(arms) > 1) "arms " else "arm ", format_list(ticked(arms)), "."
      ),
      "Give one number, or one for each treatment arm.", "ratio"
    )
  }
}

check_alphas <- function(protocol) {
  if (total_alpha(protocol) >= 0.5) {
    refuse(
      paste0("The alphas must sum to less than 0.5, not ", total_alpha(protocol), "."),
      "They are one-sided, and usually sum to 0.025.", "hypotheses"
    )
  }
  is_reached <- protocol$hypotheses$alpha > 0
  for (step in seq_along(is_reached)) {
    is_reached <- is_reached | colSums(protocol$weights[is_reached, , drop = FALSE]) > 0
  }
  for (name in protocol$hypotheses$name[!is_reached]) {
    refuse_hypothesis(
      name, "can never be rejected, since no alpha reaches it",
      "Give it an `alpha`, or name it in the `pass_to` of a hypothesis that can be rejected."
    )
  }
}

check_timed_looks <- function(protocol) {
  plans <- stated_plans(protocol)[seq_len(nrow(protocol$comparisons))]
  unplanned <- which(!is.na(protocol$timing) & is.na(plans), arr.ind = TRUE)
  if (nrow(unplanned) > 0) {
    name <- ticked(protocol$comparisons$name[unplanned[1, 1]])
    refuse_look(
      unplanned[1, 2], paste0("has a `timing`, but ", name, " has no planned count"),
      "Give the look `events`, give the hypothesis `planned`, or let it trigger its last look."
    )
  }
}
