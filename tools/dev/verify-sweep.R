# Sweeps random designs of every study type that has a test, and counts where verification fails.
#
#   Rscript tools/dev/verify-sweep.R [designs of each type] [seed] [pattern of types] [calibrated]
#
# Half of the designs are ordinary and half extreme. A design's truth comes from plain R wherever
# verify-sweep-plain.R covers it, and also from more replicates of the package's own, which
# verification did not use. The two must agree on each side, on undefined tests and on short counts.
# The first three designs of each type, or as many as the last argument says, are also calibrated.
# It lists every fault with its call, prints the counts, and fails if there is a fault. A design
# takes from a fraction of a second to about ten.

library(trialpower)
`%||%` <- function(x, otherwise) if (is.null(x)) otherwise else x
options(trialpower.threads = 1, width = 120)
internal <- asNamespace("trialpower")
designs <- new.env()
sys.source("tools/dev/verify-sweep-designs.R", designs)
plain <- new.env()
sys.source("tools/dev/verify-sweep-plain.R", plain)
# What a print finds is the harder case: a document's 100,000 replicates miss less.
utils::assignInNamespace("document_budget", 0, "trialpower")

given <- commandArgs(trailingOnly = TRUE)
settings <- replace(c("40", "1", "", "3"), seq_along(given), given)
types <- grep(settings[3], names(designs$draws), value = TRUE)

# The `value` of the code or its `error`, its `warnings`, and the `seconds` of processor time.
observe <- function(code) {
  seen <- list(warnings = character())
  keep <- function(warning) {
    seen$warnings <<- c(seen$warnings, conditionMessage(warning))
    invokeRestart("muffleWarning")
  }
  start <- proc.time()[[1]]
  outcome <- tryCatch(
    list(value = withCallingHandlers(suppressMessages(code), warning = keep)),
    error = function(error) list(error = error)
  )
  c(outcome, seen, seconds = proc.time()[[1]] - start)
}

# The first row's true rates from another seed, and from more replicates than verification starts
# with. They are a named vector, with the `nsim` behind them.
own_rates <- function(x, seed) {
  result <- internal$with_rows(internal$open_result(x), 1)
  if (!internal$has_level(result) || internal$verification_routes(result) == "none") {
    return(NULL)
  }
  level <- internal$promised_level(result)
  cost <- 2 * internal$replicate_cost(result$study, result$rows)
  result$rows$seed <- seed
  nsim <- ceiling(max(min(max(4e4, 500 / level), 5e5 / cost), 2 * x[["nsim"]], na.rm = TRUE))
  route <- internal$measuring_routes(result)
  row <- suppressWarnings(internal$add_true_rates(result, route, nsim, with_power = TRUE))$rows
  row$power_actual <- row[["power_actual"]] %||% row$power
  rates <- vapply(rate_names, internal$numeric_column, 0, rows = row)
  structure(rates, nsim = if (route == "simulation") nsim else Inf, level = level)
}

rate_names <- c(
  "type1", "type1_directional", "type1_undefined", "power_actual", "power_opposite",
  "short_of_events"
)

# The same from plain R, or NULL. Every design of the sweep assumes a benefit in the end.
plain_rates <- function(x, call, own) {
  row <- as.list(as.data.frame(x)[1, ])
  arguments <- function(value) if (is.call(value)) lapply(as.list(value)[-1], eval)
  row[c("curve", "steps")] <- list(arguments(call$curve_control), arguments(call[["hr"]]))
  found <- if (!is.null(own)) plain$references[[row$study]](row)
  if (!is.null(found)) {
    sides <- c("benefit", "harm")
    rates <- c(
      sum(found["null", sides]), found["null", c("benefit", "undefined")],
      sum(found["assumed", sides]), found["assumed", c("harm", "short")]
    )
    rates <- replace(stats::setNames(rates, rate_names), is.na(own), NA)
    structure(rates, nsim = attr(found, "nsim"), level = attr(own, "level"))
  }
}

rates_agree <- function(own, plain) {
  pooled <- (own + plain) / 2
  noise <- 1 / attr(own, "nsim") + 1 / attr(plain, "nsim")
  all(abs(own - plain) <= 4 * sqrt(pooled * (1 - pooled) * noise) + 2 * noise + 1e-6, na.rm = TRUE)
}

# For each kind of caution: TRUE if these rates call for it beyond doubt, FALSE if they beyond doubt
# do not, and otherwise NA. The rules are restated here, apart from the package's own.
true_problems <- function(rates, x) {
  if (is.null(rates)) {
    return(NULL)
  }
  is_above <- function(name, limit) {
    rate <- rates[[name]]
    margin <- 3 * sqrt(max(rate * (1 - rate), limit * (1 - limit), 0) / attr(rates, "nsim"))
    if (is.na(rate)) FALSE else if (abs(rate - limit) > margin) rate > limit else NA
  }
  level <- attr(rates, "level")
  # A simulated power states its own Monte Carlo error.
  stated_power <- x$power[1] - 3 * max(x[["power_se"]][1], 0, na.rm = TRUE)
  c(
    level = is_above("type1", 1.25 * level) | is_above("type1_directional", 1.25 * level / 2),
    power = !is_above("power_actual", stated_power - 0.02),
    undefined = is_above("type1_undefined", 0.5) |
      (is_above("type1_undefined", 0.05) & !is_above("type1", 0.8 * level)),
    opposite = is_above("power_opposite", 1.25 * level / 2),
    short_of_events = is_above("short_of_events", 0.05)
  )
}

# Does what a caution says to do, with a new seed.
carry_out <- function(call, advice, seed) {
  steps <- gsub("`", "", regmatches(advice, gregexpr("`[^`]+`", advice))[[1]])
  changes <- eval(str2lang(sprintf("list(%s)", toString(grep("=", steps, value = TRUE)))))
  call[names(changes)] <- changes
  call <- as.call(Filter(Negate(is.null), as.list(call)))
  if (!is.null(call$seed)) call$seed <- seed
  x <- eval(call)
  if ("calibrate_alpha()" %in% steps) calibrate_alpha(x) else x
}

# The calibrated result keeps its level, and every way of passing a result on takes it.
calibration_holds <- function(x, seed) {
  calibrated <- calibrate_alpha(x)
  file <- tempfile(fileext = ".csv")
  utils::write.csv(rbind(calibrated, x), file, row.names = FALSE)
  both <- utils::read.csv(file)
  unlink(file)
  again <- do.call(paste0(x$verb, "_", x$study), list(scenarios = calibrated))
  ggplot2::ggplot_build(plot(rbind(calibrated, x)))
  if (x$verb != "power") unlink(write_report(both, tempfile(fileext = ".html")))
  text <- protocol_text(both)
  problems <- true_problems(own_rates(calibrated, seed), calibrated)
  is_raised <- calibrated$alpha > x$alpha && isTRUE(calibrated[["type1_undefined"]] > 0.06)
  identical(grepl("was calibrated", text), c(TRUE, FALSE)) &&
    text[1] == protocol_text(calibrated) && isTRUE(all.equal(again$power, calibrated$power)) &&
    !isTRUE(problems[["level"]]) && !is_raised
}

# A result whose null hypothesis or level was edited after verification gets no paragraph.
edit_is_refused <- function(x) {
  x <- verify_design(x)
  name <- if (x$study[1] == "rate") "p0" else "alpha"
  x[[name]] <- x[[name]] / 4
  inherits(observe(protocol_text(x))$error, "trialpower_error")
}

counted <- c(
  "designs", "refused", "plain", "sound", internal$problem_kinds, "one_side_alone", "inconclusive",
  "remedies", "out_of_reach", "calibrated", "edits"
)
faults <- c(
  "missed", "untold", "bad_remedy", "false_alarm", "error", "plain_differs", "bad_calibration",
  "stale"
)

# What is found about one call. `note()` adds to a count, and `attempt()` observes some code.
new_ledger <- function(call) {
  ledger <- list2env(list(found = "designs"))
  ledger$note <- function(name, applies = TRUE, detail = NULL) {
    if (isTRUE(applies)) {
      ledger$found <- c(ledger$found, name)
      if (name %in% faults) writeLines(c(paste0(name, ": ", deparse1(call)), toString(detail)))
    }
  }
  ledger$attempt <- function(code, may_refuse = FALSE) {
    seen <- observe(code)
    is_allowed <- is.null(seen$error) || (may_refuse && inherits(seen$error, "trialpower_error"))
    ledger$note("error", !is_allowed, conditionMessage(seen$error))
    seen
  }
  ledger
}

audit_remedy <- function(ledger, call, caution, seed) {
  advice <- caution$remedy_code
  if (startsWith(advice, "Use `")) {
    ledger$note("remedies")
    after <- ledger$attempt(may_refuse = TRUE, {
      mended <- carry_out(call, advice, seed)
      true_problems(own_rates(mended, seed + 1000), mended)
    })
    # Advice that was not tried says to verify it, and so promises less.
    is_untried <- grepl("verify the result", advice)
    has_failed <- !is.null(after$error) || isTRUE(after$value[[caution$kind]])
    ledger$note("out_of_reach", is_untried && has_failed)
    ledger$note("bad_remedy", !is_untried && has_failed, c(advice, after$error$message))
  }
}

audit_extras <- function(ledger, x, seed, extras) {
  if ("calibrated" %in% extras && x$study[1] != "simon") {
    holds <- ledger$attempt(calibration_holds(x, seed), may_refuse = TRUE)
    ledger$note("calibrated")
    ledger$note("bad_calibration", !isTRUE(holds$value) && is.null(holds$error))
  }
  if ("edits" %in% extras) {
    ledger$note("edits")
    ledger$note("stale", !ledger$attempt(edit_is_refused(x))$value)
  }
}

# Holds what the package says of `x` against its true rates.
audit_cautions <- function(ledger, call, x, seed) {
  own <- own_rates(x, seed + 1000)
  plain <- plain_rates(x, call, own)
  ledger$note("plain", !is.null(plain))
  differs <- !is.null(plain) && !rates_agree(own, plain)
  ledger$note("plain_differs", differs, signif(c(own, plain), 3))
  # Plain R has the first word, and the package's own run decides what that leaves in doubt.
  truth <- true_problems(own, x)
  first <- true_problems(plain, x) %||% truth
  truth <- ifelse(is.na(first), truth, first)
  result <- internal$with_rows(internal$verify_for_document(internal$open_result(x)), 1)
  cautions <- internal$verification_cautions(result, internal$report_budget)
  given <- names(truth) %in% vapply(cautions, `[[`, "", "kind")
  is_open <- identical(internal$verdicts(result), "inconclusive")
  for (kind in names(which(truth))) ledger$note(kind)
  ledger$note("one_side_alone", truth["level"] & own["type1"] < 1.25 * attr(own, "level"))
  ledger$note("sound", !any(truth))
  ledger$note("inconclusive", is_open)
  ledger$note("missed", any(truth & !given) && !is_open, signif(own, 3))
  ledger$note("false_alarm", any(!truth & given), signif(own, 3))
  cautions
}

# The names of the counts that a design adds to, with its print's time.
audit <- function(call, seed, extras) {
  ledger <- new_ledger(call)
  x <- ledger$attempt(eval(call), may_refuse = TRUE)$value
  if (is.null(x)) {
    return(list(found = c(ledger$found, "refused")))
  }
  printing <- ledger$attempt(utils::capture.output(print(x)))
  if (printing$seconds > 2.5) cat("slow print:", deparse1(call), printing$seconds, "s\n")
  text <- ledger$attempt(protocol_text(x)[1])$value %||% ""
  cautions <- ledger$attempt(audit_cautions(ledger, call, x, seed))$value
  for (caution in cautions) {
    ledger$note("untold", !grepl(caution$remedy_words, text, fixed = TRUE), caution$kind)
  }
  if (length(cautions) > 0) audit_remedy(ledger, call, cautions[[1]], seed + 2000)
  audit_extras(ledger, x, seed + 4000, extras)
  list(found = ledger$found, print = printing$seconds)
}

sweep_type <- function(type) {
  audits <- list()
  tally <- function() table(factor(unlist(lapply(audits, `[[`, "found")), c(counted, faults)))
  for (i in seq_len(as.integer(settings[1]))) {
    seed <- 1e5 * as.integer(settings[2]) + 1e4 * match(type, names(designs$draws)) + i
    set.seed(seed)
    # The first three designs are ordinary ones, which cover the verbs.
    call <- designs$draw_call(type, turn = i, is_extreme = i > 3 && i %% 2 == 0, seed)
    extras <- c(if (i <= 3) "edits", if (i <= as.integer(settings[4])) "calibrated")
    audits[[i]] <- audit(call, seed, extras)
  }
  found <- Filter(function(count) count > 0, c(tally()))
  message(type, ": ", toString(paste(found, names(found))))
  c(tally(), longest_print = max(unlist(lapply(audits, `[[`, "print")), 0))
}

counts <- vapply(types, sweep_type, numeric(length(c(counted, faults)) + 1))
print(noquote(apply(round(counts, 1), 1:2, format)), right = TRUE)
quit(status = as.integer(sum(counts[faults, ]) > 0))
