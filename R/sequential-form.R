# A group sequential design as a form, and as items of other forms.

sequential_form <- function() {
  new_form(
    "Randomised trials", "Set the bounds of interim analyses",
    "When may a trial stop early, and what does that cost?",
    example = c(list(interims = "2", all_timing = c(0.5, 0.75)), plan_example("")),
    sections = list(
      `The plan` = plan_ways("", "all_timing", takes_futility_hr = TRUE),
      More = list(
        observed = "For a trial under way: its events or patients at each analysis so far",
        planned = "Its events or patients at the final analysis"
      )
    ),
    verb = "design",
    headline = function(result) {
      more <- format_fixed(100 * (result$rows$inflation[1] - 1), 1)
      text <- if (is.na(result$rows$inflation[1])) "depends on the trial" else paste0(more, "%")
      c("Larger than with one analysis by", text)
    }
  )
}

# The keys of a plan's fields begin with `prefix`.
plan_example <- function(prefix) {
  values <- list(
    gamma = -4, futility_power = 0.2, futility_spending = "obrien_fleming", futility_gamma = -2,
    futility_hr = 1
  )
  stats::setNames(values, paste0(prefix, names(values)))
}

# A menu of the number of interim analyses, which fills in their fractions. `...` are ways before
# these, such as none.
plan_ways <- function(prefix, timing = paste0(prefix, "timing"), counted = "events or patients",
                      ..., takes_futility_hr = FALSE) {
  key <- function(name) paste0(prefix, name)
  gamma <- function(name) form_field(key(name), hint = "Lower values spend less at first")
  rules <- list(
    power = way(
      "if conditional power is low",
      form_field(key("futility_power"), hint = "Stop below this conditional power")
    ),
    spending = way(
      "by beta spending", key("futility_spending"),
      shown_if(key("futility_spending"), "hsd", gamma("futility_gamma")),
      form_field(key("binding"), hint = "The stop is then compulsory. Needs a one-sided test")
    )
  )
  if (takes_futility_hr) {
    rules$hr <- way(
      "if the hazard ratio is poor",
      form_field(key("futility_hr"), hint = "Stop if it is worse: one value, or one for each")
    )
  }
  plan <- list(
    form_field(
      timing, "Held at", paste0("Shares of the final number of ", counted), notation = "percent",
      complete = function(x) if (x[length(x)] < 1 - 1e-8) c(x, 1) else x
    ),
    key("spending"), shown_if(key("spending"), "hsd", gamma("gamma")),
    do.call(ways, c(list("futility_by", "Stop for futility", none = way("never")), rules)),
    shown_if("futility_by", names(rules), key("efficacy"))
  )
  looks <- function(label, text) way(label, plan, fills = stats::setNames(text, timing))
  ways(
    "interims", "Interim analyses", ..., `1` = looks("1", "50%"), `2` = looks("2", "50% 75%"),
    `3` = looks("3", "25% 50% 75%"), `4` = looks("4 or more", "20% 40% 60% 80%"),
    follows = function(values) {
      if (length(values[[timing]]) > 1) format(min(length(values[[timing]]) - 1, 4))
    }
  )
}
