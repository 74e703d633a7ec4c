template:
  bootstrap: 5

news:
  cran_dates: false

reference:
  - title: 1. Find your way
    contents: [trialpower-package, results, run_app]
  - title: 2. Size the study
  - subtitle: Markers and preclinical studies
    contents: [power_gep, power_marker, power_wilcox, power_pdx, pdx_pilot]
  - subtitle: Real pilots and risk models
    contents: [resampling, assurance_marker, marker-measures, marker_criteria, hr_from_c]
  - subtitle: Randomised trials
    contents: [power_binary, power_survival, followup_survival, assurance_survival, power_responder, design_sequential]
  - subtitle: Trials with several hypotheses
    contents: [design_trial, trial_endpoint, power_trial]
  - subtitle: Single arms
    contents: [power_rate, samplesize_simon, power_historical]
  - subtitle: Dose finding
    contents: [design_boin, evaluate_3plus3, evaluate_crm]
  - subtitle: Curves, enrolment, priors and rules
    contents: [survival_curve, pilot_curve, hr_steps, event_rule, beta_prior, futility_rule]
  - subtitle: Your own study
    contents: [define_study, power_custom]
  - title: 3. Defend the number
    contents: [verify_design, calibrate_alpha, plots, protocol_text, write_report]
  - title: 4. Look at a simulated study
    contents: [starts_with("simulate_")]
  - title: 5. Monitor and analyse the study
    contents: [update_sequential, conditional_power, monitor_survival, forecast_events, analyses, starts_with("analyze_")]

articles:
  - title: Worked examples
    navbar: ~
    contents:
      - gog210
      - marker
      - mutation-load
      - xenografts
      - two-arm
      - delayed-effect
      - several-hypotheses
      - responder
      - rare-disease
      - early-phase
      - custom
  - title: For reviewers
    navbar: For reviewers
    contents: [validation]
