#' Operating characteristics of the 3+3 design
#'
#' Computes exactly, without simulation, which dose a 3+3 trial selects and whom
#' it treats on the way. `vignette("early-phase")` compares it with the
#' [continual reassessment method][evaluate_crm].
#'
#' @section The rules:
#' The trial starts at dose 1, with cohorts of three. It escalates after 0
#' toxicities in 3 patients, or at most 1 in 6. After 1 in 3 it adds three
#' patients. A dose with two or more toxicities is too toxic, and ends the
#' escalation, as does passing the top dose.
#'
#' With `de_escalate`, a dose is selected only when six patients have had it, with
#' at most one toxicity. So the highest dose passed is expanded to six, and if it
#' fails, the trial steps down. Without, the highest dose passed is selected.
#'
#' @param toxicity The true chance of a dose-limiting toxicity at each dose, for at
#'   most 30 doses. A `list()` gives several scenarios, and its names label them.
#' @param de_escalate Whether the selected dose needs six patients: see "The rules".
#' @param target The toxicity sought, if you want the result scored. The right dose
#'   is the one whose true toxicity is nearest. Doses that are equally near are all
#'   right. If every dose exceeds the target by over 0.1, the right decision is no
#'   dose. The 3+3 rules themselves have no target.
#' @inheritParams power_gep
#' @return A [result][results], with a row for each `dose` of each scenario. Dose 0
#'   stands for "no dose is tolerable".
#'
#' | Column | Meaning |
#' |---|---|
#' | `dose_toxicity`, `right` | The dose's true toxicity, and whether it is the right dose. |
#' | `selected` | The chance that the trial selects it. |
#' | `patients`, `toxicities` | The expected numbers at it. |
#'
#' These describe the whole scenario, and repeat in each of its rows:
#'
#' | Column | Meaning |
#' |---|---|
#' | `expected_n`, `max_n` | The expected size, and the largest that the rules allow. |
#' | `expected_toxicities` | The expected toxicities in all. |
#' | `accuracy`, `accuracy_near` | The chance of selecting the right dose, and it or a neighbour. |
#' | `patients_right` | The expected patients at the right dose. |
#' @family dose finding
#' @examples
#' evaluate_3plus3(c(0.05, 0.12, 0.30, 0.45, 0.60), target = 0.3)
#'
#' curves <- list(steep = c(0.05, 0.25, 0.5, 0.7), shallow = c(0.02, 0.06, 0.12, 0.25))
#' plot(evaluate_3plus3(curves, target = 0.25))
#' @export
evaluate_3plus3 <- function(toxicity, ..., de_escalate = TRUE, target = NULL, scenarios = NULL) {
  answer(find_study("3plus3"), "evaluate")
}
