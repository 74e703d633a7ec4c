# The columns of a result of the user's own study. It keeps the study in `definition`, which in a
# CSV file is the study's title.

new_definitions <- function(x) {
  structure(x, class = c("trialpower_definitions", "list"))
}

#' @export
`[.trialpower_definitions` <- function(x, ...) {
  new_definitions(NextMethod())
}

#' @export
as.character.trialpower_definitions <- function(x, ...) {
  vapply(x, function(cell) if (is.list(cell)) cell$title else NA_character_, "")
}

#' @export
format.trialpower_definitions <- function(x, ...) {
  as.character(x)
}

#' @export
as.data.frame.trialpower_definitions <- as.data.frame.vector

# The one study that all the `rows` are of, or NULL.
shared_definition <- function(rows) {
  cells <- rows[["definition"]]
  is_whole <- is.list(cells) && all(vapply(cells, inherits, NA, "trialpower_study"))
  if (is_whole && length(unique(vapply(cells, `[[`, "", "id"))) == 1) cells[[1]]
}

# Whether the result of a user's own study, or the runner, needs a column of this name.
is_result_column <- function(names) {
  taken <- c(
    "alpha", "nsim", "seed", "replicate", "scenarios", "study", "verb", "defaults", "version",
    "label", "definition", "warned", "power", "failed", "target_power", "target_alpha",
    "decision_only"
  )
  pattern <- "^(power|type1|failed)_(se|low|high|confirmed|actual|nsim|failed|because|replicate)$"
  names %in% taken | is_verification(names) | grepl(pattern, names)
}

refuse_argument_name <- function(name) {
  problem <- paste("`simulate` has the argument", ticked(name), "but a result needs that name.")
  refuse(problem, "Rename the argument.", "simulate")
}
