# Conditional power, as a form.

conditional_form <- function() {
  new_form(
    "Randomised trials", "Judge a trial that is under way",
    "Given the result at an interim analysis, how likely is it to succeed?",
    example = c(
      list(look = 1, z = 1.5, interims = "2", design.timing = c(0.5, 0.75)), plan_example("design.")
    ),
    sections = list(
      `The result so far` = list(
        look = "Its number: 1 for the first", z = "Positive if treatment is doing better", "effect"
      ),
      `The trial's design` = list(
        "design.alpha", form_field("design.sides", choices = sides_labels), "design.power",
        plan_ways("design.")
      )
    ),
    verb = "power",
    headline = function(result) c("Conditional power", format_chance(result$rows$power))
  )
}
