# The two-arm trial with a binary endpoint, as a form.

binary_form <- function() {
  new_form(
    "Randomised trials", "Two arms, with a response rate",
    "Superiority or non-inferiority in a yes-or-no outcome, with or without historical controls.",
    example = c(
      list(n = 160, p_control = 0.2, p_treatment = 0.4, margin = 0.1), plan_example("sequential.")
    ),
    sections = list(
      `The effect` = list(
        "p_control", "p_treatment", better = "Lower suits a harm, such as relapse"
      ),
      `The patients` = list("ratio", "dropout"),
      `The analysis` = list(
        hypothesis_ways("The largest loss in the rate to rule out"),
        method = "To borrow historical controls, choose the Bayesian one",
        shown_if("method", "bayes", prior_ways("prior_control", "The rate on control has")),
        "alpha", "sides", interim_ways("patients")
      )
    ),
    upload = binary_upload()
  )
}

binary_upload <- function() {
  new_upload(
    c(response = "Response", arm = "Arm"), c(event_value = "response", treatment = "arm"),
    function(analysis, settings) {
      record <- pilot_record(nrow(analysis$data), sum(analysis$data$response), NULL)
      c(pilot_estimates(analysis, "binary")[c("p_control", "p_treatment")], record$facts)
    }
  )
}
