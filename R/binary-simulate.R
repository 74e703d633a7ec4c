#' @rdname analyze_binary
#' @export
simulate_binary <- function(n, p_control, p_treatment, ..., ratio = 1, margin = 0,
                            better = "higher", dropout = 0, sequential = NULL, seed = NULL,
                            replicate = 1) {
  others <- c(simulation_level, list(prior_control = vague_prior))
  prepare <- function(row) with_outputs(row, others)
  row <- single_scenario(find_study("binary"), list(prepare = prepare))
  drawn <- from_rust(rs_binary_draw(binary_trials(row)))
  response <- if (row$better == "higher") drawn$response else 1L - drawn$response
  new_study_data("binary", list(arm = drawn$arm, response = response))
}
