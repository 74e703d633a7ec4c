# Invariants of the reader, on random files, numbers, dates and formulas.

column <- function(values, name = "x") c(plain_column(values, name), list(rows = seq_along(values)))

note_pieces <- c(
  "\"", "\"", "\"\"", "\\", "\\\"", "'", ",", ";", "\t", "|", " ", "\n", "#", "5 cm", "1,5", "2.50",
  "time", "event", "arm", "NA", "Lost", "\u00e9", "%s"
)

random_trial <- function(rows) {
  trial <- data.frame(
    time = round(stats::runif(rows, 1, 99), pick(c(0, 2))), event = stats::rbinom(rows, 1, 0.6),
    arm = sample(c("Active", "Placebo"), rows, TRUE)
  )
  for (name in names(trial)) {
    trial[[name]][-1][stats::runif(rows - 1) < 0.05] <- NA
  }
  trial
}

# Writes the `trial` with notes at a random place, as write.csv(), write.table() or a person would.
write_with_notes <- function(trial, file) {
  separator <- pick(c(",", ";", "\t", "|"))
  style <- pick(c("double", "escape", "bare", "spreadsheet"))
  pieces <- note_pieces
  if (style == "bare") pieces <- pieces[!grepl(paste0("[\n", separator, "]"), pieces)]
  notes <- random_texts(nrow(trial), pieces)
  notes[stats::runif(nrow(trial)) < pick(c(0, 0.8))] <- "ok"
  if (style == "spreadsheet") {
    needs <- grepl(paste0("[\"\n", separator, "]"), notes)
    notes[needs] <- paste0("\"", gsub("\"", "\"\"", notes[needs]), "\"")
  }
  table <- cbind(trial, note = notes, id = seq_len(nrow(trial)))[sample(5)]
  utils::write.table(
    table, file, quote = style %in% c("double", "escape"), sep = separator, row.names = FALSE,
    qmethod = if (style == "double") "double" else "escape", na = pick(c("NA", "")),
    dec = if (separator == ";") pick(c(".", ",")) else ".", eol = pick(c("\n", "\r\n"))
  )
}

test_that("free text changes no answer, and each row is analysed or reported", {
  file <- withr::local_tempfile()
  withr::local_preserve_seed()
  for (case in fuzz_cases(60)) {
    set.seed(case)
    trial <- random_trial(pick(c(6, 30, 130)))
    write_with_notes(trial, file)
    read <- with_said(read_columns(file, list(time = "time", event = "event", arm = "arm")))
    complete <- stats::complete.cases(trial)
    reported <- sub("^Dropped ([0-9]+) .*", "\\1", grep("^Dropped", read$said, value = TRUE))
    expect_equal(
      list(
        read_numbers(read$value$time), read_events(read$value$event)$event,
        as.character(read$value$arm$values), read$value$time$rows, sum(as.double(reported))
      ),
      c(unname(as.list(trial[complete, ])), list(which(complete), sum(!complete))),
      info = paste("case", case)
    )
  }
})

test_that("any damage to a file gives an analysis or a classed refusal", {
  file <- withr::local_tempfile()
  withr::local_preserve_seed()
  for (case in fuzz_cases(40)) {
    set.seed(case)
    write_with_notes(random_trial(8), file)
    bytes <- readBin(file, "raw", 1e4)
    at <- sample(length(bytes), pick(c(1, 3, 40)))
    bytes[at] <- sample(c(as.raw(c(0, 0xff, 0xfe, 0xc3)), charToRaw("\"\r\n,#")), length(at), TRUE)
    writeBin(utils::head(bytes, pick(c(1, 5, 50, 1e4, 1e4))), file)
    analysis <- or_refused(analyze_survival(file))
    expect_lte(NROW(analysis$data), sum(bytes %in% charToRaw("\r\n")))
  }
})

test_that("a column of numbers reads alike from a file and from text, or is refused by both", {
  file <- withr::local_tempfile()
  withr::local_preserve_seed()
  for (case in fuzz_cases(60)) {
    set.seed(case)
    text <- paste0(random_texts(2, c(0:2, 1, 250, 999, ".", ",", "-", "e"), 3), sample(0:9, 2))
    writeLines(c("x;y", paste0(text, ";a")), file)
    mark <- pick(list(NULL, ".", ","))
    from_text <- or_refused(read_numbers(c(column(text), list(decimal_mark = mark))))
    from_file <- or_refused(read_numbers(
      read_columns(file, list(x = "x"), frame = list(decimal_mark = mark))$x
    ))
    expect_equal(from_file, from_text, info = toString(text))
  }
})

test_that("a written date reads back, and any text is a real date or a refusal", {
  withr::local_locale(c(LC_TIME = "C"))
  styles <- c("%F", "%d%b%Y", "%e %B %Y", "%b %d, %Y", "%d/%m/%Y", "%Y%m%d", "%FT00:00:00+01:00")
  pieces <- c(0, 1, 12, 13, 31, 2021, 9999, "/", "/", "-", ".", " ", "jan", "T", ":", "pm")
  withr::local_preserve_seed()
  for (case in fuzz_cases(40)) {
    set.seed(case)
    dates <- as.Date("1975-01-01") + sample(30000, 20)
    read <- read_date_columns(list(column(format(dates, pick(styles)))), "dmy")
    expect_identical(read[[1]], as.double(dates))
    day <- unlist(or_refused(read_date_columns(list(column(c(
      paste0(pick(pieces[1:7]), random_texts(1, pieces, 6))
    ))), "dmy")))
    expect_true(all(format(.Date(as.double(day)), "%Y") %in% 1900:2098))
  }
})

test_that("a formula gives the estimate of coxph(), or is refused", {
  withr::local_seed(1)
  cohort <- data.frame(
    time = stats::rexp(150, 0.03), event = stats::rbinom(150, 1, 0.8), x = stats::rnorm(150),
    age = stats::runif(150, 40, 80), z = stats::rnorm(150), stage = factor(c(1, 2, 4)),
    site = rep(c("Lyon", "Porto"), each = 75)
  )
  outcomes <- c(
    "Surv(time, event)", "Surv(time, event == 1)", "Surv(time, event + 1)", "Surv(time)",
    "Surv(event = !event, time / 2)", "(Surv(time, (event)))"
  )
  terms <- c(
    "age", "z", "x", "stage", "site", "log(age)", "I(z^2)", "(age > 60)", "as.numeric(stage)",
    "as.character(round(age / 20))", "(site == 'Lyon')", "1", "0", "offset(z)", "cluster(site)",
    "strata(site)", "frailty(site)", "poly(age, 2)", "(age + z)^2", "+z"
  )
  random_side <- function(depth) {
    if (depth == 0 || stats::runif(1) < 0.4) {
      return(pick(c(terms, terms[1:10])))
    }
    operator <- pick(c(rep("+", 16), "*", ":", "-", "/", "%in%"))
    sum <- paste(random_side(depth - 1), operator, random_side(depth - 1))
    sprintf(pick(c("%s", "(%s)")), sum)
  }
  accepted <- 0
  for (case in fuzz_cases(50)) {
    text <- paste(pick(outcomes), "~ x +", random_side(2))
    formula <- stats::as.formula(text, asNamespace("survival"))
    ours <- or_refused(analyze_marker(cohort, formula, Inf))$estimates$estimate[1]
    if (isTRUE(is.finite(ours))) {
      accepted <- accepted + 1
      theirs <- stats::coef(survival::coxph(formula, cohort))[["x"]]
      expect_equal(ours, theirs, tolerance = 1e-6, info = text)
    }
  }
  expect_gt(accepted, case / 3)
})
