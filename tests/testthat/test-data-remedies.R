# Each remedy that the reader offers is followed, and must give the right answer.

trial <- data.frame(time = 1:24 + 0.5, event = c(1, 1, 0), arm = 0:1)
answer <- analyze_survival(trial)$estimates

advice <- function(call, frame) {
  tryCatch(
    suppressMessages(eval(call, frame)),
    trialpower_error = conditionMessage, trialpower_warning = conditionMessage
  )
}

# The pieces of code in a message that match `pattern`.
code_in <- function(text, pattern) {
  code <- gsub("`", "", regmatches(text, gregexpr("`[^`]+`", text))[[1]])
  grep(pattern, code, value = TRUE)
}

# Adds to the call the arguments that its error or warning offers as its `choice`. The new call
# must draw no warning.
follow <- function(call, choice = 1, without = NULL, frame = parent.frame()) {
  call <- substitute(call)
  offered <- code_in(advice(call, frame), "^[a-z_]+ = ")[choice]
  call[without] <- NULL
  arguments <- as.list(str2lang(paste0("list(", offered, ")")))[-1]
  call[names(arguments)] <- arguments
  withCallingHandlers(suppressMessages(eval(call, frame)), warning = stop)
}

test_that("the codes of an event are quoted as they stand", {
  best <- data.frame(response = c("CR", "PR", "SD", "PD", "pr"))
  expect_identical(follow(analyze_rate(best, 0.1))$data$response, c(1L, 1L, 0L, 0L, 1L))
  for (codes in list(c("Lost", "Dead"), c("alive", "DOD"), c(0, 5), c("0", "R\u00e9cidive"))) {
    coded <- transform(trial, event = codes[event + 1])
    expect_equal(follow(analyze_survival(coded))$estimates, answer)
  }
  flagged <- transform(trial, lost = c("lost", "no")[event + 1])
  expect_equal(
    follow(analyze_survival(flagged, censored = "lost"), without = "censored")$estimates, answer
  )
})

test_that("a status with a competing death loses none", {
  cohort <- data.frame(time = 1:30, event = 0:2, marker = 0:1)
  right <- analyze_marker(cohort, 24, death_value = 2)$estimates
  expect_equal(follow(analyze_marker(cohort, 24))$estimates, right)
  for (censored in c("censored", "lost")) {
    words <- transform(cohort, event = c(censored, "Relapse", "Death")[event + 1])
    expect_equal(follow(analyze_marker(words, 24))$estimates, right)
  }
  expect_refusal(analyze_survival(cohort, arm = "marker"), "`event_value = 1`.*`death_value`")
})

test_that("a factor status that contradicts itself, or competes, can be settled", {
  living <- transform(trial, status = factor(c("Living", "Dead")[event + 1]))
  expect_equal(follow(analyze_survival(living, Surv(time, status) ~ arm))$estimates, answer)
  three <- transform(trial, status = factor(replace(event, 3, 2)))
  expect_equal(follow(analyze_survival(three, Surv(time, status) ~ arm))$estimates, answer)
})

test_that("a doubtful flag can be read either way", {
  both <- transform(trial, cens = 1 - event, censor = event)
  expect_equal(follow(analyze_survival(both, "time", "cens"))$estimates, answer)
  expect_equal(follow(analyze_survival(both, Surv(time, cens) ~ arm))$estimates, answer)
  expect_equal(follow(analyze_survival(both, "time", "censor"), 2)$estimates, answer)
  blanks <- transform(trial, event = c("", "Y")[event + 1])
  expect_equal(follow(analyze_survival(blanks))$estimates, answer)
})

test_that("groups, units, endpoints, marks and dates can be settled", {
  lettered <- transform(trial, arm = c("A \"1\"", "B\\2")[arm + 1])
  expect_equal(follow(analyze_survival(lettered), 2)$estimates, answer)
  expect_equal(follow(analyze_survival(transform(trial, time = time * 30.4375)))$estimates, answer)
  stacked <- rbind(cbind(trial, PARAMCD = "OS"), cbind(trial[1:5, ], PARAMCD = "PFS"))
  expect_equal(follow(analyze_survival(stacked))$estimates, answer)
  commas <- transform(trial, time = paste0(1:24, ",500"))
  expect_equal(follow(analyze_survival(commas), 2)$estimates, answer)
  dated <- transform(trial[1:2, ], start = "01/02/2020", time = c("02/02/2020", "03/02/2020"))
  expect_equal(follow(analyze_survival(dated, entry_date = "start"))$data$time, 1:2 / 30.4375)
})

test_that("a marker of three classes is told how to become two groups, or a score", {
  cohort <- survival::rotterdam[seq(1, 2982, 10), ]
  cox <- function(side) {
    formula <- stats::as.formula(paste("Surv(dtime, death)", side), asNamespace("survival"))
    ours <- analyze_marker(cohort, formula, Inf, time_unit = "days")$estimates$estimate[1]
    expect_equal(ours, unname(stats::coef(survival::coxph(formula, cohort))), tolerance = 1e-6)
  }
  for (size in list(cohort$size, as.character(cohort$size))) {
    cohort$size <- size
    call <- quote(analyze_marker(cohort, Inf, "dtime", "death", "size", time_unit = "days"))
    sides <- code_in(advice(call, environment()), "^~")
    expect_length(sides, 2)
    lapply(sides, cox)
  }
  by_grade <- quote(analyze_marker(cohort, Surv(dtime / 365, death) ~ factor(nodes %% 3), Inf))
  lapply(code_in(advice(by_grade, environment()), "^~"), cox)
})

test_that("a value label inside a function is told to be compared directly", {
  trial$status <- haven::labelled(trial$event, c(Alive = 0, Dead = 1))
  call <- quote(analyze_survival(trial, Surv(time, grepl("Dead", status)) ~ arm))
  call[[3]][[2]][[3]] <- str2lang(code_in(advice(call, environment()), "=="))
  expect_equal(eval(call)$estimates, answer)
})
