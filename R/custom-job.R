# Replicates of a study that is written in R, for the runner.

# A function of its own, so that a cluster's workers are sent the definition and nothing else.
custom_start <- function(definition) {
  force(definition)
  function(rows, blocks) running_in_r(definition, rows, blocks)
}

# Work under way, as `run_blocks()` takes it.
running_in_r <- function(definition, rows, blocks) {
  attach_packages(definition$packages)
  replicators <- map_rows(rows, function(row) replicator(definition, row))
  tally <- function(...) tally_replicates(..., hypothesis_count(definition))
  finished <- list()
  outcomes <- list()
  seeds <- NULL
  left <- sum(blocks$count)
  advance <- function(threads, seconds) {
    deadline <- elapsed_seconds() + seconds
    local_generator()
    while (left > 0 && elapsed_seconds() < deadline) {
      block <- length(finished) + 1
      if (length(outcomes) == 0) {
        seeds <<- from_rust(rs_job_seeds(lapply(blocks, `[`, block)))
      }
      set_generator(seeds[length(outcomes) + 1])
      row <- blocks$row[block]
      outcomes[[length(outcomes) + 1]] <<- replicators[[row]]()
      left <<- left - 1
      if (length(outcomes) == blocks$count[block]) {
        finished[[block]] <<- tally(outcomes, rows$alpha[row], block, blocks$first[block])
        outcomes <<- list()
      }
    }
    left
  }
  tallies <- function() {
    waiting <- nrow(blocks) - length(finished)
    bind_tallies(c(finished, rep(list(tally(list(), 0, 0, 0)), waiting)))
  }
  list(advance = advance, tallies = tallies)
}

hypothesis_count <- function(definition) {
  max(length(definition[["hypotheses"]]), 1)
}

attach_packages <- function(packages) {
  for (package in setdiff(packages, .packages())) {
    need_package(package, "by this study")
    suppressPackageStartupMessages(attachNamespace(package))
  }
}

# The arguments of `simulate` in one row. Those that are absent keep the function's own default.
custom_arguments <- function(definition, row) {
  given <- present_columns(row[intersect(names(formals(definition$simulate)), names(row))])
  lapply(row[given], `[[`, 1)
}

# Puts the user's generator back as it was when `frame` ends, however it ends.
local_generator <- function(frame = parent.frame()) {
  state <- get0(".Random.seed", globalenv(), inherits = FALSE)
  kinds <- RNGkind()
  restore <- function() {
    suppressWarnings(RNGkind(kinds[1], kinds[2], kinds[3]))
    rm(".Random.seed", envir = globalenv())
    if (!is.null(state)) assign(".Random.seed", state, globalenv())
  }
  do.call(on.exit, list(as.call(list(restore)), add = TRUE), envir = frame)
}

set_generator <- function(seed) {
  # Naming the kinds takes longer than seeding. This is the state's code for these three.
  if (identical(globalenv()$.Random.seed[1], 10403L)) {
    set.seed(seed)
  } else {
    set.seed(seed, "Mersenne-Twister", "Inversion", "Rejection")
  }
}

# A function that runs a replicate of the `row`. It returns a list of the replicate's `numbers`, led
# by its p-values, whether it `warned`, and any `cause` of failure.
replicator <- function(definition, row) {
  arguments <- custom_arguments(definition, row)
  shared <- arguments[names(arguments) %in% names(formals(definition$test))[-1]]
  hypotheses <- names(definition[["hypotheses"]])
  p_values <- seq_len(hypothesis_count(definition))
  function() {
    warned <- 0
    cause <- NULL
    # Called by name, so that a test which deparses its argument does not spell out the data.
    test <- function(...) definition$test(data, ...)
    value <- tryCatch(
      withCallingHandlers(
        {
          data <- do.call(definition$simulate, arguments)
          do.call(test, shared)
        },
        warning = function(warning) {
          warned <<- 1
          tryInvokeRestart("muffleWarning")
        },
        message = function(message) tryInvokeRestart("muffleMessage")
      ),
      error = function(error) {
        cause <<- paste("of the error", quoted(substr(tidy_text(conditionMessage(error)), 1, 200)))
        NA
      }
    )
    numbers <- test_numbers(value, hypotheses)
    list(
      numbers = numbers, warned = warned,
      cause = cause %||% if (anyNA(numbers[p_values])) "the p-value is NA"
    )
  }
}

# The tally of one block, whose first replicate is number `first`, counted from 0.
tally_replicates <- function(outcomes, alpha, block, first, hypotheses) {
  tested <- seq_len(hypotheses)
  p_values <- vapply(outcomes, function(outcome) outcome$numbers[tested], numeric(hypotheses))
  p_values <- matrix(p_values, hypotheses)
  rejected <- as.integer(colSums((p_values <= alpha) * 2^(tested - 1), na.rm = TRUE))
  came <- sort(unique(rejected))
  measures <- c(
    numeric(), unlist(lapply(outcomes, function(outcome) {
      c(.warned = outcome$warned, outcome$numbers[-tested])
    })),
    # A p-value of 0 or 1 repeats for innocent reasons.
    .repeats = if (length(outcomes) > 1) {
      isTRUE(all(p_values == p_values[, 1]) && any(p_values > 0 & p_values < 1))
    }
  )
  name <- factor(names(measures), unique(names(measures)))
  by_name <- function(x) t(vapply(split(x, name), sum, 0))
  causes <- vapply(outcomes, function(outcome) outcome$cause %||% NA_character_, "")
  distinct <- unique(causes[!is.na(causes)])
  list(
    replicates = length(outcomes),
    outcomes = matrix(
      as.double(tabulate(match(rejected, came), length(came))), 1,
      dimnames = list(NULL, outcome_names(came))
    ),
    sums = by_name(replace(measures, !is.finite(measures), 0)),
    counts = by_name(as.double(is.finite(measures))),
    failures = list2DF(list(
      block = rep(block, length(distinct)), cause = distinct,
      count = as.double(tabulate(match(causes, distinct), length(distinct))),
      replicate = first + match(distinct, causes)
    ))
  )
}
