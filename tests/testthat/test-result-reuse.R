# Results that are bound together, reordered, edited, or passed on as `scenarios`.

calls <- making_calls()
calls <- calls[!grepl("^(simulate|analyze)_", names(calls))]
results <- lapply(calls, function(call) quietly(eval(call)))
design <- design_sequential(c(0.5, 0.75, 1), futility_power = 0.2)

test_that("a result as the `scenarios` of its own function gives that result again", {
  for (name in names(results)) {
    result <- results[[name]]
    kept <- setdiff(names(result), "defaults")
    for (earlier in list(result, through_csv(result))) {
      again <- quietly(do.call(name, list(scenarios = earlier)))
      expect_equal(tidy(again)[kept], tidy(result)[kept], label = name)
    }
  }
})

test_that("another function takes the inputs that it knows, and arguments override them", {
  size <- samplesize_survival(0.9, 12, 0.7, 24, 12, ratio = 2, attr_rate = 0.1)
  expect_identical(power_survival(scenarios = size)$power, size$power)
  expect_identical(
    power_survival(600, scenarios = size)$power,
    power_survival(600, 12, 0.7, 24, 12, ratio = 2, attr_rate = 0.1)$power
  )
  methods <- c("schoenfeld", "simulation")
  mixed <- power_survival(300, 12, 0.7, 24, NULL, events = 150, method = methods, nsim = 100)
  expect_identical(power_survival(scenarios = mixed)$power, mixed$power)

  binary <- samplesize_binary(0.8, 0.2, 0.6)
  inputs <- c("p_control", "p_treatment")
  expect_identical(samplesize_binary(scenarios = binary[c("target_power", inputs)])$n, binary$n)
  expect_refusal(samplesize_binary(scenarios = binary[c("power", inputs)]), "`power` is an output")
  expect_refusal(power_gep(scenarios = binary), "another study type")
})

test_that("every result is the `scenarios` of every function of its study type", {
  for (from in names(results)) {
    result <- results[[from]]
    same_type <- vapply(results, function(other) other$study[1] == result$study[1], NA)
    for (to in setdiff(names(results)[same_type], from)) {
      # The call keeps the arguments that the result cannot supply.
      call <- calls[[to]]
      call <- call[!names(call) %in% setdiff(present_columns(result), c("power", "accuracy"))]
      call$scenarios <- result
      # A trial whose event counts are all given has no size to find without a date.
      if (to == "samplesize_trial") {
        expect_refusal(eval(call), "Give `n`, or the `duration`")
        next
      }
      expect_s3_class(quietly(eval(call)), "trialpower_result")
    }
  }
  rules <- power_simon(p = 0.3, scenarios = results$samplesize_simon)
  expect_equal(rules$power[4], stats::pbinom(11, 35, 0.3, lower.tail = FALSE))
  expect_match(protocol_text(rules)[4], "in one stage.* or more of 35 patients")
})

test_that("results of all functions bind, and are whole again once taken apart", {
  parts <- c(results, list(type1_error(power_gep(scenarios = data.frame(label = "a"), nsim = 99))))
  expect_whole <- function(bind, parts, views) {
    bound <- do.call(bind, unname(parts))
    source <- rep(seq_along(parts), vapply(parts, nrow, 0))
    expect_refusal(protocol_text(bound), "more than one function")
    for (i in seq_along(parts)) {
      for (view in views) expect_identical(view(bound[source == i, ]), view(parts[[i]]))
    }
  }
  expect_whole(rbind, parts, c(protocol_text, printed))
  # dplyr will not put a responder trial's vectors of `hr` in a column of numbers, nor the named
  # `prevalence` of a trial with several hypotheses.
  expect_whole(dplyr::bind_rows, parts[!grepl("responder|trial", names(parts))], c(protocol_text))
  one_function <- rbind(results$power_gep, parts[[length(parts)]])
  expect_identical(grepl("Scenario", protocol_text(one_function)), c(FALSE, TRUE))
})

test_that("a design's rule does not depend on the order of its rows, and needs them all", {
  expect_identical(protocol_text(design[3:1, ]), protocol_text(design))
  power <- function(design) power_binary(200, 0.2, 0.4, sequential = design)$power
  expect_identical(power(design[3:1, ]), power(design))
  expect_refusal(protocol_text(design[3, ]), "lacks look 1 and 2")
})

test_that("a size that was changed by hand gets no protocol text", {
  for (size in results[c("samplesize_gep", "samplesize_binary", "samplesize_survival")]) {
    size$n <- 2 * size$n
    expect_refusal(protocol_text(size), "`n` of `x` was changed")
  }
})

test_that("vectors survive a file of data.table's", {
  file <- withr::local_tempfile()
  trial <- samplesize_survival(0.8, 12, 0.7, 24, 12, sequential = design)
  for (result in list(trial, design, results$evaluate_crm)) {
    data.table::fwrite(result, file)
    expect_identical(protocol_text(data.table::fread(file)), protocol_text(result))
  }
})

test_that("a print names the user's columns, and has the digits of the protocol text", {
  result <- results$power_gep
  result[c("power", "cost")] <- list(0.9425, 100)
  expect_match(printed_text(result), "power 0.943 .*Further columns: cost")
  expect_match(protocol_text(result), "94.3%")
})

test_that("a sensitivity table keeps to the design that was chosen", {
  simon <- results$samplesize_simon
  chosen <- simon[simon$design == "minimax", ]
  moves <- sensitivity(open_result(chosen))
  at_ends <- power_simon(p = c(0.354, 0.448), scenarios = chosen)$power
  expect_identical(c(moves$at_low, moves$at_high), at_ends)
})
