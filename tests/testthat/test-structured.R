# Structured values that hold others. These constructors stand in for those of a complex design.

home <- environment()

toy_structure <- function(constructor) {
  effect <- positive_parameter("Ratio", "ratio", is_vector = TRUE, structure = hr_steps_structure())
  inner <- function(structure, ...) {
    nested_parameter(structured_parameter("Part", "part", structure), is_list = TRUE, ...)
  }
  parameters <- switch(constructor,
    toy_endpoint = list(
      hr = nested_parameter(effect, is_list = TRUE),
      curve = structured_parameter("Curve", "curve", curve_structure()),
      arm = new_parameter("text", "Arm", "arm")
    ),
    toy_design = list(
      endpoints = inner(toy_structure("toy_endpoint"), names = "must"),
      looks = inner(design_structure()), strict = flag_parameter("Strict", "strict")
    )
  )
  new_structure(constructor, parameters, toString, home = home)
}

toy_endpoint <- function(hr, ..., curve = NULL, arm = "treatment") {
  arguments <- constructor_arguments(endpoint_structure$parameters)
  new_value("toy_endpoint", arguments)
}

toy_design <- function(endpoints, ..., looks = NULL, strict = FALSE) {
  arguments <- constructor_arguments(structure$parameters)
  new_value("toy_design", arguments)
}

endpoint_structure <- toy_structure("toy_endpoint")
structure <- toy_structure("toy_design")
as_text <- function(x) check_structured(x, "design", structure)

random_design <- function() {
  ratio <- function() {
    switch(sample(3, 1),
      stats::rexp(1), c(pos = stats::runif(1), all = 1 / 3),
      hr_steps(c(1, stats::runif(1)), c(0, 6))
    )
  }
  endpoint <- function(name) {
    toy_endpoint(
      if (stats::runif(1) < 0.5) ratio() else list(combo = ratio(), mono = ratio()),
      curve = pick(list(NULL, survival_curve(stats::runif(1, 1, 50)))), arm = pick(c("a", "B_2"))
    )
  }
  toy_design(sapply(sample(c("os", "pfs", "dfs"), sample(3, 1)), endpoint, simplify = FALSE))
}

test_that("a nested value has a text that a person can read, and a call that makes it", {
  design <- toy_design(list(
    os = toy_endpoint(list(combo = c(pos = 0.6, all = 0.7), mono = hr_steps(c(1, 0.5), c(0, 6)))),
    pfs = toy_endpoint(0.8, arm = "low")
  ))
  text <- as_text(design)
  expect_identical(text, paste0(
    "endpoints [os: toy_endpoint(hr [combo: pos=0.6 all=0.7, mono: hr_steps(hr 1 0.5; from 0 6)]; ",
    "arm treatment), pfs: toy_endpoint(hr 0.8; arm low)]; strict FALSE"
  ))
  expect_identical(eval(str2lang(deparse1(structured_call(text, structure)))), design)
  expect_identical(
    structured_names(c(text, sub("0.8", "0.9", text))), paste("endpoints pfs hr", c(0.8, 0.9))
  )
  staged <- toy_design(design$endpoints, looks = list(design_sequential(c(0.5, 1))))
  expect_identical(read_structured(as_text(staged), structure), staged)
  expect_identical(staged$looks[[1]]$timing, c(0.5, 1))
})

test_that("names and inner values are checked", {
  endpoint <- toy_endpoint(0.7)
  expect_refusal(toy_design(list(endpoint)), "needs a name of its own")
  expect_refusal(toy_design(list(os = endpoint, os = endpoint)), "needs a name of its own")
  expect_refusal(toy_design(list(`a; b` = endpoint)), "needs a name of its own")
  expect_refusal(toy_design(list(os = beta_prior())), "one result of `toy_endpoint\\(\\)`")
  expect_refusal(toy_endpoint(0.7, arm = "a), b"), "letters, digits")
  expect_refusal(as_text("endpoints [os: toy_endpoint(hr -1)]"), "`hr` must be")
})

test_that("a text calls no function of its own choice, and its depth is limited", {
  ran <- FALSE
  assign("run", function(...) ran <<- TRUE, home)
  text <- "endpoints [os: run(hr 1)]"
  expect_refusal(as_text(text), "one result of `toy_endpoint")
  expect_refusal(structured_call(text, structure), "cannot be a result of `run")
  expect_false(ran)
  expect_refusal(as_text(paste0("endpoints ", strrep("[", 1e4), 1, strrep("]", 1e4))), "8 deep")
  deep <- Reduce(function(inner, i) new_value("toy_endpoint", list(hr = inner)), 1:1000, 1)
  expect_refusal(toy_design(list(os = deep)), "8 deep")
})

test_that("any value reads back from its text, and a damaged text is refused or stable", {
  accepted <- 0
  withr::local_preserve_seed()
  for (case in fuzz_cases(25)) {
    set.seed(case)
    design <- random_design()
    text <- as_text(design)
    expect_identical(read_structured(text, structure), design)
    for (trial in 1:4) {
      at <- sample(nchar(text), 1)
      piece <- pick(c("", "1", "2", " ", "; ", ", ", "(", ")", "[", "]", "=", ": ", "\u00e9", "\n"))
      again <- or_refused(as_text(paste0(substr(text, 1, at - 1), piece, substring(text, at + 1))))
      accepted <- accepted + !is.null(again)
      if (!is.null(again)) expect_identical(as_text(again), again)
    }
  }
  expect_gt(accepted, 0)
})
