#' Simon's two-stage design for a single-arm phase II trial
#'
#' The trial stops after `n1` patients if **at most** `r1` respond. Otherwise it
#' goes on to `n`, and declares the drug active if **more than** `r` respond in
#' all. Every figure is an exact binomial calculation. See
#' `vignette("early-phase")`.
#'
#' * `samplesize_simon()` finds the designs that have a type I error of at most
#'   `alpha` at the rate `p0`, and at least the `power` at `p1`.
#' * `power_simon()` gives the behaviour of a design at any rate.
#'
#' @section The designs:
#' | `design` | What it makes smallest |
#' |---|---|
#' | `"optimal"` | The expected size at `p0`. |
#' | `"admissible"` | A weighted mean of the expected size and `n`. There may be none. |
#' | `"minimax"` | `n`, and then the expected size. |
#' | `"single_stage"` | `n`, with no early stop. Its `r1` and `n1` are `NA`. |
#'
#' One design can be both optimal and minimax, and then has both rows. Where several
#' values of `r` meet the goal, the highest is taken, which has the lowest type I error.
#'
#' @section The search:
#' You give no largest size. The search goes on until no first stage can beat the
#' best expected size so far, which proves the optimum. Rates so close that every
#' design needs more than 1,000 patients are refused at once.
#'
#' @inheritParams power_gep
#' @param power The power to reach at `p1`, of at least 0.5.
#' @param p0 A response rate too low to be worth pursuing.
#' @param p1 A higher rate, which the trial should not miss.
#' @param alpha The one-sided type I error, of at least 1e-9.
#' @param sides 1, since the test looks only for a higher rate. Any other value is an error.
#' @param r1,n1 The trial stops if at most `r1` of the first `n1` patients respond.
#'   Leave both out for a single stage.
#' @param r,n The drug is active if more than `r` of all `n` respond. `n` is at
#'   most 5,000.
#' @param p The true response rate.
#' @return A [result][results].
#'
#' That of `samplesize_simon()` has a row for each `design` of each scenario, with
#' `r1`, `n1`, `r`, `n`, the `expected_n` and the chance of an `early_stop` (both at
#' `p0`), and the exact `type1` and `power`. Power is saw-toothed in `n`, so the
#' single stage also has `n_stable`, from which every size meets the goal (checked
#' up to `2 * n + 50`). To write the protocol for one design, select its row.
#'
#' That of `power_simon()` has the `power`, which is the chance of declaring the drug
#' active, and the `expected_n` and `early_stop`, all at `p`.
#' @family single-arm trials
#' @examples
#' designs <- samplesize_simon(power = 0.8, p0 = 0.2, p1 = 0.4)
#' designs
#' protocol_text(designs[designs$design == "optimal", ])
#'
#' # The optimal design, if the drug is only somewhat better
#' power_simon(r1 = 3, n1 = 13, r = 12, n = 43, p = c(0.2, 0.3, 0.4))
#' @export
samplesize_simon <- function(power = 0.8, p0, p1, alpha = 0.05, ..., scenarios = NULL, sides = 1) {
  answer(find_study("simon"), "samplesize")
}

#' @rdname samplesize_simon
#' @export
power_simon <- function(r1, n1, r, n, p, ..., scenarios = NULL, sides = 1) {
  answer(find_study("simon"), "power")
}
