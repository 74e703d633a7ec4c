# The usual verbs, and the way from an exported function to its result.

# The body of a function that returns a result. `pilot` is as in `scenario_grid()`.
answer <- function(study, verb, pilot = NULL, frame = parent.frame(),
                   fn = sys.function(sys.parent())) {
  verb <- study$verbs[[verb]]
  rows <- scenario_grid(study, verb, pilot, frame, fn)
  verb$check(rows)
  rows <- verb$compute(study, verb, rows)
  x <- new_result(study, verb, rows)
  if (!is.null(verb$solves(x)) && any(is_simulated(x))) {
    return(verify_answer(x))
  }
  warn_of_short_trials(x, study$job)
  x
}

# A size or an effect that was simulated is verified before anyone sees it.
verify_answer <- function(x) {
  result <- inspect_result(x)
  result <- verify_rows(result, replace(pending_routes(result), !is_simulated(x), "none"))
  warn_of_problems(result, quick_budget, is_simulated(x))
  with_outputs(x, result$rows[is_verification(names(result$rows))])
}

# In these three, `...` go to `new_verb()`. `wrong_way(rows)` gives, for each row, NA or a
# sentence on why a one-sided test looks away from the effect. `also_needed` names further columns.
power_verb <- function(search_variable = function(row) new_size_variable(), ...,
                       heading = "Power of %s",
                       view = power_view(), check = function(rows) NULL, wrong_way = NULL,
                       compute = compute_power, also_needed = NULL,
                       wrong_way_remedy = "The power is then at most about `alpha`.") {
  new_verb(
    heading, compute, view, ..., search_variable = search_variable,
    needed = usual_columns(also_needed),
    check = function(rows) {
      check(rows)
      for (problem in first_problem(wrong_way, rows)) {
        remedy <- c(wrong_way_remedy, "Is `sides = 2` what you want?")
        caution(problem, paste(remedy, collapse = " "))
      }
    }
  )
}

size_verb <- function(search_variable = function(row) new_size_variable(), solves = "n", ...,
                      view = power_view()) {
  solving_verb("Sample size for %s", search_variable, solves, ..., view = view)
}

effect_verb <- function(search_variable, solves, ..., view = power_view()) {
  solving_verb("Detectable effect in %s", search_variable, solves, ..., view = view)
}

solving_verb <- function(heading, search_variable, solves, ..., view, check = function(rows) NULL,
                         wrong_way = NULL, compute = compute_solution, also_needed = NULL) {
  new_verb(
    heading, compute, view, ..., search_variable = search_variable,
    needed = usual_columns(also_needed),
    solves = if (is.function(solves)) solves else function(rows) solves,
    check = function(rows) {
      check(rows)
      for (problem in first_problem(wrong_way, rows)) {
        refuse(problem, "No size reaches the target. Check the assumptions, or use `sides = 2`.")
      }
      check_target(rows)
    }
  )
}

power_view <- function(lines = default_finding_lines, text = answer_statement,
                       table = default_table, plot = default_plot, ...) {
  new_view(lines, text, table, plot, ...)
}

compute_power <- function(study, verb, rows) {
  with_outputs(rows, power_columns(study, rows))
}

compute_solution <- function(study, verb, rows) {
  with_outputs(rows, solve_rows(study$job, verb, rows))
}

first_problem <- function(wrong_way, rows) {
  utils::head(stats::na.omit(if (!is.null(wrong_way)) wrong_way(rows)), 1)
}

usual_columns <- function(further) {
  function(result) {
    chance <- result$verb$chance
    intervals <- outer(c(chance, result$solved), c("_low", "_high"), paste0)
    simulated <- c(paste0(chance, "_se"), intervals, "failed")
    c(chance, result$solved, if (any(is_simulated(result$rows))) simulated, further)
  }
}

# What every search for a size or an effect needs of its target.
check_target <- function(rows) {
  refuse_rows(
    rows, rows[["target_power"]] <= rows[["alpha"]],
    function(row) {
      paste0(
        "`power` must be above `alpha` (", format_number(row$alpha), "), not ",
        format_number(row$target_power), "."
      )
    },
    "A test has that much power with no effect at all.", "power"
  )
}
