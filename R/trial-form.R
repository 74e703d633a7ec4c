# The trial with several hypotheses as a form: the four usual designs, with their numbers editable.

trial_form <- function() {
  own <- function(key, parameter, ...) form_field(key, parameter = parameter, single = TRUE, ...)
  median <- function(key, label) own(key, median_parameter(label, "", 1e-6))
  ratio <- function(key, label) own(key, hazard_ratio_parameter(label, ""))
  count <- function(key, label, ...) own(key, trial_count_parameter(label), verbs = "power", ...)
  share <- function(key, label, ...) own(key, probability_parameter(label, "", lower = 1e-6), ...)
  sizes <- function(n, deaths) c(n = n, target_n = n, final_events = deaths)
  os_hint <- "In all patients. With two arms, on arm A"
  with_pfs <- c("dual", "sequence")
  plans <- ways(
    "plan", "Hypotheses",
    dual = way("PFS and OS, either of which is a success", fills = sizes("600", "380")),
    sequence = way("PFS, and then OS", fills = sizes("600", "370")),
    subgroup = way("OS in a biomarker subgroup, and then in all", fills = sizes("600", "250")),
    arms = way("OS on each of two arms, against one control", fills = sizes("900", "430"))
  )
  new_form(
    "Randomised trials", "Several endpoints, subgroups or arms",
    "A phase III trial whose hypotheses share one significance level, and pass it on.",
    example = list(
      n = 600, target_n = 600, target_duration = 48, total_alpha = 0.025, pfs_alpha = 0.005,
      allocation = 1, interim_share = 0.7, pfs_events = 330, final_events = 380, os_median = 16,
      os_hr = 0.74, pfs_median = 8, pfs_hr = 0.69, subgroup_share = 0.6, subgroup_hr = 0.68,
      second_hr = 0.72, yearly_loss = 0.02, accrual = 24, enroll_rate = 25, nsim = 4000
    ),
    sections = list(
      `Size and power` = list(
        target_power = "For each primary hypothesis on its own", "n",
        ways(
          "size_by", "Find", patients = way("the patients and the events", "target_duration"),
          events = way("the events alone", "target_n")
        )
      ),
      `The design` = list(
        plans, share("total_alpha", "One-sided significance level, in total"),
        shown_if("plan", "dual", share("pfs_alpha", "Of which, for PFS")),
        shown_if("plan", with_pfs, count("pfs_events", "PFS events at the first analysis")),
        shown_if("plan", c("subgroup", "arms"), share(
          "interim_share", "Interim analysis at", hint = "A share of the final number of deaths"
        )),
        count(
          "final_events", "Deaths at the final analysis",
          hint = "In any subgroup. With two arms, in arm A and control"
        ),
        own("allocation", shared_parameter("ratio"), notation = "ratio")
      ),
      `The effect` = list(
        shown_if(
          "plan", with_pfs, median("pfs_median", "Median PFS on control"),
          ratio("pfs_hr", "Hazard ratio for PFS")
        ),
        median("os_median", "Median OS on control"),
        own("os_hr", hazard_ratio_parameter("Hazard ratio for OS", ""), hint = os_hint),
        shown_if(
          "plan", "subgroup", ratio("subgroup_hr", "Hazard ratio for OS in the subgroup"),
          share("subgroup_share", "Patients in the subgroup")
        ),
        shown_if("plan", "arms", ratio("second_hr", "Hazard ratio for OS on arm B")),
        shown_if("plan", with_pfs, kendall = "If empty, the least that their order allows")
      ),
      Enrolment = list(
        ways(
          "enrol_by", "Patients enter", months = way("over so many months", "accrual"),
          rate = way("at so many a month", "enroll_rate"),
          steps = way("at a rate that changes", "enroll_rate.rate", "enroll_rate.from")
        ),
        "ramp_up", own("yearly_loss", shared_parameter("attr_rate"))
      )
    ),
    prepare = prepare_trial, headline = trial_headline
  )
}

prepare_trial <- function(values) {
  endpoint <- function(median, hr) trial_endpoint(median, hr, attr_rate = values$yearly_loss)
  hr <- switch(values$plan,
    subgroup = c(pos = values$subgroup_hr, all = values$os_hr),
    arms = c(A = values$os_hr, B = values$second_hr),
    values$os_hr
  )
  values$os <- endpoint(values$os_median, hr)
  values$pfs <- if (!is.null(values[["pfs_hr"]])) endpoint(values$pfs_median, values$pfs_hr)
  values$prevalence <- c(pos = values[["subgroup_share"]])
  # OS starts with no alpha here, and so would have no target.
  if (values$plan == "sequence" && !is.null(values[["target_power"]])) {
    values$target_power <- lapply(values$target_power, function(power) c(pfs = power, os = power))
  }
  values$design <- values$target_design <- usual_trial_design(values)
  values
}

usual_trial_design <- function(values) {
  alpha <- values$total_alpha
  if (alpha >= 0.5) refuse("This must be below 50%.", argument = "total_alpha")
  if (isTRUE(values[["pfs_alpha"]] >= alpha)) {
    refuse("This must be below the total level.", argument = "pfs_alpha")
  }
  pfs <- function(alpha) trial_hypothesis("pfs", alpha, tested_at = 1, pass_to = "os")
  os <- function(...) trial_hypothesis("os", ...)
  hypotheses <- switch(values$plan,
    dual = list(pfs = pfs(values$pfs_alpha), os = os(alpha - values$pfs_alpha, pass_to = "pfs")),
    sequence = list(pfs = pfs(alpha), os = os()),
    subgroup = list(subgroup = os(alpha, population = "pos", pass_to = "overall"), overall = os()),
    arms = list(
      A = os(alpha / 2, arm = "A", pass_to = "B"), B = os(alpha / 2, arm = "B", pass_to = "A")
    )
  )
  first <- names(hypotheses)[1]
  looks <- list(
    trial_look(first, values[["pfs_events"]], timing = values[["interim_share"]]),
    trial_look(if (first == "pfs") "os" else first, values[["final_events"]])
  )
  design_trial(hypotheses, looks, ratio = values$allocation)
}

trial_headline <- function(result) {
  row <- result$rows[1, , drop = FALSE]
  if (is_given(row, "target_n")) {
    events <- apply(read_protocol(row$design)$events, 2, max, na.rm = TRUE)
    c("Events at the analyses", format_list(format_number(events)))
  } else if (is.null(result$solved)) {
    c("Chance of rejecting at least one hypothesis", format_chance(row$power))
  }
}
