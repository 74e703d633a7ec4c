# Sweeps random designs of every study type that has a test, and counts where verification fails.
#
#   Rscript tools/dev/verify-sweep.R [designs of each type] [seed] [pattern of types] [calibrated]
#
# Half of the designs are ordinary and half extreme. Each one's truth comes from replicates that
# verification did not use, and for two of each type from plain R too. The first three of each type,
# or as many as the last argument says, are also calibrated. It lists every fault with its call,
# prints the counts, and fails if there is a fault. A marker or responder design takes about six
# seconds, a survival design about three, and most others under one.

library(trialpower)
`%||%` <- function(x, otherwise) if (is.null(x)) otherwise else x
options(trialpower.threads = 1, width = 120)
internal <- asNamespace("trialpower")
designs <- new.env()
sys.source("tools/dev/verify-sweep-designs.R", designs)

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
# with. It is `short` or `sound` only if that is beyond doubt.
truth_of <- function(x, seed) {
  result <- internal$with_rows(internal$open_result(x), 1)
  if (!internal$has_level(result) || internal$verification_routes(result) == "none") {
    return(list(short = FALSE, sound = TRUE))
  }
  level <- internal$promised_level(result)
  cost <- internal$verification_cost(result)
  result$rows$seed <- seed
  nsim <- ceiling(max(min(max(4e4, 500 / level), 5e5 / cost), 2 * x[["nsim"]], na.rm = TRUE))
  route <- internal$measuring_routes(result)
  row <- internal$verify_rows(result, route, nsim)$rows
  ends <- function(name) row[[name]] + c(-3, 3) * row[[paste0(name, "_se")]]
  excess <- rbind(ends("type1") - 1.25 * level, rev(row$power - 0.02 - ends("power_actual")))
  list(
    row = row, level = level, nsim = nsim,
    short = length(excess) > 0 && any(excess[, 1] > 0, na.rm = TRUE),
    sound = all(excess < 0, na.rm = TRUE)
  )
}

# Does what a caution says to do, with a new seed.
carry_out <- function(call, advice, seed) {
  steps <- gsub("`", "", regmatches(advice, gregexpr("`[^`]+`", advice))[[1]])
  changes <- eval(str2lang(sprintf("list(%s)", toString(grep("=", steps, value = TRUE)))))
  call[names(changes)] <- changes
  if (!is.null(call$seed)) call$seed <- seed
  x <- eval(call)
  if ("calibrate_alpha()" %in% steps) calibrate_alpha(x) else x
}

# Measured over stated microseconds a replicate, under the null hypothesis.
cost_ratio <- function(x) {
  result <- internal$open_result(x)
  if (internal$verification_routes(result)[1] != "simulation") {
    return(NA)
  }
  study <- result$study
  cost <- internal$replicate_cost(study, result$rows)
  rows <- study$null(study$verification$trials(replace(result$rows, "seed", 1)))
  time <- function(nsim) {
    observe(internal$tally_rows(study$job$start, internal$decisions_only(rows), nsim))$seconds
  }
  nsim <- ceiling(5e4 / cost)
  1e6 * (time(nsim + 1) - time(1)) / nsim / cost
}

# Whether the true rates are those of plain R, or NA if it does not cover the design.
agrees_with_plain <- function(type, truth) {
  row <- truth$row
  plain <- if (!is.null(row)) designs$references[[type]](row)
  if (is.null(plain)) {
    return(NA)
  }
  ours <- c(type1 = row[["type1"]], power = row[["power_actual"]] %||% row$power)
  shared <- intersect(names(ours), names(plain))
  trials <- c(attr(plain, "nsim"), row[["nsim"]], row[["type1_nsim"]], Inf)
  pooled <- (ours[shared] + plain[shared]) / 2
  limit <- 4 * sqrt(2 * pooled * (1 - pooled) / min(trials, na.rm = TRUE)) + 1e-6
  all(abs(ours[shared] - plain[shared]) <= limit)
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
  truth <- truth_of(calibrated, seed)
  identical(grepl("was calibrated", text), c(TRUE, FALSE)) &&
    text[1] == protocol_text(calibrated) && isTRUE(all.equal(again$power, calibrated$power)) &&
    !isTRUE(truth$row$type1 - 3 * truth$row$type1_se > 1.25 * truth$level)
}

# A result whose null hypothesis or level was edited after verification gets no paragraph.
edit_is_refused <- function(x) {
  x <- verify_design(x)
  name <- if (x$study[1] == "rate") "p0" else "alpha"
  x[[name]] <- x[[name]] / 4
  inherits(observe(protocol_text(x))$error, "trialpower_error")
}

counted <- c(
  "designs", "refused", "short", "sound", "inconclusive", "remedies", "out_of_reach", "plain",
  "calibrated", "edits"
)
faults <- c(
  "missed", "no_remedy", "bad_remedy", "false_alarm", "error", "plain_differs", "bad_calibration",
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

shortfall <- "(true type I error|actual power) is (under )?[0-9.]+%, (well above|short of)"

audit_remedy <- function(ledger, call, text, seed) {
  advice <- sub(paste0(".*", shortfall, ".*?[a-z%][.] "), "", text, perl = TRUE)
  ledger$note("no_remedy", !grepl("`", advice), advice)
  if (startsWith(advice, "Use `")) {
    ledger$note("remedies")
    after <- ledger$attempt(truth_of(carry_out(call, advice, seed), seed + 1000), TRUE)
    # Advice that was not tried may say what to do if no design reaches the target.
    is_foreseen <- !is.null(after$error) && grepl("verify the result[.] If", advice)
    ledger$note("out_of_reach", is_foreseen)
    ledger$note(
      "bad_remedy", !is_foreseen && !isFALSE(after$value$short), c(advice, after$error$message)
    )
  }
}

audit_extras <- function(ledger, x, truth, seed, extras) {
  type <- x$study[1]
  agrees <- if ("plain" %in% extras) agrees_with_plain(type, truth) else NA
  ledger$note("plain", !is.na(agrees))
  ledger$note("plain_differs", !agrees)
  if ("calibrated" %in% extras && type != "simon") {
    holds <- ledger$attempt(calibration_holds(x, seed), may_refuse = TRUE)
    ledger$note("calibrated")
    ledger$note("bad_calibration", !isTRUE(holds$value), holds$error$message)
  }
  if ("edits" %in% extras) {
    ledger$note("edits")
    ledger$note("stale", !ledger$attempt(edit_is_refused(x))$value)
  }
}

# The names of the counts that a design adds to, with its print's time and its cost ratio.
audit <- function(call, seed, extras) {
  ledger <- new_ledger(call)
  made <- ledger$attempt(eval(call), may_refuse = TRUE)
  x <- made$value
  if (is.null(x)) {
    return(list(found = c(ledger$found, "refused")))
  }
  printing <- ledger$attempt(utils::capture.output(print(x)))
  if (printing$seconds > 2.5) cat("slow print:", deparse1(call), printing$seconds, "s\n")
  text <- ledger$attempt(protocol_text(x)[1])$value %||% ""
  truth <- truth_of(x, seed + 1000)
  rates <- c(truth$row[["type1"]], truth$row[["power_actual"]])
  is_cautioned <- grepl(paste0("Caution:.*", shortfall), text)
  is_open <- grepl("is inconclusive", text)
  ledger$note("short", truth$short)
  ledger$note("sound", truth$sound)
  ledger$note("inconclusive", is_open)
  ledger$note("missed", truth$short && !is_cautioned && !is_open, rates)
  said <- c(text, made$warnings, gsub("\\s+", " ", paste(printing$value, collapse = " ")))
  ledger$note("false_alarm", truth$sound && any(grepl(shortfall, said)), rates)
  if (is_cautioned) audit_remedy(ledger, call, text, seed + 2000)
  audit_extras(ledger, x, truth, seed + 4000, extras)
  list(found = ledger$found, print = printing$seconds, cost = cost_ratio(x))
}

sweep_type <- function(type) {
  audits <- list()
  tally <- function() table(factor(unlist(lapply(audits, `[[`, "found")), c(counted, faults)))
  for (i in seq_len(as.integer(settings[1]))) {
    seed <- 1e5 * as.integer(settings[2]) + 1e4 * match(type, names(designs$draws)) + i
    set.seed(seed)
    # The first three designs are ordinary ones, which cover the verbs.
    call <- designs$draw_call(type, turn = i, is_extreme = i > 3 && i %% 2 == 0, seed)
    extras <- c(
      if (tally()[["plain"]] < 2) "plain", if (i <= 3) "edits",
      if (i <= as.integer(settings[4])) "calibrated"
    )
    audits[[i]] <- audit(call, seed, extras)
  }
  found <- Filter(function(count) count > 0, c(tally()))
  message(type, ": ", toString(paste(found, names(found))))
  measured <- function(name) stats::na.omit(unlist(lapply(audits, `[[`, name)))
  costs <- if (length(measured("cost")) > 0) range(measured("cost")) else c(NA, NA)
  c(tally(), longest_print = max(measured("print")), cost_least = costs[1], cost_most = costs[2])
}

counts <- vapply(types, sweep_type, numeric(length(c(counted, faults)) + 3))
print(noquote(apply(round(counts, 1), 1:2, format)), right = TRUE)
quit(status = as.integer(sum(counts[faults, ]) > 0))
