# From the state of a form to its answer, without a browser.

# The result's columns, but for the record of which arguments were left out.
expect_same_result <- function(query, expected) {
  columns <- setdiff(names(expected), "defaults")
  testthat::expect_equal(query_result(query)[columns], expected[columns], label = query)
}

test_that("every example answers every question of its study type", {
  for (study in Filter(function(study) is.null(study$is_analysis), page_studies())) {
    for (verb in names(study$verbs)) {
      state <- replace(example_state(study), "verb", verb)
      state[intersect("nsim", names(state))] <- "50"
      expect_identical(unique(page_result(state)$value$verb), verb)
    }
  }
})

test_that("a form asks for every input, in plain words, and for the calculation last", {
  for (study in page_studies()) {
    fields <- study$fields
    asked <- Filter(function(field) field$parameter$in_form, parameter_fields(study))
    expect_all_among(names(asked), names(fields))
    expect_all_among(grep("^[^.]+$", names(study$form$example), value = TRUE), names(fields))
    words <- unlist(lapply(fields, `[`, c("label", "hint", "choices")))
    expect_no_match(words, code_pattern)
    for (field in Filter(function(field) !is.null(field$hint), fields)) {
      expect_false(grepl(tolower(field$hint), tolower(field$label), fixed = TRUE))
    }
    if (!is.null(fields[["seed"]])) {
      expect_all_among(c("nsim", "seed"), utils::tail(names(fields), 3))
    }
  }
})

test_that("a study type that lists none of its fields still gets a whole form", {
  study <- find_study("rate")
  study$form <- new_form("Trials", "A rate", "", list(n = 35, p0 = 0.2, p1 = 0.4), list())
  study$fields <- form_fields(study)
  state <- with_texts(study, example_state(study), c(futility.looks = "10 15"))
  expect_identical(
    state_arguments(study, state), list(p0 = 0.2, p1 = 0.4, futility = futility_rule(c(10, 15)))
  )
})

test_that("a late effect passes through the median or the rate that is stated for treatment", {
  calendar <- "study=survival&verb=power&alpha=0.025&sides=1&follow_up=18"
  medians <- query_result(paste0(calendar, "&effect=medians&delay=3&n=600&accrual=20"))
  rates <- query_result(paste0(calendar, "&effect=rates&delay=6&n=500&accrual=18"))
  late <- c(medians$hr, rates$hr)
  expect_equal(late, c(9 / 13, 0.536605), tolerance = 1e-6)
  expect_equal(c(medians$power, rates$power), c(0.8560, 0.9014), tolerance = 1e-4)
  # Survival on treatment at the stated month, by hand.
  expect_equal(0.5^((3 + late[[1]] * (16 - 3)) / 12), 0.5)
  expect_equal(0.4^((6 + late[[2]] * (24 - 6)) / 24), 0.55)
  for (delay in c(12, 16, 20)) {
    expect_refusal(query_result(paste0(calendar, "&effect=medians&delay=", delay)), "alike")
  }
  expect_same_result("study=survival&effect=rates", samplesize_survival(
    curve_control = survival_curve(survival = 0.4, at = 24), accrual = 24, follow_up = 12,
    curve_treatment = survival_curve(survival = 0.55, at = 24)
  ))
})

test_that("links of version 0.2.0 give the answers that they gave", {
  # As its page wrote them, with every field and a switch for each structured value.
  link <- function(...) {
    texts <- c(
      study = "survival", verb = "samplesize", n = "400", target_power = "0.8",
      median_control = "12", hr = "0.7", hr.on = "FALSE", accrual = "24", follow_up = "12",
      attr_rate = "0", alpha = "0.05", sides = "2", ratio = "1", margin = "1",
      method = "schoenfeld", target_events = "", sequential.on = "FALSE", nsim = "10000",
      seed = "1", median_treatment = "", curve_control.on = "FALSE", curve_treatment.on = "FALSE",
      delay = "0", enroll_rate = "", enroll_rate.on = "FALSE", ramp_up = "0", strata.on = "FALSE",
      test = "logrank", better = "longer", label = "", endpoint = "", control = "", treatment = ""
    )
    texts[names(c(...))] <- c(...)
    paste0(names(texts), "=", gsub(" ", "+", texts), collapse = "&")
  }
  size <- function(...) samplesize_survival(follow_up = 12, ...)
  expect_same_result(link(), size(median_control = 12, hr = 0.7, accrual = 24))
  expect_same_result(
    link(median_treatment = "16", enroll_rate = "30", margin = "1.2", hr.on = "TRUE", hr.hr = "1"),
    size(median_control = 12, median_treatment = 16, enroll_rate = 30, margin = 1.2)
  )
  expect_same_result(
    link(hr.on = "TRUE", hr.hr = "1 0.5", hr.from = "0 4", test = "fh(0,0.5)"),
    size(median_control = 12, hr = hr_steps(c(1, 0.5), c(0, 4)), accrual = 24, test = "fh(0,0.5)")
  )
  expect_same_result(
    link(
      curve_control.on = "TRUE", curve_control.median = "10", curve_control.survival = "",
      curve_control.at = "", curve_control.shape = "1", curve_control.cure = "0.1",
      median_treatment = "20"
    ),
    size(curve_control = survival_curve(10, cure = 0.1), median_treatment = 20, accrual = 24)
  )
  expect_same_result(
    link(
      sequential.on = "TRUE", sequential.timing = "0.4 0.7 1", sequential.spending = "pocock",
      sequential.gamma = "", sequential.futility_power = "0.1", sequential.futility_spending = "",
      sequential.futility_gamma = "", sequential.efficacy = "TRUE"
    ),
    size(
      median_control = 12, hr = 0.7, accrual = 24,
      sequential = design_sequential(c(0.4, 0.7, 1), spending = "pocock", futility_power = 0.1)
    )
  )
  expect_same_result(
    link(median_control = "", accrual = "", follow_up = ""), samplesize_survival(hr = 0.7)
  )
  expect_same_result(
    paste0(
      "study=rate&verb=power&n=35&p0=0.2&p1=0.4&threshold=0.95&futility.on=FALSE&prior.on=TRUE",
      "&prior.a=1&prior.b=1&prior.responses=2&prior.patients=10&prior.discount=1&prior.robust=0"
    ),
    power_rate(35, 0.2, 0.4, threshold = 0.95, prior = beta_prior(responses = 2, patients = 10))
  )
  expect_same_result(
    "study=3plus3&verb=evaluate&toxicity=0.1+0.2+0.4&target=0.3&de_escalate=FALSE",
    evaluate_3plus3(c(0.1, 0.2, 0.4), target = 0.3, de_escalate = FALSE)
  )
})

test_that("any form gives an answer or a problem, and no message has R code", {
  withr::local_seed(1)
  texts <- c("", "0", "0.3", "2", "1 2", "50%", "95%", "1%", "30", "300", "no limit")
  quick <- page_studies()[c("survival", "binary", "rate", "simon", "sequential", "pdx", "marker")]
  messages <- character()
  for (case in page_cases(60)) {
    study <- sample(quick, 1)[[1]]
    state <- random_state(study)
    if ("power" %in% names(study$verbs)) state[["verb"]] <- "power"
    typed <- Filter(function(field) field_kind(field) == "number", shown_fields(study, state))
    state[sample(setdiff(names(typed), "nsim"), 1)] <- sample(texts, 1)
    messages <- c(messages, tryCatch(
      vapply(page_result(state)$remarks, function(x) form_message(x$text, study, state)$text, ""),
      trialpower_error = function(error) problem_reply(page_problem(error), study, state)$problem
    ))
  }
  expect_gt(length(unique(messages)), 10)
  expect_no_match(messages, code_pattern)
  many <- "study=binary&p_control=.1+.15+.2+.25&ratio=1+2+3+4"
  expect_refusal(query_result(many), "16 combinations")
})

test_that("a setting that a warning names becomes a button, which ends the warning", {
  study <- page_studies()$wilcox
  state <- query_state("study=wilcox&verb=power&median_1=3&sides=1&nsim=50")
  fix <- form_message(page_result(state)$remarks[[1]]$text, study, state)$fixes[[1]]
  expect_identical(fix$label, "Use \u201cSides of the test: two-sided\u201d")
  expect_length(page_result(replace(state, names(fix$texts), unlist(fix$texts)))$remarks, 0)
})

test_that("the button of each kind of caution ends that caution", {
  skip_if_not_installed("jsonlite")
  queries <- c(
    level = "study=rate&verb=power&n=20&threshold=0.975&prior.responses=8&prior.patients=20",
    level = "study=historical&verb=power&n_historical=40&adjust=FALSE&nsim=2000",
    undefined = paste0(
      "study=survival&verb=power&n=200&hr=0.5&accrual=12&target_events=120&test=rmst(22)&sides=1",
      "&alpha=0.025&method=simulation&nsim=1000"
    ),
    opposite = paste0(
      "study=survival&verb=power&n=800&median_control=15&hr.hr=1.8+0.45&hr.from=0+6&accrual=12",
      "&follow_up=36&interims=1&method=simulation&nsim=1000"
    ),
    short_of_events = paste0(
      "study=survival&verb=power&n=100&curve_control.median=12&curve_control.cure=0.3",
      "&target_events=60&method=simulation&nsim=1000"
    )
  )
  checked <- function(state) verify_for_document(open_result(page_result(state)$value))
  for (i in seq_along(queries)) {
    state <- query_state(queries[[i]])
    result <- checked(state)
    expect_true(design_problems(result)[[names(queries)[i]]], label = queries[[i]])
    expect_false(page_verdict(result) == "holds")
    html <- cautions_html(result, list(), page_studies()[[state[["study"]]]], state)[1]
    expect_no_match(gsub("<[^>]*>", "", html), code_pattern)
    json <- sub(".*data-apply=\"([^\"]*).*", "\\1", html)
    texts <- unlist(jsonlite::fromJSON(gsub("&quot;", "\"", json, fixed = TRUE)))
    mended <- checked(replace(state, names(texts), texts))
    expect_false(design_problems(mended)[[names(queries)[i]]], label = queries[[i]])
  }
})

test_that("each pilot's estimates are inputs that its form takes, whatever ways were chosen", {
  skip_if_not_installed("htmltools")
  skip_if_not_installed("base64enc")
  for (study in Filter(function(study) !is.null(study$form$upload$values), page_studies())) {
    call <- sample_calls()[[paste0("simulate_", study$name)]]
    if (!is.null(call[["n"]])) call$n <- 400
    file <- withr::local_tempfile(fileext = ".csv")
    utils::write.csv(eval(call), file, row.names = FALSE)
    other <- c(horizon = 48, effect = "curves", control_by = "points", verb = "power", nsim = 50)
    state <- example_state(study)
    state[intersect(names(other), names(state))] <- other[intersect(names(other), names(state))]
    fit <- NULL
    pilot_work(state, file, list(), NULL, function(name, value) fit <<- value)
    texts <- unlist(fit$texts)
    state[names(texts)] <- texts
    made <- page_result(structure(state, pilot = fit$pilot$analysis))
    used <- intersect(names(made$fields), intersect(names(texts), names(made$value)))
    expect_gte(length(used), 2)
    expect_match(pilot_sentence(open_result(made$value))[1], "from a pilot of [0-9]")
    for (key in used) {
      value <- made$value[[key]]
      value <- if (is.double(value)) signif(value, 4) else value
      expect_identical(field_text(value, study$fields[[key]]), texts[[key]])
    }
  }
})

test_that("an empty menu does not choose a column that has no heading", {
  columns <- stats::setNames(vector("list", 4), c("", "days", "status", "pgr"))
  input <- list(
    pilot_time = "days", pilot_event = "status", pilot_marker = "pgr", pilot_entry_date = ""
  )
  choices <- pilot_choices(page_studies()$marker$form$upload, columns, input)
  expect_identical(choices, list(time = "days", event = "status", marker = "pgr"))
})

test_that("a pilot is credited with the inputs that still have its estimates", {
  credit <- function(query) pilot_source(open_result(query_result(query)))
  start <- "study=gep&verb=power&nsim=50&pilot=pilot_n+80;+pilot_events+9;+"
  source <- credit(paste0(start, "recur_rate+0.057;+sensitivity+0.6"))
  expect_identical(source$inputs, "recur_rate")
  expect_match(source$text, "80 patients")
  for (ending in c("recur_rate+<b>", "pilot_lines+-1;+recur_rate+0.057", "label+1", "")) {
    expect_null(credit(paste0(start, ending)))
  }
})

test_that("without its packages, the page says what to install", {
  expect_refusal(
    need_package(c("stats", "no.a", "no.b"), "for it"), "packages\\(c\\(\"no.a\", \"no.b\""
  )
  expect_refusal(run_app(host = "example"), "IP address")
})
