# The sentence that states the answer of each usual verb.

# "A total of 553 patients, among whom about 23 recurrences are expected, gives 90% power."
# `aside` takes the place of the clause between the commas, and `...` go to `power_text()`.
answer_statement <- function(result, aside = expected_aside(result), ...) {
  size <- result$study$words$size(result$rows, result$wording)
  paste0(capitalise(size), sprintf(", %s,", aside), " gives ", power_text(result, ...), ".")
}

expected_aside <- function(result) {
  expected <- result$study$words$expected(result$rows, result$wording)
  sprintf("among whom %s %s expected", expected, ifelse(grepl("s$", expected), "are", "is"))
}

# The claim of a design, which is to end a sentence. One that falls short says so here, since this
# is the sentence that gets quoted. `method` credits a formula.
power_text <- function(result, method = NULL, is_liberal = claim_faults(result)$level) {
  claimed <- claimed_power(result)
  word <- result$verb$chance_word
  paste0(
    if (claim_faults(result)$power) {
      shortfall_text(result, "a power of ")
    } else if (claim_faults(result)$opposite) {
      sides <- side_chances(result)
      chances <- format_chance(sides$chances)
      paste0(
        "a chance of ", chances[1], " of showing ", sides$findings[1], detected_text(result, "at"),
        ", but of ", chances[2], " of showing ", sides$findings[2]
      )
    } else {
      paste0(
        if (word == "power") paste(claimed, word) else paste(with_article(word), "of", claimed),
        detected_text(result)
      )
    },
    method, liberal_text(result, is_liberal),
    if (!is_liberal && !claim_faults(result)$power) missed_target_text(result)
  )
}

# The actual power after a `lead`, if it falls short of the claim, and otherwise NULL.
shortfall_text <- function(result, lead) {
  row <- result$rows
  if (claim_faults(result)$power) {
    paste0(
      lead, "only ", format_chance(directional_power(row, "power_actual")), detected_text(result),
      if (was_checked_on_pilot(row)) " in patients like the pilot's", ", not the ",
      claimed_power(result), " that the ", claim_source(row), " promises"
    )
  }
}

liberal_text <- function(result, is_liberal = claim_faults(result)$level) {
  if (is_liberal) paste(", but at a true type I error of", excess_level_text(result))
}

# A two-sided test may keep its level in all, and still exceed it on the side that matters.
excess_level_text <- function(result) {
  row <- result$rows
  if (is_given(row, "type1_directional") && !exceeds_level(result, level_tolerance)$total) {
    paste(format_error_rate(row$type1_directional), "on the assumed side")
  } else {
    format_error_rate(row$type1)
  }
}

# Which of the `problem_kinds` the verification of a scenario found.
claim_faults <- function(result) {
  lapply(design_problems(result), `[`, 1)
}

# A design that just meets its target has that target as its power.
meets_target <- function(result) {
  excess <- directional_power(result$rows, result$verb$chance) - target_of(result$verb, result$rows)
  isTRUE(abs(excess) < 0.01)
}

claimed_power <- function(result) {
  if (meets_target(result)) {
    format_percent(target_of(result$verb, result$rows))
  } else {
    format_chance(directional_power(result$rows, result$verb$chance))
  }
}

missed_target_text <- function(result) {
  if (!meets_target(result)) {
    sprintf(", against a target of %s", format_percent(target_of(result$verb, result$rows)))
  }
}

detected_text <- function(result, link = "to detect") {
  if (result$verb$name == "detectable") {
    value <- result$rows[[result$solved]]
    paste(
      "", link, result$study$words$effect(result$rows, result$wording), "of",
      plain_values(value, result$study$parameters[[result$solved]], 3)
    )
  }
}
