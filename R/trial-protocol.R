# A design of `design_trial()` as tables, which is how all other code reads it.

trial_endpoint_names <- c(
  os = "overall survival", pfs = "progression-free survival", response = "response rate"
)

read_protocol <- function(text) {
  remember(rlang::hash(list("protocol", text)), function() {
    trial_protocol(structured_arguments(text))
  })
}

# `hypotheses` and `looks` have a row for each. `comparisons` are the hypotheses, and then the
# endpoints that a look names. Each matrix has a row for each hypothesis or comparison, and but for
# `weights` a column for each look. In `events`, an open count is 0.
trial_protocol <- function(design) {
  setting <- function(values, name, otherwise) {
    vapply(values, function(value) value[[name]] %||% otherwise, otherwise, USE.NAMES = FALSE)
  }
  given <- design$hypotheses
  hypotheses <- list2DF(list(
    name = names(given), endpoint = setting(given, "endpoint", ""),
    population = setting(given, "population", "all"), arm = setting(given, "arm", "treatment"),
    alpha = setting(given, "alpha", 0), planned = setting(given, "planned", NA_real_),
    spending = setting(given, "spending", "obrien_fleming"),
    gamma = setting(given, "gamma", NA_real_)
  ))
  looks <- design$looks
  by_hypothesis <- function(of) do.call(rbind, lapply(given, of))
  max_timing <- by_hypothesis(function(own) timing_caps(own, length(looks)))
  hypotheses$last_look <- max.col(!is.na(max_timing), "last")
  comparisons <- trial_comparisons(hypotheses, looks)
  by_look <- function(of) {
    values <- vapply(looks, function(look) {
      as.double(c(of(look), numeric())[comparisons$name])
    }, numeric(nrow(comparisons)))
    matrix(values, nrow(comparisons), dimnames = list(comparisons$name, NULL))
  }
  by_trigger <- function(look, values) {
    triggers <- look[["trigger"]]
    if (length(triggers) > 0) stats::setNames(rep_len(values, length(triggers)), triggers)
  }
  arms <- unique(hypotheses$arm)
  ratio <- design[["ratio"]] %||% 1
  list(
    hypotheses = hypotheses, comparisons = comparisons, max_timing = max_timing,
    weights = by_hypothesis(function(own) {
      weights <- stats::setNames(numeric(length(given)), names(given))
      replace(weights, names(own[["pass_to"]]), own[["pass_to"]])
    }),
    looks = list2DF(list(
      month = setting(looks, "month", NA_real_),
      min_follow_up = setting(looks, "min_follow_up", NA_real_), gap = setting(looks, "gap", 0),
      max_month = setting(looks, "max_month", Inf)
    )),
    events = by_look(function(look) {
      by_trigger(look, look[["events"]] %||% if (is.null(look[["timing"]])) 0 else NA)
    }),
    timing = by_look(function(look) by_trigger(look, look[["timing"]] %||% NA)),
    z_futility = by_look(function(look) look[["z_futility"]]),
    arms = arms, look_back = isTRUE(design[["look_back"]]),
    ratio = unname(if (is.null(names(ratio))) rep(ratio, length(arms)) else ratio[arms])
  )
}

# For each look, the cap on the spending time of a hypothesis, or NA if it is not tested there.
timing_caps <- function(hypothesis, looks) {
  tested <- hypothesis[["tested_at"]] %||% seq_len(looks)
  caps <- c(rep_len(hypothesis[["max_timing"]] %||% 1, length(tested) - 1), 1)
  replace(rep(NA_real_, looks), tested, caps)
}

# An endpoint that a look names takes all patients, with the treatment arms pooled.
trial_comparisons <- function(hypotheses, looks) {
  named <- unlist(lapply(looks, function(look) c(look[["trigger"]], names(look[["z_futility"]]))))
  endpoints <- setdiff(named, hypotheses$name)
  list2DF(list(
    name = c(hypotheses$name, endpoints), endpoint = c(hypotheses$endpoint, endpoints),
    population = c(hypotheses$population, rep("all", length(endpoints))),
    arm = c(hypotheses$arm, rep(NA_character_, length(endpoints)))
  ))
}

total_alpha <- function(protocol) {
  signif(sum(protocol$hypotheses$alpha), 12)
}

open_looks <- function(protocol) {
  which(colSums(protocol$events == 0, na.rm = TRUE) > 0)
}

# For each look, whether it waits for events.
is_triggered <- function(protocol) {
  colSums(!is.na(protocol$events) | !is.na(protocol$timing)) > 0
}

# Each hypothesis's planned count, if it is stated or is the count of its last look. It is 0 where
# that count is open.
stated_plans <- function(protocol) {
  hypotheses <- protocol$hypotheses
  at_last <- protocol$events[cbind(seq_len(nrow(hypotheses)), hypotheses$last_look)]
  ifelse(is.na(hypotheses$planned), at_last, hypotheses$planned)
}

# The share of the patients in each arm, from control.
trial_arm_shares <- function(protocol) {
  c(1, protocol$ratio) / (1 + sum(protocol$ratio))
}

# The arms of `n` patients. Each arm's share of some total is rounded up, as it is in a sample size,
# so that a size and its power describe the same trial.
trial_arm_sizes <- function(n, protocol) {
  shares <- trial_arm_shares(protocol)
  sizes <- pmax(floor((n - length(shares)) * shares), 1)
  while (sum(sizes) < n) {
    room <- signif(sizes / shares, 12)
    last <- max(which(room == min(room)))
    sizes[last] <- sizes[last] + 1
  }
  sizes
}

# The columns of one row that `src/rust/src/trial/reading.rs` takes for the protocol. `populations`
# are named from the smallest.
protocol_columns <- function(protocol, populations) {
  hypotheses <- protocol$hypotheses
  comparisons <- protocol$comparisons
  vectors <- c(protocol$looks, protocol[c("events", "timing", "z_futility")], list(
    endpoint = match(comparisons$endpoint, names(trial_endpoint_names)),
    arm = match(comparisons$arm, protocol$arms),
    layers = match(comparisons$population, populations), arm_share = trial_arm_shares(protocol),
    spending = match(hypotheses$spending, c("obrien_fleming", "pocock", "hsd")),
    gamma = hypotheses$gamma, planned = hypotheses$planned, max_timing = t(protocol$max_timing)
  ))
  c(
    vector_cells(vectors), graph_columns(protocol),
    list(look_back = protocol$look_back, layer_count = length(populations))
  )
}

graph_columns <- function(protocol) {
  vector_cells(list(alphas = protocol$hypotheses$alpha, weights = t(protocol$weights)))
}

# Each vector as the one cell of a list column.
vector_cells <- function(vectors) {
  lapply(vectors, function(values) new_vectors(list(as.double(values))))
}

# For each hypothesis, the alphas that it can reach, in rising order.
reachable_alphas <- function(protocol) {
  levels <- from_rust(rs_trial_levels(graph_columns(protocol)))
  lapply(levels, function(alphas) alphas[!duplicated(signif(alphas, 6))])
}
