#' trialpower: power and sample size for oncology studies
#'
#' How many patients, or mice, does a study need? trialpower answers by simulation, by
#' enumeration or by a named formula. It then [verifies][verify_design()] the answer by
#' running the study's real test, and writes it up for the protocol.
#'
#' @section Find your study:
#' | Study | Start with | Power comes from | Vignette |
#' |---|---|---|---|
#' | A prognostic test's validation | [power_gep()] | simulation | `gog210` |
#' | The same, by hazard ratio | [power_marker()] | simulation | `marker` |
#' | A risk model's C or calibration | [marker_criteria()] | [resampling] | `marker` |
#' | A biomarker's level in two groups | [power_wilcox()] | simulation | `mutation-load` |
#' | Xenograft experiment | [power_pdx()] | simulation | `xenografts` |
#' | Two arms, response rate | [power_binary()] | a formula, or exact | `two-arm` |
#' | Two arms, time to an event | [power_survival()] | a formula, or simulation | `two-arm` |
#' | The same, with a late effect | [power_survival()] | the same | `delayed-effect` |
#' | Several hypotheses | [power_trial()] | a formula, and simulation | `several-hypotheses` |
#' | Interim analyses | [design_sequential()] | numerical integration | `two-arm` |
#' | A survival trial under way | [monitor_survival()], [forecast_events()] | | `two-arm` |
#' | Responders and non-responders | [power_responder()] | simulation | `responder` |
#' | One arm, response rate | [power_rate()] | exact | `rare-disease` |
#' | One arm, historical survival | [power_historical()] | simulation | `rare-disease` |
#' | Simon's two stages | [samplesize_simon()] | exact | `early-phase` |
#' | Dose finding by rule | [evaluate_boin()], [evaluate_3plus3()] | exact | `early-phase` |
#' | Dose finding by model | [evaluate_crm()] | simulation | `early-phase` |
#' | Any other, written in R | [define_study()] | your simulation | `custom` |
#'
#' [run_app()] serves all but the last as a web page.
#' `vignette("validation")` compares every method with an independent reference,
#' and gives its formulas and known limits.
#'
#' @section One grammar:
#' | Verb | Gives |
#' |---|---|
#' | `simulate_*()` | One study's data: any replicate of a power calculation, replayed. |
#' | `analyze_*()` | The study's [analysis][analyses], on simulated or real data. |
#' | `power_*()` | The power at a size, as a [result][results]. |
#' | `samplesize_*()` | The size for a power. |
#' | `detectable_*()` | The smallest effect that a size detects. |
#'
#' A survival trial also has [followup_survival()] and [assurance_survival()].
#'
#' Take a result on with [plot()][plots], [tidy()][results], [verify_design()],
#' [calibrate_alpha()], [protocol_text()] and [write_report()].
#'
#' The study types share these conventions:
#'
#' * `n` is the total enrolled, never the size of an arm, and `ratio` is
#'   treatment to control.
#' * `alpha` is the total over the `sides`. One side always looks for treatment
#'   doing better, or the high-risk group worse, and a positive z favours it.
#' * `attr_rate` is the probability of dropping out within 12 months, and `dropout` the flat
#'   share of the patients who give no outcome.
#' * Times are in months, except in xenograft experiments, which take any unit.
#' * Vectors are crossed into a grid. Values that go together belong in
#'   `scenarios`.
#'
#' A few names differ between study types, so read each page's arguments. In a binary trial
#' the test is chosen by `method` (or `test`).
#' A `margin` is a difference there, and a hazard ratio in a survival trial.
#'
#' @section Sides:
#' Every built-in `power_*()`, `samplesize_*()` and `detectable_*()` function takes `sides`.
#' Its default follows the custom of each kind of study, and a value that the study's
#' test cannot do is an error.
#'
#' | Study type | Default `sides` | Allowed |
#' |---|---|---|
#' | `gep` | 1 | 1 or 2 |
#' | `marker`, `wilcox`, `pdx`, `binary`, `survival` | 2 | 1 or 2 |
#' | `responder` | 2 | 2 |
#' | `trial`, `rate`, `simon`, `historical` | 1 | 1 |
#' | `crm` | `NULL` | none, as it has no test |
#'
#' A design given as `sequential` brings its own `sides`. In `*_custom()`, `sides` is
#' passed to your `simulate` like any other argument.
#'
#' @section Options:
#' Options cannot change a result, which on one platform is identical to the
#' last bit for any number of threads or workers.
#'
#' * `trialpower.threads`: the threads to use. The default is
#'   [parallelly::availableCores()].
#' * `trialpower.backend`: `"threads"` (the default), or `"future"` to send the
#'   replicates to the workers of your `future::plan()`, which may be a Slurm
#'   cluster through future.batchtools. Each worker needs the same version of
#'   trialpower, and uses the cores that it was allotted. A row is shared among at
#'   most 1,024 workers. Work that is too small to repay a job stays in this process,
#'   a grid of searches goes to the workers by whole rows, and one search waits for
#'   them at most five times. Ctrl-C or an error cancels the jobs, where future can.
#' * `trialpower.job_seconds`: the least work that repays a job. The default is 10
#'   seconds with a scheduler, and otherwise 1.
#' * `trialpower.progress`: whether long runs show a progress bar. The default
#'   is `TRUE` in an interactive session.
#'
#' @section Limits:
#' A study has at most 10 million subjects, a row 1 billion replicates, and a
#' grid 100,000 rows. The pages of costlier methods state lower limits. A seed
#' gives the same numbers within one version of the package on one platform.
#' Otherwise results agree within Monte Carlo error, since maths libraries differ.
#'
#' @section Conditions:
#' Errors have the class `trialpower_error`, warnings `trialpower_warning`, and
#' messages `trialpower_message`.
#'
#' @importFrom rlang .data %||%
#' @useDynLib trialpower, .registration = TRUE
"_PACKAGE"
