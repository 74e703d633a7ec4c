# The page without a browser.

# The state that an address stands for, which must be understood in full.
query_state <- function(query) {
  read <- read_query(query)
  testthat::expect_null(read$problems)
  read$state
}

query_result <- function(query) {
  page_result(query_state(query))$value
}

# The address that page.js writes for a state.
state_query <- function(state) {
  shown <- state[c("study", "verb", names(shown_fields(page_studies()[[state[["study"]]]], state)))]
  texts <- vapply(shown, utils::URLencode, "", reserved = TRUE, repeated = TRUE)
  paste0(names(shown), "=", texts, collapse = "&")
}

# A study's example, with some of its menus set at random.
random_state <- function(study) {
  state <- replace(example_state(study), "verb", sample(names(study$verbs), 1))
  for (field in Filter(function(field) !is.null(field$choices), study$fields)) {
    if (stats::runif(1) < 0.3) {
      choice <- sample(names(field$choices), 1)
      state[c(field$key, names(field$fills[[choice]]))] <- c(choice, field$fills[[choice]])
    }
  }
  replace(state, intersect(c("nsim", "rerandomizations"), names(state)), "20")
}

# What would be R code or an argument's name in a message.
code_pattern <- "`|[a-z]_[a-z]|\\bc[(]|[a-z][(][0-9)]|\\b(TRUE|FALSE|NULL)\\b"

# The tests of fuzzed input take a quick share. TRIALPOWER_FUZZ=50 runs 50 times as many cases.
page_cases <- function(count) {
  seq_len(count * as.double(Sys.getenv("TRIALPOWER_FUZZ", "1")))
}

expect_all_among <- function(values, among) {
  testthat::expect_identical(setdiff(values, among), values[0])
}
