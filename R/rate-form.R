# The single-arm trial of one response rate, as a form.

rate_form <- function() {
  new_form(
    "Single-arm and dose-finding trials", "One arm, with a response rate",
    "An exact or a Bayesian rule, which may borrow from adults or stop early.",
    example = list(n = 35, p0 = 0.2, p1 = 0.4, threshold = 0.95),
    sections = list(
      `The drug` = list("p0", "p1"),
      `The analysis` = list(
        "alpha",
        ways(
          "success", "Success is judged by", test = way("the exact test, or BOP2"),
          posterior = way(
            "a posterior probability",
            threshold = "The chance that the rate is above the one not worth pursuing"
          )
        ),
        ways(
          "stopping", "Stop early for futility", no = way("never"),
          yes = way(
            "at interim analyses", "futility.looks", "futility.rule",
            shown_if(
              "futility.rule", c("predictive", "posterior"),
              futility.cutoff = "Stop if that probability is lower"
            )
          )
        ),
        prior_ways("prior", "The response rate has", fills = c(success = "posterior"))
      )
    )
  )
}
