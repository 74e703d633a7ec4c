# The single-arm trial against historical survival, as a form.

historical_form <- function() {
  new_form(
    "Single-arm and dose-finding trials", "One arm, against historical survival",
    "For a rare disease, where there are too few patients to randomise.",
    example = replace(
      model_example, c("n", "hr", "median_treatment", "enroll_rate", "n_historical"),
      list(40, 0.6, 20, 2, 160)
    ),
    sections = list(
      `The effect` = effect_items("in the past"),
      `The historical cohort` = list(
        n_historical = "Leave it empty if their survival is known without error", "adjust"
      ),
      Enrolment = enrolment_items()
    ),
    prepare = prepare_effect
  )
}
